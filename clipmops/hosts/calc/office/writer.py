"""Writes one edit, as CalcHost spells it in JSON, into a document."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .charts import add_chart
from .objects import cells_at, constant, dispatch, enum, struct, tokens

# Lengths are in hundredths of a millimetre.
_CHARACTER_WIDTH = 200
_INDENT = 200
_THIN_LINE = 18
_NO_FILL = -1
_CLEARED = ("VALUE", "DATETIME", "STRING", "FORMULA", "HARDATTR", "STYLES")
_PAGE_STYLE = "ClipMOPS"


class Writer:
    def __init__(self, context: Any, model: Any, edit: dict[str, Any]) -> None:
        self._services, self._model, self._edit = context.ServiceManager, model, edit
        if edit["new"] and not edit["replaces"]:
            model.Sheets.insertNewByName(edit["sheet"], model.Sheets.Count)
        self._sheet = model.Sheets.getByName(edit["sheet"])

    def write(self) -> None:
        edit = self._edit
        if edit["replaces"]:
            self._empty()
        if edit["new"]:
            self._set_up()
        for columns, characters in edit["widths"]:
            self._widen(columns, round(characters * _CHARACTER_WIDTH))
        for area in edit["clear"]:
            _clear(cells_at(self._sheet, area))
        for area, rows, style in edit["blocks"]:
            cells = cells_at(self._sheet, area)
            # Calc never interprets text that is given so. It would store None as an error.
            cells.setDataArray(tuple(tuple("" if x is None else x for x in row) for row in rows))
            if style:
                self._style(cells, style)
        for area, choices in edit["drop_downs"]:
            _offer(cells_at(self._sheet, area), choices)
        for name, formula in edit["names"].items():
            self._name(name, formula)
        for position, sheet, cell in edit["links"]:
            self._link(cells_at(self._sheet, 2 * position).getCellByPosition(0, 0), sheet, cell)
        for number, chart in enumerate(edit["charts"], 1):
            add_chart(self._services, self._sheet, f"{edit['sheet']} {number}", chart)

    def _empty(self) -> None:
        """The cells stay, so that formulas which refer to them do not break."""
        sheet = self._sheet
        sheet.IsVisible = True
        for name in sheet.Charts.getElementNames():
            sheet.Charts.removeByName(name)
        _clear(sheet)
        sheet.Columns.Width = sheet.Columns.getByIndex(sheet.Columns.Count - 1).Width

    def _set_up(self) -> None:
        view = self._model.getCurrentController()
        view.setActiveSheet(self._sheet)
        if not self._edit["replaces"]:  # The view's ShowGrid would change every sheet.
            dispatch(self._services, self._model, ".uno:ToggleSheetGrid")
        row, column = self._edit["frozen"] or (1, 1)
        view.freezeAtPosition(0, 0)
        view.FirstVisibleRow = view.FirstVisibleColumn = 0
        view.freezeAtPosition(column - 1, row - 1)
        if row > 1:
            self._sheet.TitleRows = cells_at(self._sheet, (1, 1, row - 1, 1)).RangeAddress
        self._sheet.PrintTitleRows = row > 1
        styles = self._model.StyleFamilies.getByName("PageStyles")
        if not styles.hasByName(_PAGE_STYLE):
            page = self._model.createInstance("com.sun.star.style.PageStyle")
            styles.insertByName(_PAGE_STYLE, page)
            page.Height, page.Width = sorted((page.Height, page.Width))
            page.IsLandscape, page.ScaleToPagesX = True, 1
        self._sheet.PageStyle = _PAGE_STYLE

    def _style(self, cells: Any, style: dict[str, Any]) -> None:
        line = struct("table.BorderLine2")
        if style["line"]:
            line.Color, line.LineWidth = int(style["line"], 16), _THIN_LINE
        wanted = {
            "BottomBorder2": line,
            "CellBackColor": int(style["fill"], 16) if style["fill"] else _NO_FILL,
            "CharColor": int(style["colour"], 16),
            "CharWeight": constant("awt.FontWeight." + ("BOLD" if style["bold"] else "NORMAL")),
            "HoriJustify": enum("table.CellHoriJustify", style["align"].upper()),
            "NumberFormat": self._number_format(style["number_format"]),
            "ParaIndent": 0 if style["align"] == "center" else _INDENT,
            "VertJustify": constant("table.CellVertJustify2.CENTER"),
        }
        if style["size"]:
            wanted["CharHeight"] = style["size"]
        cells.setPropertyValues(tuple(wanted), tuple(wanted.values()))

    def _number_format(self, code: str) -> int:
        """The code is English, and the cell shows it in the user's own marks."""
        formats, own = self._model.NumberFormats, struct("lang.Locale")
        if code == "General":
            return int(formats.getStandardIndex(own))
        english = struct("lang.Locale", Language="en", Country="US")
        key = formats.queryKey(code, english, False)
        key = formats.addNew(code, english) if key < 0 else key
        return int(formats.getFormatForLocale(key, own))

    def _widen(self, columns: Sequence[int], width: int) -> None:
        for number in columns:
            column = self._sheet.Columns.getByIndex(number - 1)
            if column.IsVisible and column.Width < width:
                column.Width = width

    def _link(self, cell: Any, sheet: str, target: str) -> None:
        field = self._model.createInstance("com.sun.star.text.TextField.URL")
        field.URL = "#'{}'.{}".format(sheet.replace("'", "''"), target)
        field.Representation, cell.String = cell.String, ""
        cell.insertTextContent(cell.createTextCursor(), field, False)

    def _name(self, name: str, formula: str | None) -> None:
        names = self._sheet.NamedRanges
        if names.hasByName(name):
            names.removeByName(name)
        if formula is not None:
            corner = self._sheet.getCellByPosition(0, 0).CellAddress
            names.addNewByName(name, "0", corner, 0)
            names.getByName(name).setTokens(tokens(self._model, formula, corner))


def _clear(cells: Any) -> None:
    cells.clearContents(sum(constant(f"sheet.CellFlags.{flag}") for flag in _CLEARED))


def _offer(cells: Any, choices: Sequence[str]) -> None:
    validation = cells.Validation
    validation.Type = enum("sheet.ValidationType", "LIST")
    validation.setFormula1(";".join('"{}"'.format(c.replace('"', '""')) for c in choices))
    validation.ShowErrorMessage = False
    cells.Validation = validation
