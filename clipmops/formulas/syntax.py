"""The tree of a parsed formula. It holds no cell of its own, so copies of a formula share it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from clipmops.formulas.grids import Array
from clipmops.formulas.values import Scalar


class Coordinate(NamedTuple):
    """A row or column: its number, or if `relative` its distance from the formula's cell."""

    number: int
    relative: bool


@dataclass(frozen=True, slots=True)
class Literal:
    """None is an argument that was left out."""

    value: Scalar | Array


@dataclass(frozen=True, slots=True)
class Range:
    """`sheet` is None for the formula's own sheet, and "First:Last" for a span of sheets."""

    sheet: str | None
    top: Coordinate
    left: Coordinate
    bottom: Coordinate
    right: Coordinate


@dataclass(frozen=True, slots=True)
class Named:
    """A defined name, a table, or a variable of LET."""

    sheet: str | None
    name: str


@dataclass(frozen=True, slots=True)
class TablePart:
    """`table` is empty inside the table itself. `rows` holds words such as "#totals"."""

    table: str
    rows: frozenset[str]
    columns: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Call:
    name: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Chain:
    """Operators applied from left to right, so that a long sum makes a flat tree."""

    first: Node
    steps: tuple[tuple[str, Node], ...]


@dataclass(frozen=True, slots=True)
class Combination:
    """Ranges combined by `:` (span), a space (intersection) or `,` (union)."""

    operator: str
    operands: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Opaque:
    """A part whose value we cannot know. `what` completes "uses ..."."""

    what: str


@dataclass(frozen=True, slots=True)
class Unreadable:
    reason: str


Leaf = Range | Named | TablePart
Node = Literal | Leaf | Call | Chain | Combination | Opaque | Unreadable


@dataclass(frozen=True)
class Parsed:
    """`leaves` are the references written out. `moving` nodes compute which cells they read."""

    tree: Node
    leaves: tuple[Leaf, ...]
    moving: tuple[Node, ...]
