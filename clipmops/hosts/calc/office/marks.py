"""The conditional formats of Show model. In Calc, each takes its colour from a cell style."""

from __future__ import annotations

from typing import Any

from .objects import constant

_STYLE_PREFIX = "ClipMOPS mark: "


def mark_style(model: Any, role: str, fill: str) -> str:
    name, styles = _STYLE_PREFIX + role, model.StyleFamilies.getByName("CellStyles")
    if not styles.hasByName(name):
        styles.insertByName(name, model.createInstance("com.sun.star.style.CellStyle"))
        styles.getByName(name).CellBackColor = int(fill, 16)
    return name


def add_mark(model: Any, cells: Any, formula: str, style: str) -> None:
    ranges = model.createInstance("com.sun.star.sheet.SheetCellRanges")
    ranges.addRangeAddress(cells.RangeAddress, False)
    formats = cells.Spreadsheet.ConditionalFormats
    key = formats.createByRange(ranges)
    added = next(found for found in formats.getConditionalFormats() if key == found.ID)
    added.createEntry(constant("sheet.ConditionEntryType.CONDITION"), 0)
    entry = added.getByIndex(0)
    entry.Operator = constant("sheet.ConditionFormatOperator.EXPRESSION")
    entry.Formula1, entry.StyleName = formula, style


def remove_marks(model: Any, formula: str) -> bool:
    ours = [
        (sheet, found.ID)
        for sheet in model.Sheets
        if not sheet.isProtected()
        for found in sheet.ConditionalFormats.getConditionalFormats()
        if found.Count == 1 and getattr(found.getByIndex(0), "Formula1", None) == formula
    ]
    for sheet, key in ours:
        sheet.ConditionalFormats.removeByID(key)
    return bool(ours)
