import pytest

from clipmops import InputError
from clipmops.hosts.xlsx.file import XlsxFile
from clipmops.sheets.settings import SHEET_NAME, draw_settings, read_settings
from clipmops_solver.options import OPTIONS
from tests.workbooks import filled, opened, reloaded, sheet_with


def settings(*rows):
    sheet = sheet_with([["Option", "Value"], *rows])
    sheet.title = SHEET_NAME
    return opened(sheet)


def test_a_new_sheet_lists_every_option_and_sets_none():
    book = XlsxFile.of([draw_settings()])
    sheet = reloaded(book)
    assert {*OPTIONS, *(option.help for option in OPTIONS.values())} <= {*filled(sheet).values()}
    assert sheet.data_validations.dataValidation[0].formula1 == '"auto,primal,dual,ipm"'
    assert read_settings(book) == ({}, [])


def test_values_as_people_enter_them():
    rows = [["Gap", "0,5 %"], ["time limit", 30], ["relax", True], ["presolve", 0], ["threads"]]
    expected = {"gap": 0.005, "time_limit": 30, "relax": True, "presolve": False, "engine": "dual"}
    assert read_settings(settings(*rows, ["engine", " Dual"])) == (expected, [])


def test_an_option_of_a_later_release_is_passed_over():
    options, warnings = read_settings(settings(["telepathy", "yes"], ["gap", 0]))
    assert options == {"gap": 0}
    assert "A2 is ignored" in warnings[0]


def test_a_wrong_value_is_named_by_address():
    with pytest.raises(InputError, match=r"'ClipMOPS settings'!B2 holds 7 .* from 0 to 1"):
        read_settings(settings(["gap", 7]))


def test_an_older_sheet_gains_the_missing_options_and_keeps_its_values():
    book = settings(["gap", 0.5])
    book.apply([draw_settings(book)])
    assert sorted(cell.value for cell in reloaded(book)["A"][1:]) == sorted(OPTIONS)
    assert read_settings(book).options == {"gap": 0.5}
    assert not draw_settings(book).blocks


def test_a_users_sheet_of_the_same_name_is_left_alone():
    sheet = sheet_with()
    sheet.title = SHEET_NAME
    book = opened(sheet)
    book.apply([draw_settings(book)])
    assert book.sheet_names() == [SHEET_NAME, "ClipMOPS settings (2)"]
    assert filled(reloaded(book)) == filled(sheet)
