"""Solves many small models in every way that a solve can end, and watches the memory.

The exit code is 1 if the process keeps growing after a warm-up. Linux only.
"""

import argparse
import contextlib
import gc
import sys
from collections.abc import Callable
from functools import partial

import numpy as np
from memory import resident_megabytes

from clipmops import InputError, Model, Progress, solve

# For the allocators' own ups and downs. One small array lost in each solve would exceed both.
MOST_MEGABYTES = 1.0
MOST_BLOCKS = 2000


def fail(_: Progress) -> None:
    raise InputError("The callback fails.")


def solves(seed: int) -> list[Callable[[], object]]:
    random = np.random.default_rng(seed)
    weights = random.integers(1, 100, (4, 10))
    room = weights.sum(axis=1) // 2
    linear = Model(random.integers(1, 100, 10), weights, row_upper=room, upper=1, maximize=True)
    integer = linear.replace(integer=np.arange(10) > 1)
    infeasible = linear.replace(row_lower=3 * room, row_upper=np.inf)
    unbounded = infeasible.replace(upper=np.inf)
    return [
        *(
            partial(solve, model, engine=engine)
            for model in (linear, infeasible, unbounded)
            for engine in ("dual", "primal", "ipm")
        ),
        lambda: solve(linear, start=solve(linear, iteration_limit=1)),
        partial(solve, linear, start=[1]),
        partial(solve, integer),
        partial(solve, integer, threads=2, presolve=False, cut_rounds=0),
        partial(solve, integer, node_limit=1, cut_rounds=0),
        partial(solve, infeasible.replace(integer=True)),
        *(
            partial(solve, model, progress=progress, presolve=False)
            for model in (linear, integer)
            for progress in (fail, lambda _: True)
        ),
        partial(solve, linear, engine="ipm", progress=fail, presolve=False),
    ]


def memory_after(count: int) -> tuple[float, int]:
    for seed in range(count // len(solves(0))):
        for run in solves(seed):
            with contextlib.suppress(InputError):
                run()
    gc.collect()
    return resident_megabytes(), sys.getallocatedblocks()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=10_000)
    count = parser.parse_args().count
    first, first_blocks = memory_after(count // 5)
    last, last_blocks = memory_after(count)
    blocks = last_blocks - first_blocks
    print(f"{count} solves: from {first:.1f} to {last:.1f} MB, and {blocks:+} Python blocks")
    return int(last - first > MOST_MEGABYTES or blocks > MOST_BLOCKS)


if __name__ == "__main__":
    sys.exit(main())
