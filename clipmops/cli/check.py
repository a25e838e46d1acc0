"""`clipmops check`: reads a model as `solve` would, and says what it is."""

import argparse

from clipmops import files
from clipmops.cli.arguments import add_input
from clipmops.cli.console import printable, warn
from clipmops.formats.text import blaming
from clipmops.sheets.drawing.model_sheet import size_in_words
from clipmops.sheets.settings import read_settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input(parser)


def run(arguments: argparse.Namespace) -> int:
    place = str(arguments.file)
    if files.is_workbook(arguments.file):
        book, found = files.open_model(arguments.file, arguments.sheet)
        model, place = found.model, f'{place}, sheet "{found.sheet}"'
        with blaming(arguments.file):
            warn(read_settings(book).warnings)
    else:
        model = files.read(arguments.file, arguments.sheet)
    warn(model.warnings)
    aim = "maximise" if model.maximize else "minimise"
    print(printable(f"{place}: {aim} {model.objective_name}; {size_in_words(model)}."))
    return 0
