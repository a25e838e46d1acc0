"""Fills in formula values for the layouts that read values only.

The formula engine is imported only for a workbook that needs it.
"""

from collections.abc import Sequence

from clipmops.sheets.workbook import DefinedName, Sheet, Table, Uncomputed, Workbook


class WithComputedValues:
    """A workbook whose missing and stale formula values are computed, where we can."""

    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._sheets: dict[str, Sheet] = {}

    def sheet_names(self) -> Sequence[str]:
        return self._book.sheet_names()

    def active_sheet(self) -> str | None:
        return self._book.active_sheet()

    def defined_names(self) -> Sequence[DefinedName]:
        return self._book.defined_names()

    def tables(self) -> Sequence[Table]:
        return self._book.tables()

    def sheet(self, name: str) -> Sheet:
        if name not in self._sheets:
            sheet = self._book.sheet(name)
            saved = map(sheet.values.get, sheet.formulas)
            if any(sheet.stale or isinstance(value, Uncomputed) for value in saved):
                from clipmops.sheets.calculation import computed_sheet

                sheet = computed_sheet(self._book, name)
            self._sheets[name] = sheet
        return self._sheets[name]
