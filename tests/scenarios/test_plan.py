import clipmops
from clipmops.scenarios.plan import stepped
from tests.scenarios.sweeps import FURNITURE, objectives


def test_a_grid_and_a_table_of_cases():
    found = clipmops.sweep(FURNITURE, {"Wood": [300, 400], "cost:Chairs": [45, 50]})
    assert [case.inputs for case in found.cases] == [(300, 45), (400, 45), (300, 50), (400, 50)]
    assert objectives(found) == [2100, 2200, 2280, 2320]
    cases = {"Base": {}, "Few": {"upper:Tables": 0}, "More": {"rhs:Wood": 500}}
    assert objectives(clipmops.sweep(FURNITURE, cases=cases)) == [2200, 2025, 2300]


def test_ranges_are_decimal_and_run_either_way():
    assert stepped(0.1, 0.4, 0.1) == [0.1, 0.2, 0.3, 0.4]
    assert stepped(10, 0, 4) == stepped(10, 0, -4) == [10, 6, 2]
