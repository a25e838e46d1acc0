"""Places on a sheet. Rows and columns count from 1, as in the addresses that users see."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from clipmops.formulas import places

Position = tuple[int, int]  # row, column

LAST_ROW = places.LAST_ROW
LAST_COLUMN = places.LAST_COLUMN
column_letters = places.column_letters

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")


@cache
def column_number(letters: str) -> int:
    """The inverse of `column_letters`. Raises ValueError for anything else."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f'"{letters}" is not a column')
    return places.column_number(letters)


def address(position: Position) -> str:
    return f"{column_letters(position[1])}{position[0]}"


def position_of(text: str) -> Position:
    """The inverse of `address`. Raises ValueError for anything else."""
    match = _ADDRESS.fullmatch(text)
    if not match:
        raise ValueError(f'"{text}" is not a cell address')
    return int(match[2]), column_number(match[1])


class Cell(NamedTuple):
    """A position on a named sheet."""

    sheet: str
    position: Position

    @property
    def placed(self) -> places.Cell:
        """The same cell, as the formula engine names it."""
        return places.Cell(self.sheet, *self.position)


class Area(NamedTuple):
    """A rectangle that includes all four edges."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> Area:
        first, _, last = text.partition(":")
        return cls(*position_of(first), *position_of(last or first))

    @property
    def address(self) -> str:
        return f"{address((self.top, self.left))}:{address((self.bottom, self.right))}"

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    def positions(self) -> Iterator[Position]:
        return product(self.rows, self.columns)

    def transposed(self) -> Area:
        return Area(self.left, self.top, self.right, self.bottom)


def areas_covering(positions: Iterable[Position]) -> list[Area]:
    """Few rectangles that hold exactly these positions; one, if they form a rectangle."""
    columns_by_row = defaultdict(list)
    for row, column in sorted(positions):
        columns_by_row[row].append(column)
    rows_by_run = defaultdict(list)
    for row, columns in columns_by_row.items():
        for run in _runs(columns):
            rows_by_run[run].append(row)
    return [
        Area(top, left, bottom, right)
        for (left, right), rows in rows_by_run.items()
        for top, bottom in _runs(rows)
    ]


def _runs(ascending: list[int]) -> Iterator[tuple[int, int]]:
    first = ascending[0]
    for number, following in zip(ascending, [*ascending[1:], None], strict=True):
        if following != number + 1:
            yield first, number
            first = following or 0
