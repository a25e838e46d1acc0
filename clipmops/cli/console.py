"""Text for a terminal: tables, errors, warnings and the engine's log."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from clipmops.printable import printable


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


@contextmanager
def engine_log() -> Iterator[None]:
    """Shows the engine's messages on standard error for the length of the block."""
    import logging

    logger, handler = logging.getLogger("clipmops"), logging.StreamHandler(sys.stderr)
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.setLevel(level)
        logger.removeHandler(handler)
