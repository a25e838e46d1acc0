import math

import pytest

from clipmops.sheets.numbers import readings


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[("5", 5), (" 2.5 ", 2.5), ("2,5", 2.5), ("0,125", 0.125), ("−3", -3), ("+.5", 0.5)],
        *[("7%", 0.07), ("12,5\u00a0%", 0.125), ("1\u00a0234", 1234), ("1'234.5", 1234.5)],
        *[("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1,234,567", 1234567), ("1234,567", 1234.567)],
        *[("1E+3", 1000), ("1,5e-2", 0.015), ("INF", math.inf), ("-∞", -math.inf)],
    ],
)
def test_text_with_one_meaning(text, number):
    assert set(readings(text).values()) == {number}


@pytest.mark.parametrize(
    "text", ["", "n/a", "nan", ".", "-", "1 2", "1,2,3", "1_0", "5 kg", "1.2.24"]
)
def test_text_that_is_no_number(text):
    assert not readings(text)


def test_three_digits_after_a_mark_have_two_meanings():
    assert readings("1,234") == {".": 1234, ",": 1.234}
