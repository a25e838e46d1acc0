"""Models for the MOPS interfaces: one small enough to work by hand, and some that take work."""

import numpy as np

from clipmops.formats import write_model
from clipmops.mops import Dll
from clipmops_solver.model import Model

# The linear optimum is 21 at (3, 1.5) with duals (0.75, 0.5, 0). The integer one is 20 at (4, 0).
SMALL = Model(
    [5, 4],
    [[6, 4], [1, 2], [1, -1]],
    [-np.inf, -np.inf, -2],
    [24, 6, 10],
    integer=True,
    maximize=True,
    name="SMALL",
    column_names=("x", "y"),
    row_names=("wood", "hours", "mix"),
)


def dense_lp(size=40):
    random = np.random.default_rng(1)
    matrix = random.uniform(-1, 4, (size, 2 * size)) * (random.random((size, 2 * size)) < 0.4)
    matrix *= 10 ** random.uniform(-1, 1, (size, 1))
    centre = matrix @ random.uniform(0, 2, 2 * size)
    lower = np.where(random.random(size) < 0.3, centre, centre - 1)
    upper = np.where(lower == centre, centre, centre + 1)
    return Model(random.uniform(-3, 3, 2 * size), matrix, lower, upper, upper=5)


def knapsacks(columns=24, rows=4):
    random = np.random.default_rng(2)
    weights = random.integers(10, 100, (rows, columns))
    values = weights.mean(axis=0) + random.uniform(0, 10, columns)
    return Model(-values, weights, row_upper=weights.sum(axis=1) // 2, upper=1, integer=True)


def loaded(model, parameters=""):
    """A Dll that holds the model, and writes no reports."""
    write_model(model, "model.mps")
    dll = Dll()
    assert dll.SetParameter(f"xoutlv=0 xoutsl=0 xfrbas=-1 {parameters}") == 0
    assert dll.ReadMpsFile("model.mps") == 0
    return dll


def error_number(dll):
    return int(dll.GetParameter("xertyp").value)
