import io
import sys

import clipmops
from clipmops.cli import progress


def test_progress_shows_on_a_terminal_only_and_is_wiped(monkeypatch):
    screen = io.StringIO()
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    with progress.progress_line() as callback:
        assert callback is None
    screen.isatty = lambda: True
    state = {"iterations": 9, "nodes": 1200, "objective": 110.0, "bound": 99.0, "gap": 0.1}
    with progress.progress_line() as callback:
        assert callback(clipmops.Progress(seconds=3, **state)) is False
    _, line, wiped, _ = screen.getvalue().split("\r")
    assert line.startswith("3 s, 1,200 nodes, best 110, bound 99, gap 10.00%")
    assert wiped.isspace()
