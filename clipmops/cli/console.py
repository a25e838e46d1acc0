"""Text for a terminal. A name from a file must not be able to send it control codes."""

import sys
from collections.abc import Iterable, Iterator, Sequence


def printable(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\u00a0" else repr(c)[1:-1] for c in text)


def shown(value: str | float | None) -> str:
    if value is None:
        return ""
    return printable(value) if isinstance(value, str) else f"{value + 0.0:.10g}"


def aligned(lines: Sequence[Sequence[str]], to_the_right: Sequence[bool]) -> Iterator[str]:
    """The lines of a table, given their cells and each column's side."""
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, widths, to_the_right, strict=True)
        yield "  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in cells).rstrip()


def complain(message: str) -> None:
    print(f"clipmops: {printable(message)}", file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        complain(f"warning: {warning}")
