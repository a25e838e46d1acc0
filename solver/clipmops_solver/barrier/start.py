"""Mehrotra's starting point: the least-squares solutions of the primal and the dual equations,
with gaps and duals shifted until they are positive and their products are balanced."""

import numpy as np

from clipmops_solver.arrays import Floats, floats
from clipmops_solver.barrier.normal_equations import NormalEquations
from clipmops_solver.barrier.point import Point
from clipmops_solver.barrier.standard_form import StandardForm

# The most negative gap or dual ends up at half its size on the positive side.
OVERSHOOT = 1.5
# The least dual is this share of the mean cost.
DUAL_SHARE = 0.1


def place_start(
    point: Point, form: StandardForm, system: NormalEquations, distance: float, far: float
) -> float:
    """Needs the system factored with unit weights. Returns the typical ratio of dual to gap.

    `distance` is the least gap. A bound that is `far` times further away than the largest value,
    such as a stand-in for infinity, has no say in the shifts and gets a dual to match its gap.
    """
    gap, dual = _least_squares(point, form, system)
    if not point.bounds:
        return 1.0
    near = gap <= max(far * (distance + np.abs(point.at.x).max()), gap.min())
    typical_cost = np.abs(form.cost).mean() or 1.0
    gap += distance - OVERSHOOT * gap.min(initial=0.0)
    dual += DUAL_SHARE * distance * typical_cost - OVERSHOOT * dual.min(initial=0.0)
    half = 0.5 * np.sum(gap * dual, where=near)
    gap, dual = gap + half / dual.sum(where=near), dual + half / gap.sum(where=near)
    np.asarray(point.at.gap)[:] = gap
    np.asarray(point.at.dual)[:] = np.where(near, dual, np.mean(gap * dual, where=near) / gap)
    return float(dual.sum(where=near) / gap.sum(where=near))


def _least_squares(
    point: Point, form: StandardForm, system: NormalEquations
) -> tuple[Floats, Floats]:
    """Sets the point's x and y, and returns the gaps and duals that go with them."""
    x, y = np.asarray(point.at.x), np.asarray(point.at.y)
    variable, sign = np.asarray(point.variable), np.asarray(point.sign)
    system.solve(-np.clip(0.0, form.lower, form.upper), form.rhs, x, y, np.inf)
    excess = floats(len(x))  # A'y - cost
    system.solve(form.cost, floats(len(y)), excess, y, np.inf)
    gap = sign * (x[variable] - np.asarray(point.limit))
    return gap, -sign * excess[variable] / np.bincount(variable)[variable]
