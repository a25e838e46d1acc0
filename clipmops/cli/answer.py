"""A result as JSON, and as text for a person."""

import json
import math
from collections.abc import Iterator, Sequence

from clipmops.cli.console import printable
from clipmops.sheets.drawing.model_sheet import counted
from clipmops_solver.arrays import Floats
from clipmops_solver.model import Model
from clipmops_solver.result import Result

Record = dict[str, str | float | None]


def answer_json(model: Model, result: Result) -> str:
    answer = {
        "status": result.status.value,
        "objective": _finite(result.objective),
        "bound": _finite(result.bound),
        "gap": _finite(result.gap),
        "solve_seconds": result.solve_seconds,
        "iterations": result.iterations,
        "nodes": result.nodes,
        "compiled": result.compiled,
        "warnings": result.warnings,
        "columns": _columns(model, result),
        "rows": _rows(model, result),
    }
    return json.dumps(answer, allow_nan=False)


def answer_text(model: Model, result: Result, *, tables: bool) -> str:
    """The verdict comes last, where it stays on the screen."""
    lines: list[str] = []
    if tables and result.x is not None:
        lines += _table("Variable", _columns(model, result))
        lines += _table("Constraint", _rows(model, result))
    work = [counted(result.iterations, "iteration")]
    work += [counted(result.nodes, "node")] if result.nodes else []
    lines.append(f"{result.status.phrase} ({', '.join(work)}, {result.solve_seconds:.3f} s).")
    if result.objective is not None:
        lines.append(f"Objective: {_text(result.objective)}")
    if _finite(result.bound) is not None and result.gap != 0:
        gap = "" if result.gap is None else f" (gap {result.gap:.2%})"
        lines.append(f"Bound: {_text(result.bound)}{gap}")
    return "\n".join(lines)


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
        fields[key] = missing if values is None else list(map(_finite, values.tolist()))
    fields["status"] = statuses or missing
    return [dict(zip(fields, record, strict=True)) for record in zip(*fields.values(), strict=True)]


def _finite(number: float | None) -> float | None:
    return number + 0.0 if number is not None and math.isfinite(number) else None  # never -0.0


def _table(what: str, records: list[Record]) -> Iterator[str]:
    if not records:
        return
    headings = [what, *(key.replace("_", " ").capitalize() for key in list(records[0])[1:])]
    lines = [headings, *([_text(value) for value in record.values()] for record in records)]
    first, *widths = (max(map(len, column)) for column in zip(*lines, strict=True))
    for name, *cells in lines:
        yield "  ".join([name.ljust(first), *map(str.rjust, cells, widths)]).rstrip()
    yield ""


def _text(value: str | float | None) -> str:
    if value is None:
        return ""
    return printable(value) if isinstance(value, str) else f"{value + 0.0:.10g}"
