"""Cells to a model, and a result to cells. Knows no host.

A host offers a `workbook.Workbook` to read from, and carries out the `edits.SheetEdit`s that it
gets back. `layouts.read_sheet_model` is the way in.
"""
