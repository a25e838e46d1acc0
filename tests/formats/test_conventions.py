"""Files that other readers have got wrong, checked by the optimum that they must give."""

import csv

import pytest

import clipmops

ONE_ROW = """\
{top}
ROWS
 N  gain
 {kind}  limit
COLUMNS
{columns}
RHS
    B         limit     {side}
{rest}
ENDATA
"""
COLUMN = "    units     gain      {cost:<12}   limit     1"


def mps(kind, side, cost, top="NAME", rest="", integer=False):
    columns = COLUMN.format(cost=cost)
    if integer:
        columns = f" in 'MARKER' 'INTORG'\n{columns}\n out 'MARKER' 'INTEND'"
    return ONE_ROW.format(top=top, kind=kind, columns=columns, side=side, rest=rest)


def optimum_of(model):
    """The cases turn on bounds and limits, and their relaxations have whole optima."""
    return clipmops.solve(model, relax=True).objective


CASES = {
    "sense on the heading's line": (mps("L", 9, 2, top="NAME\nOBJSENSE MAX"), 18),
    "sense in a comment": (mps("L", 9, 2, top="*SENSE:Maximize\nNAME"), 18),
    "a section beats the comment": (mps("L", 9, 2, top="*SENSE:Maximize\nOBJSENSE MIN"), 0),
    "constant when maximising": (mps("L", 9, 2, top="OBJSENSE\n MAX", rest=" B gain -5"), 23),
    "marked column without bounds": (mps("L", 9, -2, integer=True), -2),
    "marked column with a bound": (mps("L", 9, -2, integer=True, rest="BOUNDS\n PL units"), -18),
    "negative upper bound": (mps("G", -8, 2, rest="BOUNDS\n UP units -1"), -16),
    "blanks in names": (mps("G", 4, 2).replace("units", "un ts").replace("limit", "li it"), 8),
    "equation with a negative range": (mps("E", 9, 1, rest="RANGES\n limit -4"), 5),
    "equation with a positive range": (mps("E", 9, -1, rest="RANGES\n limit 4"), -13),
    "<= with a negative range": (mps("L", 9, 1, rest="RANGES\n limit -4"), 5),
    ">= with a negative range": (mps("G", 9, -1, rest="RANGES\n limit -4"), -13),
}


@pytest.mark.parametrize("case", CASES)
def test_mps(read, case):
    text, optimum = CASES[case]
    assert optimum_of(read(text)) == pytest.approx(optimum)


def test_a_constant_on_the_left_of_an_lp_constraint(read):
    model = read("min\n 2 units\nst\n units - 4 >= 3\nend", ".lp")
    assert optimum_of(model) == pytest.approx(14)


def test_the_mps_cases_of_the_corpus(corpus):
    with open(corpus / "cases" / "expected.tsv", newline="") as table:
        cases = [row for row in csv.DictReader(table, delimiter="\t") if ".mps" in row["file"]]
    assert cases
    for case in cases:
        found = optimum_of(clipmops.read(corpus / "cases" / case["file"]))
        assert found == pytest.approx(float(case["objective"])), case["file"]
