"""What the engine's stages hand each other: a bare minimisation problem and its outcome."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from clipmops_solver.arrays import Bytes, Flags, Floats
from clipmops_solver.matrix import Matrix
from clipmops_solver.model import Model
from clipmops_solver.record import SearchRecord
from clipmops_solver.status import Status

# Where a column, or a row's activity, stands in a basis. A nonbasic free variable stands at zero.
BASIC, AT_LOWER, AT_UPPER, AT_ZERO = range(4)


@dataclass(frozen=True, eq=False)
class Problem:
    """Minimise cost'x + constant with row_lower <= Ax <= row_upper and lower <= x <= upper.

    The arrays are shared between stages and may be read-only: copy before changing one.
    """

    cost: Floats
    matrix: Matrix
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    integer: Flags
    constant: float = 0.0

    @classmethod
    def of(cls, model: Model, relax: bool = False) -> Problem:
        sign = -1.0 if model.maximize else 1.0
        integer = np.zeros_like(model.integer) if relax else model.integer
        limits = model.row_lower, model.row_upper, model.lower, model.upper
        return cls(sign * model.cost, model.matrix, *limits, integer, sign * model.constant)

    def objective(self, x: Floats) -> float:
        return float((self.cost * x).sum()) + self.constant

    def relaxed(self) -> Problem:
        """The same problem with every column continuous."""
        return replace(self, integer=np.zeros_like(self.integer))

    def part(self, rows: Flags, columns: Flags) -> Problem:
        """The marked rows and columns, without the constant."""
        matrix = self.matrix
        kept = rows[matrix.indices] & columns[matrix.entry_columns]
        part = Matrix.from_entries(
            (int(rows.sum()), int(columns.sum())),
            np.cumsum(rows)[matrix.indices[kept]] - 1,
            np.cumsum(columns)[matrix.entry_columns[kept]] - 1,
            matrix.data[kept],
        )
        limits = (
            self.row_lower[rows],
            self.row_upper[rows],
            self.lower[columns],
            self.upper[columns],
        )
        return Problem(self.cost[columns], part, *limits, self.integer[columns])


@dataclass(frozen=True, eq=False)
class Basis:
    """BASIC, AT_LOWER, AT_UPPER or AT_ZERO for every column and row."""

    columns: Bytes
    rows: Bytes


@dataclass(frozen=True, eq=False)
class Outcome:
    """The unchecked answer to a Problem.

    `duals` are such that the reduced costs are cost - A'duals: a row at its lower limit has a
    dual >= 0. The `ray` of an infeasible problem has the same signs, and the ray of an unbounded
    one is a direction from `x`. `bound` is a lower bound on the objective of an integer problem.
    """

    status: Status
    x: Floats | None = None
    duals: Floats | None = None
    basis: Basis | None = None
    ray: Floats | None = None
    bound: float | None = None
    record: SearchRecord | None = None
    engine: str = "dual"
    warnings: tuple[str, ...] = ()
