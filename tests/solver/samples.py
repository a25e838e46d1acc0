"""Models with a known character, for tests of limits and of the search."""

import numpy as np

from clipmops import Model


def dense_lp(size=40, seed=0):
    random = np.random.default_rng(seed)
    matrix = random.random((size, 2 * size))
    return Model(random.random(2 * size), matrix, row_upper=size, upper=5, maximize=True)


def knapsacks(columns=40, rows=5, seed=0):
    """Needs cuts, heuristics and hundreds of nodes or more."""
    random = np.random.default_rng(seed)
    weights = random.integers(1, 1000, (rows, columns))
    values = weights.sum(axis=0) // rows + random.integers(1, 500, columns)
    capacity = weights.sum(axis=1) // 2
    return Model(values, weights, row_upper=capacity, upper=1, integer=True, maximize=True)


def market_split(rows=6):
    """Solutions are easy to find, and no solver proves one optimal in an hour."""
    shares = np.random.default_rng(0).integers(0, 100, (rows, 10 * rows))
    half = shares.sum(axis=1) // 2
    binary = np.arange(12 * rows) < 10 * rows
    matrix = np.hstack((shares, np.eye(rows), -np.eye(rows)))
    return Model(~binary, matrix, half, half, upper=np.where(binary, 1, np.inf), integer=binary)


def fixed_charge(seed, sources=4, sinks=5):
    """Transport with a charge for each route that is used."""
    random = np.random.default_rng(seed)
    routes = sources * sinks
    demand = random.integers(3, 20, sinks)
    supply = np.full(sources, demand.sum() // 2)
    flows = np.vstack((np.kron(np.eye(sources), np.ones(sinks)), np.tile(np.eye(sinks), sources)))
    links = np.hstack((np.eye(routes), -np.diag(random.integers(8, 25, routes))))
    return Model(
        np.concatenate((random.integers(1, 5, routes), random.integers(20, 90, routes))),
        np.vstack((np.hstack((flows, 0 * flows)), links)),
        np.concatenate((0 * supply, demand, np.full(routes, -np.inf))),
        np.concatenate((supply, demand, np.zeros(routes))),
        upper=np.repeat([np.inf, 1], routes),
        integer=np.repeat([False, True], routes),
    )


def independent_set(seed, vertices=18):
    random = np.random.default_rng(seed)
    one, other = np.nonzero(np.triu(random.random((vertices, vertices)) < 0.35, 1))
    edges = np.eye(vertices)[one] + np.eye(vertices)[other]
    weights = random.integers(5, 10, vertices)
    return Model(weights, edges, row_upper=1, upper=1, integer=True, maximize=True)


def equal_machines(seed, jobs=9, machines=4):
    """The shortest time in which interchangeable machines finish the jobs."""
    hours = np.random.default_rng(seed).integers(20, 100, jobs)
    once = np.hstack((np.tile(np.eye(jobs), machines), np.zeros((jobs, 1))))
    loads = np.hstack((np.kron(np.eye(machines), hours), -np.ones((machines, 1))))
    binary = np.arange(jobs * machines + 1) < jobs * machines
    lower, upper = np.repeat([[1, -np.inf], [1, 0]], [jobs, machines], axis=1)
    matrix = np.vstack((once, loads))
    return Model(~binary, matrix, lower, upper, upper=np.where(binary, 1, np.inf), integer=binary)
