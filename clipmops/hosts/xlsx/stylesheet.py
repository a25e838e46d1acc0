"""The styles part: which cell formats show dates, and adding ours behind the user's."""

import re
from xml.etree.ElementTree import Element

from clipmops.hosts.xlsx import markup
from clipmops.sheets.styles import Style

# The lists in the schema's order, each with the entries that Excel expects to come first.
_LISTS = {
    "numFmts": (),
    "fonts": ('<font><sz val="11"/><name val="Calibri"/><family val="2"/></font>',),
    "fills": tuple(f'<fill><patternFill patternType="{p}"/></fill>' for p in ("none", "gray125")),
    "borders": ("<border><left/><right/><top/><bottom/><diagonal/></border>",),
    "cellStyleXfs": ('<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>',),
    "cellXfs": ('<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',),
    "cellStyles": ('<cellStyle name="Normal" xfId="0" builtinId="0"/>',),
}
_BUILT_IN_FORMATS = {"General": 0, "#,##0": 3, "#,##0.00": 4, "0.00%": 10, "@": 49}
_FIRST_CUSTOM_FORMAT = 164
# The built-in date and time formats, with the East Asian ones.
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
# Quoted or escaped text, padding, and brackets other than elapsed time such as [h].
_FORMAT_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard', re.I)


def date_styles(stylesheet: Element) -> set[str | None]:
    """The values of a cell's `s` attribute that show a number as a date or time."""
    is_date = dict.fromkeys(_DATE_FORMATS, True)
    for entry in stylesheet.iterfind("numFmts/numFmt"):
        code = _FORMAT_LITERALS.sub("", entry.get("formatCode", "")).lower()
        has_digits = re.search("[0#?]", re.sub(r"s\.0+", "s", code))
        is_date[int(entry.attrib["numFmtId"])] = bool(re.search("[dmyhs]", code)) and not has_digits
    formats = (int(entry.get("numFmtId", 0)) for entry in stylesheet.iterfind("cellXfs/xf"))
    return {str(index) for index, number in enumerate(formats) if is_date.get(number)}


class Stylesheet:
    """Entries are only ever appended, and only once, so solving again adds nothing."""

    def __init__(self, xml: str) -> None:
        self.xml = xml
        self._indices: dict[Style, int] = {}
        for name, required in _LISTS.items():
            if required and not self._entries(name):
                for entry in required:
                    self._entry_index(name, entry)

    def index(self, style: Style) -> int:
        """The value of `s` for a cell in this style."""
        if style not in self._indices:
            self._indices[style] = self._entry_index("cellXfs", self._cell_format(style))
        return self._indices[style]

    def _cell_format(self, style: Style) -> str:
        fill = border = 0
        if style.fill:
            pattern = f'<patternFill patternType="solid"><fgColor rgb="FF{style.fill}"/>'
            fill = self._entry_index("fills", f"<fill>{pattern}</patternFill></fill>")
        if style.line:
            line = f'<bottom style="thin"><color rgb="FF{style.line}"/></bottom>'
            sides = f"<border><left/><right/><top/>{line}<diagonal/></border>"
            border = self._entry_index("borders", sides)
        font = self._entry_index("fonts", self._font(style))
        indent = "" if style.align == "center" else ' indent="1"'
        return (
            f'<xf numFmtId="{self._number_format(style.number_format)}" fontId="{font}" '
            f'fillId="{fill}" borderId="{border}" xfId="0" applyNumberFormat="1" applyFont="1" '
            'applyFill="1" applyBorder="1" applyAlignment="1">'
            f'<alignment horizontal="{style.align}" vertical="center"{indent}/></xf>'
        )

    def _font(self, style: Style) -> str:
        normal = self._entries("fonts")[0]
        given = {
            child.name: markup.attribute(child.tag(normal), "val")
            for child in markup.children(normal, markup.root(normal))
        }
        return (
            f'<font>{"<b/>" if style.bold else ""}<sz val="{style.size or given.get("sz") or 11}"/>'
            f'<color rgb="FF{style.colour}"/><name val="{given.get("name") or "Calibri"}"/></font>'
        )

    def _number_format(self, code: str) -> int:
        if code in _BUILT_IN_FORMATS:
            return _BUILT_IN_FORMATS[code]
        code = markup.escape(code)
        for entry in self._entries("numFmts"):
            if markup.attribute(entry, "formatCode") == code:
                return int(markup.attribute(entry, "numFmtId") or 0)
        used = map(int, re.findall(r"""numFmtId=["'](\d+)""", self.xml))
        number = max(_FIRST_CUSTOM_FORMAT - 1, *used) + 1
        self._entry_index("numFmts", f'<numFmt numFmtId="{number}" formatCode="{code}"/>')
        return number

    def _entries(self, name: str) -> list[str]:
        parent = markup.section(self.xml, name)
        return [c.outer(self.xml) for c in markup.children(self.xml, parent)] if parent else []

    def _entry_index(self, name: str, entry: str) -> int:
        order = list(_LISTS)
        xml, parent = markup.with_section(self.xml, name, after=order[: order.index(name)])
        entries = self._entries(name)
        entry = markup.prefixed(entry, parent.prefix)
        if entry in entries:
            return entries.index(entry)
        tag = markup.with_attribute(parent.tag(xml), "count", len(entries) + 1)
        self.xml = parent.replaced(xml, parent.rebuilt(tag, parent.inner(xml) + entry))
        return len(entries)
