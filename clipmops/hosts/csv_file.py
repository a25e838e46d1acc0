"""A CSV file as a read-only workbook of one sheet, in which every cell is text."""

import csv
import io
from collections.abc import Sequence

from clipmops.sheets import labels
from clipmops.sheets.cells import Position
from clipmops.sheets.workbook import MOST_CELLS, DefinedName, Sheet, Table
from clipmops_solver.errors import InputError

_DELIMITERS = ",;\t|"
# The sheet has no name, so messages give a bare address.
_SHEET = ""


class CsvFile:
    """The delimiter is the one that sets the most labels apart, or else is in the most lines."""

    def __init__(self, text: str) -> None:
        if max(map(text.count, _DELIMITERS + "\n")) > MOST_CELLS:
            raise InputError(f"The file has more than {MOST_CELLS:,} cells. Use an MPS file.")
        delimiter = max(_DELIMITERS, key=lambda mark: _fit(text, mark))
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            values: dict[Position, str] = {
                (row, column): cell
                for row, cells in enumerate(reader, 1)
                for column, cell in enumerate(cells, 1)
                if cell
            }
        except csv.Error as error:
            problem = f"This is not valid CSV ({error}). Look for a missing quote."
            raise InputError(problem, line=reader.line_num) from None
        self._sheet = Sheet(_SHEET, values, decimal_comma=delimiter == ";")

    def sheet_names(self) -> Sequence[str]:
        return [_SHEET]

    def active_sheet(self) -> str:
        return _SHEET

    def sheet(self, name: str) -> Sheet:
        return self._sheet

    def defined_names(self) -> Sequence[DefinedName]:
        return ()

    def tables(self) -> Sequence[Table]:
        return ()


def _fit(text: str, delimiter: str) -> tuple[int, int]:
    pieces = set(text.replace("\n", delimiter).split(delimiter))
    found = sum(labels.label(piece.strip(' "')) is not None for piece in pieces)
    return found, sum(delimiter in line for line in text.split("\n"))
