import io

import openpyxl
import pytest

import clipmops
from clipmops.hosts.xlsx.file import XlsxFile
from clipmops.reports.drawing import draw_check_report, draw_reports, explain_found
from clipmops.sheets.drawing.model_sheet import draw_model
from clipmops.sheets.edits import SheetEdit
from clipmops.sheets.examples import EXAMPLES
from clipmops.sheets.layouts import read_sheet_model
from tests import libreoffice
from tests.sheets.solver.models import STOCK, plan
from tests.workbooks import filled, model_of, opened, parts, saved, sheet_with

ANSWER, SENSITIVITY, CONFLICT = "ClipMOPS answer", "ClipMOPS sensitivity", "ClipMOPS conflict"


def reported(book, **options):
    found = read_sheet_model(book)
    result = clipmops.solve(found.model, **options)
    reports = draw_reports(book, found, explain_found(found, result, options))
    book.apply([*found.results.show(result), *reports])
    return openpyxl.load_workbook(io.BytesIO(saved(book)))


def lines(sheet, name):
    """The rows that are about this name, without their empty cells."""
    rows = (row for row in sheet.iter_rows(values_only=True) if row[1] == name)
    return [pytest.approx([value for value in row if value is not None]) for row in rows]


def links(sheet):
    return {c.value: c.hyperlink.location for row in sheet.iter_rows() for c in row if c.hyperlink}


def text(sheet):
    return " ".join(map(str, filled(sheet).values()))


def test_a_tableau_gets_its_answer_and_ranges_with_links():
    book = reported(opened(sheet_with()))
    assert book.sheetnames == ["Plan", ANSWER, SENSITIVITY, "ClipMOPS check"]
    assert lines(book[SENSITIVITY], "Chairs") == [["B2", "Chairs", 24, 0, 45, 25 / 3, 25]]
    assert lines(book[SENSITIVITY], "Wood") == [["E3", "Wood", 400, 1, 400, 200, 175]]
    assert links(book[SENSITIVITY])["E3"] == "'Plan'!E3"
    assert lines(book[ANSWER], "Labour") == [
        ["E4", "Labour", 450, 4, 800, 1400],
        ["E4", "Labour", 450, 4, "upper limit"],
    ]
    assert "degenerate" not in text(book[SENSITIVITY])
    assert (book[ANSWER].freeze_panes, book[ANSWER].print_title_rows) == ("A3", "$1:$2")


def test_lists_get_the_same_figures():
    book = reported(XlsxFile.of([draw_model(model_of(sheet_with()), layout="lists")]))
    (row,) = (row for row in book[SENSITIVITY].iter_rows(values_only=True) if row[1] == "Wood")
    assert row[2:7] == pytest.approx((400, 1, 400, 200, 175))
    assert book["Model"][row[0]].value == 400


def test_a_solver_model_is_shown_in_its_headings_and_with_its_constants():
    book = reported(opened(plan(D4="=SUMPRODUCT(B4:C4,B2:C2)+100", F4=500)))
    assert lines(book[SENSITIVITY], "Wood, Used") == [["D4", "Wood, Used", 500, 1, 500, 200, 175]]
    assert lines(book[ANSWER], "Make, Chairs") == [["B2", "Make, Chairs", 24, 1080]]


def test_ties_degeneracy_and_integers_are_said():
    assert "Alternative optima" in text(reported(opened(sheet_with(B2=20)))[SENSITIVITY])
    degenerate = sheet_with(A5="Total", B5=1, C5=1, D5="<=", E5=38)
    assert "is degenerate" in text(reported(opened(degenerate))[SENSITIVITY])
    book = reported(opened(sheet_with(B7="int", E3=401)))
    assert "integer variables fixed" in text(book[SENSITIVITY])
    (chart,) = book[ANSWER]._charts
    assert [series.tx.v for series in chart.series] == ["Best solution", "Bound"]
    assert float(chart.series[0].yVal.numRef.numCache.pt[-1].v) == pytest.approx(2200)


def test_a_conflict_links_to_its_cells_and_says_what_would_help():
    sheet = plan(STOCK, ("$C$2", 3, "$H$2"), H2=25, D4="=SUMPRODUCT(B4:C4,B2:C2)+10", F4=410)
    conflict = reported(opened(sheet))[CONFLICT]
    assert lines(conflict, "Wood, Used") == [["D4", "Wood, Used", "at most", 410, "F4"]]
    assert lines(conflict, "Make, Tables")[1] == [
        "C2",
        "Make, Tables",
        "at least",
        25,
        "H2",
        20,
        -5,
    ]
    assert links(conflict).keys() == {"D4", "F4", "B2", "C2", "H2"}
    assert "not minimal" not in text(conflict)


def test_a_stopped_conflict_search_is_marked():
    book = opened(sheet_with(C5=25))
    found = read_sheet_model(book)
    explanation = explain_found(found, clipmops.solve(found.model), {"time_limit": 0})
    book.apply(draw_reports(book, found, explanation))
    assert "not minimal" in str(book.sheet(CONFLICT).values)


def test_an_unbounded_model_names_the_missing_bound():
    sheet = reported(opened(sheet_with(D3=">=", D4=">=")))["ClipMOPS unbounded"]
    assert lines(sheet, "Chairs")[0] == ["B1", "Chairs", 45, "upper bound", "B6"]
    assert lines(sheet, "Wood") == [["E3", "Wood", 400, "at least"]]


def test_the_check_names_the_cell():
    book = opened(sheet_with(B4=None, C4=None))
    edit, message = draw_check_report(book, read_sheet_model(book))
    assert message.startswith("The check found 1 remark.")
    assert [link.target.position for link in edit.links] == [(4, 1)]


def test_running_again_replaces_our_sheets_and_adds_no_parts():
    book = XlsxFile.of([EXAMPLES["fixed-charge"].draw()])
    first, names = reported(book).sheetnames, set(parts(saved(book)))
    book = XlsxFile.from_bytes(saved(book))
    again = reported(book)
    assert (again.sheetnames, set(parts(saved(book)))) == (first, names)
    assert len(again[ANSWER]._charts) == 1
    assert not reported(book, relax=True)[ANSWER]._charts
    assert not any(b"chart" in name.encode() + data for name, data in parts(saved(book)).items())


def test_an_outdated_report_is_emptied():
    book = opened(sheet_with())
    reported(book)
    edit = SheetEdit("Plan")
    edit.put((5, 3), [[25.0]])
    book.apply([edit])
    sheet = reported(book)[SENSITIVITY]
    assert "does not apply" in text(sheet)
    assert "Chairs" not in text(sheet)
    assert not links(sheet)


@pytest.mark.parametrize("name", ["clipmops ANSWER", "ClipMOPS answer March"])
def test_a_users_sheet_or_a_renamed_report_is_kept(name):
    sheet = sheet_with()
    own = sheet.parent.create_sheet(name)
    own["C5"] = "mine"
    if "March" in name:
        own["A2"], own["B2"] = "Sheet", "Plan"
    book = opened(sheet)
    assert reported(book).sheetnames == reported(book).sheetnames
    assert filled(reported(book)[name]) == filled(own)
    assert len(book.sheet_names()) == 5


def test_a_report_leads_back_to_its_model():
    book = opened(sheet_with())
    reported(book)
    assert read_sheet_model(book, ANSWER).sheet == "Plan"


def test_libreoffice_keeps_the_chart_the_links_and_hostile_names(tmp_path):
    sheet = sheet_with(B7="int", E3=401, A2="Max <&>", A3="'=1+1")
    sheet.title = "Bob's <plan>"
    book = opened(sheet)
    reported(book)
    (tmp_path / "in.xlsx").write_bytes(saved(book))
    (tmp_path / "out").mkdir()
    (path,) = libreoffice.convert([tmp_path / "in.xlsx"], "xlsx", tmp_path / "out")
    answer = openpyxl.load_workbook(path)[ANSWER]
    assert len(answer._charts[0].series) == 2
    assert links(answer)["B1"] == "'Bob''s <plan>'!B1"
    assert not any(cell.data_type == "f" for row in answer.iter_rows() for cell in row)
