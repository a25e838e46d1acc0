"""Where cells live. A host offers a `sheets.workbook.Workbook` and applies `sheets.edits`."""
