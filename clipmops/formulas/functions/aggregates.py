"""Sums, counts and extremes. In a range, text, booleans and blanks are skipped."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Sequence

from clipmops.formulas.functions.table import function
from clipmops.formulas.grids import Array, Context, Operand, flattened, pieces
from clipmops.formulas.linear import Extremum, Linear, Number, product, total, weighted_sum
from clipmops.formulas.operators import divide
from clipmops.formulas.refusal import uncomputable
from clipmops.formulas.values import BAD_VALUE, Error, Failure, Scalar, number_in, to_number

# Any number but 0, as people write it in any region: 2,5 or 1 200 € or 7 %.
_NUMBER_AS_TEXT = re.compile(r"(?=[^1-9]*+[1-9])[-+\u2212\u2013\d\s.,'’%$€£()]+")


def numbers_among(items: Iterable[Scalar]) -> list[Number]:
    found: list[Number] = []
    for item in items:
        if isinstance(item, (float, Linear)):
            found.append(item)
        elif isinstance(item, Error):
            raise Failure(item)
    return found


def numbers(operands: Sequence[Operand], zeros_count: bool = True) -> list[Number]:
    """An argument that is typed directly is converted: SUM("2", TRUE) is 3."""
    found: list[Number] = []
    for piece in pieces(operands):
        if isinstance(piece, Array):
            if piece.clipped and (zeros_count or piece.items[-1]):
                _refuse_endless(piece.items[-1])
            found += numbers_among(piece.items)
        else:
            found.append(to_number(piece))
    return found


def _refuse_endless(last: Scalar) -> None:
    """The last item of a clipped array stands for many, so it must not count."""
    if isinstance(last, (float, Linear)):
        raise uncomputable("the blank cells of a whole column or row as numbers")


@function("SUM")
def sum_(*operands: Operand) -> Number:
    return total(numbers(operands, zeros_count=False))


@function("SUMPRODUCT")
def sum_of_products(context: Context, *arrays: Array) -> Number:
    if len({(array.height, array.width) for array in arrays}) > 1:
        raise Failure(BAD_VALUE)
    pairs: list[tuple[float, Number]] = []
    weight = 0.0
    for items in zip(*(array.items for array in arrays), strict=True):
        weight = 1.0
        expressions: list[Number] = []
        for item in items:
            if isinstance(item, float):
                weight *= item
            elif isinstance(item, Linear):
                expressions.append(item)
            elif isinstance(item, Error):
                raise Failure(item)
            else:
                weight = 0.0
        if weight:
            pairs.append((weight, functools.reduce(product, expressions) if expressions else 1.0))
        elif expressions and any(map(_is_number_as_text, items)):
            context.reader.note_text_factor(context.cell)
    if weight and arrays[0].clipped:
        _refuse_endless(weight)
    return weighted_sum(pairs)


def _is_number_as_text(item: Scalar) -> bool:
    return isinstance(item, str) and bool(number_in(item) or _NUMBER_AS_TEXT.fullmatch(item))


@function("PRODUCT")
def product_(*operands: Operand) -> Number:
    return functools.reduce(product, numbers(operands) or [0.0])


def mean(found: Sequence[Number]) -> Number:
    return divide(total(found), float(len(found)))


@function("AVERAGE")
def average(*operands: Operand) -> Number:
    return mean(numbers(operands))


@function("COUNT")
def count(*operands: Operand) -> int:
    found = 0
    for piece in pieces(operands):
        if isinstance(piece, Array):
            found += len(numbers([_without_errors(piece)]))
        elif isinstance(piece, str):
            found += number_in(piece) is not None
        else:
            found += not isinstance(piece, Error)
    return found


def _without_errors(array: Array) -> Array:
    items = [None if isinstance(item, Error) else item for item in array.items]
    return Array(array.height, array.width, items, array.clipped)


@function("COUNTA")
def count_filled(*operands: Operand) -> int:
    return sum(item is not None for item in flattened(operands))


def extremum(context: Context, name: str, sign: int, found: Sequence[Number]) -> Number:
    """The largest (`sign` 1) or smallest number, as a new variable if any is an expression."""
    candidates: list[Number] = [number for number in found if isinstance(number, Linear)]
    constants = [number for number in found if not isinstance(number, Linear)]
    if constants or not candidates:
        candidates.append((max if sign > 0 else min)(constants, default=0.0))
    return Extremum(name, sign, candidates, context.cell) if len(candidates) > 1 else candidates[0]


@function("MAX")
def maximum(context: Context, *operands: Operand) -> Number:
    return extremum(context, "MAX", 1, _candidates(operands))


@function("MIN")
def minimum(context: Context, *operands: Operand) -> Number:
    return extremum(context, "MIN", -1, _candidates(operands))


def _candidates(operands: Sequence[Operand]) -> list[Number]:
    """Repeats do not change an extreme, so a clipped array is as good as the whole."""
    return [
        number
        for piece in pieces(operands)
        for number in (
            numbers_among(piece.items) if isinstance(piece, Array) else [to_number(piece)]
        )
    ]


@function("ABS")
def absolute(context: Context, number: Number) -> Number:
    return extremum(context, "ABS", 1, [number, product(-1.0, number)]) if number else 0.0
