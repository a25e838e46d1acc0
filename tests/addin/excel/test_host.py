"""What only Excel does: its forms of values, its filters and its names."""

from unittest.mock import Mock

import pytest
from xlwings import mac_dict

from clipmops.hosts.excel.bridge import Bridge
from clipmops.hosts.excel.names import defined_name
from clipmops.sheets.cells import Area
from clipmops.sheets.workbook import Date, ErrorValue
from tests.workbooks import sheet_with


@pytest.fixture
def program():
    return "excel"


@pytest.mark.parametrize("mac", [False, True])
def test_values_of_every_kind(open_desk, monkeypatch, mac):
    for module in ("bridge", "values"):
        monkeypatch.setattr(f"clipmops.hosts.excel.{module}.on_mac", lambda: mac)
    sheet = sheet_with([[0, "#1", True, "=NA()", '=""', 45000, 0.1234567, "=B2"]], top=2, left=2)
    sheet["G2"].number_format, sheet["H2"].number_format = "yyyy-mm-dd", "[$$-409]#,##0.00"
    sheet["I2"].data_type = "s"
    read = open_desk(sheet).host().snapshot().sheet("Plan")
    expected = [0, "#1", True, ErrorValue("#N/A"), "", Date(45000, "2023-03-15"), 0.1234567, "=B2"]
    assert read.values == {(2, column): value for column, value in enumerate(expected, 2)}
    assert read.values[2, 4] is True
    assert (read.formulas[2, 5].text, (2, 9) in read.formulas) == ("NA()", False)


def test_our_words_for_macos_are_in_excels_dictionary():
    assert {"value2", "string_value"} <= {name for name, _ in mac_dict.properties}
    arguments = next(given for name, _, given in mac_dict.commands if name == "run_VB_macro")
    assert {"arg1", "arg2"} <= {name for name, _ in arguments}


def test_a_used_range_stretched_by_formats_is_not_read(open_desk, monkeypatch):
    monkeypatch.setattr("clipmops.hosts.excel.snapshot._MOST_CELLS_UNSEARCHED", 100)
    monkeypatch.setattr("clipmops.hosts.excel.snapshot._MOST_CELLS_READ", 99 * 26)
    desk = open_desk(sheet_with(Z99="last"))
    desk.used_range = Area(1, 1, 500, 64)
    assert desk.host().snapshot().sheet("Plan").values[99, 26] == "last"
    desk["AA99"].String = "stray"
    assert "stray entries" in desk.click("solve")


def test_rows_hidden_by_a_filter_are_not_written(open_desk):
    desk = open_desk(sheet_with())
    desk.active.Rows[2].IsVisible, desk.active.Rows[2].IsFiltered = False, True
    assert "A filter hides rows" in desk.click("solve")


def test_a_call_is_repeated_while_excel_is_busy():
    busy, book = Exception(-2147352567, "Exception occurred.", (0, -2146777998)), Mock()
    book.name = "plan.xlsx"
    book.app.macro().side_effect = [busy, "=Plan\x1f", OSError("gone"), "!Subscript out of range"]
    bridge = Bridge(book, "ClipMOPS.xlam")
    assert bridge("ActiveSheet") == ["Plan"]
    with pytest.raises(OSError, match="gone"):
        bridge("ActiveSheet")
    with pytest.raises(RuntimeError, match="Subscript"):
        bridge("ActiveSheet")


@pytest.mark.parametrize(
    ("given", "stored"),
    [
        ("=Plan!$B$2:$C$9", "Plan!$B$2:$C$9"),
        ("=Plan!C5+$C6+D$5", "Plan!A1+$C2+B$5"),
        ("=Plan!B4", "Plan!XFD1048576"),
        ("=SUM(D:E,6:$7)", "SUM(B:C,2:$7)"),
        ("=LOG10('Q1 C5'!C5)&\"C5\"&T[C5]&1E5&Q1!C5", "LOG10('Q1 C5'!A1)&\"C5\"&T[C5]&1E5&Q1!A1"),
    ],
)
def test_relative_names_count_from_a1(given, stored):
    assert defined_name("'Bob''s!'!x", given, active=(5, 3)) == ("x", "Bob's!", stored)
