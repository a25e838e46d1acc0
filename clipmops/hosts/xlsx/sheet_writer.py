"""Applies an edit to the text of a worksheet part. Rows that it does not touch stay as they are."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from clipmops.hosts.xlsx import markup
from clipmops.hosts.xlsx.formula_cells import Rewrite
from clipmops.sheets.cells import Area, Position, address, column_letters, position_of
from clipmops.sheets.edits import Content, SheetEdit, Width
from clipmops.sheets.styles import Style

# A content with its style's index. Without an index the cell keeps its own; 0 is no style.
_Change = tuple[Content, int | None] | Rewrite

_BEFORE_COLUMNS = ("sheetPr", "dimension", "sheetViews", "sheetFormatPr")
_DEFAULT_WIDTH = 8.43  # Excel's, in characters


def empty_sheet(edit: SheetEdit, namespace: str) -> str:
    """The part for a new sheet, with all that the edit asks for except cells and widths."""
    return (
        f'<worksheet xmlns="{namespace}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        '<dimension ref="A1"/><sheetViews><sheetView showGridLines="0" workbookViewId="0">'
        f"{_pane(edit)}</sheetView></sheetViews>"
        f"<sheetData/>{_validations(edit)}"
        '<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.6" header="0.3" footer="0.3"/>'
        '<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>'
    )


def edited_sheet(xml: str, edit: SheetEdit, style_index: Callable[[Style], int]) -> str:
    changes: dict[int, dict[int, _Change]] = defaultdict(dict)
    for area in edit.clear:
        for row, column in area.positions():
            changes[row][column] = (None, 0)
    for block in edit.blocks:
        style = style_index(block.style) if block.style else None
        for row, contents in enumerate(block.rows, block.top):
            changes[row].update((c, (item, style)) for c, item in enumerate(contents, block.left))
    xml = _with_dimension(xml, [block.area for block in edit.blocks])
    return _with_rows(_with_widths(xml, edit.widths, new=edit.new), changes)


def rewritten_sheet(xml: str, rewrites: Iterable[tuple[Position, Rewrite]]) -> str:
    """Passes the XML of some cells through a function each."""
    changes: dict[int, dict[int, _Change]] = defaultdict(dict)
    for (row, column), rewrite in rewrites:
        changes[row][column] = rewrite
    return _with_rows(xml, changes)


def _pane(edit: SheetEdit) -> str:
    if not edit.frozen:
        return ""
    rows, columns = edit.frozen[0] - 1, edit.frozen[1] - 1
    splits = (f'xSplit="{columns}" ' if columns else "") + (f'ySplit="{rows}" ' if rows else "")
    pane = ("bottom" if rows else "top") + ("Right" if columns else "Left")
    corner = address(edit.frozen)
    return f'<pane {splits}topLeftCell="{corner}" activePane="{pane}" state="frozen"/>'


def _validations(edit: SheetEdit) -> str:
    entries = "".join(
        f'<dataValidation type="list" allowBlank="1" sqref="{area.address}">'
        f'<formula1>"{markup.escape(",".join(choices))}"</formula1></dataValidation>'
        for area, choices in edit.drop_downs
    )
    return (
        entries and f'<dataValidations count="{len(edit.drop_downs)}">{entries}</dataValidations>'
    )


def _with_dimension(xml: str, written: list[Area]) -> str:
    """Streaming readers stop where the dimension record ends, so it has to cover our cells."""
    record = markup.section(xml, "dimension")
    if not record or not written:
        return xml
    try:
        old = Area.parse(markup.attribute(record.tag(xml), "ref") or "")
    except ValueError:
        return record.replaced(xml, "")
    tops, lefts, bottoms, rights = zip(old, *written, strict=True)
    area = Area(min(tops), min(lefts), max(bottoms), max(rights))
    return record.replaced(xml, f'<{record.prefix}dimension ref="{area.address}"/>')


def _with_widths(xml: str, widths: Sequence[Width], *, new: bool) -> str:
    wanted: dict[int, float] = {}
    for columns, characters in widths:
        wanted |= {column: max(characters, wanted.get(column, 0)) for column in columns}
    formats = markup.section(xml, "sheetFormatPr")
    given = formats and markup.attribute(formats.tag(xml), "defaultColWidth")
    default = 0 if new else float(given or _DEFAULT_WIDTH)
    changed, parent = markup.with_section(xml, "cols", after=_BEFORE_COLUMNS)
    spans = []  # first column, last column, tag
    for child in markup.children(changed, parent):
        tag = child.tag(changed).removesuffix(">").removesuffix("/") + "/>"
        first, last = (int(markup.attribute(tag, name) or 0) for name in ("min", "max"))
        spans.append((first, last, tag))
    for column, width in wanted.items():
        span = next((span for span in spans if span[0] <= column <= span[1]), None)
        first, last, tag = span or (column, column, f"<{parent.prefix}col/>")
        if float(markup.attribute(tag, "width") or default) < width:
            wider = markup.with_attribute(tag, "width", width)
            wider = markup.with_attribute(wider, "customWidth", 1)
            spans = [other for other in spans if other is not span]
            spans += [(first, column - 1, tag), (column, column, wider), (column + 1, last, tag)]
    inner = "".join(
        markup.with_attribute(markup.with_attribute(tag, "min", first), "max", last)
        for first, last, tag in sorted(spans)
        if first <= last
    )
    return parent.replaced(changed, parent.rebuilt(parent.tag(changed), inner)) if inner else xml


def _with_rows(xml: str, changes: dict[int, dict[int, _Change]]) -> str:
    xml, data = markup.with_section(xml, "sheetData", after=(*_BEFORE_COLUMNS, "cols"))
    waiting = sorted(changes, reverse=True)
    pieces, copied, number = [], data.inner_start, 0

    def add_rows_before(limit: float) -> None:
        while waiting and waiting[-1] < limit:
            new = waiting.pop()
            cells = "".join(
                _changed_cell(new, c, changes[new][c], data.prefix) for c in sorted(changes[new])
            )
            if cells:
                pieces.append(f'<{data.prefix}row r="{new}">{cells}</{data.prefix}row>')

    for row in markup.children(xml, data):
        if not waiting:
            break
        number = int(markup.attribute(row.tag(xml), "r") or number + 1)
        if number >= waiting[-1]:
            pieces.append(xml[copied : row.start])
            copied = row.start
            add_rows_before(number)
            if number in changes:
                pieces.append(_changed_row(xml, row, number, changes[waiting.pop()]))
                copied = row.end
    pieces.append(xml[copied : data.inner_end])
    add_rows_before(math.inf)
    return data.replaced(xml, data.rebuilt(data.tag(xml), "".join(pieces)))


def _changed_row(xml: str, row: markup.Element, number: int, changes: dict[int, _Change]) -> str:
    cells: dict[int, str] = {}
    others, column = "", 0
    for cell in markup.children(xml, row):
        if cell.name != "c":
            others += cell.outer(xml)
            continue
        tag = cell.tag(xml)
        if given := markup.attribute(tag, "r"):
            column = position_of(given)[1]
        else:
            column += 1
            tag = markup.with_attribute(tag, "r", address((number, column)))
        cells[column] = tag + xml[cell.inner_start : cell.end]
    for column, change in changes.items():
        cells[column] = _changed_cell(number, column, change, row.prefix, cells.get(column, ""))
    tag = markup.with_attribute(row.tag(xml), "spans", None)
    return row.rebuilt(tag, "".join(cells[column] for column in sorted(cells)) + others)


def _changed_cell(row: int, column: int, change: _Change, prefix: str, old: str = "") -> str:
    if not isinstance(change, tuple):
        return change(old or f'<{prefix}c r="{address((row, column))}"/>')
    content, style = change
    if style is None:
        style = int(markup.attribute(old.partition(">")[0], "s") or 0)
    return markup.prefixed(_cell(row, column, content, style), prefix)


def _cell(row: int, column: int, content: Content, style: int | None) -> str:
    start = f'<c r="{column_letters(column)}{row}"' + (f' s="{style}"' if style else "")
    if content is None:
        return f"{start}/>" if style else ""
    if isinstance(content, str):
        space = ' xml:space="preserve"' if content != content.strip() or "\n" in content else ""
        return f'{start} t="inlineStr"><is><t{space}>{markup.escape(content)}</t></is></c>'
    return f"{start}><v>{repr(float(content)).removesuffix('.0')}</v></c>"
