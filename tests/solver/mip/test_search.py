"""Every technique, alone and with all others, must keep the known optimum."""

import csv
import itertools
from collections import Counter
from functools import cache

import numpy as np
import pytest

from clipmops import Model, read, solve
from clipmops_solver.mip import team
from clipmops_solver.options import OPTIONS
from tests.oracle import STATUSES, highs_solve, load
from tests.random_models import random_mip
from tests.solver.checks import assert_feasible
from tests.solver.samples import equal_machines, fixed_charge, independent_set, knapsacks

CUTS = [name for name in OPTIONS if name.endswith("_cuts") and name != "node_cuts"]
SWITCHES = [
    *CUTS,
    *("presolve", "propagation", "probing", "conditional_bounds", "split_ranges", "node_cuts"),
    *("objective_integrality", "reduced_cost_fixing", "conflict_analysis", "restarts"),
    *("components", "rounding", "diving", "feasibility_jump", "rens", "rins", "sos_branching"),
]
PLAIN = dict.fromkeys(SWITCHES, False)
# What a technique builds on.
NEEDS = {
    "probing": ["propagation", "clique_cuts"],
    "conditional_bounds": ["mir_cuts"],
    "implication_cuts": ["propagation", "probing", "conditional_bounds"],
    "flow_cover_cuts": ["conditional_bounds"],
    "split_ranges": ["presolve"],
    "restarts": ["presolve", "reduced_cost_fixing", "diving"],
    "node_cuts": ["gomory_cuts"],
    "conflict_analysis": ["propagation"],
    "rins": ["diving"],
}
CHOICES = [
    {name: choice}
    for name in ("node_selection", "branching", "node_engine", "fix_and_search", "engine")
    for choice in OPTIONS[name].choices[1:]
]


@cache
def solved_models():
    """Models, each with HiGHS's status, objective and solution."""
    models = [random_mip(seed, 14) for seed in range(50)]
    for seed in range(4):
        models += [knapsacks(18, 3, seed), fixed_charge(seed), independent_set(seed)]
    solved = []
    for model in filter(lambda model: model.integer.any(), models):
        highs = load(model, mip_rel_gap=0.0, presolve="off")
        highs.run()
        if STATUSES[highs.getModelStatus()] == "optimal":
            x = np.array(highs.getSolution().col_value)
            solved.append((model, "optimal", highs.getObjectiveValue(), x))
        else:
            solved.append((model, *highs_solve(model), None))
    return solved


def assert_all_solved(options):
    """Returns the cuts that were added, by kind."""
    cuts = Counter()
    for model, status, objective, x in solved_models():
        result = solve(model, gap=0, start=x, debug_start=True, **options)
        assert result.status == status
        cuts.update(result.search.cuts)
        if status == "optimal":
            assert result.objective == pytest.approx(objective, rel=1e-6, abs=1e-5)
            assert_feasible(model, result.x)
            assert np.all(result.x[model.integer] % 1 == 0)
    return cuts


@pytest.mark.parametrize("switch", SWITCHES)
def test_each_technique_alone(switch):
    cuts = assert_all_solved(PLAIN | dict.fromkeys([switch, *NEEDS.get(switch, [])], True))
    if switch in CUTS:
        assert set(cuts) == {switch.removesuffix("_cuts")}


@pytest.mark.parametrize("choice", CHOICES, ids=lambda choice: next(iter(choice.values())))
def test_each_rule(choice):
    assert_all_solved(PLAIN | {"propagation": True} | choice)


@pytest.mark.parametrize("options", [{}, {"presolve": False}, {"sos_branching": True}, PLAIN])
def test_all_together_and_none(options):
    assert_all_solved(options)


def test_against_counting_every_point():
    for seed in range(150):
        model = random_mip(seed, 5)
        model = model.replace(integer=True, upper=np.minimum(model.upper, model.lower + 2))
        ranges = map(np.arange, model.lower, model.upper + 1)
        points = np.array(list(itertools.product(*ranges)))
        activities = points @ model.matrix.toarray().T
        fits = np.all((activities >= model.row_lower) & (activities <= model.row_upper), axis=1)
        best = (max if model.maximize else min)(points[fits] @ model.cost, default=None)
        result = solve(model, gap=0, presolve=seed % 2 == 0)
        assert result.objective == (best and pytest.approx(best))


def test_costs_in_steps_with_a_few_exceptions():
    """Fixing the exceptions changes the objective's step in the middle of the search."""
    for seed in range(300):
        random = np.random.default_rng(seed)
        cost = 10 * random.integers(1, 4, 12) + (random.random(12) < 0.15) * random.integers(1, 5)
        row = random.integers(1, 100, 12)
        model = Model(cost, [row], row.sum() // 3, row.sum() // 2, upper=1, integer=True)
        points = np.array(list(itertools.product((0, 1), repeat=12)))
        fits = (points @ row >= model.row_lower) & (points @ row <= model.row_upper)
        assert solve(model).objective == min(points[fits] @ cost)


def test_the_debug_check_notices_when_its_solution_is_removed():
    model = knapsacks(18, 3)
    with pytest.raises(RuntimeError, match="removed the known optimal solution"):
        solve(model, presolve=False, start=np.ones(18), debug_start=True)


def test_the_result_reports_what_the_root_achieved():
    model = fixed_charge(0, 6, 8)
    result = solve(model, presolve=False)
    summary = result.search
    assert summary.bound_before == pytest.approx(solve(model, relax=True).objective)
    assert summary.bound_before < summary.bound_after <= result.objective
    assert sum(summary.cuts.values()) > 0
    objectives = [moment.objective for moment in result.history if moment.objective is not None]
    assert objectives == sorted(objectives, reverse=True)
    assert objectives[-1] == result.objective


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seed", range(4))
def test_symmetry_saves_nodes_and_keeps_the_optimum(seed, threads, monkeypatch):
    monkeypatch.setattr(team, "SYMMETRY_DELAY", 0.0)
    monkeypatch.setattr(team, "SHORTEST_TURN", 1e4)
    model = equal_machines(seed)
    plain = PLAIN | {"gap": 0, "propagation": True, "threads": threads}
    with_it, without = (solve(model, **plain | {"symmetry": on}) for on in (True, False))
    assert with_it.objective == pytest.approx(without.objective) == highs_solve(model)[1]
    assert with_it.nodes < without.nodes / 2


def test_independent_parts_do_not_multiply_their_trees():
    one = knapsacks(20, 3)
    four = one.replace(
        cost=np.tile(one.cost, 4),
        matrix=np.kron(np.eye(4), one.matrix.toarray()),
        row_lower=-np.inf,
        row_upper=np.tile(one.row_upper, 4),
        lower=0,
        upper=1,
        integer=True,
        column_names=None,
    )
    assert solve(four, gap=0, node_limit=2000).objective == 4 * solve(one, gap=0).objective
    assert solve(four, gap=0, node_limit=2000, components=False).status == "node_limit"


@pytest.mark.parametrize("presolve", [True, False])
def test_public_cases(corpus, presolve):
    table = (corpus / "cases" / "expected.tsv").read_text().splitlines()
    for row in csv.DictReader(table, delimiter="\t"):
        result = solve(read(corpus / "cases" / row["file"]), presolve=presolve)
        assert result.status == row["status"], row["file"]
        if row["objective"]:
            assert result.objective == pytest.approx(float(row["objective"]), rel=1e-7), row["file"]


@pytest.mark.parametrize(
    "name", ["p0033", "lseu", "flugpl", "egout", "stein27", "gesa2", "p2756", "vpm2", "l152lav"]
)
def test_public_models(corpus, name):
    table = csv.DictReader(
        (corpus / "miplib3/expected.tsv").read_text().splitlines(), delimiter="\t"
    )
    expected = next(float(row["objective"]) for row in table if row["file"] == f"{name}.mps.gz")
    result = solve(read(corpus / "miplib3" / f"{name}.mps.gz"), gap=0)
    assert (result.status, result.objective) == ("optimal", pytest.approx(expected, rel=1e-6))
