"""A workbook that is open in Excel.

Cells, sheets and the application go through xlwings. What xlwings lacks goes through Bridge.bas,
since Excel's objects are the same in VBA on Windows and macOS, but not from outside.
"""
