"""Moves an optimum away from huge limits that stand for "no limit".

Where a limit of 1e11 costs nothing, the simplex method may end there as well as anywhere. The
values are then optimal but useless, and have too few digits left for the rows and the objective.
"""

import dataclasses

import numpy as np

from clipmops_solver.arrays import Bytes, Floats
from clipmops_solver.monitor import Monitor
from clipmops_solver.options import Options
from clipmops_solver.problem import AT_LOWER, AT_UPPER, Outcome, Problem
from clipmops_solver.simplex.driver import solve_simplex
from clipmops_solver.status import Status
from clipmops_solver.verify import fault_of_linear

# From here on, rounding errors come near the tolerances.
FAR = 1e7
# The other optimum has to be this much smaller, or the limits were meant as they stand.
NEARER = 0.1


def nearer_optimum(
    problem: Problem, optimum: Outcome, options: Options, monitor: Monitor
) -> Outcome | None:
    """A checked optimum that is at no such limit, if the given one is. A variable that has no
    other bound may then be nonbasic at zero."""
    x, duals = optimum.x, optimum.duals
    if x is None or duals is None or optimum.basis is None or np.abs(x).max(initial=0) < FAR:
        return None
    reduced_costs = problem.cost - problem.matrix.transposed_dot(duals)
    lower, upper = _opened(problem.lower, problem.upper, reduced_costs, options)
    limits = _opened(problem.row_lower, problem.row_upper, duals, options)
    if not (_leaves(optimum.basis.columns, lower, upper) or _leaves(optimum.basis.rows, *limits)):
        return None
    opened = dataclasses.replace(
        problem, lower=lower, upper=upper, row_lower=limits[0], row_upper=limits[1]
    )
    outcome = solve_simplex(opened, options, monitor, optimum.basis)
    if outcome.status is not Status.OPTIMAL or outcome.x is None:
        return None
    nearer = np.abs(outcome.x).max() < NEARER * np.abs(x).max()
    return outcome if nearer and not fault_of_linear(problem, outcome) else None


def _opened(
    lower: Floats, upper: Floats, prices: Floats, options: Options
) -> tuple[Floats, Floats]:
    return (
        np.where((lower <= -FAR) & (prices <= options.dual_tolerance), -np.inf, lower),
        np.where((upper >= FAR) & (prices >= -options.dual_tolerance), np.inf, upper),
    )


def _leaves(statuses: Bytes, lower: Floats, upper: Floats) -> bool:
    """Whether something stands at a limit that is no longer there."""
    at_limit = (statuses == AT_LOWER) | (statuses == AT_UPPER)
    return bool(np.any(at_limit & np.isinf(np.where(statuses == AT_LOWER, lower, upper))))
