"""Choices and tests. A branch that is not taken is not computed, so it may be nonlinear."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from clipmops.formulas.functions.table import function
from clipmops.formulas.grids import Array, Context, Lazy, Operand, broadcast, pieces
from clipmops.formulas.linear import Linear, Number
from clipmops.formulas.operators import OPERATORS
from clipmops.formulas.values import (
    BAD_VALUE,
    NOT_AVAILABLE,
    Error,
    Failure,
    Scalar,
    to_boolean,
    to_integer,
)


def _branch(
    context: Context, key: Scalar | Array, pick: Callable[[Scalar], int], branches: Sequence[Lazy]
) -> Operand:
    """The branch that `pick` chooses for the key, or for each item of it."""
    if not isinstance(key, Array):
        result = branches[pick(key)]()
        return 0.0 if result is None else result

    def for_items(key: Scalar, *items: Scalar) -> Scalar:
        try:
            return items[pick(key)]
        except Failure as failure:
            return failure.error

    options = [context.reduce(branch()) for branch in branches]
    return broadcast(for_items, [key, *(0.0 if option is None else option for option in options)])


@function("IF")
def if_(context: Context, test: Operand, then: Lazy, otherwise: Lazy = lambda: False) -> Operand:
    return _branch(context, context.reduce(test), to_boolean, (otherwise, then))


@function("IFS", repeats=("Lazy", "Lazy"))
def ifs(context: Context, *pairs: Lazy) -> Operand:
    if not pairs:
        return NOT_AVAILABLE
    return if_(context, pairs[0](), pairs[1], lambda: ifs(context, *pairs[2:]))


@function("SWITCH")
def switch(context: Context, key: Scalar, *cases: Lazy) -> Operand:
    if len(cases) < 2:
        return cases[0]() if cases else NOT_AVAILABLE
    test = OPERATORS["="](key, context.intersect(cases[0]()))
    return if_(context, test, cases[1], lambda: switch(context, key, *cases[2:]))


@function("CHOOSE")
def choose(context: Context, index: Operand, *options: Lazy) -> Operand:
    def pick(key: Scalar) -> int:
        if not 1 <= to_integer(key) <= len(options):
            raise Failure(BAD_VALUE)
        return to_integer(key) - 1

    return _branch(context, context.reduce(index), pick, options)


def _fallback(name: str, caught: Callable[[Scalar], bool]) -> None:
    @function(name)
    def body(context: Context, operand: Operand, otherwise: Lazy) -> Operand:
        value = context.reduce(operand)
        if isinstance(value, Array) and not any(map(caught, value.items)):
            return value
        return _branch(context, value, caught, (lambda: value, otherwise))


_fallback("IFERROR", lambda value: isinstance(value, Error))
_fallback("IFNA", lambda value: value == NOT_AVAILABLE)


def _connective(name: str, combine: Callable[[list[bool]], bool]) -> None:
    @function(name)
    def body(*operands: Operand) -> Scalar:
        truths: list[bool] = []
        for piece in pieces(operands):
            if isinstance(piece, Array):
                items = (v for v in piece.items if v is not None and not isinstance(v, str))
                truths += map(to_boolean, items)
            else:
                truths.append(to_boolean(piece))
        return combine(truths) if truths else BAD_VALUE


_connective("AND", all)
_connective("OR", any)
_connective("XOR", lambda truths: sum(truths) % 2 == 1)


def _test(name: str, test: Callable[[Scalar], bool]) -> None:
    @function(name)
    def body(value: Scalar) -> bool:
        return test(value)


_test("NOT", lambda value: not to_boolean(value))
_test("ISBLANK", lambda value: value is None)
_test("ISNUMBER", lambda value: isinstance(value, (float, Linear)))
_test("ISTEXT", lambda value: isinstance(value, str))
_test("ISNONTEXT", lambda value: not isinstance(value, str))
_test("ISLOGICAL", lambda value: isinstance(value, bool))
_test("ISERROR", lambda value: isinstance(value, Error))
_test("ISERR", lambda value: isinstance(value, Error) and value != NOT_AVAILABLE)
_test("ISNA", lambda value: value == NOT_AVAILABLE)
_test("ISEVEN", lambda value: to_integer(value) % 2 == 0)
_test("ISODD", lambda value: to_integer(value) % 2 == 1)


@function("N")
def as_number(value: Scalar) -> Number | Error:
    return value if isinstance(value, (float, Linear, Error)) else float(value is True)


@function("TRUE")
def true() -> bool:
    return True


@function("FALSE")
def false() -> bool:
    return False


@function("NA")
def not_available() -> Error:
    return NOT_AVAILABLE
