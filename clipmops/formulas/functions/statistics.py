"""Statistics of constants, and SUBTOTAL, which chooses among them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from statistics import NormalDist, median

from clipmops.formulas.functions.aggregates import numbers, numbers_among
from clipmops.formulas.functions.table import FUNCTIONS, function
from clipmops.formulas.grids import Array, Context, Operand, Reference, references_in
from clipmops.formulas.values import (
    BAD_NUMBER,
    BAD_VALUE,
    NOT_AVAILABLE,
    Failure,
    Scalar,
    constant,
)

_SUBTOTALS = (
    *("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT"),
    *("STDEV", "STDEVP", "SUM", "VAR", "VARP"),
)
_SKIP_HIDDEN = 100  # added to SUBTOTAL's first argument
_NESTED_SUBTOTAL = re.compile(r"\b(SUBTOTAL|AGGREGATE)\(", re.IGNORECASE)


def _constants(*operands: Operand) -> list[float]:
    return [constant(number) for number in numbers(operands)]


def _variance(found: Sequence[float], lost: int) -> float:
    mean = math.fsum(found) / len(found)
    return math.fsum((number - mean) ** 2 for number in found) / (len(found) - lost)


def _summary(compute: Callable[[list[float]], float], *names: str) -> None:
    @function(*names)
    def summary(*operands: Operand) -> float:
        return compute(_constants(*operands))


_summary(median, "MEDIAN")
_summary(lambda found: math.fsum(number**2 for number in found), "SUMSQ")
_summary(lambda found: _variance(found, 1), "VAR", "VAR.S")
_summary(lambda found: _variance(found, 0), "VARP", "VAR.P")
_summary(lambda found: math.sqrt(_variance(found, 1)), "STDEV", "STDEV.S")
_summary(lambda found: math.sqrt(_variance(found, 0)), "STDEVP", "STDEV.P")


@function("SUMXMY2")
def squared_differences(first: Array, second: Array) -> float:
    if len(first.items) != len(second.items):
        raise Failure(NOT_AVAILABLE)
    pairs = map(numbers_among, zip(first.items, second.items, strict=True))
    return math.fsum((constant(p[0]) - constant(p[1])) ** 2 for p in pairs if len(p) == 2)


def _ranked(array: Array, rank: float, descending: bool) -> float:
    found = sorted(_constants(array), reverse=descending)
    if not 1 <= rank <= len(found):
        raise Failure(BAD_NUMBER)
    return found[math.ceil(rank) - 1]


@function("LARGE")
def large(array: Array, rank: float) -> float:
    return _ranked(array, rank, descending=True)


@function("SMALL")
def small(array: Array, rank: float) -> float:
    return _ranked(array, rank, descending=False)


@function("RANK", "RANK.EQ")
def rank_(number: float, array: Array, ascending: bool = False) -> int:
    found = _constants(array)
    if number not in found:
        raise Failure(NOT_AVAILABLE)
    return 1 + sum(other < number if ascending else other > number for other in found)


@function("NORMSINV", "NORM.S.INV")
def standard_normal_quantile(probability: float) -> float:
    return NormalDist().inv_cdf(probability)


@function("NORMINV", "NORM.INV")
def normal_quantile(probability: float, mean: float, deviation: float) -> float:
    return NormalDist(mean, deviation).inv_cdf(probability)


@function("SUBTOTAL")
def subtotal(context: Context, kind: int, first: Operand, *others: Operand) -> Operand:
    """Skips other subtotals and filtered rows; from 101 on, all hidden rows."""
    skip_hidden, choice = divmod(kind, _SKIP_HIDDEN)
    if skip_hidden not in (0, 1) or not 1 <= choice <= len(_SUBTOTALS):
        raise Failure(BAD_VALUE)
    items = [
        item
        for operand in (first, *others)
        for reference in references_in(operand)
        for item in _visible(context, reference, bool(skip_hidden))
    ]
    return FUNCTIONS[_SUBTOTALS[choice - 1]].call(context, [Array(len(items), 1, items)])


def _visible(context: Context, reference: Reference, skip_hidden: bool) -> list[Scalar]:
    cells = context.cells(reference.area.sheet)
    hidden = cells.hidden_rows if skip_hidden or cells.filtered else ()
    array = reference.array()
    items = []
    for place, item in enumerate(array.items):
        down, across = divmod(place, array.width)
        row = reference.area.top + down
        formula = cells.formulas.get((row, reference.area.left + across))
        if row not in hidden and not (formula and _NESTED_SUBTOTAL.search(formula.text)):
            items.append(item)
    return items
