import pytest

from clipmops import InputError
from clipmops.sheets.layouts import read_sheet_model
from tests.workbooks import opened, sheet_with


def test_which_sheet_is_read():
    plan = sheet_with()
    book = plan.parent
    book.create_sheet("Notes", 0)
    assert read_sheet_model(opened(plan)).sheet == "Plan"
    book.copy_worksheet(plan).title = "Week 2"
    with pytest.raises(InputError, match='models on the sheets "Plan", "Week 2"'):
        read_sheet_model(opened(plan))
    assert read_sheet_model(opened(plan), "week 2").sheet == "Week 2"
    book.active = 2
    assert read_sheet_model(opened(plan)).sheet == "Week 2"
    with pytest.raises(InputError, match='sheet "Notes": No model'):
        read_sheet_model(opened(plan), "Notes")
    with pytest.raises(InputError, match=r'no sheet "May"\. The sheets are "Notes"'):
        read_sheet_model(opened(plan), "May")
