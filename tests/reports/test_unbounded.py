from tests.reports.sheets import lines, reported
from tests.workbooks import opened, sheet_with


def test_an_unbounded_model_names_the_missing_bound():
    sheet = reported(opened(sheet_with(D3=">=", D4=">=")))["ClipMOPS unbounded"]
    assert lines(sheet, "Chairs")[0] == ["B1", "Chairs", 45, "upper bound", "B6"]
    assert lines(sheet, "Wood") == [["E3", "Wood", 400, "at least"]]
