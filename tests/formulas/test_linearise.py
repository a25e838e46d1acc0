import math

import pytest

from clipmops.formulas import linearise as module
from clipmops.formulas.linearise import Row, linearise
from clipmops_solver.errors import InputError
from tests.formulas.books import area, cell, evaluator

AT_MOST, AT_LEAST, EQUAL = (-math.inf, 0), (0, math.inf), (0, 0)


def linearised(formula, limits):
    value = evaluator({"C1": formula}, "A1:A2").value(cell("C1"))
    return linearise(Row(0.0, *AT_MOST, cell("D1")), [Row(value, *limits, cell("C1"))])


@pytest.mark.parametrize(
    ("formula", "exact_for"),
    [
        ("=MAX(A1,A2,3)", AT_MOST),
        ("=MIN(A1:A2)", AT_LEAST),
        ("=5-ABS(A1-A2)", AT_LEAST),
        ("=-2*MIN(A1,-ABS(A2))", AT_MOST),
        ("=SUMPRODUCT(ABS(A1:A2-1))", AT_MOST),
        ("=MAX(A1,MIN(A2,1))", None),
        ("=ABS(ABS(A1)-1)", None),
        ("=MAX(A1,0)-MAX(A2,0)", None),
    ],
)
@pytest.mark.parametrize("limits", [AT_MOST, AT_LEAST, EQUAL])
def test_extremum_is_accepted_only_in_its_convex_direction(formula, exact_for, limits):
    if limits == exact_for:
        assert linearised(formula, limits).helpers
    else:
        with pytest.raises(InputError, match=r"Plan!C1 applies (MAX|MIN|ABS) to decision cells"):
            linearised(formula, limits)


def test_rows_that_define_an_absolute_value():
    result = linearised("=ABS(2*A1-6)", AT_MOST)
    found = [(list(row.terms.values()), row.lower, row.upper) for row in result.rows]
    assert found == [([1], -math.inf, 0), ([2, -1], -math.inf, 6), ([-2, -1], -math.inf, -6)]


def test_extremum_that_cancels_adds_nothing():
    assert linearised("=LET(m,MAX(A1,A2),m-m+A1)", EQUAL).helpers == []


def test_limited_running_total_stays_sparse_and_exact(monkeypatch):
    monkeypatch.setattr(module, "_COPY_FREELY", 0)
    book = evaluator({"B1": "=A1", "B2:B900": "=B1+A2+1"}, "A1:A900")
    rows = [Row(book.value(place), *AT_MOST, place) for place in area("B1:B900").cells()]
    result = linearise(rows[0], rows)
    assert sum(len(row.terms) for row in result.rows) < 20 * 900
    subtotals = {}

    def activity(terms):  # with every decision cell at 1
        return sum(weight * subtotals.get(variable, 1) for variable, weight in terms.items())

    for helper, row in zip(result.helpers, result.rows[900:], strict=True):
        subtotals[helper] = activity(row.terms) + 1
    found = [activity(row.terms) - row.upper for row in result.rows[:900]]
    assert found == [2 * row - 1 for row in range(1, 901)]
