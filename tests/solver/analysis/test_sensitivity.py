import numpy as np
import pytest

import clipmops
from clipmops import Model, solve
from clipmops_solver.analysis.explain import explain
from tests.oracle import highs_solve, load
from tests.random_models import random_lp, random_mip

INF = np.inf
FURNITURE = Model([45, 80], [[5, 20], [10, 15], [1, 1]], -INF, [400, 450, 50], maximize=True)


def sensitivity(model, **options):
    return explain(model, solve(model, **options), **options).sensitivity


def generic_lp(seed):
    """Feasible, bounded, badly scaled and almost surely without ties."""
    random = np.random.default_rng(seed)
    rows, columns = random.integers(2, 7), random.integers(6, 10)
    units = 10.0 ** random.integers(-2, 3, (rows, 1))
    matrix = units * random.normal(size=(rows, columns))
    point = random.random(columns)
    kind = random.integers(0, 4, rows)
    room = units[:, 0] * random.random((2, rows)) * (kind != 3)
    lower = np.where(kind == 1, -INF, matrix @ point - room[0])
    upper = np.where(kind == 2, INF, matrix @ point + room[1])
    cost = random.normal(size=columns)
    return Model(cost, matrix, lower, upper, lower=-1, upper=3, maximize=seed % 2)


def with_cost(model, column, value):
    cost = model.cost.copy()
    cost[column] = value
    return model.replace(cost=cost)


def with_rhs(model, row, old, value):
    lower, upper = model.row_lower.copy(), model.row_upper.copy()
    for limits in (lower, upper):
        limits[row] = value if limits[row] == old else limits[row]
    return model.replace(row_lower=lower, row_upper=upper)


def probes(value, ends):
    """Values just inside and just outside a range, and whether each is inside."""
    for sign, end in zip((-1, 1), ends, strict=True):
        if np.isinf(end):
            yield value + sign * 100 * (1 + abs(value)), True
        else:
            yield end + 1e-3 * (value - end), True
            yield end + sign * 0.02 * (1 + abs(value - end)), False


def assert_ranges(model, found, *, tight):
    solution = found.solution
    cases = []
    for j, ends in enumerate(found.cost_ranges):
        for value, inside in probes(model.cost[j], ends):
            expected = solution.objective + (value - model.cost[j]) * solution.x[j]
            cases.append((with_cost(model, j, value), expected, inside))
    for i in np.flatnonzero(np.isfinite(found.rhs)):
        for value, inside in probes(found.rhs[i], found.rhs_ranges[i]):
            expected = solution.objective + (value - found.rhs[i]) * solution.duals[i]
            cases.append((with_rhs(model, i, found.rhs[i], value), expected, inside))
    for changed, expected, inside in cases:
        if inside or tight:
            objective = solve(changed, start=solution).objective
            assert (objective == pytest.approx(expected, rel=1e-9, abs=1e-9)) == inside


def test_textbook_ranges():
    found = sensitivity(FURNITURE)
    np.testing.assert_allclose(found.cost_ranges, [[20, 160 / 3], [67.5, 180]])
    np.testing.assert_allclose(found.rhs_ranges, [[225, 600], [300, 550], [38, INF]])
    assert not (found.tied_rows | found.degenerate_rows).any()


@pytest.mark.parametrize("seed", range(10))
def test_the_answer_holds_just_inside_a_range_and_not_outside(seed):
    model = generic_lp(seed)
    assert_ranges(model, sensitivity(model), tight=True)


def test_ranges_of_degenerate_models_are_safe():
    optimal = [
        (model, found) for model in map(random_lp, range(40)) if (found := sensitivity(model))
    ]
    assert len(optimal) > 10
    for model, found in optimal:
        assert_ranges(model, found, tight=False)


@pytest.mark.parametrize("seed", range(20))
def test_ranges_agree_with_highs(seed):
    model = generic_lp(seed)
    found, highs = sensitivity(model), load(model, presolve="off")
    highs.run()
    theirs = highs.getRanging()[1]
    costs = np.column_stack((theirs.col_cost_dn.value_, theirs.col_cost_up.value_))
    np.testing.assert_allclose(found.cost_ranges, costs[: model.num_columns], rtol=1e-7)
    # HiGHS ranges a slack row's activity, and lets the limit of a range pass the other one.
    limits = np.column_stack((theirs.row_bound_dn.value_, theirs.row_bound_up.value_))
    width = model.row_upper - model.row_lower
    same = (found.solution.duals != 0) & ((width == 0) | np.isinf(width))
    np.testing.assert_allclose(found.rhs_ranges[same], limits[same], rtol=1e-7)


def test_ties_and_degeneracy_are_flagged():
    tied = sensitivity(FURNITURE.replace(cost=[20, 80]))
    assert tied.tied_rows.sum() + tied.tied_columns.sum() == 1
    degenerate = sensitivity(FURNITURE.replace(row_upper=[400, 450, 38]))
    assert degenerate.degenerate_rows.sum() == 1
    assert not degenerate.tied_rows.any()


def test_integers_are_held_at_their_values():
    models = [model for model in map(random_mip, range(12)) if highs_solve(model)[1] is not None]
    assert len(models) > 5
    for model in models:
        result = solve(model)
        found = explain(model, result).sensitivity
        lower, upper = (np.where(model.integer, result.x, b) for b in (model.lower, model.upper))
        assert found.solution.objective == pytest.approx(result.objective)
        assert_ranges(model.replace(lower=lower, upper=upper, integer=False), found, tight=False)


def test_an_answer_without_a_basis_is_ranged_at_a_vertex():
    found = sensitivity(FURNITURE, engine="ipm", crossover=False, presolve=False)
    np.testing.assert_allclose(found.rhs_ranges[0], [225, 600])


def test_ranges_that_were_not_reached_are_unknown():
    found = explain(FURNITURE, solve(FURNITURE), time_limit=0).sensitivity
    assert np.isnan(found.cost_ranges).all()


@pytest.mark.parametrize("name", ["afiro", "kb2", "blend"])
def test_netlib_ranges_are_safe(corpus, name):
    model = clipmops.read(corpus / "netlib" / f"{name}.mps.gz")
    assert_ranges(model, sensitivity(model), tight=False)


def test_the_report_stays_away_from_a_huge_bound_that_costs_nothing():
    model = Model([1, -1], [[1, -1]], 0.1, lower=-1e15, upper=1e15)
    solution = sensitivity(model, presolve=False).solution
    assert solution.objective == pytest.approx(0.1, rel=1e-12)
    assert np.abs(solution.x).max() < 1
