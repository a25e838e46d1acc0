"""One line on a terminal that shows a long run's progress, and goes when it ends."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from clipmops.progress_text import progress_text

# A shorter run would only make the line flicker.
_QUIET_SECONDS = 0.5


@contextmanager
def progress_line(
    words: Callable[..., str] = progress_text,
) -> Iterator[Callable[..., bool] | None]:
    """A progress callback, or None if standard error is not a terminal.

    `words` turns the callback's arguments into text.
    """
    width, started = 0, time.monotonic()

    def show(*progress: object) -> bool:
        nonlocal width
        if time.monotonic() - started >= _QUIET_SECONDS:
            text = f"{words(*progress)} (Ctrl-C stops)"
            text = text[: shutil.get_terminal_size().columns - 1].ljust(width)
            width = len(text)
            print(f"\r{text}", end="", file=sys.stderr, flush=True)
        return False

    try:
        yield show if sys.stderr.isatty() else None
    finally:
        if width:
            print(f"\r{' ' * (width + len('^C'))}\r", end="", file=sys.stderr, flush=True)
