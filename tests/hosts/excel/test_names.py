import pytest

from clipmops.hosts.excel.names import defined_name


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
