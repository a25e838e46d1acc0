"""The program that a click in Calc starts, with the extension's version and the command."""

import os
import sys
from typing import TYPE_CHECKING

from clipmops.addin.click import click
from clipmops.hosts.calc.pipe import Pipe

if TYPE_CHECKING:
    from clipmops.hosts.live import LiveHost


def main(version: str, command: str) -> None:
    pipe = Pipe()

    def connect() -> "LiveHost":
        from clipmops.hosts.calc.host import CalcHost

        return CalcHost(pipe)

    click(command, connect, lambda text: pipe("message", text, "warning"), version)


if __name__ == "__main__":
    os.chdir(sys.prefix)  # LibreOffice's working folder may be a workbook's.
    main(*sys.argv[1:])
