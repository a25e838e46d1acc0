"""Discounting and annuities. At a constant rate they are linear in the amounts."""

from __future__ import annotations

import math

from clipmops.formulas.functions.aggregates import numbers
from clipmops.formulas.functions.table import function
from clipmops.formulas.grids import Array, Operand
from clipmops.formulas.linear import Number, weighted_sum
from clipmops.formulas.values import BAD_NUMBER, Failure, to_integer, to_number

_DAYS_PER_YEAR = 365  # XNPV ignores leap years


@function("NPV")
def net_present_value(rate: float, *flows: Operand) -> Number:
    amounts = enumerate(numbers(flows, zeros_count=False), start=1)
    return weighted_sum(((1 + rate) ** -period, amount) for period, amount in amounts)


@function("XNPV")
def dated_net_present_value(rate: float, flows: Array, dates: Array) -> Number:
    days = [to_integer(date) for date in dates.items]
    if len(days) != len(flows.items) or min(days) < days[0]:
        raise Failure(BAD_NUMBER)
    weights = (math.pow(1 + rate, (days[0] - day) / _DAYS_PER_YEAR) for day in days)
    return weighted_sum(zip(weights, map(to_number, flows.items), strict=True))


def _factors(rate: float, periods: float, in_advance: bool) -> tuple[float, float]:
    """Growth g and annuity a such that present * g + payment * a + future = 0."""
    growth = math.pow(1 + rate, periods)
    return growth, (1 + rate * in_advance) * (growth - 1) / rate if rate else periods


@function("PV")
def present_value(
    rate: float, periods: float, payment: Number, future: Number = 0.0, in_advance: bool = False
) -> Number:
    growth, annuity = _factors(rate, periods, in_advance)
    return weighted_sum(((-annuity / growth, payment), (-1 / growth, future)))


@function("FV")
def future_value(
    rate: float, periods: float, payment: Number, present: Number = 0.0, in_advance: bool = False
) -> Number:
    growth, annuity = _factors(rate, periods, in_advance)
    return weighted_sum(((-annuity, payment), (-growth, present)))


@function("PMT")
def payment_(
    rate: float, periods: float, present: Number, future: Number = 0.0, in_advance: bool = False
) -> Number:
    growth, annuity = _factors(rate, periods, in_advance)
    if not annuity:
        raise Failure(BAD_NUMBER)
    return weighted_sum(((-growth / annuity, present), (-1 / annuity, future)))
