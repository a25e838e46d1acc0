"""Searches. The keys must be constants; what is found may depend on decision cells."""

from __future__ import annotations

from clipmops.formulas.functions.criteria import equal_places
from clipmops.formulas.functions.table import function
from clipmops.formulas.grids import Array, Grid, Lazy, Operand
from clipmops.formulas.values import (
    BAD_REFERENCE,
    BAD_VALUE,
    NOT_AVAILABLE,
    Error,
    Failure,
    Scalar,
    compare,
    sort_key,
)

_WILDCARD_MODE = 2  # of XLOOKUP and XMATCH


def _keys(wanted: Scalar, grid: Grid) -> Array:
    if isinstance(wanted, Error):
        raise Failure(wanted)
    if min(grid.height, grid.width) > 1:
        raise Failure(NOT_AVAILABLE)
    return grid.array()


def _find(wanted: Scalar, grid: Grid, order: int) -> int:
    """The first equal key (order 0), or the last one not beyond `wanted` in sorted keys."""
    keys = _keys(wanted, grid)
    if wanted is None:
        wanted = 0.0 if order else None
    if order:
        found = _bisect(wanted, keys, order)
    else:
        found = -1 if wanted is None else next(iter(equal_places(keys, wanted)), -1)
    if found < 0:
        raise Failure(NOT_AVAILABLE)
    return found


def _bisect(wanted: Scalar, keys: Array, order: int) -> int:
    """Keys of another kind are passed over, as headings and blanks are in Excel."""
    kind = sort_key(wanted)[0]
    low, high, found = 0, len(keys.items) - 1, -1
    while low <= high:
        middle = probe = (low + high) // 2
        while probe <= high and sort_key(keys.items[probe])[0] != kind:
            probe += 1
        if probe <= high and order * compare(keys.items[probe], wanted) <= 0:
            found, low = probe, probe + 1
        else:
            high = middle - 1
    return found


def _find_nearest(wanted: Scalar, grid: Grid, mode: int, direction: int | None) -> int | None:
    """An equal key, or else the next smaller (mode -1) or larger (1) one, in any order."""
    keys = _keys(wanted, grid)
    if mode not in (-1, 0, 1, _WILDCARD_MODE) or direction not in (None, -2, -1, 1, 2):
        raise Failure(BAD_VALUE)
    places = equal_places(keys, wanted, wildcards=mode == _WILDCARD_MODE)
    if not places and abs(mode) == 1:
        key = sort_key(wanted)
        beyond = [
            other for other in keys.index if other[0] == key[0] and (other > key) == (mode > 0)
        ]
        places = keys.index[(min if mode > 0 else max)(beyond)] if beyond else ()
    return places[-1 if direction == -1 else 0] if places else None


@function("MATCH")
def match(wanted: Scalar, keys: Grid, order: float = 1) -> int:
    return _find(wanted, keys, (order > 0) - (order < 0)) + 1


@function("XMATCH")
def extended_match(wanted: Scalar, keys: Grid, mode: int = 0, way: int | None = None) -> Operand:
    found = _find_nearest(wanted, keys, mode, way)
    return NOT_AVAILABLE if found is None else found + 1


def _check_offset(number: int, length: int) -> None:
    if not 1 <= number <= length:
        raise Failure(BAD_VALUE if number < 1 else BAD_REFERENCE)


@function("VLOOKUP")
def vertical(wanted: Scalar, table: Grid, column: int, is_sorted: bool = True) -> Operand:
    row = _find(wanted, table.part(0, 0, table.height, 1), is_sorted)
    _check_offset(column, table.width)
    return table.part(row, column - 1, 1, 1)


@function("HLOOKUP")
def horizontal(wanted: Scalar, table: Grid, row: int, is_sorted: bool = True) -> Operand:
    column = _find(wanted, table.part(0, 0, 1, table.width), is_sorted)
    _check_offset(row, table.height)
    return table.part(row - 1, column, 1, 1)


@function("LOOKUP")
def lookup(wanted: Scalar, keys: Grid, results: Grid | None = None) -> Operand:
    wide = keys.width > keys.height
    if results is None:
        return horizontal(wanted, keys, keys.height) if wide else vertical(wanted, keys, keys.width)
    found = _find(wanted, keys, 1)
    if min(results.height, results.width) > 1 or found >= results.height * results.width:
        return NOT_AVAILABLE
    return results.part(*divmod(found, results.width), 1, 1)


@function("XLOOKUP")
def extended_lookup(
    wanted: Scalar,
    keys: Grid,
    results: Grid,
    otherwise: Lazy | None = None,
    mode: int = 0,
    way: int | None = None,
) -> Operand:
    down = keys.width == 1 and keys.height == results.height
    if not down and (keys.height, keys.width) != (1, results.width):
        return BAD_VALUE
    found = _find_nearest(wanted, keys, mode, way)
    if found is None:
        return otherwise() if otherwise else NOT_AVAILABLE
    if down:
        return results.part(found, 0, 1, results.width)
    return results.part(0, found, results.height, 1)
