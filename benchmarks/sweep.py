"""Times sweeps of 100 cases, in cold solves of the same linear model.

    python benchmarks/sweep.py MODEL... [--workbook]

One sweep moves the limit with the dearest shadow price by ±20%, and another the cost of the
variable that weighs most in the objective. HiGHS does the same sweeps from its last basis, and its
objectives must agree. `--workbook` varies the cells of the model as lists in a workbook, which is
read beforehand. All times are CPU time in one process. Exits with 1 if an objective differs, or if
a sweep costs more than 10 cold solves.
"""

import argparse
import math
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import highspy
import numpy as np

import clipmops
from clipmops import files
from clipmops.reports.parts import spelled
from clipmops.reports.subject import Subject
from clipmops.scenarios.plan import grid_plan
from clipmops.scenarios.run import run_sweep
from clipmops_solver.model import Model

FACTORS = np.linspace(0.8, 1.2, 100)
TARGET_SOLVES = 10.0
REPEATS = 3

T = TypeVar("T")


class Varied(NamedTuple):
    kind: str
    place: int
    values: list[float]


def timed(action: Callable[[], T]) -> tuple[float, T]:
    seconds = math.inf
    for _ in range(REPEATS):
        started = time.process_time()
        outcome = action()
        seconds = min(seconds, time.process_time() - started)
    return seconds, outcome


def inputs(model: Model, result: clipmops.Result) -> list[Varied]:
    assert result.x is not None
    assert result.duals is not None
    lower, upper = model.row_lower, model.row_upper
    single = (lower == upper) | (np.isinf(lower) != np.isinf(upper))
    limits = np.where(single, np.where(np.isinf(upper), lower, upper), 0.0)
    row = int(np.argmax(np.abs(limits * result.duals)))
    column = int(np.argmax(np.abs(model.cost * result.x)))
    return [
        Varied("rhs", row, (limits[row] * FACTORS).tolist()),
        Varied("cost", column, (model.cost[column] * FACTORS).tolist()),
    ]


def ours(subject: Subject, opened: files.Opened | None, varied: Varied) -> list[float]:
    model, (kind, place, values) = subject.model, varied
    name = f"{kind}:{(model.row_names if kind == 'rhs' else model.column_names)[place]}"
    places = subject.places
    cell = (
        places.cost[place] if kind == "cost" else places.row_upper[place] or places.row_lower[place]
    )
    if cell:
        name = spelled(cell, "")
    book = opened.book if opened else None
    cases = run_sweep(subject, book, grid_plan({name: values}), {}, workers=1).cases
    return [math.nan if case.objective is None else case.objective for case in cases]


def theirs(highs: highspy.Highs, model: Model, varied: Varied) -> list[float]:
    objectives, (kind, place, values) = [], varied
    highs.clearSolver()
    for value in [*values, None]:
        if kind == "cost":
            highs.changeColCost(place, model.cost[place] if value is None else value)
        else:
            limits = model.row_lower[place], model.row_upper[place]
            moved = (limit if value is None or np.isinf(limit) else value for limit in limits)
            highs.changeRowBounds(place, *moved)
        if value is not None:
            highs.run()
            solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            objectives.append(highs.getObjectiveValue() if solved else math.nan)
    return objectives


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="+")
    parser.add_argument("--workbook", action="store_true")
    arguments = parser.parse_args()
    failures = 0
    print(f"{'model':10} {'input':5} {'cold s':>8} {'sweep s':>8} {'solves':>7} {'HiGHS s':>8}")
    for path in arguments.models:
        model, opened, _ = files.load(path, None, as_workbook=arguments.workbook)
        subject = Subject.of(*opened) if opened else Subject(model)
        cold, result = timed(partial(clipmops.solve, model))
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        highs.readModel(str(path))
        for varied in inputs(model, result):
            seconds, found = timed(partial(ours, subject, opened, varied))
            peer_seconds, expected = timed(partial(theirs, highs, model, varied))
            agrees = np.allclose(found, expected, rtol=1e-6, equal_nan=True)
            failures += not agrees or seconds > TARGET_SOLVES * cold
            print(
                f"{path.name.partition('.')[0]:10} {varied.kind:5} {cold:8.3f} {seconds:8.3f} "
                f"{seconds / cold:7.1f} {peer_seconds:8.3f}{'' if agrees else '  DIFFERS'}"
            )
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
