import json

import pytest

import clipmops
from clipmops.cli import solve
from tests.cli.files import cells
from tests.workbooks import FURNITURE, saved, sheet_with


@pytest.mark.parametrize(
    ("line", "detail"),
    [
        ("solve long.lp", "C40"),
        ("solve long.lp --report", "Allowable Increase"),
        ("sweep long.lp --vary rhs:R1=1:40:1", "Limit of R1"),
    ],
)
def test_what_cannot_be_saved_is_shown_in_full(run, request, line, detail):
    clipmops.write(clipmops.Model([1] * 40, [[1] * 40], row_lower=1), "long.lp")
    assert detail not in run(f"{line} -o out.xlsx")[1]
    request.getfixturevalue("full_disk")
    code, out, err = run(f"{line} -o out.xlsx")
    assert (code, detail in out, "written to" in out) == (2, True, False)
    assert "out.xlsx: The file cannot be written" in err


@pytest.mark.parametrize("command", ["solve --json", "sweep --vary E3=400 --json", "check --json"])
def test_so_is_json(run, full_disk, command):
    code, out, _ = run(f"{command} plan.xlsx --in-place")
    assert code == 2
    assert json.loads(out)


def test_the_answer_is_out_before_the_save_begins(run, monkeypatch, capsys):
    seen = []
    monkeypatch.setattr("clipmops.files.save_workbook", lambda *_: seen.append(capsys.readouterr()))
    run("solve plan.xlsx")
    assert "Objective: 2200" in seen[0].out


def test_a_file_saved_during_the_solve_is_not_replaced(run, tmp_path, monkeypatch):
    def solve_while_editing(model, **options):
        (tmp_path / "plan.xlsx").write_bytes(saved(sheet_with(FURNITURE[:3], H1="new work")))
        return clipmops.solve(model, **options)

    monkeypatch.setattr(solve, "solve", solve_while_editing)
    assert "changed during the solve" in run("solve plan.xlsx --in-place")[2]
    assert cells("plan.xlsx")["H1"] == "new work"
