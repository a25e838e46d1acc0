import pytest

import clipmops
from tests.formats.compare import assert_same
from tests.workbooks import sheet_with

MODEL = clipmops.Model(
    [1, 2.5, 1 / 8],
    [[1, 1, 0], [0, 3, -1]],
    row_lower=[2, -1],
    upper=[4, 5, 6],
    column_names=["=A1", "007", "'x"],
    row_names=["TRUE", "1-2"],
)


def test_names_stay_text_through_import_and_export(open_desk, tmp_path):
    desk = open_desk()
    desk.file = tmp_path / "a[1]'.mps.gz"
    clipmops.write(MODEL, desk.file)
    assert desk.click("import") == ""
    assert desk.active.Name == "a_1__"
    assert {"=A1", "007", "'x", "TRUE", "1-2"} <= {x for row in desk.rows() for x in row}
    desk.file = tmp_path / "out"
    assert "3 variables" in desk.click("export")
    assert_same(clipmops.read(tmp_path / "out.mps"), MODEL)


@pytest.mark.parametrize(("program", "extension"), [("excel", ".lp"), ("calc", ".tri")])
def test_other_formats(open_desk, tmp_path, extension):
    desk = open_desk(sheet_with())
    desk.file = tmp_path / f"out{extension}"
    desk.click("export")
    desk.click("import")
    desk.click("solve")
    assert abs(desk.beside("Objective", "out")) == pytest.approx(2200)


def test_cancelling_a_refusal_and_a_bad_file_change_nothing(open_desk, tmp_path):
    desk = open_desk(sheet_with())
    assert desk.click("import") + desk.click("export") == ""
    (tmp_path / "bad.mps").write_text("ROWS\n Q what\n")
    desk.file, desk.agrees = tmp_path / "bad", False
    assert "Replace it?" in desk.click("export")
    desk.file = tmp_path / "bad.mps"
    assert "bad.mps, line 2" in desk.click("import")
    assert desk.sheets == ["Plan"]
