import numpy as np
import pytest

from clipmops.formats.lines import Lines
from clipmops_solver.errors import InputError


def number(text):
    lines = Lines(text.encode())
    lines.advance()
    return lines.number(0)


def test_numbers_are_rounded_correctly():
    random = np.random.default_rng(0)
    texts = ["9007199254740993", "0." + "0" * 30 + "1", "-2.", "+.5", "5.E-01", "4.9e-324", "-Inf"]
    for length in random.integers(1, 22, 3000):
        digits = "".join(map(str, random.integers(0, 10, length)))
        point = random.integers(0, length + 1)
        texts.append(f"{digits[:point]}.{digits[point:]}")
    assert [number(text) for text in texts] == [float(text) for text in texts]


@pytest.mark.parametrize(
    "text", ["-", ".", "-.", "1_0", "nan", "0x10", "1e", "e5", "1.2.3", "--1", "1-2", "1f", "١"]
)
def test_what_is_no_number(text):
    with pytest.raises(InputError, match="number is expected"):
        number(text)
