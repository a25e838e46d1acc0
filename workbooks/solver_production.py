"""Writes solver-production.xlsx: a plan in formulas, with its model stored as Excel's Solver does.

All figures are invented. The change in output uses ABS, which Solver's linear engine refuses.
"""

from pathlib import Path

import openpyxl
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.workbook.defined_name import DefinedName

MONTHS = dict(zip("BCDEFG", ("Jan", "Feb", "Mar", "Apr", "May", "Jun"), strict=True))
BEFORE = dict(zip(MONTHS, "ABCDEF", strict=True))
ROWS: list[list[object]] = [
    ["Production plan"],
    ["Choose the output in the green cells so that demand is met at the least cost."],
    ["Opening stock", 120],
    ["Holding cost per unit", 2],
    ["Cost per unit of change", 3],
    [],
    ["Data", *MONTHS.values()],
    ["Demand", 400, 520, 760, 900, 640, 480],
    ["Capacity", 700, 700, 700, 650, 650, 700],
    ["Unit cost", 41, 41, 43, 46, 44, 42],
    [],
    ["Plan", *MONTHS.values()],
    ["Output", *[0] * len(MONTHS)],
    ["Closing stock", "=B3+B13-B8", *(f"={BEFORE[c]}14+{c}13-{c}8" for c in "CDEFG")],
    ["Change in output", None, *(f"=ABS({c}13-{BEFORE[c]}13)" for c in "CDEFG")],
    [],
    ["Total cost", "=SUMPRODUCT(B10:G10,B13:G13)+B4*SUM(B14:G14)+B5*SUM(C15:G15)"],
]
NAMES = {
    "adj": "Plan!$B$13:$G$13",
    "opt": "Plan!$B$17",
    "typ": "2",
    "val": "0",
    "neg": "1",
    "num": "2",
    "lhs1": "Plan!$B$13:$G$13",
    "rel1": "1",
    "rhs1": "Plan!$B$9:$G$9",
    "lhs2": "Plan!$B$14:$G$14",
    "rel2": "3",
    "rhs2": "0",
}
HEADER_ROWS, DECISION_ROW, OBJECTIVE_ROW = (7, 12), 13, 17


def write(path: Path) -> None:
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Plan"
    for contents in ROWS:
        sheet.append(contents)
    for row in sheet.iter_rows():
        for cell in row:
            cell.number_format = "#,##0"
            if cell.row in HEADER_ROWS:
                cell.font = Font(name="Calibri", bold=True, color="FFFFFF")
                cell.fill = PatternFill("solid", fgColor="1F3864")
                cell.alignment = Alignment(horizontal="left" if cell.column == 1 else "right")
            elif cell.row == OBJECTIVE_ROW:
                cell.font = Font(name="Calibri", bold=True)
            elif cell.row == DECISION_ROW and cell.column != 1:
                cell.fill = PatternFill("solid", fgColor="D5EFDF")
    sheet["A1"].font = Font(name="Calibri", bold=True, size=16, color="1F3864")
    sheet.column_dimensions["A"].width = 24
    sheet.sheet_view.showGridLines = False
    for key, text in NAMES.items():
        name = f"solver_{key}"
        sheet.defined_names[name] = DefinedName(name, attr_text=text, hidden=True)
    book.properties.creator = "ClipMOPS"
    book.save(path)
