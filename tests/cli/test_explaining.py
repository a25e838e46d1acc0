import json
from pathlib import Path

import openpyxl
import pytest

import clipmops
from tests.workbooks import model_of, sheet_with


def written(name, **cells):
    clipmops.write(model_of(sheet_with(**cells)), name)


def test_report_adds_ranges_and_sheets(run):
    answer = json.loads(run("solve plan.xlsx --json --report")[1])
    assert answer["columns"][1]["cost_range"] == pytest.approx([67.5, 180])
    assert answer["rows"][0]["rhs_range"] == pytest.approx([225, 600])
    assert (answer["degenerate"], answer["tied"]) == (False, False)
    assert "ClipMOPS sensitivity" in openpyxl.load_workbook("plan.solved.xlsx").sheetnames
    assert "cost_range" not in run("solve plan.xlsx --json")[1]


def test_report_on_a_model_file_is_printed(run):
    written("plan.lp", E4=1000)
    assert "Allowable Increase" in run("solve plan.lp --report")[1]
    assert json.loads(run("solve plan.lp --report --json")[1])["rows"][1]["rhs_range"] == [
        800,
        None,
    ]


def test_conflicts_and_directions(run):
    written("none.lp", C5=25)
    code, out, _ = run("solve none.lp --report --json")
    conflict = {"rows": ["Wood"], "columns": ["Chairs", "Tables"], "minimal": True}
    assert (code, json.loads(out)["conflict"]) == (3, conflict)
    change = {"kind": "column", "name": "Tables", "side": "lower", "old": 25, "new": 20}
    assert json.loads(out)["relaxation"] == {"changes": [change], "smallest": True}
    assert "1 constraint and 2 bounds" in run("solve none.lp --report -o none.xlsx")[1]
    written("endless.lp", D3=">=", D4=">=")
    code, out, _ = run("solve endless.lp --report --json")
    direction = {"name": "Chairs", "side": "upper", "gain": 45, "steps": {"Chairs": 1}}
    assert (code, json.loads(out)["directions"]) == (4, [direction])


def test_check(run):
    written("big.lp", C7="bin", C3=-1e7)
    assert "big M" in run("check big.lp")[1]
    (finding,) = json.loads(run("check big.lp --json -o big.xlsx")[1])["findings"]
    assert (finding["kind"], finding["row"], finding["column"]) == ("big_m", "Wood", "Tables")
    assert openpyxl.load_workbook("big.xlsx").sheetnames == ["Model", "ClipMOPS check"]


def test_sweep_over_ranges(run):
    code, out, _ = run("sweep plan.xlsx --vary E3=300:400:100 --vary upper:Tables=0,inf --json")
    cases = json.loads(out)["cases"]
    assert [case["objective"] for case in cases] == pytest.approx([2025, 2025, 2100, 2200])
    assert (code, cases[3]["inputs"]) == (0, [400, None])
    assert openpyxl.load_workbook("plan.sweep.xlsx").sheetnames == ["Plan", "ClipMOPS sweep"]


@pytest.mark.parametrize(
    "table",
    [
        "Case,rhs:Wood,cost:Chairs\nLow,300.5,\nDear,,50\n",
        "\ufeffMy cases\r\n\r\nCase;rhs:Wood;cost:Chairs\r\nLow;300,5;\r\nDear;;50\r\n",
        "RHS:WOOD,Case,cost:chairs\n300.5,Low,\n,Dear,50\n",
        "rhs:Wood\tcost:Chairs\n300.5\t\n\t50\n",
        "rhs:Wood;cost:Chairs\n300,5;\n;50\n",
    ],
)
def test_sweep_over_a_table(run, table):
    written("plan.lp")
    Path("cases.csv").write_bytes(table.encode())
    cases = json.loads(run("sweep plan.lp --cases cases.csv --json")[1])["cases"]
    assert [case["objective"] for case in cases] == pytest.approx([2100.5, 2320])


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--vary E3",
        "--vary E3=1:2",
        "--vary E3=1,,2",
        "--vary E3=1 --vary E3=2",
        "--cases no.csv",
    ],
)
def test_bad_sweeps_write_nothing(run, flags):
    code, out, error = run(f"sweep plan.xlsx {flags}")
    assert (code, out, error.count("\n")) == (2, "", 1)
    assert not Path("plan.sweep.xlsx").exists()
