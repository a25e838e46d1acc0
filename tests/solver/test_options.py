from pathlib import Path

import pytest

from clipmops import InputError
from clipmops_solver.options import OPTIONS, Options

MANUAL = Path(__file__).parents[2] / "docs" / "options.md"


def test_text_from_flags_and_cells_is_converted():
    options = Options.of(
        {"engine": " Dual", "presolve": "off", "threads": 2.0, "gap": "1e-2", "time_limit": "none"}
    )
    assert options == Options(engine="dual", presolve=False, threads=2, gap=0.01)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"time_limt": 1}, "Did you mean time_limit"),
        ({"engine": "fast"}, "one of auto, primal, dual, ipm"),
        ({"gap": "nan"}, "a number from 0 to 1"),
        ({"threads": 1.5}, "a whole number"),
        ({"threads": True}, "a whole number"),
        ({"time_limit": -1}, "at least 0"),
        ({"relax": "perhaps"}, "true or false"),
    ],
)
def test_a_wrong_option_is_explained(given, message):
    with pytest.raises(InputError, match=message):
        Options.of(given)


def test_the_manual_has_a_row_for_each_option():
    """If this fails, its message is the table to paste."""
    rows = [
        f"| `{option.name}` | {str(option.default).lower()} | {option.allowed} | {option.help} |"
        for option in OPTIONS.values()
    ]
    listed = [line for line in MANUAL.read_text().splitlines() if line.startswith("| `")]
    assert listed == rows, "\n".join(rows)
