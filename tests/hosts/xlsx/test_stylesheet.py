import re

import pytest

from clipmops.hosts.xlsx.file import XlsxFile
from clipmops.sheets.workbook import Date
from tests.hosts.xlsx.rewriting import STYLES
from tests.workbooks import (
    opened,
    parts,
    reloaded,
    saved,
    sheet_with,
    with_results,
    zipped,
)


def test_a_file_without_styles_gains_them():
    named = parts(saved(sheet_with()))
    del named[STYLES]
    for name in ("xl/_rels/workbook.xml.rels", "[Content_Types].xml"):
        named[name] = re.sub(rb"<[^<]*styles[^>]*>", b"", named[name])
    assert reloaded(with_results(XlsxFile.from_bytes(zipped(named))))["G1"].font.b


@pytest.mark.parametrize(
    ("code", "is_date"),
    [
        ("d-mmm", 1),
        ("[h]:mm", 1),
        ("mm:ss.0", 1),
        ('0 "days"', 0),
        ("[Red]0.0E+00", 0),
        ("0\\h", 0),
    ],
)
def test_date_formats(code, is_date):
    sheet = sheet_with()
    sheet["B3"].number_format = code
    assert isinstance(opened(sheet).sheet("Plan").values[3, 2], Date) == is_date
