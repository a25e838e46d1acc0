import numpy as np
import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

import clipmops
from clipmops import InputError
from clipmops.scenarios import variants
from clipmops.scenarios.plan import stepped
from tests.oracle import highs_solve
from tests.random_models import random_lp
from tests.sheets.solver.models import plan
from tests.workbooks import model_of, saved, sheet_with

FURNITURE = model_of(sheet_with())


@pytest.fixture
def stored(tmp_path):
    def store(sheet):
        (tmp_path / "plan.xlsx").write_bytes(saved(sheet))
        return tmp_path / "plan.xlsx"

    return store


def objectives(sweep):
    return pytest.approx([case.objective for case in sweep.cases])


def with_inputs(sheet):
    inputs = sheet.parent.create_sheet("My inputs")
    inputs["A1"], inputs["B1"], inputs["B2"] = "Trees", 4, "=B1*100"
    sheet.parent.defined_names["Trees"] = DefinedName("Trees", attr_text="'My inputs'!$B$1")
    return sheet


def as_lists(path):
    clipmops.write(FURNITURE, path, layout="lists")
    sheet = openpyxl.load_workbook(path).active
    (cell,) = (cell for row in sheet.iter_rows() for cell in row if cell.value == 400)
    cell.value = "='My inputs'!B2"
    return sheet


@pytest.mark.parametrize("layout", ["tableau", "lists", "solver"])
@pytest.mark.parametrize("name", ["Trees", "My inputs!B1"])
def test_an_input_reaches_each_layout_through_formulas(layout, name, stored, tmp_path):
    sheet = {
        "tableau": lambda: sheet_with(E3="='My inputs'!B2"),
        "lists": lambda: as_lists(tmp_path / "lists.xlsx"),
        "solver": lambda: plan(F4="='My inputs'!B2"),
    }[layout]()
    found = clipmops.sweep(stored(with_inputs(sheet)), {name: [3, 4, 5, 7, -1]})
    assert objectives(found) == [2100, 2200, 2300, 2400, None]
    assert found.inputs == ("Trees ('My inputs'!B1)",)
    assert found.cases[1].watched == pytest.approx((24, 14))
    assert found.cases[-1].status == "infeasible"


def test_limits_are_patched_but_a_coefficient_or_type_is_read_again(stored, monkeypatch):
    reads, read = [], variants.read_sheet_model
    monkeypatch.setattr(variants, "read_sheet_model", lambda *a: reads.append(1) or read(*a))
    path = stored(with_inputs(sheet_with(E3="='My inputs'!B2", B3="=A20", A20=5)))
    clipmops.sweep(path, {"Trees": range(1, 9)})
    assert len(reads) == 1
    assert objectives(clipmops.sweep(path, {"A20": [5, 10]})) == [2200, 1800]
    assert objectives(clipmops.sweep(path, {"D3": ["<=", ">="]})) == [2200, 2400]
    assert objectives(clipmops.sweep(path, {"E3": [300]})) == [2100]


def test_a_binarys_bound_stays_within_one(stored):
    path = stored(sheet_with(C7="bin"))
    assert objectives(clipmops.sweep(path, {"C6": [0, 5]})) == [2025, 2037.5]


def test_a_failed_case_is_a_row(stored):
    found = clipmops.sweep(stored(sheet_with(E3="=400/A20", A20=1)), {"A20": [1, 0, "x", 0.8]})
    assert [case.status for case in found.cases] == ["optimal", "failed", "failed", "optimal"]
    assert "Plan!E3 holds the error #DIV/0!" in found.cases[1].message
    found = clipmops.sweep(FURNITURE, {"lower:Tables": ["x", 60, np.inf, 15]})
    assert [case.status for case in found.cases] == ["failed", "infeasible", "failed", "optimal"]


def test_watched_cells_follow_the_solution(stored):
    path = stored(plan(H1='=B2+C2&" pieces"', D4="=SUMPRODUCT(B4:C4,B2:C2)+100", F4=500))
    found = clipmops.sweep(path, {"rhs:D4": [500, 600]}, watch=["B2:C2", "D4", "H1", "dual:D4"])
    assert found.cases[0].watched == pytest.approx((24, 14, 500, "38 pieces", 1))
    assert found.cases[1].watched == pytest.approx((12, 22, 600, "34 pieces", 1))
    path = stored(sheet_with(A30="=B9+C9"))
    found = clipmops.sweep(path, {"E3": [500]}, watch=["A30", "Wood", "Tables"])
    assert found.cases[0].watched == pytest.approx((34, 500, 22))


def test_a_grid_and_a_table_of_cases():
    found = clipmops.sweep(FURNITURE, {"Wood": [300, 400], "cost:Chairs": [45, 50]})
    assert [case.inputs for case in found.cases] == [(300, 45), (400, 45), (300, 50), (400, 50)]
    assert objectives(found) == [2100, 2200, 2280, 2320]
    cases = {"Base": {}, "Few": {"upper:Tables": 0}, "More": {"rhs:Wood": 500}}
    assert objectives(clipmops.sweep(FURNITURE, cases=cases)) == [2200, 2025, 2300]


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


@pytest.mark.parametrize("workers", [1, 2])
def test_stop_keeps_the_finished_cases(workers):
    found = clipmops.sweep(
        FURNITURE, {"Wood": range(100_000)}, workers=workers, progress=lambda done, _: done > 3
    )
    assert found.stopped
    assert len(found.cases) > 3
    assert {case.status for case in found.cases} == {"optimal"}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"vary": {"rhs:Wod": [1]}}, 'Did you mean "Wood"'),
        ({"vary": {"nowhere!B1": [1]}}, "not found"),
        ({"vary": {"(((": [1]}}, "not found"),
        ({"vary": {"B3:C3": [1]}}, "single cell"),
        ({"vary": {"Wood": [1], "rhs:Wood": [2]}}, "one input"),
        ({"vary": {"Wood": []}}, "no case"),
        ({"vary": {"Wood": 5}}, "list of values"),
        ({"vary": {"Wood": [np.nan]}}, "cannot take"),
        ({"vary": {"Wood": range(10**12)}}, "at most"),
        ({"vary": {"Wood": [1]}, "watch": ["A:A"]}, "Choose fewer"),
        ({"vary": {"Wood": [1]}, "workers": 0}, "workers"),
        ({"vary": {"Wood": [1]}, "gapp": 0}, "no option"),
        ({"cases": [{"Wood": 1}]}, "of the form"),
        ({}, "either"),
    ],
)
def test_bad_requests(arguments, words, stored):
    with pytest.raises(InputError, match=words):
        clipmops.sweep(stored(sheet_with()), **arguments)


def test_a_decision_cell_is_no_input(stored):
    with pytest.raises(InputError, match="Plan!B2 is a decision cell"):
        clipmops.sweep(stored(plan()), {"B2": [1]})


def test_ranges_are_decimal_and_run_either_way():
    assert stepped(0.1, 0.4, 0.1) == [0.1, 0.2, 0.3, 0.4]
    assert stepped(10, 0, 4) == stepped(10, 0, -4) == [10, 6, 2]
