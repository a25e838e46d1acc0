"""Numbers stored as text, as they arrive from CSV files, web pages and other locales."""

import math
import re
from collections.abc import Iterable

_INFINITY = ("inf", "infinity", "infinite", "∞", "unendlich")
_SIGNS = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": " ", "'": " "}
)
_SHAPE = re.compile(r"([+-]?) ?([0-9.,][0-9., ]*?)(?:e([+-]?[0-9]{1,4}))? ?(%?)")
# The digits before and after the decimal mark: plain, or in groups of three.
_DIGITS = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}(?:[ {group}][0-9]{{3}})+)(?:[{mark}]([0-9]*))?")
    for mark, group in (".,", ",.")
}


def readings(text: str) -> dict[str, float]:
    """The number that `text` is under each decimal mark, "." and ",", for which it is one."""
    text = text.translate(_SIGNS).strip().lower()
    if text.lstrip("+- ") in _INFINITY and text.count("-") <= 1:
        return dict.fromkeys(_DIGITS, -math.inf if "-" in text else math.inf)
    shape = _SHAPE.fullmatch(text)
    if not shape:
        return {}
    exponent = int(shape[3] or 0) - (2 if shape[4] else 0)
    found = {}
    for mark, pattern in _DIGITS.items():
        digits = pattern.fullmatch(shape[2])
        if digits and (digits[1] or digits[2]):
            whole = re.sub("[^0-9]", "", digits[1])
            found[mark] = float(f"{shape[1]}0{whole}.{digits[2] or 0}e{exponent}")
    return found


def decimal_marks(values: Iterable[object]) -> set[str]:
    """The marks used by those texts that can be read in one way only."""
    all_readings = (readings(text) for text in set(values) if isinstance(text, str))
    return {mark for found in all_readings if len(found) == 1 for mark in found}
