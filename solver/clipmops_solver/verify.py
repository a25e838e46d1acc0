"""Checks an answer against the problem as the user gave it, in plain numpy.

Each function returns what is wrong in a few words, or None if the claim holds. Tolerances are
relative to the size of the row or column, so a change of units does not change the verdict.
"""

import numpy as np

from clipmops_solver.arrays import Floats, floats
from clipmops_solver.problem import Outcome, Problem
from clipmops_solver.status import Status

TOLERANCE = 1e-6
# Terms that cancel leave rounding error behind, but must not excuse a real violation:
# x - y >= 1 does not hold at x = y = 1e7. So they count towards a row's size at this share.
TERM_SHARE = 1e-3
# A proof may neglect coefficients that are this small beside the terms they come from.
RAY_TOLERANCE = 1e-9
# What it neglects must still not matter when the values are this large.
REACH = 1e5
# A contradiction must exceed the rounding error of adding up its terms.
ROUNDING = 1e-13


def fault_of_linear(problem: Problem, outcome: Outcome) -> str | None:
    """Checks the claim of an optimal, infeasible or unbounded outcome."""
    x, duals, ray = outcome.x, outcome.duals, outcome.ray
    if outcome.status is Status.OPTIMAL and x is not None and duals is not None:
        return fault_of_point(problem, x) or fault_of_duals(problem, x, duals)
    if outcome.status is Status.INFEASIBLE and ray is not None:
        return fault_of_farkas_ray(problem, ray)
    if outcome.status is Status.UNBOUNDED and x is not None and ray is not None:
        return fault_of_point(problem, x) or fault_of_direction(problem, ray)
    return "the method ended without a proof"


def fault_of_point(problem: Problem, x: Floats) -> str | None:
    """Checks that x is feasible. Integers must be whole exactly."""
    if not np.all(np.isfinite(x)):
        return "a value is not a number"
    if np.any(x[problem.integer] % 1):
        return "an integer variable is fractional"
    if _violated(x, problem.lower, problem.upper, 1.0):
        return "a bound is violated"
    matrix = problem.matrix
    terms = matrix.data * x[matrix.entry_columns]
    unit = np.minimum(matrix.row_sums(np.abs(matrix.data)), 1.0)
    size = np.maximum(np.where(unit > 0, unit, 1.0), TERM_SHARE * matrix.row_sums(np.abs(terms)))
    activities = matrix.row_sums(terms)
    if _violated(activities, problem.row_lower, problem.row_upper, size):
        return "a constraint is violated"
    if problem.integer.any():
        # A row of integers alone has no error but that of adding it up.
        exact = matrix.row_sums(np.where(problem.integer[matrix.entry_columns], 0.0, 1.0)) == 0
        excess = np.maximum(problem.row_lower - activities, activities - problem.row_upper)
        if np.any(exact & (excess > TOLERANCE + 1e-10 * matrix.row_sums(np.abs(terms)))):
            return "a constraint on integers is violated"
    return None


def fault_of_duals(problem: Problem, x: Floats, duals: Floats) -> str | None:
    """Checks dual feasibility and complementarity, which prove a feasible x optimal."""
    if not np.all(np.isfinite(duals)):
        return "a dual value is not a number"
    matrix = problem.matrix
    duals = usable_multipliers(problem, duals)
    terms = matrix.data * duals[matrix.indices]
    reduced = problem.cost - matrix.column_sums(terms)
    unit = min(np.abs(problem.cost).max(initial=0.0), 1.0) or 1.0
    size = np.maximum(unit, np.abs(problem.cost) + matrix.column_sums(np.abs(terms)))
    bound = np.where(reduced > 0, problem.lower, problem.upper)
    if np.any(np.isinf(bound) & (np.abs(reduced) > TOLERANCE * size)):
        return "a reduced cost has the wrong sign"
    # What moving each variable and row to the limit that its multiplier points at would gain.
    counts = np.isfinite(bound) & (np.abs(reduced) > ROUNDING * size)
    gain = np.sum(np.abs(reduced * (x - np.where(counts, bound, x))))
    gain += np.sum(np.abs(duals * (matrix.dot(x) - _row_limits(problem, duals))))
    cost_terms = problem.cost * x
    objective_size = max(unit, abs(np.sum(cost_terms)), TERM_SHARE * np.sum(np.abs(cost_terms)))
    return "the duals are not complementary" if gain > TOLERANCE * objective_size else None


def fault_of_farkas_ray(problem: Problem, ray: Floats) -> str | None:
    """Checks that the rows, added with these multipliers, demand more than the bounds allow."""
    if not np.all(np.isfinite(ray)):
        return "a multiplier is not a number"
    matrix = problem.matrix
    ray = usable_multipliers(problem, ray)
    terms = matrix.data * ray[matrix.indices]
    combined = matrix.column_sums(terms)
    bound = np.where(combined > 0, problem.upper, problem.lower)
    noise = RAY_TOLERANCE * np.abs(ray).max(initial=0.0) * matrix.column_sums(np.abs(matrix.data))
    if np.any(np.isinf(bound) & (np.abs(combined) > noise)):
        return "the proof of infeasibility rests on a missing bound"
    allowed = combined * np.where(np.isinf(bound), 0.0, bound)
    parts = np.concatenate((ray * _row_limits(problem, ray), -allowed))
    neglected = REACH * np.sum(np.abs(combined[np.isinf(bound)]))
    if np.sum(parts) > neglected + ROUNDING * np.sum(np.abs(parts)):
        return None
    return "the proof of infeasibility shows no contradiction"


def fault_of_direction(problem: Problem, ray: Floats) -> str | None:
    """Checks that the objective falls along the ray, and that no limit stands in its way."""
    if not np.all(np.isfinite(ray)):
        return "the direction is not a number"
    matrix = problem.matrix
    ray = usable_direction(problem, ray)
    change = matrix.dot(ray)
    noise = RAY_TOLERANCE * np.abs(ray).max(initial=0.0) * matrix.row_sums(np.abs(matrix.data))
    limit = np.where(change > 0, problem.row_upper, problem.row_lower)
    if np.any(np.isfinite(limit) & (np.abs(change) > noise)):
        return "a constraint blocks the unbounded direction"
    terms = problem.cost * ray
    if np.sum(terms) < -RAY_TOLERANCE * np.sum(np.abs(terms)):
        return None
    return "the unbounded direction does not improve the objective"


def usable_multipliers(problem: Problem, multipliers: Floats) -> Floats:
    """Row multipliers without those whose sign points at a missing limit."""
    limit = np.where(multipliers > 0, problem.row_lower, problem.row_upper)
    return np.where(np.isinf(limit), 0.0, multipliers)


def usable_direction(problem: Problem, direction: Floats) -> Floats:
    """A direction without the entries that point at a bound."""
    bound = np.where(direction > 0, problem.upper, problem.lower)
    return np.where(np.isinf(bound), direction, 0.0)


def _row_limits(problem: Problem, multipliers: Floats) -> Floats:
    limits = floats(len(multipliers))
    np.copyto(limits, problem.row_lower, where=multipliers > 0)
    np.copyto(limits, problem.row_upper, where=multipliers < 0)
    return limits


def _violated(values: Floats, lower: Floats, upper: Floats, size: Floats | float) -> bool:
    excess = np.maximum(lower - values, values - upper)
    return bool(np.any(excess > TOLERANCE * np.maximum(size, np.abs(values))))
