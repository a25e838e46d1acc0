import math

import numpy as np
import pytest

from clipmops.formats import read_model, write_model
from clipmops_solver.errors import InputError
from clipmops_solver.model import Model
from tests.formats.compare import assert_same


def rows_between(lower, upper):
    return Model([1], np.ones((len(lower), 1)), lower, upper)


def reachable(lower, upper):
    """Whether a range within a few steps of the difference gives both limits."""
    widths = (upper - lower) + np.arange(-8, 9) * math.ulp(upper - lower) / 2
    return np.any((lower + widths == upper) | (upper - widths == lower))


def test_a_range_gives_both_limits_wherever_one_can(tmp_path):
    random = np.random.default_rng(0)
    limits = np.sort(random.normal(size=(2000, 2)) * 10.0 ** random.integers(-3, 4, (2000, 2)))
    limits = limits[[reachable(*pair) for pair in limits]]
    assert len(limits) > 1500
    model = rows_between(*limits.T)
    assert write_model(model, tmp_path / "a.mps") == ()
    assert_same(read_model(tmp_path / "a.mps"), model)


def test_a_range_that_must_be_rounded_is_reported(tmp_path):
    lower, upper = -1 - 2**-52, 1 + 2**-51
    assert not reachable(lower, upper)
    (warning,) = write_model(rows_between([lower], [upper]), tmp_path / "a.mps")
    assert "rounded" in warning


def test_crossed_row_limits_are_refused(tmp_path):
    with pytest.raises(InputError, match='above its upper one: "R1"'):
        write_model(rows_between([2], [1]), tmp_path / "a.mps")
    assert not list(tmp_path.iterdir())
