import random
import struct

import numpy as np
import pytest

from clipmops.formats.nl import read_nl, write_sol
from clipmops_solver.errors import InputError
from clipmops_solver.solve import solve
from tests.fuzzing import ROUNDS, damaged, error_of

HEADER = (
    "3 1 1 0\t# problem größe\n 2 2 1 1 0\n 0 0\n 0 0\n 0 0 0\n"
    " 0 0 {} 1\n 0 1 0 0 0\n 3 2\n 0 0\n 0 0 0 0 0\n"
)
# A letter, and then whole numbers, real numbers or a name.
RECORDS = [
    *(("S", 0, 1, "priority"), ("", 1, 7), ("C", 0), ("n", 1.0), ("C", 1), ("l", 0)),
    *(("O", 0, 1), ("n", 2.5), ("x", 1), ("", 0, 1.0), ("r",), ("0", 2.0, 9.0), ("1", 4.0)),
    *(("b",), ("3",), ("2", 0.0), ("k", 1), ("", 1), ("J", 0, 2), ("", 0, 1.0), ("", 1, 2.0)),
    *(("J", 1, 1), ("", 1, 1e-1), ("G", 0, 2), ("", 0, 1.0), ("", 1, 1.5)),
]
TEXT = "g" + HEADER.format(0) + "".join(f"{k}{' '.join(map(str, rest))}\n" for k, *rest in RECORDS)


def binary(order):
    def packed(value):
        if isinstance(value, str):
            return packed(len(value)) + value.encode()
        return struct.pack(order + ("d" if isinstance(value, float) else "i"), value)

    body = b"".join(letter.encode() + b"".join(map(packed, rest)) for letter, *rest in RECORDS)
    return ("b" + HEADER.format(1 if order == "<" else 2)).encode() + body


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "a.nl").write_bytes(content)
        return read_nl(tmp_path / "a.nl")

    return read


FORMS = {
    "text": TEXT.encode(),
    "windows": TEXT.replace("\n", "\r\n\r\n").replace("0.1", "1.D-1").strip().encode("cp1252"),
    "utf-16": TEXT.replace(" ", "\t").encode("utf-16"),
    "marked": TEXT.encode("utf-8-sig"),
    "little": binary("<"),
    "big": binary(">"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_model(read, form):
    model = read(FORMS[form]).model
    assert model.matrix.toarray().tolist() == [[1, 2], [0, 0.1]]
    assert (model.row_lower.tolist(), model.row_upper.tolist()) == ([1, -np.inf], [8, 4])
    assert (model.lower.tolist(), model.integer.tolist()) == ([-np.inf, 0], [False, True])
    assert (model.cost.tolist(), model.constant, model.maximize) == ([1, 1.5], 2.5, True)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1 1 0\n 0 0", "1 1 0\n 1 0", "line 3: The model has nonlinear terms"),
        ("n1.0", "o2\nv0\nv1", "line 14: The model has nonlinear terms"),
        ("priority", "sosno", "special ordered sets"),
        ("1 1 0\n 0 0", "1 1 0\n 0 0 1 0", "complementarity"),
        (" 2 2 1", " 2000000000 2 1", "more variables or rows"),
        ("C1", "C0", "repeated"),
        ("n2.5", "n2,5", "decimal point"),
    ],
)
def test_refusals(read, old, new, words):
    with pytest.raises(InputError, match=words):
        read(TEXT.replace(old, new).encode())


def test_a_file_that_is_cut_short_is_refused(read):
    text, packed = FORMS["text"], FORMS["little"]
    for content in [text[:k] for k in range(len(text) - 4)] + [
        packed[:k] for k in range(len(packed))
    ]:
        assert error_of(read, content), content


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", ["text", "little"])
def test_damaged_files(read, form):
    chance, refused = random.Random(form), 0
    for _ in range(ROUNDS):
        content = bytearray(damaged(FORMS[form], chance) if chance.random() < 0.5 else FORMS[form])
        for _ in range(chance.randrange(3)):
            content[chance.randrange(len(content))] = chance.randrange(256)
        if error := error_of(read, content):
            refused += 1
            assert error.file.endswith(".nl"), content
            assert str(error).isprintable(), content
    assert 0 < refused < ROUNDS


@pytest.mark.parametrize(
    ("first", "options"),
    [("3 1 1 0", "3 1 1 0 2 2 2 2"), ("3 1 3 0 1e-05", "5 1 3 0 2 2 2 2 1e-05")],
)
def test_the_answer_repeats_the_options(read, tmp_path, first, options):
    model, header = read(TEXT.replace("3 1 1 0", first).encode())
    write_sol(tmp_path / "a.sol", header, solve(model), ["Done"])
    numbers = f"{options} 1.0 0.0 8.0 0.0".split()
    assert (tmp_path / "a.sol").read_text().splitlines() == [
        "Done",
        "",
        "Options",
        *numbers,
        "objno 0 0",
    ]
