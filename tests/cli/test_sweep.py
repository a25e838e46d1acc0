import json
from pathlib import Path

import openpyxl
import pytest

from tests.cli.files import written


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
        "--vary E3=1,000,2,000",
        "--vary E3=1 --vary E3=2",
        "--cases no.csv",
    ],
)
def test_bad_sweeps_write_nothing(run, flags):
    code, out, error = run(f"sweep plan.xlsx {flags}")
    assert (code, out, error.count("\n")) == (2, "", 1)
    assert not Path("plan.sweep.xlsx").exists()
