import json

import openpyxl

from tests.cli.files import written


def test_check_prints_the_size(run):
    run("new start.xlsx")
    assert "3 variables, 3 constraints, 7 coefficients" in run("check start.xlsx")[1]


def test_check(run):
    written("big.lp", C7="bin", C3=-1e7)
    assert "big M" in run("check big.lp")[1]
    (finding,) = json.loads(run("check big.lp --json -o big.xlsx")[1])["findings"]
    assert (finding["kind"], finding["row"], finding["column"]) == ("big_m", "Wood", "Tables")
    assert openpyxl.load_workbook("big.xlsx").sheetnames == ["Model", "ClipMOPS check"]
