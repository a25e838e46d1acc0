"""Text for a terminal. A name from a file must not be able to send it control codes."""

import sys
from collections.abc import Iterable


def printable(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\u00a0" else repr(c)[1:-1] for c in text)


def complain(message: str) -> None:
    print(f"clipmops: {printable(message)}", file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        complain(f"warning: {warning}")
