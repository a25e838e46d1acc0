"""Chooses the layout for a model that is put on a new sheet."""

from clipmops.sheets.drawing.lists import draw_lists
from clipmops.sheets.drawing.tableau import draw_tableau
from clipmops.sheets.edits import SheetEdit
from clipmops_solver.errors import InputError
from clipmops_solver.model import Model

DRAWERS = {"tableau": draw_tableau, "lists": draw_lists}

# About three screens across. Tall tableaus are mostly blank cells, which lists leave out.
_MOST_TABLEAU_COLUMNS, _MOST_TABLEAU_ROWS = 50, 1000


def draw_model(
    model: Model, sheet: str = "Model", *, layout: str | None = None, note: str | None = None
) -> SheetEdit:
    """`layout` is a key of DRAWERS. `note` stands under the title, in place of the model's size."""
    if layout not in (None, *DRAWERS):
        raise InputError(f'The layout must be {" or ".join(DRAWERS)}, not "{layout}".')
    fits = model.num_columns <= _MOST_TABLEAU_COLUMNS and model.num_rows <= _MOST_TABLEAU_ROWS
    draw = DRAWERS[layout or ("tableau" if fits else "lists")]
    return draw(model, sheet, note or size_in_words(model))


def size_in_words(model: Model) -> str:
    integers = int(model.integer.sum())
    variables = counted(model.num_columns, "variable")
    variables += f" ({integers:,} integer)" if integers else ""
    constraints = counted(model.num_rows, "constraint")
    return f"{variables}, {constraints}, {counted(model.matrix.nnz, 'coefficient')}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
