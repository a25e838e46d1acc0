"""Arithmetic, joining and comparison of two values. An error value is returned, not raised."""

import math
from collections.abc import Callable

from clipmops.formulas.linear import Linear, NeedsConstant, Number, product, weighted_sum
from clipmops.formulas.values import (
    BAD_NUMBER,
    DIVISION_BY_ZERO,
    Failure,
    Scalar,
    compare,
    finite,
    limited,
    same_number,
    to_number,
    to_text,
)

Operator = Callable[[Scalar, Scalar], Scalar]

COMPARISONS = {"=": (0,), "<>": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}


def _add(left: Number, right: Number, sign: float = 1.0) -> Number:
    if isinstance(left, float) and isinstance(right, float):
        # As in Excel, 0.3 - 0.2 - 0.1 is exactly 0.
        return 0.0 if same_number(left, -sign * right) else left + sign * right
    return weighted_sum(((1.0, left), (sign, right)))


def divide(left: Number, right: Number) -> Number:
    if isinstance(right, Linear):
        raise NeedsConstant(right, "divides by ")
    if right == 0:
        raise Failure(DIVISION_BY_ZERO)
    return product(left, 1 / right) if isinstance(left, Linear) else left / right


def power(base: Number, exponent: Number) -> Number:
    if isinstance(exponent, Linear):
        raise NeedsConstant(exponent, "uses ", ", as an exponent")
    if isinstance(base, Linear):
        if exponent != 1:
            raise NeedsConstant(base, "raises ", f", to the power {exponent:g}")
        return base
    if base == 0 and exponent <= 0:
        raise Failure(DIVISION_BY_ZERO if exponent else BAD_NUMBER)
    try:
        return math.pow(base, exponent)
    except (ValueError, OverflowError):
        raise Failure(BAD_NUMBER) from None


def _arithmetic(operation: Callable[[Number, Number], Number]) -> Operator:
    def operator(left: Scalar, right: Scalar) -> Scalar:
        try:
            return finite(operation(to_number(left), to_number(right)))
        except Failure as failure:
            return failure.error

    return operator


def _comparison(outcomes: tuple[int, ...]) -> Operator:
    def operator(left: Scalar, right: Scalar) -> Scalar:
        try:
            return compare(left, right) in outcomes
        except Failure as failure:
            return failure.error

    return operator


def _join(left: Scalar, right: Scalar) -> Scalar:
    for side in (left, right):
        if isinstance(side, Linear):
            raise NeedsConstant(side, "joins ", ", to a text")
    try:
        return limited(to_text(left) + to_text(right))
    except Failure as failure:
        return failure.error


OPERATORS: dict[str, Operator] = {
    "+": _arithmetic(_add),
    "-": _arithmetic(lambda left, right: _add(left, right, -1.0)),
    "*": _arithmetic(product),
    "/": _arithmetic(divide),
    "^": _arithmetic(power),
    "&": _join,
    **{symbol: _comparison(outcomes) for symbol, outcomes in COMPARISONS.items()},
}
