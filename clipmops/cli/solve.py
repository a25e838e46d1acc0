"""`clipmops solve`: reads a model, solves it, saves the results and shows the answer."""

import argparse
from pathlib import Path

from clipmops import files
from clipmops.cli.answer import answer_json, answer_text
from clipmops.cli.arguments import add_input, add_solver_options, solver_options
from clipmops.cli.console import printable, warn
from clipmops.cli.progress import progress_line
from clipmops.formats.basis import read_basis, write_basis
from clipmops.formats.text import blaming
from clipmops.hosts.xlsx.file import XlsxFile
from clipmops.sheets.drawing.model_sheet import draw_model
from clipmops.sheets.layouts import read_sheet_model
from clipmops.sheets.settings import read_settings
from clipmops_solver.errors import InputError
from clipmops_solver.model import Model
from clipmops_solver.options import OptionValue
from clipmops_solver.result import Result
from clipmops_solver.solve import solve

# An answer that is also saved is printed in full only if it fits a screen.
_MOST_LINES_BESIDE_A_FILE = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    where = parser.add_mutually_exclusive_group()
    output = "the workbook to write (default for a workbook: NAME.solved.xlsx beside it)"
    where.add_argument("-o", "--output", metavar="OUT", type=Path, help=output)
    where.add_argument("--in-place", action="store_true", help="write the results into FILE")
    parser.add_argument("--json", action="store_true", help="print the answer as one JSON object")
    parser.add_argument("--read-basis", metavar="FILE", help="start from this MPS basis")
    parser.add_argument("--write-basis", metavar="FILE", help="save the final basis in MPS form")
    add_solver_options(parser)


def run(arguments: argparse.Namespace) -> int:
    flags = solver_options(arguments)
    output = _output_path(arguments)
    stamp = _stamp(output)
    model, opened, settings = _load(arguments, output)
    options = settings | flags
    start = read_basis(arguments.read_basis, model) if arguments.read_basis else None
    with progress_line() as progress:
        result = solve(model, start=start, progress=progress, **options)
    warn(result.warnings)
    saved = None
    try:
        if opened and output:
            with blaming(arguments.file):
                relaxed = bool(options.get("relax"))
                opened.book.apply(opened.found.results.show(result, relaxed=relaxed))
                _save_unless_changed(opened.book, output, stamp)
            saved = f'Results written to {output}, sheet "{opened.found.sheet}".'
        if arguments.write_basis:
            _save_basis(arguments.write_basis, model, result)
    finally:
        _show(model, result, saved, as_json=arguments.json)
    return result.status.exit_code


def _save_unless_changed(book: XlsxFile, path: Path, stamp: tuple[int, int] | None) -> None:
    if _stamp(path) != stamp:
        problem = "The file changed during the solve, so it was left alone. Solve again."
        raise InputError(problem, file=str(path))
    files.save_workbook(book, path)


def _save_basis(path: str, model: Model, result: Result) -> None:
    if result.basis is None:
        warn([f"The run ended without a basis, so {path} was not written."])
    else:
        write_basis(path, model, result.basis)


def _output_path(arguments: argparse.Namespace) -> Path | None:
    source: Path = arguments.file
    output: Path | None = arguments.output
    if arguments.in_place and not files.is_workbook(source):
        raise InputError("--in-place needs a workbook. Use -o OUT.xlsx.", file=str(source))
    # Excel refuses a workbook whose extension does not match its content.
    wanted = files.extension(source) if files.is_workbook(source) else ".xlsx"
    if output and files.extension(output) != wanted:
        raise InputError(f"The output's name must end in {wanted}.", file=str(output))
    if output or not files.is_workbook(source):
        return output
    return source if arguments.in_place else source.with_suffix(f".solved{source.suffix}")


def _stamp(path: Path | None) -> tuple[int, int] | None:
    """Changes when someone saves the file."""
    try:
        return (path.stat().st_mtime_ns, path.stat().st_size) if path else None
    except OSError:
        return None


def _load(
    arguments: argparse.Namespace, output: Path | None
) -> tuple[Model, files.Opened | None, dict[str, OptionValue]]:
    """The model, the workbook that will take its results, and the options saved with it."""
    with blaming(arguments.file):
        if files.is_workbook(arguments.file):
            opened = files.open_model(arguments.file, arguments.sheet)
            model, (options, warnings) = opened.found.model, read_settings(opened.book)
            return (
                model.replace(warnings=(*model.warnings, *warnings)),
                opened,
                {**opened.found.options, **options},
            )
        model = files.read(arguments.file, arguments.sheet)
        if output is None:
            return model, None, {}
        book = XlsxFile.of([draw_model(model)])
        return model, files.Opened(book, read_sheet_model(book)), {}


def _show(model: Model, result: Result, saved: str | None, *, as_json: bool) -> None:
    if as_json:
        print(answer_json(model, result))
        return
    is_short = model.num_rows + model.num_columns <= _MOST_LINES_BESIDE_A_FILE
    print(answer_text(model, result, tables=is_short or not saved))
    if saved:
        print(printable(saved))
