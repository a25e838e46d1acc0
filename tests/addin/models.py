import numpy as np

import clipmops


def market_split(rows=5, binaries=40):
    """Has solutions at once, but takes hours to prove the best: the least miss of equal shares."""
    weights = np.random.default_rng(1).integers(0, 100, (rows, binaries))
    halves = weights.sum(axis=1) // 2
    return clipmops.Model(
        [0] * binaries + [1] * rows,
        np.hstack([weights, np.eye(rows)]),
        halves,
        halves,
        upper=[1] * binaries + [np.inf] * rows,
        integer=[True] * binaries + [False] * rows,
        constant=1,
    )
