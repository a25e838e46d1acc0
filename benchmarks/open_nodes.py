"""Fills the search tree with a million open nodes, and measures the whole process's peak memory.

The exit code is 1 if there are fewer nodes, or they take over 1 GB. Linux only.
"""

import logging
import logging.handlers
import sys

import numpy as np
from memory import peak_megabytes

from clipmops import Model, solve

OPEN_NODES = 1_000_000
MOST_MEGABYTES = 1000


def hard_knapsacks(columns: int = 250, rows: int = 10) -> Model:
    """Chu and Beasley's recipe. By best bound, nearly every node leaves one more open."""
    random = np.random.default_rng(0)
    weights = random.integers(1, 1000, (rows, columns))
    values = weights.sum(axis=0) // rows + random.integers(1, 500, columns)
    room = weights.sum(axis=1) // 2
    return Model(values, weights, row_upper=room, upper=1, integer=True, maximize=True)


def main() -> int:
    records = logging.handlers.BufferingHandler(capacity=sys.maxsize)
    logging.basicConfig(level=logging.INFO, handlers=[records])
    result = solve(hard_knapsacks(), node_selection="bound", node_limit=OPEN_NODES * 11 // 10)
    lines = [record.getMessage() for record in records.buffer]
    [left] = [int(line.split()[0]) for line in lines if line.endswith("still open")]
    megabytes = peak_megabytes()
    print(f"{left:,} open nodes after {result.nodes:,} solved: {megabytes:.0f} MB")
    return int(left < OPEN_NODES or not megabytes <= MOST_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
