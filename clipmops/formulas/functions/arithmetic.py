"""Rounding, powers and trigonometry."""

from __future__ import annotations

import decimal
import math
from collections.abc import Callable

from clipmops.formulas.functions.table import function
from clipmops.formulas.linear import Number
from clipmops.formulas.operators import power
from clipmops.formulas.values import BAD_NUMBER, Failure

_MOST_DIGITS = 400  # beyond the range of a float either way
_LARGEST_FACTORIAL = 170  # that a float holds


def _shown(number: float) -> decimal.Decimal:
    """The 15 digits that Excel rounds from, so that ROUND(2.675, 2) is 2.68."""
    return decimal.Decimal(f"{number:.15g}")


def _of_one_number(name: str, compute: Callable[[float], float]) -> None:
    @function(name)
    def body(number: float) -> float:
        return compute(number)


for _name in ("SQRT", "EXP", "LOG10", "SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN"):
    _of_one_number(_name, getattr(math, _name.lower()))
_of_one_number("LN", math.log)
_of_one_number("RADIANS", math.radians)
_of_one_number("DEGREES", math.degrees)
_of_one_number("INT", lambda number: math.floor(_shown(number)))
_of_one_number("SIGN", lambda number: (number > 0) - (number < 0))


def _rounding(mode: str, *names: str) -> None:
    @function(*names)
    def body(number: float, digits: int = 0) -> float:
        digits = max(-_MOST_DIGITS, min(digits, _MOST_DIGITS))
        return float(_shown(number).scaleb(digits).to_integral_value(mode).scaleb(-digits))


_rounding(decimal.ROUND_HALF_UP, "ROUND")
_rounding(decimal.ROUND_UP, "ROUNDUP")
_rounding(decimal.ROUND_DOWN, "ROUNDDOWN", "TRUNC")


def _multiple(number: float, step: float, mode: str) -> float:
    if number > 0 > step:
        raise Failure(BAD_NUMBER)
    return float(_shown(number / step).to_integral_value(mode)) * step


@function("CEILING")
def ceiling(number: float, step: float) -> float:
    return step and _multiple(number, step, decimal.ROUND_CEILING)


@function("FLOOR")
def floor(number: float, step: float) -> float:
    return number and _multiple(number, step, decimal.ROUND_FLOOR)


def _rounding_to_a_step(name: str, mode: str, reversed_mode: str) -> None:
    @function(name)
    def body(number: float, step: float | None = None, reverse: float = 0) -> float:
        step = 1.0 if step is None else abs(step)
        return step and _multiple(number, step, reversed_mode if reverse else mode)


_rounding_to_a_step("CEILING.MATH", decimal.ROUND_CEILING, decimal.ROUND_UP)
_rounding_to_a_step("FLOOR.MATH", decimal.ROUND_FLOOR, decimal.ROUND_DOWN)


@function("MROUND")
def nearest_multiple(number: float, step: float) -> float:
    if number < 0 < step:
        raise Failure(BAD_NUMBER)
    return step and _multiple(number, step, decimal.ROUND_HALF_UP)


@function("MOD")
def remainder(number: float, divisor: float) -> float:
    return number % divisor


@function("QUOTIENT")
def quotient(number: float, divisor: float) -> int:
    return int(number / divisor)


@function("POWER")
def power_(base: Number, exponent: Number) -> Number:
    return power(base, exponent)


@function("LOG")
def logarithm(number: float, base: float = 10) -> float:
    return math.log10(number) / math.log10(base)


@function("ATAN2")
def angle(x: float, y: float) -> float:
    if x == y == 0:
        raise ZeroDivisionError
    return math.atan2(y, x)


@function("FACT")
def factorial(number: int) -> int:
    return math.factorial(min(number, _LARGEST_FACTORIAL + 1))


@function("PI")
def pi() -> float:
    return math.pi
