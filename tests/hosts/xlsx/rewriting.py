"""Workbooks whose XML is changed, as other programs would have written it."""

import re

from clipmops.hosts.xlsx.file import XlsxFile
from tests.workbooks import (
    parts,
    saved,
    sheet_with,
    zipped,
)

SHEET, STYLES, WORKBOOK = "xl/worksheets/sheet1.xml", "xl/styles.xml", "xl/workbook.xml"


def rewritten(change, names=(SHEET,), sheet=None):
    named = parts(saved(sheet or sheet_with()))
    for name in names or named:
        changed = change(named[name].decode())
        named[name] = changed if isinstance(changed, bytes) else changed.encode()
    return XlsxFile.from_bytes(zipped(named))


def with_cells(cells, **changes):
    data = f'<sheetData><row r="1">{cells}</row></sheetData>'
    return rewritten(lambda xml: re.sub("<sheetData>.*</sheetData>", data, xml), **changes)
