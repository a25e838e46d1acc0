"""Small seeded models that are degenerate, free, ranged, infeasible and unbounded by turns."""

import numpy as np

from clipmops_solver.model import Model


def _limits_around(random, centre, spread):
    """Lower and upper limits of every kind that hold at `centre`, often with equality."""
    size = len(centre)
    lower = centre - random.integers(0, spread, size) * (random.random(size) < 0.7)
    upper = centre + random.integers(0, spread, size) * (random.random(size) < 0.7)
    kind = random.choice(4, size, p=random.dirichlet([3, 2, 2, 0.5]))
    return np.where(kind & 2, -np.inf, lower), np.where(kind & 1, np.inf, upper)


def random_lp(seed, size=12):
    random = np.random.default_rng(seed)
    rows, columns = random.integers(1, size + 1, 2)
    density = random.uniform(min(0.15, 2 / size), min(0.8, 8 / size))
    matrix = random.integers(-4, 5, (rows, columns)) * (random.random((rows, columns)) < density)
    if rows > 2 and random.random() < 0.3:
        matrix[-1] = matrix[0] * random.integers(-2, 3) + matrix[1] * random.integers(0, 2)
    if columns > 1 and random.random() < 0.3:
        matrix[:, -1] = matrix[:, 0] * random.integers(-2, 3)
    point = random.integers(-3, 6, columns)
    activity = matrix @ point
    if random.random() < 0.25:
        activity = activity + random.integers(-6, 7, rows)
    row_lower, row_upper = _limits_around(random, activity, 8)
    lower, upper = _limits_around(random, point, 6)
    cost = random.integers(-5, 6, columns) * (random.random(columns) < 0.8)
    return Model(
        cost,
        matrix,
        row_lower,
        row_upper,
        lower=lower,
        upper=upper,
        maximize=random.random() < 0.5,
        constant=random.integers(-3, 4),
    )


def random_mip(seed, size=12):
    """Mostly binaries, some boxed integers and some continuous columns."""
    random = np.random.default_rng(seed)
    rows, columns = random.integers(1, size + 1), random.integers(2, 3 * size // 2 + 1)
    kind = random.choice(3, columns, p=random.dirichlet([4, 1, 1.5]))
    lower = np.where(kind == 0, 0, random.integers(-3, 2, columns)).astype(float)
    upper = np.where(kind == 0, 1, lower + random.integers(1, 12, columns))
    point = random.integers(lower, upper + 1)
    largest = random.choice([1, 4, 30], (rows, 1))
    signs = np.where(random.random((rows, columns)) < random.choice([0, 0.5], (rows, 1)), -1, 1)
    matrix = signs * random.integers(1, largest + 1, (rows, columns))
    matrix *= random.random((rows, columns)) < random.uniform(2, 7, (rows, 1)) / columns
    activity = matrix @ point + (random.random(rows) < 0.03) * 0.5
    row_lower, row_upper = _limits_around(random, activity, 5)
    upper[(kind == 2) & (random.random(columns) < 0.2)] = np.inf
    cost = random.integers(-20, 21, columns) / random.choice([1, 1, 7])
    return Model(
        cost,
        matrix,
        row_lower,
        row_upper,
        lower=lower,
        upper=upper,
        integer=kind < 2,
        maximize=random.random() < 0.5,
    )
