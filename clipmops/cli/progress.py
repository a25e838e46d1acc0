"""One line on a terminal that shows a long solve's progress, and goes when it ends."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from clipmops.progress_text import progress_text
from clipmops_solver.result import Progress

# A shorter solve would only make the line flicker.
_QUIET_SECONDS = 0.5


@contextmanager
def progress_line() -> Iterator[Callable[[Progress], bool] | None]:
    """A progress callback, or None if standard error is not a terminal."""
    width = 0

    def show(progress: Progress) -> bool:
        nonlocal width
        if progress.seconds >= _QUIET_SECONDS:
            text = f"{progress_text(progress)} (Ctrl-C stops)"
            text = text[: shutil.get_terminal_size().columns - 1].ljust(width)
            width = len(text)
            print(f"\r{text}", end="", file=sys.stderr, flush=True)
        return False

    try:
        yield show if sys.stderr.isatty() else None
    finally:
        if width:
            print(f"\r{' ' * (width + len('^C'))}\r", end="", file=sys.stderr, flush=True)
