"""Workbooks for tests. openpyxl writes and reads them, as a second opinion on our own XML."""

import io
import zipfile

import openpyxl

import clipmops
from clipmops.hosts.xlsx.file import XlsxFile
from clipmops.sheets.layouts import read_sheet_model
from tests.formats.compare import assert_same

_ = None
FURNITURE = [
    ["Furniture", "Chairs", "Tables", "Type", "RHS"],
    ["Max", 45, 80],
    ["Wood", 5, 20, "<=", 400],
    ["Labour", 10, 15, "<=", 450],
    ["Lower", 0, 0],
    ["Upper", _, 50],
    ["Type", "con", "con"],
]


def sheet_with(rows=FURNITURE, top=1, left=1, **cells):
    """An openpyxl sheet named Plan. `cells` sets single cells by address."""
    sheet = openpyxl.Workbook().active
    sheet.title = "Plan"
    for row, values in enumerate(rows, top):
        for column, value in enumerate(values, left):
            sheet.cell(row, column, value)
    for address, value in cells.items():
        sheet[address] = value
    return sheet


def saved(book):
    """The bytes of one of our workbooks, or of an openpyxl sheet's."""
    stream = io.BytesIO()
    book.write(stream) if isinstance(book, XlsxFile) else book.parent.save(stream)
    return stream.getvalue()


def opened(sheet):
    return XlsxFile.from_bytes(saved(sheet))


def model_of(sheet):
    return read_sheet_model(opened(sheet)).model


def reloaded(book):
    return openpyxl.load_workbook(io.BytesIO(saved(book))).active


def with_results(book, **options):
    found = read_sheet_model(book)
    book.apply(found.results.show(clipmops.solve(found.model, **options)))
    return book


def solved(sheet, **options):
    return reloaded(with_results(opened(sheet), **options))


def filled(sheet):
    return {c.coordinate: c.value for row in sheet.iter_rows() for c in row if c.value is not None}


def values(sheet, area):
    return [cell.value for row in sheet[area] for cell in row]


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(named_parts, packing=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", packing) as archive:
        for name, data in named_parts.items():
            archive.writestr(name, data)
    return stream.getvalue()


def assert_identical(found, expected):
    assert_same(found, expected)
    assert (found.name, found.objective_name) == (expected.name, expected.objective_name)
