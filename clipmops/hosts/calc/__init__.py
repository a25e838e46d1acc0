"""A workbook that is open in LibreOffice Calc.

LibreOffice has a Python of its own, which can use UNO but lacks our libraries. So the package
`office` runs there, and `host.py` sends it requests as JSON from ours.
"""
