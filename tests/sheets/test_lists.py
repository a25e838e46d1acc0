import pytest

from clipmops import InputError
from tests.workbooks import _, assert_identical, filled, model_of, sheet_with, solved, values

LISTS = [
    ["Variable", "Max", "Upper"],
    ["Chairs", 45],
    ["Tables", 80, 50],
    [],
    ["What we have"],
    ["Constraint", "Type", "RHS"],
    ["Wood", "<=", 400],
    ["Labour", "<=", 450],
    [],
    ["Variable", "Constraint", "Coefficient"],
    ["Chairs", "Wood", 5],
    ["Tables", "Wood", 20],
    [],
    ["Tables", "Labour", 15],
    ["Chairs", "Labour", "10"],
]


def test_lists_give_the_same_model_as_the_tableau():
    assert_identical(model_of(sheet_with(LISTS)), model_of(sheet_with(A1=_)))


def test_a_name_alone_is_a_variable_if_a_coefficient_uses_it():
    model = model_of(sheet_with(LISTS, B2=None))
    assert (model.column_names, model.cost.tolist()) == (("Chairs", "Tables"), [0, 80])


def test_a_misspelt_heading_is_pointed_out():
    assert "Plan!C1" in model_of(sheet_with(LISTS, C1="Uper")).warnings[0]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"A11": "Chair"}, 'A11 names "Chair", .* Did you mean "Chairs"'),
        ({"B14": "Wood"}, "C14 repeats the constraint and variable of row 12"),
        ({"B11": None}, "B11 is empty"),
        ({"B11": None, "C11": None}, "B11 is empty"),
        ({"A2": None}, "A2 is empty"),
        ({"C12": "many"}, "C12 holds the text"),
        ({"B7": None}, "B7 is empty where a row type"),
        ({"B1": "Cost"}, "There is no table of variables"),
    ],
)
def test_faults_are_named_by_address(cells, message):
    with pytest.raises(InputError, match=message):
        model_of(sheet_with(LISTS, **cells))


def test_results_stand_beside_their_tables_and_are_replaced():
    sheet = solved(sheet_with(LISTS))
    assert values(sheet, "E1:G1") == ["Activity", "Reduced cost", "Status"]
    assert values(sheet, "E2:E3") == pytest.approx([24, 14])
    assert values(sheet, "G7:G8") == pytest.approx([1, 4])
    assert values(sheet, "J1:K1") == ["ClipMOPS result", "Optimal solution found"]
    assert filled(solved(sheet)).keys() == filled(sheet).keys()


@pytest.mark.parametrize(
    "cells", [{"H1": "Lower", "H2": 3}, {"E1": "Type", "E2": "int"}, {"E6": "LHS", "E7": 1}]
)
def test_a_heading_that_stands_apart_is_pointed_out(cells):
    (warning,) = model_of(sheet_with(LISTS, **cells)).warnings
    assert warning.startswith(f"Plan!{next(iter(cells))} heads a column that is left out")


def test_an_accent_matches_however_it_is_stored():
    model = model_of(sheet_with(LISTS, A2="Stu\u0308hle", A11="Stühle", A15="Stu\u0308hle"))
    assert model.matrix.toarray().tolist() == [[5, 20], [10, 15]]
