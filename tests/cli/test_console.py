import numpy as np
import openpyxl
import pytest

import clipmops

NAMES = ["=SUM(A1)", "+1", "@x", "a\x1b[31m\x07b\x9bc"]
MODEL = clipmops.Model(
    [45, 80, 1, 2],
    [[5, 20, 1, 1], [10, 15, 1, 2], [1, 1, 1, 1], [2, 2, 2, 2]],
    row_upper=[400, 450, 1000, 5000],
    maximize=True,
    column_names=NAMES,
    row_names=[f"{name}!" for name in NAMES],
    objective_name="=1+1\x07",
)


@pytest.mark.parametrize(
    ("command", "changes"),
    [
        ("solve --report", {}),
        ("solve --report", {"integer": True}),
        ("solve --report", {"lower": 30}),
        ("solve --report", {"row_lower": 1, "row_upper": np.inf}),
        ("check", {}),
        (f"sweep --vary cost:{NAMES[0]}=1,2 --vary cost:{NAMES[3]}=3,@y", {}),
    ],
)
def test_names_stay_text_on_the_terminal_and_in_every_sheet(run, command, changes):
    clipmops.write(MODEL.replace(**changes), "odd.xlsx")
    code, out, err = run(f"{command} odd.xlsx --in-place")
    assert code in (0, 3, 4)
    assert (out + err).replace("\n", "").isprintable()
    _, *reports = openpyxl.load_workbook("odd.xlsx")
    cells = [cell for sheet in reports for row in sheet.iter_rows() for cell in row]
    assert any("=SUM(A1)" in str(cell.value) or "=1+1" in str(cell.value) for cell in cells)
    assert "f" not in {cell.data_type for cell in cells}
