"""The one exception that means "the input is wrong", as opposed to "the program is wrong"."""


class InputError(ValueError):
    """Bad input. `str(error)` is a complete message that begins with where the fault is.

    `problem` says what is wrong and what to do. When the fault is in a cell it continues the
    address: `Plan!D7` + `holds the text "n/a" where a coefficient is expected.`
    """

    def __init__(
        self,
        problem: str,
        *,
        file: str | None = None,
        line: int | None = None,
        sheet: str | None = None,
        cell: str | None = None,
    ) -> None:
        super().__init__(problem)
        self.problem = problem
        self.file = file
        self.line = line
        self.sheet = sheet
        self.cell = cell

    def __str__(self) -> str:
        places = [self.file] if self.file else []
        if self.line is not None:
            places.append(f"line {self.line}")
        problem = self.problem
        if self.cell:
            problem = f"{self._sheet_prefix()}{self.cell} {problem}"
        elif self.sheet:
            places.append(f'sheet "{self.sheet}"')
        return f"{', '.join(places)}: {problem}" if places else problem

    def _sheet_prefix(self) -> str:
        if not self.sheet:
            return ""
        if self.sheet.isidentifier():
            return f"{self.sheet}!"
        return "'{}'!".format(self.sheet.replace("'", "''"))
