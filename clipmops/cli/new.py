"""`clipmops new`: writes a workbook with the starter model or an example, and a settings sheet."""

import argparse
import os
from pathlib import Path

from clipmops import files
from clipmops.cli.arguments import add_layout
from clipmops.hosts.xlsx.file import XlsxFile
from clipmops.printable import printable
from clipmops.sheets.examples import EXAMPLES, STARTER
from clipmops.sheets.settings import draw_settings
from clipmops_solver.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", metavar="OUT.xlsx", type=Path, help="the workbook to create")
    parser.add_argument("--example", choices=EXAMPLES, help="start from a worked example")
    add_layout(parser)


def run(arguments: argparse.Namespace) -> int:
    output = arguments.output
    if files.extension(output) != ".xlsx":
        raise InputError("The name must end in .xlsx.", file=str(output))
    if os.path.lexists(output):
        raise InputError("The file exists. Choose another name, or delete it.", file=str(output))
    model_sheet = EXAMPLES.get(arguments.example, STARTER).draw(layout=arguments.layout)
    files.save_workbook(XlsxFile.of([model_sheet, draw_settings()]), output)
    print(printable(f'Wrote {output}. To solve it: clipmops solve "{output}"'))
    return 0
