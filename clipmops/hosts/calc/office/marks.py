"""The conditional formats of Show model. In Calc, each takes its colour from a cell style."""

from __future__ import annotations

from typing import Any

from .objects import enum, properties

_STYLE_PREFIX = "ClipMOPS mark: "


def mark_style(model: Any, role: str, fill: str) -> str:
    name, styles = _STYLE_PREFIX + role, model.StyleFamilies.getByName("CellStyles")
    if not styles.hasByName(name):
        styles.insertByName(name, model.createInstance("com.sun.star.style.CellStyle"))
        styles.getByName(name).CellBackColor = int(fill, 16)
    return name


def add_mark(model: Any, cells: Any, formula: str, style: str) -> None:
    rule = properties(
        Operator=enum("sheet.ConditionOperator", "FORMULA"), Formula1=formula, StyleName=style
    )
    _set_rules(model, [cells.RangeAddress], _formats(cells.Spreadsheet), [rule])


def remove_marks(model: Any, formula: str) -> bool:
    found = False
    for sheet in model.Sheets:
        ours = {each.ID: each for each in _formats(sheet) if _is_mark(each, formula)}
        if ours and not sheet.isProtected():
            found = True
            areas = [area for each in ours.values() for area in each.Range.RangeAddresses]
            _set_rules(model, areas, [e for e in _formats(sheet) if e.ID not in ours], [])
            for key in ours.keys() & {each.ID for each in _formats(sheet)}:
                sheet.ConditionalFormats.removeByID(key)
    return found


def _formats(sheet: Any) -> list[Any]:
    return list(sheet.ConditionalFormats.getConditionalFormats())


def _is_mark(found: Any, formula: str) -> bool:
    return bool(found.Count == 1 and getattr(found.getByIndex(0), "Formula1", None) == formula)


def _set_rules(model: Any, areas: list[Any], spared: list[Any], rules: list[Any]) -> None:
    """This replaces all rules of a cell, so the cells of the `spared` formats are left out.

    The newer interface could add a rule beside others, but Calc does not draw such a rule.
    """
    cells = model.createInstance("com.sun.star.sheet.SheetCellRanges")
    cells.addRangeAddresses(tuple(areas), True)
    for area in (area for each in spared for area in each.Range.RangeAddresses):
        for shared in cells.queryIntersection(area).RangeAddresses:
            cells.removeRangeAddress(shared)
    if cells.Count:
        entries = cells.ConditionalFormat
        entries.clear()
        for rule in rules:
            entries.addNew(rule)
        cells.ConditionalFormat = entries
