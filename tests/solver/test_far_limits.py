import numpy as np
import pytest

from clipmops import Model, solve

BIG = 1e11


@pytest.mark.parametrize("engine", ["dual", "primal", "ipm"])
@pytest.mark.parametrize(
    "model",
    [
        Model([1, -1], [[1, -1]], 0.1, lower=-BIG, upper=BIG),
        Model([1, -1], [[1, -1], [1, 0]], [0.1, -BIG], [np.inf, BIG], lower=-np.inf, upper=BIG),
    ],
)
def test_a_huge_limit_that_costs_nothing_does_not_blur_the_optimum(model, engine):
    result = solve(model, engine=engine, presolve=False)
    assert result.objective == pytest.approx(0.1, rel=1e-12)
    assert np.abs(result.x).max() < 1


def test_a_huge_limit_that_binds_is_kept():
    result = solve(Model([-1, 0], [[1, -1]], row_upper=0, upper=BIG))
    assert result.x.tolist() == [BIG, BIG]
