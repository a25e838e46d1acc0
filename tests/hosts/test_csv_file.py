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


TYPED = "Plan,Chairs,Tables,Type,RHS\nMax,45,80\nWood,5,20,<=,400\n"
LISTS = "Variable,Max\nx,1\nConstraint,Type,RHS\nc,<=,4\nConstraint,Variable,Coefficient\nc,x,2\n"


def read(tmp_path, text):
    (tmp_path / "plan.csv").write_text(text)
    return clipmops.read(tmp_path / "plan.csv")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TYPED + "Labour,10,15,<=,1,450\n", "F4 stands beyond the last heading"),
        (LISTS.replace("x,2", "x,2,5"), "D6 stands beyond"),
        (LISTS.replace("x,1", "x,1,5"), "C2 stands beyond"),
        (TYPED + '"Labour,10,15,<=,450', "line 4: .* missing quote"),
        (TYPED + '"Labour,10,15,<=,450\n"Glue",1,1,<=,3\n', "line 4: .* missing quote"),
    ],
)
def test_a_stray_comma_or_quote_is_refused(tmp_path, text, message):
    with pytest.raises(clipmops.InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    "row", ['"La\nbour",10,15,=,450', '"Big" saw,10,15,=,450,hours', 'a,10,15,"=""=""",450,,7']
)
def test_quotes_and_notes_that_do_no_harm(tmp_path, row):
    model = read(tmp_path, TYPED + row)
    assert (model.row_upper.tolist(), model.warnings) == ([400, 450], ())
