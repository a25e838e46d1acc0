"""Writes one edit into an open workbook, with a few calls for each block."""

from typing import Any

from clipmops.hosts.excel.bridge import Bridge
from clipmops.sheets.cells import Area, address
from clipmops.sheets.edits import Block, SheetEdit
from clipmops.sheets.styles import Style

_ALIGNMENTS = {"left": -4131, "center": -4108, "right": -4152}  # xlLeft, xlCenter, xlRight
_WIDEST_COLUMN = 255  # Excel's limit, in characters


def write_edit(book: Any, bridge: Bridge, edit: SheetEdit) -> None:
    if edit.new:
        bridge("AddSheet", "", "", edit.sheet)
    sheet = book.sheets[edit.sheet]
    for area in edit.clear:
        sheet.range(area.address).clear()
    for block in edit.blocks:
        sheet.range(block.area.address).value = _entries(block)
        if block.style:
            bridge("Style", edit.sheet, block.area, *_style_fields(block.style))
    for columns, characters in edit.widths:
        if columns:
            area = Area(1, columns[0], 1, columns[-1])
            bridge("Widen", edit.sheet, area, min(characters, _WIDEST_COLUMN))
    for area, choices in edit.drop_downs:
        bridge("DropDown", edit.sheet, area, ",".join(choices))
    if edit.frozen:
        bridge("Freeze", edit.sheet, address(edit.frozen))
    for name, formula in edit.names.items():
        if formula is None:
            bridge("DeleteName", edit.sheet, "", name)
        else:
            bridge("SetName", edit.sheet, "", name, f"={formula}")


def colour_number(colour: str | None) -> int | None:
    """Excel keeps red in the lowest byte."""
    return int.from_bytes(bytes.fromhex(colour), "little") if colour else None


def _entries(block: Block) -> list[list[object]]:
    """Without the apostrophe, Excel would make a formula of "=A1" and a number of "007"."""
    return [[f"'{x}" if x and isinstance(x, str) else x for x in row] for row in block.rows]


def _style_fields(style: Style) -> tuple[object, ...]:
    colours = map(colour_number, (style.colour, style.fill, style.line))
    alignment, indent = _ALIGNMENTS[style.align], int(style.align != "center")
    return *colours, int(style.bold), style.size, alignment, indent, style.number_format
