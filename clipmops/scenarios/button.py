"""What the Scenarios button does in any host."""

from collections.abc import Callable

from clipmops.progress_text import sweep_progress_text
from clipmops.reports.page import draw_report
from clipmops.reports.subject import Subject
from clipmops.scenarios.form import draw_form, read_form
from clipmops.scenarios.report import sweep_report, verdict
from clipmops.scenarios.run import run_sweep
from clipmops.sheets.computed import WithComputedValues
from clipmops.sheets.edits import SheetEdit
from clipmops.sheets.layouts import read_sheet_model
from clipmops.sheets.own_sheets import SCENARIOS, own_sheet
from clipmops.sheets.settings import read_settings
from clipmops.sheets.workbook import Workbook


def scenarios(book: Workbook, progress: Callable[[str], bool]) -> tuple[list[SheetEdit], str, str]:
    """Draws the scenario sheet, or runs it. Returns edits, the sheet to show and a message."""
    found = read_sheet_model(book)
    form = own_sheet(book, found.sheet, SCENARIOS)
    if form is None:
        edit = draw_form(book, found.sheet)
        return [edit], edit.sheet, "Fill in this sheet, then click Scenarios again."
    plan, subject = read_form(WithComputedValues(book).sheet(form)), Subject.of(book, found)
    options = {**found.options, **read_settings(book).options}
    sweep = run_sweep(
        subject, book, plan, options, progress=lambda *n: progress(sweep_progress_text(*n))
    )
    edit = draw_report(book, found.sheet, sweep_report(sweep, plan, subject))
    return [edit], edit.sheet, verdict(sweep).text
