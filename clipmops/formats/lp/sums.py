"""Reads the sums of an LP file, such as `3 x - y + 2`, and numbers the variables in them."""

import cython

if not cython.compiled:
    from clipmops.formats.entries import EntryList
    from clipmops.formats.lp.tokens import Tokens
    from clipmops.formats.name_table import NameTable


class Sums:
    """Each term becomes an entry whose owner is the row and whose target is the column."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.columns = NameTable(tokens.text)
        self.entries = EntryList()

    def read(self, row: int) -> float:
        """Reads a sum, which may be empty, and returns its constant."""
        tokens = self.tokens
        constant = 0.0
        more = tokens.at_sign() or tokens.at_number() or tokens.at_name()
        while more:
            factor = self.signs()
            line = tokens.line
            if tokens.at_number():
                factor *= tokens.value
                tokens.advance()
                is_term = self.skip_times() or tokens.at_name()
            else:
                is_term = True
            if is_term:
                self.entries.add(row, self.variable(), factor, line)
            else:
                constant += factor
            more = tokens.at_sign()
        return constant

    def signed_number(self) -> float:
        number = self.signs()
        if not self.tokens.at_number():
            raise self.tokens.unexpected("a number")
        number *= self.tokens.value
        self.tokens.advance()
        return number

    def variable(self) -> int:
        if not self.tokens.at_name():
            raise self.tokens.unexpected("a variable")
        column = self.columns.add(self.tokens.start, self.tokens.end)
        self.tokens.advance()
        return column

    def is_variable(self) -> bool:
        """Whether the current token spells a variable that has already occurred."""
        return self.columns.find(self.tokens.start, self.tokens.end) >= 0

    def signs(self) -> float:
        sign = 1.0
        while self.tokens.at_sign():
            sign *= self.tokens.value
            self.tokens.advance()
        return sign

    def skip_times(self) -> bool:
        if self.tokens.byte(self.tokens.start) != ord("*"):
            return False
        self.tokens.advance()
        return True
