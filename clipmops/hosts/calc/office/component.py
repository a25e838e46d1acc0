"""The service behind the menu and the toolbar. Calc gives it the command of the clicked button."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import uno
import unohelper

from . import dialogs
from .objects import dispatch
from .session import Session

_JobExecutor: Any = uno.getClass("com.sun.star.task.XJobExecutor")


class Buttons(unohelper.Base, _JobExecutor):  # type: ignore[misc]
    """`program` is the start of the command line, which the extension holds as a constant."""

    def __init__(self, program: Sequence[str], context: Any, *unused: object) -> None:
        self._program, self._office = program, context

    def trigger(self, command: str) -> None:
        desktop = self._office.getByName("/singletons/com.sun.star.frame.theDesktop")
        model = desktop.getCurrentComponent()
        if not hasattr(model, "Sheets"):
            dialogs.message(self._office, "Open a spreadsheet first.", "warning")
            return
        # A cell that is being typed in would otherwise be read without its new entry.
        dispatch(self._office.ServiceManager, model, ".uno:AcceptFormula")
        Session(self._office, model, [*self._program, command]).start()
