import numpy as np
import pytest

import clipmops
from tests.oracle import highs_solve
from tests.random_models import random_lp
from tests.scenarios.sweeps import FURNITURE
from tests.workbooks import sheet_with


def test_a_failed_case_is_a_row(stored):
    found = clipmops.sweep(stored(sheet_with(E3="=400/A20", A20=1)), {"A20": [1, 0, "x", 0.8]})
    assert [case.status for case in found.cases] == ["optimal", "failed", "failed", "optimal"]
    assert "Plan!E3 holds the error #DIV/0!" in found.cases[1].message
    found = clipmops.sweep(FURNITURE, {"lower:Tables": ["x", 60, np.inf, 15]})
    assert [case.status for case in found.cases] == ["failed", "infeasible", "failed", "optimal"]


@pytest.mark.parametrize("integer", [False, True])
def test_cases_agree_with_highs(integer):
    model = random_lp(1, 30 - 22 * integer).replace(lower=-9, upper=9, integer=integer)
    found = clipmops.sweep(model, {"cost:C1": [-9, 0, 9], "upper:C2": [-8, 0, 8]}, gap=0)
    for case in found.cases:
        cost, upper = model.cost.copy(), model.upper.copy()
        cost[0], upper[1] = case.inputs
        status, objective = highs_solve(model.replace(cost=cost, upper=upper))
        assert (case.status, case.objective) == (status, pytest.approx(objective))


def test_a_linear_case_starts_from_the_last_basis():
    first, *others = clipmops.sweep(FURNITURE, {"Wood": [400, 410, 420]}, presolve=False).cases
    assert first.iterations > 0
    assert [case.iterations for case in others] == [0, 0]
