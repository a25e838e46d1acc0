import pytest

import clipmops
from tests.workbooks import FURNITURE, assert_identical, model_of, sheet_with


def written(tmp_path, delimiter, encoding="utf-8", wood="5"):
    lines = (delimiter.join("" if x is None else str(x) for x in row) for row in FURNITURE)
    text = "Plan, for May; draft\r\n" + "\r\n".join(lines)
    path = tmp_path / "plan.CSV"
    path.write_bytes(text.replace(f"Wood{delimiter}5", f"Wood{delimiter}{wood}").encode(encoding))
    return path


@pytest.mark.parametrize(
    "form", [(",",), (";", "utf-8-sig", "5,0"), ("\t", "utf-16"), (",", "ascii", '"5,00"')]
)
def test_a_tableau_saved_as_csv(tmp_path, form):
    assert_identical(clipmops.read(written(tmp_path, *form)), model_of(sheet_with()))


def test_a_point_is_ambiguous_only_where_commas_may_be_decimal(tmp_path):
    assert clipmops.read(written(tmp_path, ",", wood="1.250")).matrix.data[0] == 1.25
    with pytest.raises(clipmops.InputError, match=r"plan.CSV: B4 .* could be 1.25 or 1250"):
        clipmops.read(written(tmp_path, ";", wood="1.250"))
