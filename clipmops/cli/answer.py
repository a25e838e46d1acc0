"""A result as JSON, and as text for a person."""

import dataclasses
import json
import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from clipmops.cli.console import aligned, shown
from clipmops.sheets.drawing.model_sheet import counted
from clipmops_solver.arrays import Floats
from clipmops_solver.model import Model
from clipmops_solver.result import Result, SearchSummary
from clipmops_solver.status import Status

if TYPE_CHECKING:
    from clipmops_solver.analysis.explain import Explanation

Record = dict[str, str | float | None]


def answer_json(model: Model, result: Result, explanation: "Explanation | None" = None) -> str:
    answer: dict[str, Any] = {
        "status": result.status.value,
        "objective": finite(result.objective),
        "bound": finite(result.bound),
        "gap": finite(result.gap),
        "solve_seconds": result.solve_seconds,
        "iterations": result.iterations,
        "nodes": result.nodes,
        "compiled": result.compiled,
        "warnings": result.warnings,
        "engine": result.engine,
        "search": result.search and _search_json(result.search),
        "columns": _columns(model, result),
        "rows": _rows(model, result),
    }
    if explanation:
        _add_explanation(answer, model, explanation)
    return json.dumps(answer, allow_nan=False)


def _search_json(search: SearchSummary) -> dict[str, Any]:
    bounds = {"bound_before": search.bound_before, "bound_after": search.bound_after}
    return dataclasses.asdict(search) | {key: finite(bound) for key, bound in bounds.items()}


def _add_explanation(answer: dict[str, Any], model: Model, explanation: "Explanation") -> None:
    if found := explanation.sensitivity:
        for records, key, ranges in (
            (answer["columns"], "cost_range", found.cost_ranges),
            (answer["rows"], "rhs_range", found.rhs_ranges),
        ):
            for record, ends in zip(records, ranges.tolist(), strict=True):
                record[key] = None if math.isnan(ends[0]) else list(map(finite, ends))
        answer["degenerate"] = bool(found.degenerate_columns.any() or found.degenerate_rows.any())
        answer["tied"] = bool(found.tied_columns.any() or found.tied_rows.any())
    if conflict := explanation.conflict:
        keys = ("rows", "columns", "minimal")
        answer["conflict"] = {key: getattr(conflict, key) for key in keys}
    if relaxation := explanation.relaxation:
        changes = [
            {"kind": limit.kind, "name": limit.name, "side": limit.side, "old": c.old, "new": c.new}
            for c in relaxation.changes
            for limit in [c.limit]
        ]
        answer["relaxation"] = {"changes": changes, "smallest": relaxation.smallest}
    if unboundedness := explanation.unboundedness:
        answer["directions"] = [
            {
                "name": each.missing.name,
                "side": each.missing.side,
                "gain": each.gain,
                "steps": {model.column_names[k]: each.steps[k] for k in _nonzero(each.steps)},
            }
            for each in unboundedness.directions
        ]


def _nonzero(values: Floats) -> list[int]:
    return [int(place) for place in values.nonzero()[0]]


def answer_text(model: Model, result: Result, *, tables: bool) -> str:
    """The verdict comes last, where it stays on the screen."""
    lines: list[str] = []
    if tables and result.x is not None and result.status is not Status.UNBOUNDED:
        lines += _table("Variable", _columns(model, result))
        lines += _table("Constraint", _rows(model, result))
    if result.search:
        lines += _search_lines(result.search)
    work = [f"engine {result.engine}", counted(result.iterations, "iteration")]
    work += [counted(result.nodes, "node")] if result.nodes else []
    lines.append(f"{result.status.phrase} ({', '.join(work)}, {result.solve_seconds:.3f} s).")
    if result.objective is not None:
        lines.append(f"Objective: {shown(result.objective)}")
    if finite(result.bound) is not None and result.gap != 0:
        gap = "" if result.gap is None else f" (gap {result.gap:.2%})"
        lines.append(f"Bound: {shown(result.bound)}{gap}")
    return "\n".join(lines)


def _search_lines(search: SearchSummary) -> Iterator[str]:
    before, after = finite(search.bound_before), finite(search.bound_after)
    if before is not None and after is not None:
        yield f"Root bound: {shown(before)} before supernode processing, {shown(after)} after."
    cuts = [f"{count:,} {kind.replace('_', ' ')}" for kind, count in search.cuts.items() if count]
    fixings, restarts = counted(search.fixings, "integer"), counted(search.restarts, "restart")
    yield f"Cuts: {', '.join(cuts) or 'none'}; {fixings} fixed; {restarts}."


def _columns(model: Model, result: Result) -> list[Record]:
    numbers = {"activity": result.x, "reduced_cost": result.reduced_costs}
    return _records(model.column_names, numbers, result.column_statuses)


def _rows(model: Model, result: Result) -> list[Record]:
    numbers = {"activity": result.row_activities, "slack": result.slacks, "dual": result.duals}
    return _records(model.row_names, numbers, result.row_statuses)


def _records(
    names: Sequence[str], numbers: dict[str, Floats | None], statuses: Sequence[str] | None
) -> list[Record]:
    missing = [None] * len(names)
    fields: dict[str, Sequence[str | float | None]] = {"name": names}
    for key, values in numbers.items():
        fields[key] = missing if values is None else list(map(finite, values.tolist()))
    fields["status"] = statuses or missing
    return [dict(zip(fields, record, strict=True)) for record in zip(*fields.values(), strict=True)]


def finite(number: float | None) -> float | None:
    return number + 0.0 if number is not None and math.isfinite(number) else None  # never -0.0


def _table(what: str, records: list[Record]) -> Iterator[str]:
    if not records:
        return
    headings = [what, *(key.replace("_", " ").capitalize() for key in list(records[0])[1:])]
    lines = [headings, *([shown(value) for value in record.values()] for record in records)]
    yield from aligned(lines, [False, *[True] * (len(headings) - 1)])
    yield ""
