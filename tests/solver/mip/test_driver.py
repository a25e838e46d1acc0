"""The kinds of small integer model that solvers are known to get wrong, and the user's controls."""

import numpy as np
import pytest

from clipmops import Model, solve
from tests.solver.samples import knapsacks

INF = np.inf
ITEMS = Model([10, 13, 7, 8], [[4, 6, 3, 5]], row_upper=12, upper=1, integer=True, maximize=True)


def big_m(size, cost, row_lower=-INF):
    """x <= size * z with x <= 10, and x >= row_lower."""
    matrix = [[1, -size], [1, 0]]
    return Model(cost, matrix, [-INF, row_lower], [0, INF], upper=[10, 1], integer=[False, True])


AWKWARD = {
    "a nearly zero binary must not open its row": (big_m(1e7, [-1, 3]), "optimal", -7),
    "nor an even larger one": (big_m(1e12, [-1, 3]), "optimal", -7),
    "the charge outweighs the gain": (big_m(1e9, [-1, 11]), "optimal", 0),
    "a forced flow opens the row": (big_m(1e8, [0, 5], row_lower=1), "optimal", 5),
    "parity among free integers": (
        Model([0, 0], [[6, 4]], 3, 3, lower=-INF, integer=True),
        *("infeasible", None),
    ),
    "unbounded": (
        Model([1, 1], lower=[-INF, 0], upper=[INF, 1], integer=[0, 1]),
        "unbounded",
        None,
    ),
    "only the relaxation is unbounded": (
        Model([-1, 0, 0], [[0, 3, 5]], 7, 7, integer=[0, 1, 1]),
        *("infeasible", None),
    ),
    "all fixed": (
        Model([2, -1], [[1, 1]], 7, lower=[3, 4], upper=[3, 4], integer=True),
        "optimal",
        2,
    ),
    "no whole number within the bounds": (
        Model([1], lower=0.2, upper=0.8, integer=True),
        *("infeasible", None),
    ),
    "a large row met exactly": (
        Model([1, 1, 1], [[7000, 5400, 1800]], 7200, 7200, upper=1, integer=True),
        *("optimal", 2),
    ),
    "a large row missed by one": (
        Model([-1, -1], [[5e6 + 1, 5e6]], row_upper=1e7, upper=1, integer=True),
        *("optimal", -1),
    ),
    "negative integers beside a continuous column": (
        Model([-3, 1], [[2.5, -1]], row_upper=-6.2, lower=-9, upper=[9, 0], integer=[1, 0]),
        *("optimal", 7.7),
    ),
    "tiny costs": (ITEMS.replace(cost=ITEMS.cost * 1e-9), "optimal", 25e-9),
}


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_models(name, presolve):
    model, status, objective = AWKWARD[name]
    result = solve(model, presolve=presolve, node_limit=1000)
    assert result.status == status
    assert result.objective == (objective and pytest.approx(objective, rel=1e-9, abs=0))


@pytest.mark.parametrize("presolve", [True, False])
def test_a_cutoff_admits_only_solutions_that_reach_it(presolve):
    assert solve(ITEMS, cutoff=25, presolve=presolve).objective == 25
    result = solve(ITEMS, cutoff=25.5, presolve=presolve)
    assert (result.status, result.warnings[0]) == ("infeasible", "No solution reaches the cutoff.")


def test_a_start_is_kept_completed_or_refused_with_a_warning():
    assert solve(ITEMS, start=[0, 1, 1, 0], time_limit=0, presolve=False).objective == 20
    result = solve(ITEMS, start=[0, np.nan, np.nan, 1], keep_solutions=True)
    assert result.solutions[0].tolist() == [0, 1, 0, 1]
    assert result.solutions[-1].tolist() == result.x.tolist() == [1, 0, 1, 1]
    result = solve(ITEMS, start=[1, 1, 1, 1])
    assert result.objective == 25
    assert "start solution is not feasible" in result.warnings[0]


def test_a_start_that_is_feasible_only_within_the_tolerance_does_no_harm():
    model = Model([1, -999], [[1, 0], [1, -2000]], row_upper=[1000, 0], upper=[2000, 1])
    result = solve(model.replace(integer=[0, 1], maximize=True), start=[1000.0005, 1])
    assert (result.status, result.objective) == ("optimal", 1)


def test_a_start_that_a_limit_leaves_unfinished_is_not_called_infeasible():
    result = solve(knapsacks(14, 3), start=np.full(14, np.nan), iteration_limit=0)
    assert "could not be completed" in result.warnings[0]


def test_a_start_is_not_blamed_for_an_unbounded_model():
    result = solve(Model([1, -1], [[1, 1]], 0, upper=[1, INF], integer=[1, 0]), start=[1, 0])
    assert result.status == "unbounded"
    assert not any("start" in warning for warning in result.warnings)
