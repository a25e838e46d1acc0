"""Writes what a command is to read, and reads what it has written."""

import openpyxl

import clipmops
from tests.workbooks import filled, model_of, sheet_with


def written(name, **cells):
    clipmops.write(model_of(sheet_with(**cells)), name)


def cells(path):
    return filled(openpyxl.load_workbook(path).active)
