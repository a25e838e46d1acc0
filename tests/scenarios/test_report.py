import clipmops
from clipmops.reports.subject import Subject
from clipmops.scenarios.plan import grid_plan
from clipmops.scenarios.report import sweep_report
from tests.scenarios.sweeps import FURNITURE


def parts(vary):
    return sweep_report(clipmops.sweep(FURNITURE, vary), grid_plan(vary), Subject(FURNITURE)).parts


def test_an_input_is_shown_however_small():
    table = parts({"cost:Chairs": [1e-12, 50]})[1]
    assert [row[1] for row in table.rows] == [1e-12, 50]


def test_an_input_that_changes_nothing_is_remarked_on():
    assert "same answer" in parts({"upper:Tables": [50, 60]})[1].text
