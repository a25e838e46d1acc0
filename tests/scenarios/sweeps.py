"""The model that the sweeps vary, and what they should give."""

import pytest

from tests.workbooks import model_of, sheet_with

FURNITURE = model_of(sheet_with())


WOOD = {"Wood": range(225, 601)}


def assert_complete(sweep, wood=WOOD["Wood"]):
    assert [case.inputs[0] for case in sweep.cases] == list(wood)
    assert [case.objective for case in sweep.cases] == pytest.approx([1800 + w for w in wood])


def objectives(sweep):
    return pytest.approx([case.objective for case in sweep.cases])
