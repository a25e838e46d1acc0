"""Reads the sections of an LP file into lists of rows, terms and bounds."""

import math
from collections.abc import Callable

from clipmops.formats.entries import EntryList
from clipmops.formats.lp.sums import Sums
from clipmops.formats.lp.tokens import Tokens
from clipmops.formats.messages import quoted, unsupported
from clipmops_solver.errors import InputError
from clipmops_solver.model import INFINITE_LIMIT

OBJECTIVE = -1
_COMPARISON = "<=, >= or ="


class Parser:
    """After `parse`, the limits are entries whose targets are rows or columns, in file order."""

    def __init__(self, text: bytes) -> None:
        self.tokens = Tokens(text)
        self.sums = Sums(self.tokens)
        self.maximize = False
        self.objective_name = "Objective"
        self.constant = 0.0
        self.row_names: list[str | None] = []
        self.row_limits = EntryList(), EntryList()
        self.bounds = EntryList(), EntryList()
        self.integers: list[int] = []
        self.binaries: list[int] = []

    def parse(self) -> None:
        """Stops at the heading End."""
        tokens = self.tokens
        self.read_objective()
        statements: dict[str, Callable[[], None]] = {
            "constraints": self.read_constraint,
            "bounds": self.read_bound,
            "integers": lambda: self.integers.append(self.sums.variable()),
            "binaries": lambda: self.binaries.append(self.sums.variable()),
        }
        while (section := self.heading()) != "end":
            word, line = tokens.word(), tokens.line
            if section in ("minimize", "maximize"):
                raise tokens.fault("This is a second objective. Keep one.")
            tokens.advance()
            while not (tokens.at_heading() or tokens.at_end()):
                if section not in statements:
                    raise unsupported(section.replace("_", " "), f"section {quoted(word)}", line)
                statements[section]()

    def heading(self) -> str:
        tokens = self.tokens
        if not tokens.at_heading():
            raise tokens.unexpected("End" if tokens.at_end() else "a sign or Subject To")
        if self.sums.is_variable():
            raise tokens.fault(
                f"{quoted(tokens.word())} is both a variable and a heading. Rename the variable."
            )
        return tokens.section

    def read_objective(self) -> None:
        tokens = self.tokens
        if not tokens.at_heading() or tokens.section not in ("minimize", "maximize"):
            raise tokens.unexpected("Minimize or Maximize, which begins a CPLEX LP file,")
        self.maximize = tokens.section == "maximize"
        tokens.advance()
        if tokens.word().lower() == "multi":
            self.refuse_several_objectives()
        self.objective_name = self.label() or self.objective_name
        self.constant = self.finite_sum(OBJECTIVE)

    def refuse_several_objectives(self) -> None:
        keyword = b"multi-objectives"
        start = self.tokens.start
        if self.tokens.text[start : start + len(keyword)].lower() == keyword:
            raise unsupported("several objectives", keyword.decode(), self.tokens.line)

    def read_constraint(self) -> None:
        """Reads `sum <= number`, `number <= sum` or `number <= sum <= number`."""
        tokens, entries = self.tokens, self.sums.entries
        row, line = len(self.row_names), tokens.line
        self.row_names.append(self.label())
        terms = entries.count
        left = self.sums.read(row)
        sense = self.sense(f"a sign or {_COMPARISON}")
        if entries.count > terms or not self.sum_follows():
            self.check_constant(left, line)
            _limit(self.row_limits, row, sense, self.sums.signed_number() - left, line)
        else:
            middle = self.finite_sum(row)
            _limit(self.row_limits, row, -sense, left - middle, line)
            if tokens.at_sense():
                self.second_sense(sense)
                _limit(self.row_limits, row, sense, self.sums.signed_number() - middle, line)
        if not (tokens.begins_line or tokens.at_label() or tokens.at_end()):
            raise tokens.fault(
                f"{quoted(tokens.word())} follows the end of a constraint. Put all variables on "
                "one side, one number on the other, and the next constraint on a new line."
            )

    def sum_follows(self) -> bool:
        """Whether there is more than one number up to the end of the line."""
        ahead = self.tokens.copy()
        while ahead.word() in ("+", "-"):
            ahead.advance()
        if ahead.at_name():
            return True
        ahead.advance()
        return not (ahead.begins_line or ahead.at_label() or ahead.at_end())

    def read_bound(self) -> None:
        """Reads `x free`, `x <= number`, `number <= x` or `number <= x <= number`."""
        tokens, sums = self.tokens, self.sums
        line = tokens.line
        if not tokens.at_name():
            number, sense = sums.signed_number(), self.sense(_COMPARISON)
            column = sums.variable()
            _limit(self.bounds, column, -sense, number, line)
            if tokens.at_sense():
                self.second_sense(sense)
                _limit(self.bounds, column, sense, sums.signed_number(), line)
        else:
            column = sums.variable()
            if tokens.at_name() and tokens.word().lower() == "free":
                tokens.advance()
                _limit(self.bounds, column, 1, -math.inf, line)
                _limit(self.bounds, column, -1, math.inf, line)
            else:
                sense = self.sense(f"free, {_COMPARISON}")
                _limit(self.bounds, column, sense, sums.signed_number(), line)
        if not (tokens.begins_line or tokens.at_end()):
            raise tokens.unexpected("the end of the bound's line")

    def label(self) -> str | None:
        if not self.tokens.at_label():
            return None
        name = self.tokens.word()[:-1].rstrip()
        self.tokens.advance()
        return name

    def sense(self, expected: str) -> float:
        if not self.tokens.at_sense():
            raise self.tokens.unexpected(expected)
        sense = self.tokens.value
        self.tokens.advance()
        return sense

    def second_sense(self, first: float) -> None:
        if first == 0 or self.tokens.value != first:
            raise self.tokens.fault("Two comparisons in a row must both be <=, or both be >=.")
        self.tokens.advance()

    def finite_sum(self, row: int) -> float:
        line = self.tokens.line
        constant = self.sums.read(row)
        self.check_constant(constant, line)
        return constant

    def check_constant(self, constant: float, line: int) -> None:
        if not abs(constant) < INFINITE_LIMIT:
            raise InputError("The constant of this sum must lie within ±1e20.", line=line)


def _limit(
    limits: tuple[EntryList, EntryList], target: int, sense: float, value: float, line: int
) -> None:
    """Records `target <= value`, `= value` or `>= value` among the lower and upper limits."""
    if sense >= 0:
        limits[0].add(0, target, value, line)
    if sense <= 0:
        limits[1].add(0, target, value, line)
