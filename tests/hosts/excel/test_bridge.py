from unittest.mock import Mock

import pytest
from xlwings import mac_dict

from clipmops.hosts.excel.bridge import Bridge


def test_our_words_for_macos_are_in_excels_dictionary():
    assert {"value2", "string_value"} <= {name for name, _ in mac_dict.properties}
    arguments = next(given for name, _, given in mac_dict.commands if name == "run_VB_macro")
    assert {"arg1", "arg2"} <= {name for name, _ in arguments}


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
