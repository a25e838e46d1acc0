from clipmops.reports.drawing import draw_check_report
from clipmops.sheets.layouts import read_sheet_model
from tests.workbooks import opened, sheet_with


def test_the_check_names_the_cell():
    book = opened(sheet_with(B4=None, C4=None))
    edit, message = draw_check_report(book, read_sheet_model(book))
    assert message.startswith("The check found 1 remark.")
    assert [link.target.position for link in edit.links] == [(4, 1)]
