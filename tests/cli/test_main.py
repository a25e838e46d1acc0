import io
import json
import subprocess
import sys

import openpyxl
import pytest

import clipmops
from clipmops.cli import doctor, progress, solve
from clipmops_solver import monitor
from tests.workbooks import FURNITURE, assert_identical, filled, saved, sheet_with


def cells(path):
    return filled(openpyxl.load_workbook(path).active)


def test_solve_writes_beside_the_workbook_and_prints_json(run, tmp_path):
    before = (tmp_path / "plan.xlsx").read_bytes()
    code, out, _ = run("solve plan.xlsx --json")
    answer = json.loads(out)
    assert (code, answer["status"], answer["objective"]) == (0, "optimal", pytest.approx(2200))
    assert list(answer)[2:9] == [
        *("bound", "gap", "solve_seconds", "iterations", "nodes", "compiled", "warnings"),
    ]
    chairs = {"name": "Chairs", "activity": 24, "reduced_cost": 0, "status": "BS"}
    wood = {"name": "Wood", "activity": 400, "slack": 0, "dual": 1, "status": "UL"}
    assert (answer["columns"][0], answer["rows"][0]) == (pytest.approx(chairs), pytest.approx(wood))
    assert cells("plan.solved.xlsx")["B9"] == pytest.approx(24)
    assert (tmp_path / "plan.xlsx").read_bytes() == before


def test_solve_a_model_file(run, tmp_path):
    run("convert plan.xlsx plan.mps.gz")
    code, out, _ = run("solve plan.mps.gz")
    assert (code, out.splitlines()[1].split()) == (0, ["Chairs", "24", "0", "BS"])
    assert "Objective: 2200" in out
    assert len(list(tmp_path.iterdir())) == 2
    assert run("solve plan.mps.gz -o out.xlsx")[0] == 0
    assert "Optimal solution found" in cells("out.xlsx").values()


@pytest.mark.parametrize(
    ("sheet", "flags", "code", "status"),
    [
        ({"E3": -1}, "", 3, "infeasible"),
        ({"B3": 0, "B4": 0}, "", 4, "unbounded"),
        ({}, "--no-presolve --set iteration_limit=0", 5, "iteration_limit"),
    ],
)
def test_exit_codes(run, tmp_path, sheet, flags, code, status):
    (tmp_path / "plan.xlsx").write_bytes(saved(sheet_with(**sheet)))
    exit_code, out, _ = run(f"solve plan.xlsx --json --in-place {flags}")
    assert (exit_code, json.loads(out)["status"]) == (code, status)
    assert json.loads(out)["rows"][0]["dual"] is None
    assert clipmops.Status(status).phrase in cells("plan.xlsx").values()


def test_an_unbounded_model_shows_no_activities(run, tmp_path):
    (tmp_path / "plan.xlsx").write_bytes(saved(sheet_with(B3=0, B4=0)))
    assert "Activity" not in run("solve plan.xlsx --in-place")[1]
    found = cells("plan.xlsx")
    assert found["A9"] == found["G1"] == "Activity"
    assert not found.keys() & {"B9", "C9", "G3", "G4"}


def test_an_integer_solve_tells_of_its_search(run):
    run("new sites.xlsx --example fixed-charge")
    _, out, err = run("solve sites.xlsx --json --log")
    answer = json.loads(out)
    search = answer["search"]
    assert list(search) == ["bound_before", "bound_after", "cuts", "fixings", "restarts"]
    assert search["bound_before"] < search["bound_after"] <= answer["objective"] + 1e-6
    assert "Searching" in err
    _, out, err = run("solve sites.xlsx")
    assert f"Root bound: {search['bound_before']:.10g} before" in out
    assert err == ""


def test_a_linear_solve_names_its_engine(run):
    answer = json.loads(run("solve plan.xlsx --json --engine primal")[1])
    assert (answer["engine"], answer["search"]) == ("primal", None)
    assert "(engine ipm, " in run("solve plan.xlsx --engine ipm")[1]


def test_reports_on_an_earlier_solve_are_marked_until_they_are_made_again(run):
    def marked():
        book = openpyxl.load_workbook("plan.xlsx")
        return [sheet.title for sheet in book if "Out of date" in str(sheet["C2"].value)]

    run("solve plan.xlsx --in-place --report")
    run("solve plan.xlsx --in-place")
    assert marked() == ["ClipMOPS answer", "ClipMOPS sensitivity"]
    run("solve plan.xlsx --in-place --report")
    assert marked() == []


def test_flags_win_over_the_settings_sheet(run):
    run("new diet.xlsx --example diet")
    book = openpyxl.load_workbook("diet.xlsx")
    next(row for row in book.worksheets[1].rows if row[0].value == "iteration_limit")[1].value = 0
    book.save("diet.xlsx")
    assert run("solve diet.xlsx")[0] == 5
    assert run("solve diet.xlsx --set iteration_limit=none")[0] == 0


def test_a_saved_basis_needs_no_more_iterations(run):
    assert json.loads(run("solve plan.xlsx --json --write-basis plan.bas")[1])["iterations"] > 0
    assert json.loads(run("solve plan.xlsx --json --read-basis plan.bas")[1])["iterations"] == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve bad.xlsx --json", 'bad.xlsx: Plan!C3 holds the text "n/a\\n"'),
        ("check bad.xlsx", "bad.xlsx: Plan!C3"),
        ("convert bad.xlsx out.lp", "bad.xlsx: Plan!C3"),
        ("solve missing.xlsx", "missing.xlsx: The file cannot be read"),
        ("solve nowhere/plan.xlsx", "plan.xlsx: The file cannot be read"),
        ("solve plan.xlsx -o nowhere/out.xlsx", "no such folder"),
        ("solve plan.ods", "save it as an .xlsx"),
        ("solve plan.doc", "must end in"),
        ("solve plan.xlsx -o out.xlsm", "must end in .xlsx"),
        ("solve plan.mps --in-place", "needs a workbook"),
        ("solve plan.mps --sheet May", "Only a workbook has sheets"),
        ("solve plan.xlsx --gap much", "gap must be"),
        ("solve plan.xlsx --set gaps=1", "Did you mean gap"),
        ("solve plan.xlsx --set gap", "NAME=VALUE"),
        ("solve plan.xlsx --in-place -o out.xlsx", "not allowed"),
        ("convert plan.xlsx ./plan.xlsx", "would replace the input"),
        ("new plan.xlsx", "exists"),
        ("", "required"),
    ],
)
def test_bad_input_gets_one_message_and_nothing_is_written(run, tmp_path, line, message):
    (tmp_path / "bad.xlsx").write_bytes(saved(sheet_with(C3="n/a\n")))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    code, out, err = run(line)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_failed_save_still_shows_the_answer(run, tmp_path):
    (tmp_path / "out.xlsx").mkdir()
    code, out, err = run("solve plan.xlsx -o out.xlsx")
    assert code == 2
    assert "Objective: 2200" in out
    assert "cannot be written" in err


def test_a_file_saved_during_the_solve_is_not_replaced(run, tmp_path, monkeypatch):
    def solve_while_editing(model, **options):
        (tmp_path / "plan.xlsx").write_bytes(saved(sheet_with(FURNITURE[:3], H1="new work")))
        return clipmops.solve(model, **options)

    monkeypatch.setattr(solve, "solve", solve_while_editing)
    assert "changed during the solve" in run("solve plan.xlsx --in-place")[2]
    assert cells("plan.xlsx")["H1"] == "new work"


def test_convert_there_and_back(run):
    run("new a.xlsx --example diet --layout lists")
    assert run("convert a.xlsx b.xlsx --layout tableau")[0] == 0
    assert_identical(clipmops.read("b.xlsx"), clipmops.read("a.xlsx"))
    for line in (
        "plan.xlsx c.mps",
        "c.mps d.xlsx",
        "d.xlsx e.lp.gz",
        "e.lp.gz f.tri",
        "f.tri g.xlsx",
    ):
        assert run(f"convert {line}")[0] == 0
    assert_identical(clipmops.read("d.xlsx"), clipmops.read("plan.xlsx"))
    assert clipmops.solve(clipmops.read("g.xlsx")).x == pytest.approx([24, 14])


def test_check_prints_the_size(run):
    run("new start.xlsx")
    assert "3 variables, 3 constraints, 7 coefficients" in run("check start.xlsx")[1]


def test_doctor(run, monkeypatch):
    monkeypatch.setattr(monitor, "COMPILED", False)
    code, out, _ = run("doctor")
    assert code == 0
    assert "interpreted" in out
    assert "C compiler" in out
    monkeypatch.setitem(doctor.CHECKS, "Python", lambda: 1 / 0)
    code, out, _ = run("doctor")
    assert (code, out.count("FAILED"), "Trial" in out) == (1, 1, True)


def test_progress_shows_on_a_terminal_only_and_is_wiped(monkeypatch):
    screen = io.StringIO()
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    with progress.progress_line() as callback:
        assert callback is None
    screen.isatty = lambda: True
    state = {"iterations": 9, "nodes": 1200, "objective": 110.0, "bound": 99.0, "gap": 0.1}
    with progress.progress_line() as callback:
        assert callback(clipmops.Progress(seconds=3, **state)) is False
    _, line, wiped, _ = screen.getvalue().split("\r")
    assert line.startswith("3 s, 1,200 nodes, best 110, bound 99, gap 10.00%")
    assert wiped.isspace()


def test_a_workbook_is_solved_without_the_slow_imports(run):
    command = [sys.executable, "-X", "importtime", "-m", "clipmops", "solve", "plan.xlsx"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "numpy" in imported
    assert "openpyxl" not in imported
    assert "scipy" not in imported
