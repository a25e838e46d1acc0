"""The checked changes to a session's model that the DLL calls and the IMR routines share."""

import math

from numpy.typing import ArrayLike

from clipmops.formats.error_numbers import Fault
from clipmops.mops import arrays
from clipmops.mops.draft import Axis, Column, Line, Row
from clipmops.mops.session import Session
from clipmops_solver.model import INFINITE_LIMIT


def put_row(
    session: Session, index: int, update: bool, name: str, lower: float, upper: float
) -> bool:
    """Inserts or updates. Returns whether another row has the same name."""
    limits = _limits(session, lower, upper)
    return _put(session, session.draft.rows, Row(), index, update, name, limits)


def put_column(
    session: Session,
    index: int,
    update: bool,
    name: str,
    integer: bool,
    cost: float,
    lower: float,
    upper: float,
) -> bool:
    """Inserts or updates. Returns whether another column has the same name."""
    _check_cost(cost)
    columns = session.draft.columns
    repeated = _put(session, columns, Column(), index, update, name, _limits(session, lower, upper))
    column = columns[index]
    column.cost, column.integer = float(cost), integer
    return repeated


def put_cost(session: Session, index: int, cost: float) -> None:
    _check_cost(cost)
    session.draft.columns[index].cost = float(cost)
    session.note_change()


def put_nonzeros(
    session: Session, count: int, rows: ArrayLike, columns: ArrayLike, values: ArrayLike
) -> None:
    """Sets all the coefficients, or none of them. A zero removes one."""
    draft = session.draft
    if count and not (draft.rows and draft.columns):
        missing = Fault.COLUMN_COUNT if draft.rows else Fault.ROW_COUNT
        raise missing.error("Put the rows and the columns before their coefficients.")
    numbers = arrays.coefficients("values", values, count)
    row_indices = arrays.indices("rows", rows, count, len(draft.rows), Fault.ROW_INDEX)
    column_indices = arrays.indices(
        "columns", columns, count, len(draft.columns), Fault.COLUMN_INDEX
    )
    arrays.refuse_repeats(row_indices, column_indices, len(draft.rows))
    smallest = session.settings["xdropm"]
    entries = zip(row_indices.tolist(), column_indices.tolist(), numbers.tolist(), strict=True)
    for row, column, value in entries:
        kept = value if abs(value) >= smallest else 0.0
        draft.put_entry(draft.rows.lines[row], draft.columns.lines[column], kept)
    session.note_change()


def find_name(session: Session, name: str, is_column: bool) -> int:
    draft = session.draft
    return (draft.columns if is_column else draft.rows).find(name.rstrip())


def _put(
    session: Session,
    axis: Axis[Line],
    line: Line,
    index: int,
    update: bool,
    name: str,
    limits: tuple[float, float],
) -> bool:
    name = name.rstrip()  # Visual Basic and Fortran pad their strings.
    if update:
        line = axis[index]
        axis.rename(line, name)
    else:
        line.name = name
        axis.insert(index, line)
    line.lower, line.upper = limits
    session.note_change(renumbered=not update and index < len(axis))
    return bool(name) and axis.uses[name] > 1


def _limits(session: Session, lower: float, upper: float) -> tuple[float, float]:
    """As `arrays.bounds`, which would take ten times as long for a single pair."""
    infinity = min(session.settings["xinf"], INFINITE_LIMIT)
    if lower > upper:
        raise Fault.CROSSED_BOUNDS.error(f"The lower bound {lower} is above the upper, {upper}.")
    if not (lower < infinity and upper > -infinity):
        raise Fault.INFINITE_BOUND.error(f"No value can lie between {lower} and {upper}.")
    lower = float(lower) if lower > -infinity else -math.inf
    return lower, float(upper) if upper < infinity else math.inf


def _check_cost(cost: float) -> None:
    if not abs(cost) < INFINITE_LIMIT:
        raise Fault.HUGE_COEFFICIENT.error(f"The cost {cost} must lie within ±1e20.")
