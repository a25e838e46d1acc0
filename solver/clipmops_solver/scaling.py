"""Row, column and cost scaling by powers of two, which loses no digit.

scaled A = diag(row) A diag(column),   scaled cost = cost_factor * column * cost
"""

from __future__ import annotations

import dataclasses

import cython
import numpy as np

from clipmops_solver.arrays import Floats, Ints, floats
from clipmops_solver.matrix import Matrix
from clipmops_solver.problem import Outcome, Problem
from clipmops_solver.status import Status

if not cython.compiled:
    from clipmops_solver.native import INFINITY, sqrt

GEOMETRIC_PASSES = 4
# A matrix whose entries all lie within this factor of 1 is best left alone.
WELL_SCALED = 4.0
# The tolerances are absolute, so the largest cost is brought into this range.
COST_RANGE = (1.0, 2.0**20)
# If a binary's column took up a big M, its cost would sink below the dual tolerance, and a node's
# bound could be too high by the whole cost.
LEAST_INTEGER_SCALE = 2.0**-7


class Scaling:
    def __init__(self, problem: Problem, mode: str = "full") -> None:
        self.row = floats(problem.matrix.shape[0], 1.0)
        self.column = floats(problem.matrix.shape[1], 1.0)
        sizes = np.abs(problem.matrix.data)
        if mode != "off" and len(sizes) and max(sizes.max(), 1 / sizes.min()) > WELL_SCALED:
            self._balance(problem.matrix, mode == "full")
            self._restrain_integers(problem)
        largest = np.abs(problem.cost * self.column).max(initial=0.0) or 1.0
        wanted = min(max(largest, COST_RANGE[0]), COST_RANGE[1])
        self.cost_factor = float(np.exp2(np.ceil(np.log2(wanted / largest))))

    def _balance(self, matrix: Matrix, with_columns: bool) -> None:
        rows, columns = matrix.indices, matrix.entry_columns
        for _ in range(GEOMETRIC_PASSES if with_columns else 0):
            balance(rows, columns, matrix.data, self.row, self.column, True)
            balance(columns, rows, matrix.data, self.column, self.row, True)
        balance(rows, columns, matrix.data, self.row, self.column, False)
        self.row = np.exp2(np.round(np.log2(self.row)))
        if with_columns:
            balance(columns, rows, matrix.data, self.column, self.row, False)
            self.column = np.exp2(np.round(np.log2(self.column)))

    def _restrain_integers(self, problem: Problem) -> None:
        """Moves what exceeds LEAST_INTEGER_SCALE from an integer column to its rows."""
        shrunk = problem.integer & (self.column < LEAST_INTEGER_SCALE)
        if shrunk.any():
            self.column[shrunk] = LEAST_INTEGER_SCALE
            matrix = problem.matrix
            balance(matrix.indices, matrix.entry_columns, matrix.data, self.row, self.column, False)
            self.row = np.exp2(np.round(np.log2(self.row)))

    def apply(self, problem: Problem) -> Problem:
        """The scaled problem. Its columns are continuous."""
        matrix = problem.matrix
        data = matrix.data * self.row[matrix.indices] * self.column[matrix.entry_columns]
        return Problem(
            problem.cost * self.column * self.cost_factor,
            dataclasses.replace(matrix, data=data),
            problem.row_lower * self.row,
            problem.row_upper * self.row,
            problem.lower / self.column,
            problem.upper / self.column,
            np.zeros_like(problem.integer),
            problem.constant * self.cost_factor,
        )

    def undo(self, outcome: Outcome) -> Outcome:
        """An outcome of the scaled problem, in the original units."""
        x, duals, ray = outcome.x, outcome.duals, outcome.ray
        ray_scale = self.row if outcome.status is Status.INFEASIBLE else self.column
        return dataclasses.replace(
            outcome,
            x=None if x is None else x * self.column,
            duals=None if duals is None else duals * self.row / self.cost_factor,
            ray=None if ray is None else ray * ray_scale,
        )


def balance(
    line: Ints,
    crossing: Ints,
    value: Floats,
    scale: Floats,
    crossing_scale: Floats,
    geometric: bool,
) -> None:
    """Scales each line so that its largest entry, or the geometric mean of its extremes, is 1."""
    smallest = floats(len(scale), INFINITY)
    for k in range(len(scale)):
        scale[k] = 0.0
    for p in range(len(value)):
        size = abs(value[p]) * crossing_scale[crossing[p]]
        scale[line[p]] = max(scale[line[p]], size)
        smallest[line[p]] = min(smallest[line[p]], size)
    for k in range(len(scale)):
        if scale[k] == 0.0:
            scale[k] = 1.0
        else:
            typical = sqrt(scale[k] * smallest[k]) if geometric else scale[k]
            scale[k] = min(max(1.0 / typical, 1e-12), 1e12)
