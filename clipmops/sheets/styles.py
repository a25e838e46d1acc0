"""The looks of the cells that we write: blue for a model, green for its results."""

from collections.abc import Iterable
from typing import Literal, NamedTuple


class Style(NamedTuple):
    """Colours are RRGGBB. `line` is a thin border under each cell. The typeface is the book's."""

    colour: str = "1F2937"
    fill: str | None = None
    line: str | None = None
    bold: bool = False
    size: float | None = None
    align: Literal["left", "center", "right"] = "left"
    number_format: str = "General"

    def aligned(self, align: Literal["left", "center", "right"]) -> "Style":
        return self._replace(align=align)

    def suiting(self, contents: Iterable[object]) -> "Style":
        """With the number format that shows these contents best."""
        return self._replace(number_format=_number_format(contents))


_NAVY, _PALE_BLUE, _GREY_LINE = "1F3864", "DDE6F4", "D5DAE1"
_GREEN, _PALE_GREEN, _GREEN_LINE = "1E6B4F", "EEF7F1", "C9E0D2"
_WHITE, _GREY = "FFFFFF", "667085"
# Excel would turn a typed "=<" into a formula in any other format.
_TEXT_FORMAT = "@"

TITLE = Style(colour=_NAVY, bold=True, size=16)
SECTION = TITLE._replace(size=12)
NOTE = Style(colour=_GREY)
HEADER = Style(colour=_WHITE, fill=_NAVY, bold=True)
NAME = Style(line=_GREY_LINE)
LINK = NAME._replace(colour="0B5CAD")
NUMBER = NAME.aligned("right")
KIND = Style(line=_GREY_LINE, align="center", number_format=_TEXT_FORMAT)
OBJECTIVE = Style(colour=_NAVY, fill=_PALE_BLUE, line=_GREY_LINE, bold=True)
BOUND = Style(fill="F4F6F9", line=_GREY_LINE)
EXPLANATION = Style(colour=_GREY, line=_GREY_LINE)
INPUT = Style(fill="FFF9E5", line=_GREY_LINE, align="center")

RESULT_HEADER = Style(colour=_WHITE, fill=_GREEN, bold=True)
SOLVED = Style(colour=_GREEN, fill="CDE8D7", bold=True)
STOPPED = Style(colour="8A5A00", fill="FDF0CE", bold=True)
FAILED = Style(colour="A4262C", fill="FBE0E1", bold=True)
RESULT = Style(fill=_PALE_GREEN, line=_GREEN_LINE, align="right")
MAIN_RESULT = RESULT._replace(bold=True)
RESULT_NOTE = RESULT._replace(colour=_GREY, align="left")

# Outside this range fixed decimals would hide a number or overflow its column.
_SMALLEST_FIXED, _LARGEST_FIXED = 1e-3, 1e10
# What is left of a zero or a whole number after rounding errors.
_NOISE = 1e-9


def _number_format(contents: Iterable[object]) -> str:
    sizes = [abs(item) for item in set(contents) if isinstance(item, float) and abs(item) > _NOISE]
    if any(not _SMALLEST_FIXED <= size < _LARGEST_FIXED for size in sizes):
        return "General"
    fractional = [size for size in sizes if abs(size - round(size)) > _NOISE * size]
    if not fractional:
        return "#,##0"
    needs_more = any(size < 1 and abs(size - round(size, 2)) > _NOISE for size in fractional)
    return "#,##0.0000" if needs_more else "#,##0.00"
