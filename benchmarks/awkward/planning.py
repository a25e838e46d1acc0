"""Models as analysts build them, each made twice: with huge numbers, and with harmless ones."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from clipmops import Model

from .case import Case
from .huge import huge


class Numbers(NamedTuple):
    """What stands for a big M, for "no limit", for the cost of "never", and for a unit of money."""

    big: float = 1e3
    far: float = np.inf
    penalty: float = 1e5
    money: float = 1.0


def planning(random: Generator, integer: bool) -> Case:
    build = (_depots, _lots, _assignment, _sequence, _projects)[random.integers(5)]
    typed = huge(random, 6, 15), huge(random, 7, 19), huge(random, 7, 15), huge(random, 6, 10)
    numbers = Numbers(*np.where(random.random(4) < 0.6, typed, Numbers()))
    if not integer:
        # The relaxation's optimum depends on the big M.
        numbers = numbers._replace(big=Numbers().big)
    seed = random.integers(2**32)
    model, twin = (build(np.random.default_rng(seed), one) for one in (numbers, Numbers()))
    if not integer:
        model, twin = model.replace(integer=False), twin.replace(integer=False)
    return Case(model, twin)


class Sheet:
    """Collects columns, and rows given as {column: entry}."""

    def __init__(self) -> None:
        self.columns: list[tuple[float, float, bool]] = []
        self.rows: list[tuple[dict[int, float], float, float]] = []

    def column(self, cost: float, upper: float, integer: bool = False) -> int:
        self.columns.append((cost, upper, integer))
        return len(self.columns) - 1

    def row(self, entries: dict[int, float], lower: float = -np.inf, upper: float = np.inf) -> None:
        self.rows.append((entries, lower, upper))

    def model(self) -> Model:
        cost, upper, integer = zip(*self.columns, strict=True)
        entries, row_lower, row_upper = zip(*self.rows, strict=True)
        matrix = [[row.get(column, 0.0) for column in range(len(cost))] for row in entries]
        return Model(cost, matrix, row_lower, row_upper, upper=upper, integer=integer)


def _amount(random: Generator, most: int) -> float:
    """From 1 on, in cents."""
    return int(random.integers(100, 100 * most)) / 100


def _depots(random: Generator, numbers: Numbers) -> Model:
    """Fixed charges. The first depot has no capacity, and demand may go unmet at a penalty."""
    sheet = Sheet()
    depots, customers = random.integers(2, 6), random.integers(2, 8)
    whole, each_link, may_miss = random.random(3) < (0.3, 0.5, 0.5)
    flows = [
        [sheet.column(_amount(random, 9), numbers.far, whole) for _ in range(customers)]
        for _ in range(depots)
    ]
    for depot, sent in enumerate(flows):
        is_open = sheet.column(_amount(random, 150), 1, True)
        for group in [[flow] for flow in sent] if each_link else [sent]:
            sheet.row(dict.fromkeys(group, 1.0) | {is_open: -numbers.big}, upper=0)
        sheet.row(dict.fromkeys(sent, 1.0), upper=_amount(random, 70) if depot else numbers.far)
    for received in zip(*flows, strict=True):
        missed = [sheet.column(numbers.penalty, numbers.far)] if may_miss else []
        sheet.row(dict.fromkeys([*received, *missed], 1.0), _amount(random, 30), numbers.far)
    return sheet.model()


def _lots(random: Generator, numbers: Numbers) -> Model:
    """Lot sizing with set-up costs, least lots, and a supply from outside at a penalty."""
    sheet = Sheet()
    least_lot = _amount(random, 40) * random.integers(2)
    may_buy = random.random() < 0.5
    carried: dict[int, float] = {}
    for _ in range(random.integers(3, 11)):
        made = sheet.column(_amount(random, 5), numbers.far)
        stock = sheet.column(_amount(random, 3), numbers.far)
        set_up = sheet.column(_amount(random, 200), 1, True)
        bought = {sheet.column(numbers.penalty, numbers.far): 1.0} if may_buy else {}
        demand = _amount(random, 50)
        sheet.row(carried | bought | {made: 1, stock: -1}, demand, demand)
        sheet.row({made: 1, set_up: -numbers.big}, upper=0)
        sheet.row({made: 1, set_up: -least_lot}, 0, numbers.far)
        carried = {stock: 1}
    return sheet.model()


def _assignment(random: Generator, numbers: Numbers) -> Model:
    """Jobs go to workers, some pairs at a forbidding cost. Overtime needs a paid permit."""
    sheet = Sheet()
    workers, jobs = random.integers(2, 5), random.integers(3, 8)
    barred = random.random((workers, jobs)) < 0.3
    barred[random.integers(workers, size=jobs), np.arange(jobs)] = False
    costs = np.where(barred, numbers.penalty, random.integers(100, 3000, barred.shape) / 100)
    pairs = [[sheet.column(cost, 1, True) for cost in row] for row in costs]
    for takers in zip(*pairs, strict=True):
        sheet.row(dict.fromkeys(takers, 1.0), 1, 1)
    for taken in pairs:
        hours = {pair: _amount(random, 9) for pair in taken}
        permit = sheet.column(_amount(random, 30), 1, True)
        sheet.row(hours | {permit: -numbers.big}, upper=_amount(random, 15))
    return sheet.model()


def _sequence(random: Generator, numbers: Numbers) -> Model:
    """Jobs on one machine: of each two, one ends before the other starts."""
    sheet = Sheet()
    # Quarters stay exact when a big M is added to them.
    lengths = random.integers(4, 60, random.integers(2, 6)) / 4
    starts = [sheet.column(_amount(random, 5), numbers.far) for _ in lengths]
    for first in starts:
        sheet.row({first: 1}, _amount(random, 20), numbers.far)
        for second in starts[:first]:
            swapped = sheet.column(0, 1, True)
            sheet.row({second: 1, first: -1, swapped: numbers.big}, lengths[first])
            sheet.row({first: 1, second: -1, swapped: -numbers.big}, lengths[second] - numbers.big)
    return sheet.model()


def _projects(random: Generator, numbers: Numbers) -> Model:
    """Budgets in the billions beside counts of units and of staff."""
    sheet = Sheet()
    count = random.integers(4, 11)
    chosen = [sheet.column(-_amount(random, 90), 1, True) for _ in range(count)]
    units = [sheet.column(-_amount(random, 4), numbers.far, random.random() < 0.5) for _ in chosen]
    for project, made in zip(chosen, units, strict=True):
        sheet.row({made: 1, project: -numbers.big}, upper=0)
    for _ in range(random.integers(1, 4)):
        spent = {k: int(random.integers(1, 50)) * numbers.money for k in chosen}
        spent |= {k: int(random.integers(1, 9)) / 4 * numbers.money for k in units}
        sheet.row(spent, upper=int(random.integers(20, 20 * count)) * numbers.money)
    sheet.row({k: _amount(random, 4) for k in units}, upper=_amount(random, 200))
    return sheet.model()
