import csv
import shutil
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest

import clipmops
from clipmops.cli.main import main
from clipmops.sheets.examples import EXAMPLES
from tests import libreoffice
from tests.workbooks import assert_identical, filled

FOLDER = Path(__file__).parents[2] / "workbooks"
# From HiGHS.
OPTIMA = {"product-mix": 9760, "diet": 3.954224, "transport": 22075, "fixed-charge": 17050}


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_files_hold_the_examples(name):
    example = EXAMPLES[name]
    expected = example.model().replace(name=example.title)
    assert_identical(clipmops.read(FOLDER / f"{name}.xlsx"), expected)


def test_libreoffice_shows_the_results_and_its_files_solve_again(tmp_path):
    paths = [shutil.copy(FOLDER / f"{name}.xlsx", tmp_path) for name in EXAMPLES]
    assert [main(["solve", path, "--in-place"]) for path in paths] == [0] * len(paths)
    folder = tmp_path / "calc"
    for name, path in zip(EXAMPLES, libreoffice.convert(paths, "csv", folder), strict=True):
        rows = csv.reader(path.read_text(errors="replace").splitlines())
        beside = dict(pair for row in rows for pair in pairwise(row))
        assert beside["ClipMOPS result"] == "Optimal solution found"
        assert float(beside["Objective"]) == pytest.approx(OPTIMA[name])
    for ours, theirs in zip(paths, libreoffice.convert(paths, "xlsx", folder), strict=True):
        assert_identical(clipmops.read(theirs), clipmops.read(ours))
        assert main(["solve", str(theirs), "--in-place"]) == 0
        cells = [filled(openpyxl.load_workbook(path).active).keys() for path in (ours, theirs)]
        assert cells[0] == cells[1]
