"""The program that a click in Excel starts. Ribbon.bas writes its one argument."""

import atexit
import os
import subprocess
import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from clipmops.addin.click import click

if TYPE_CHECKING:
    from clipmops.hosts.live import LiveHost

_WARNING_IN_FRONT = 0x30 | 0x10000  # MB_ICONWARNING | MB_SETFOREGROUND


def main(request: str) -> None:
    version, command, window, addin, book = request.split(":")

    def connect() -> "LiveHost":
        from clipmops.hosts.excel.host import ExcelHost

        return ExcelHost(_application(int(window)), _unspelled(book), _unspelled(addin))

    click(command, connect, _alert, version)


def _unspelled(digits: str) -> str:
    return bytes.fromhex(digits).decode("utf-16-be", "surrogatepass")


def _application(window: int) -> Any:
    xlwings = import_module("xlwings")
    if sys.platform == "win32":
        return xlwings.App(impl=import_module("xlwings._xlwindows").App(xl=window))
    # At exit xlwings would run any macro named CleanUp, even a workbook's.
    atexit.unregister(import_module("xlwings._xlmac").cleanup)
    return xlwings.apps.active


def _alert(text: str) -> None:
    """Needs neither Excel nor any library."""
    if sys.platform == "win32":
        import_module("ctypes").windll.user32.MessageBoxW(0, text, "ClipMOPS", _WARNING_IN_FRONT)
    else:
        script = 'on run given\ndisplay alert "ClipMOPS" message (item 1 of given)\nend run'
        subprocess.run(["/usr/bin/osascript", "-e", script, "--", text], check=False)


if __name__ == "__main__":
    os.chdir(sys.prefix)  # Excel's working folder may be a workbook's.
    main(sys.argv[1])
