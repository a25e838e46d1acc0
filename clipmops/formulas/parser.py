"""Builds the tree of a formula, with Excel's precedence: -2^2 is 4, and 2^3^2 is 64."""

from itertools import pairwise

from clipmops.formulas.grids import Array
from clipmops.formulas.operators import COMPARISONS
from clipmops.formulas.syntax import (
    Call,
    Chain,
    Combination,
    Leaf,
    Literal,
    Named,
    Node,
    Opaque,
    Parsed,
    Range,
    TablePart,
    Unreadable,
)
from clipmops.formulas.tokens import Token, tokens
from clipmops.formulas.values import Scalar

# Excel allows 8,192 characters and 64 nested functions. Calc allows somewhat more.
LONGEST_FORMULA = 65_536
DEEPEST_NESTING = 200

_PRECEDENCE = {**dict.fromkeys(COMPARISONS, 1), "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}
_PERCENT = 6
_SIGN = 7
_MOVING_FUNCTIONS = ("OFFSET", "INDIRECT", "ANCHORARRAY")
# These look at a cell's formula, so they do not change with its value.
_ABOUT_FORMULAS = ("FORMULATEXT", "ISFORMULA")
# These stretch their third argument to the shape of their first.
_STRETCHING_FUNCTIONS = ("SUMIF", "AVERAGEIF")


class _Malformed(Exception):
    pass


def parse(text: str, row: int, column: int) -> Parsed:
    """Never fails: a malformed formula has an Unreadable tree, but its references are known."""
    if len(text) > LONGEST_FORMULA:  # Its tokens would fill the memory, so it may read any cell.
        unreadable = Unreadable(f"it is longer than {LONGEST_FORMULA:,} characters")
        return Parsed(unreadable, (), (unreadable,))
    stream = list(tokens(text, row, column))
    leaves = tuple(
        token.operand
        for before, token in pairwise([Token(""), *stream])
        if isinstance(token.operand, Leaf) and before.symbol[:-1] not in _ABOUT_FORMULAS
    )
    parser = _Parser(stream)
    try:
        tree = parser.union()
        parser.expect("")
    except _Malformed as fault:
        unreadable = Unreadable(str(fault))
        moves = any(token.symbol[:-1] in _MOVING_FUNCTIONS for token in stream)
        return Parsed(unreadable, leaves, (unreadable,) if moves else ())
    return Parsed(tree, leaves, tuple(parser.moving))


class _Parser:
    def __init__(self, stream: list[Token]) -> None:
        self.ahead = stream[::-1]
        self.depth = 0
        self.moving: list[Node] = []

    def take(self, symbol: str) -> bool:
        found = self.ahead[-1].symbol == symbol
        if found and symbol:
            self.ahead.pop()
        return found

    def expect(self, symbol: str) -> None:
        if not self.take(symbol):
            raise self.surprise()

    def surprise(self) -> _Malformed:
        symbol = self.ahead[-1].symbol
        return _Malformed(f"{symbol[:40]} is out of place" if symbol else "it ends too early")

    def union(self) -> Node:
        operands = [self.expression()]
        while self.take(","):
            operands.append(self.expression())
        return Combination(",", tuple(operands)) if len(operands) > 1 else operands[0]

    def expression(self, weakest: int = 1) -> Node:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise _Malformed("it is nested too deeply")
        steps: list[tuple[str, Node]] = []
        if self.take("-"):
            first: Node = Literal(-1.0)
            steps.append(("*", self.expression(_SIGN)))
        elif self.take("+"):
            first = self.expression(_SIGN)
        elif self.take("@"):
            first = Call("SINGLE", (self.expression(_SIGN),))
        else:
            first = self.combined(self.primary())
        while True:
            symbol = self.ahead[-1].symbol
            if weakest <= _PERCENT and self.take("%"):
                steps.append(("/", Literal(100.0)))
            elif _PRECEDENCE.get(symbol, 0) >= weakest:
                self.ahead.pop()
                steps.append((symbol, self.expression(_PRECEDENCE[symbol] + 1)))
            else:
                self.depth -= 1
                return Chain(first, tuple(steps)) if steps else first

    def combined(self, first: Node) -> Node:
        operands = [self.span(first)]
        while (token := self.ahead[-1]).after_space and (token.operand or token.symbol[-1] == "("):
            operands.append(self.span(self.primary()))
        return Combination(" ", tuple(operands)) if len(operands) > 1 else operands[0]

    def span(self, first: Node) -> Node:
        operands = [first]
        while self.take(":"):
            operands.append(self.primary())
        if len(operands) == 1:
            return first
        self.moving.append(Combination(":", tuple(operands)))
        return self.moving[-1]

    def primary(self) -> Node:
        token = self.ahead[-1]
        if token.operand is not None:
            self.ahead.pop()
            return self.call("ANCHORARRAY", [token.operand]) if self.take("#") else token.operand
        if self.take("("):
            inside = self.union()
            self.expect(")")
            return inside
        if self.take("{"):
            return self.array()
        if not token.symbol.endswith("("):
            raise self.surprise()
        self.ahead.pop()
        arguments: list[Node] = []
        while arguments or self.ahead[-1].symbol != ")":
            omitted = self.ahead[-1].symbol in (",", ")")
            arguments.append(Literal(None) if omitted else self.expression())
            if not self.take(","):
                break
        self.expect(")")
        return self.call(token.symbol[:-1], arguments)

    def call(self, name: str, arguments: list[Node]) -> Node:
        if name in _ABOUT_FORMULAS:
            return Opaque(f"the function {name}")
        call = Call(name, tuple(arguments))
        stretches = name in _STRETCHING_FUNCTIONS and len(arguments) == 3
        if name in _MOVING_FUNCTIONS or (stretches and not _same_shape(*arguments[::2])):
            self.moving.append(call)
        return call

    def array(self) -> Literal:
        rows = [[self.array_item()]]
        while not self.take("}"):
            if self.take(";"):
                rows.append([])
            else:
                self.expect(",")
            rows[-1].append(self.array_item())
        if any(len(row) != len(rows[0]) for row in rows):
            raise _Malformed("the rows between { and } differ in length")
        return Literal(Array(len(rows), len(rows[0]), [item for row in rows for item in row]))

    def array_item(self) -> Scalar:
        negative = self.take("-")
        item = self.ahead[-1].operand
        if not isinstance(item, Literal) or isinstance(item.value, Array):
            raise self.surprise()
        if negative and not isinstance(item.value, float):
            raise self.surprise()
        self.ahead.pop()
        return -item.value if negative and isinstance(item.value, float) else item.value


def _same_shape(first: Node, second: Node) -> bool:
    """Whether two references are sure to have the same shape, wherever the formula stands."""
    if isinstance(first, TablePart) and isinstance(second, TablePart):
        same_rows = (first.table, first.rows) == (second.table, second.rows)
        return same_rows and len(first.columns) == len(second.columns) == 1
    if isinstance(first, Range) and isinstance(second, Range):
        return _shape(first) == _shape(second)
    return isinstance(first, Named) and first == second


def _shape(node: Range) -> list[tuple[int, int]]:
    sides = ((node.top, node.bottom), (node.left, node.right))
    return [(last.number - first.number, last.relative - first.relative) for first, last in sides]
