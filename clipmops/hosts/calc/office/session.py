"""Starts ClipMOPS's Python for one click, and answers its requests until it ends.

A request is a line of JSON on its standard output: `message` or a method of Document, and the
arguments.
The answer, on its standard input, holds `value`, `error` or `closed`.
"""

from __future__ import annotations

import json
import os
import queue
import subprocess
import tempfile
import threading
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import uno
import unohelper

from . import dialogs
from .document import Document

_Callback: Any = uno.getClass("com.sun.star.awt.XCallback")
_CANNOT_START = (
    "ClipMOPS cannot run with the Python at {python}, which may have been moved or removed. "
    "Install ClipMOPS again, then run: clipmops addin install --calc\n\n{reason}"
)


class _MainThread(unohelper.Base, _Callback):  # type: ignore[misc]
    """Windows and dialogs may be used from LibreOffice's main thread only."""

    def __init__(self, context: Any) -> None:
        self._posting = context.ServiceManager.createInstance("com.sun.star.awt.AsyncCallback")
        self._answers: queue.Queue[dict[str, Any]] = queue.Queue()

    def run(self, work: Callable[[], object]) -> dict[str, Any]:
        self._work = work
        self._posting.addCallback(self, None)
        return self._answers.get()

    def notify(self, data: object) -> None:
        try:
            self._answers.put({"value": self._work()})
        except Exception:
            self._answers.put({"error": traceback.format_exc()})


class Session(threading.Thread):
    def __init__(self, context: Any, model: Any, command: Sequence[str]) -> None:
        super().__init__(daemon=True)
        self._office, self._model, self._command = context, model, command
        self._document = Document(context, model)
        self._main = _MainThread(context)

    def run(self) -> None:
        try:
            reason = self._serve()
        except OSError as error:
            reason = str(error)
        self._main.run(partial(self._document.show_status, None))
        if reason:
            text = _CANNOT_START.format(python=self._command[0], reason=reason)
            self._main.run(partial(dialogs.message, self._office, text, "warning"))

    def _serve(self) -> str | None:
        """Returns why the process failed, if it did. It reports ordinary errors itself."""
        # LibreOffice's settings for its own Python would reach our worker processes.
        environment = {name: os.environ[name] for name in os.environ if name[:6] != "PYTHON"}
        with tempfile.TemporaryFile() as errors:
            process: Any = subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                env=environment,
            )
            with suppress(BrokenPipeError), process:
                for line in process.stdout:
                    answer = self._answer(*json.loads(line))
                    process.stdin.write(json.dumps(answer).encode() + b"\n")
                    process.stdin.flush()
            errors.seek(0)
            said = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
        return (said or f"It ended with code {process.returncode}.") if process.wait() else None

    def _answer(self, method: str, *arguments: Any) -> dict[str, Any]:
        if method == "message":  # It needs no document.
            return self._main.run(partial(dialogs.message, self._office, *arguments))
        if not self._main.run(self._is_open).get("value"):
            return {"closed": True}
        return self._main.run(partial(getattr(self._document, method), *arguments))

    def _is_open(self) -> bool:
        return self._model.getCurrentController() is not None
