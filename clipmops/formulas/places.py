"""Cells and rectangles on named sheets. Rows and columns count from 1."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from clipmops_solver.errors import InputError

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

Position = tuple[int, int]


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


@cache
def column_letters(number: int) -> str:
    rest, last = divmod(number - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)


def quoted(sheet: str) -> str:
    """The sheet's name in a form that is valid in every formula."""
    return "'{}'".format(sheet.replace("'", "''"))


def sheet_prefix(sheet: str) -> str:
    return f"{sheet if sheet.isidentifier() else quoted(sheet)}!"


class Cell(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    @property
    def area(self) -> "Area":
        return Area(self.sheet, self.row, self.column, self.row, self.column)

    def seen_from(self, sheet: str) -> str:
        """The address as a message about `sheet` spells it."""
        return self.address if sheet == self.sheet else sheet_prefix(self.sheet) + self.address

    def error(self, problem: str) -> InputError:
        return InputError(problem, sheet=self.sheet, cell=self.address)


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def first(self) -> Cell:
        return Cell(self.sheet, self.top, self.left)

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def cells(self) -> Iterator[Cell]:
        """Row by row."""
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield Cell(self.sheet, row, column)
