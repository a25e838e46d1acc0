"""`clipmops addin`: installs, removes or builds the add-in for Excel or the extension for Calc."""

import argparse
from pathlib import Path

from clipmops.addin.calc import install as calc
from clipmops.addin.calc.build import build_oxt
from clipmops.addin.excel import install as excel
from clipmops.addin.excel.build import build_xlam
from clipmops.addin.interpreter import interpreter
from clipmops.formats.atomic import replacing
from clipmops.printable import printable
from clipmops_solver.errors import InputError

_BUILDERS = {".xlam": build_xlam, ".oxt": build_oxt}
_PURPOSES = {
    "install": "Install the add-in for this user. Its buttons will start this Python.",
    "remove": "Remove the add-in.",
    "build": "Write the add-in to a file without installing it.",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    tasks = parser.add_subparsers(title="tasks", metavar="TASK", dest="task", required=True)
    for name, purpose in _PURPOSES.items():
        task = tasks.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if name == "build":
            kinds = "ending in .xlam for Excel or .oxt for Calc (default: ClipMOPS.xlam)"
            task.add_argument(
                "-o", "--output", metavar="OUT", type=Path, default="ClipMOPS.xlam", help=kinds
            )
        else:
            task.add_argument("--calc", action="store_true", help="LibreOffice Calc, not Excel")


def run(arguments: argparse.Namespace) -> int:
    if arguments.task == "build":
        outcome = _build(arguments.output)
    elif arguments.task == "install":
        outcome = calc.install() if arguments.calc else excel.install()
    else:
        outcome = calc.remove() if arguments.calc else excel.remove()
    print(printable(outcome))
    return 0


def _build(output: Path) -> str:
    build = _BUILDERS.get(output.suffix.lower())
    if build is None:
        raise InputError("The name must end in .xlam (Excel) or .oxt (Calc).", file=str(output))
    with replacing(output) as stream:
        stream.write(build(interpreter()))
    return f"Wrote {output}. Its buttons start {interpreter()}."
