from openpyxl.styles import Font

from clipmops.sheets.edits import SheetEdit
from tests.workbooks import (
    opened,
    reloaded,
    sheet_with,
)


def test_a_block_without_a_style_keeps_the_cells_look():
    sheet = sheet_with()
    sheet["B3"].font = Font(italic=True)
    book, edit = opened(sheet), SheetEdit("Plan")
    edit.put((3, 2), [[0.1 + 0.2]])
    book.apply([edit])
    assert (reloaded(book)["B3"].value, reloaded(book)["B3"].font.i) == (0.1 + 0.2, True)
