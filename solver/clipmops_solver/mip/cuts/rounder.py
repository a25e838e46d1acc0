"""Turns an equation of the scene into a cut: substitute bounds, round, and substitute back.

Each continuous variable is measured from its nearest bound, plain or conditional. It is dropped if
its coefficient is then positive, and otherwise joins the knapsack's continuous part.
"""

import cython

from clipmops_solver.arrays import floats, ints
from clipmops_solver.options import Options

if not cython.compiled:
    from clipmops_solver.linalg.vector import SparseVector
    from clipmops_solver.mip.cuts.covers import Covers
    from clipmops_solver.mip.cuts.knapsack import Knapsack
    from clipmops_solver.mip.cuts.mir import Mir
    from clipmops_solver.mip.cuts.pool import LEAST_EFFICACY, MIR, Pool
    from clipmops_solver.mip.cuts.scene import Scene
    from clipmops_solver.native import INFINITY, fabs, holds, one_if


class Rounder:
    """The continuous part is the sum of `slack_weight` times the distance of `slack_term`."""

    def __init__(self, scene: Scene, pool: Pool, options: Options) -> None:
        self.scene = scene
        self.pool = pool
        self.knapsack = Knapsack(scene.size)
        self.mir = Mir(self.knapsack, scene.size)
        self.covers = Covers(self.knapsack, scene.size)
        self.with_mir = options.mir_cuts
        self.with_covers = options.cover_cuts
        self.with_flow_covers = options.flow_cover_cuts
        self.integers = SparseVector(scene.size)
        self.slack_term = ints(scene.size)
        self.slack_weight = floats(scene.size)
        self.slack_count = 0
        self.limit = 0.0

    def cut_from(self, sign: float, kind: int) -> bool:
        """Rounds sign * form <= 0. `kind` names the cut, unless a cover is better."""
        self.pool.work += 20 + 12 * self.scene.form.count
        if not (self.substitute_continuous(sign) and self.substitute_integers()):
            return False
        self.knapsack.best_efficacy = LEAST_EFFICACY
        if kind != MIR or self.with_mir:
            self.mir.round_knapsack(kind)
        if self.slack_count == 0:
            if self.with_covers and self.covers.find_cover():
                self.covers.lift_cover()
        elif self.with_flow_covers and self.covers.find_cover():
            self.covers.lift_flow_cover()
        if self.knapsack.best_efficacy == LEAST_EFFICACY:
            return False
        self.substitute_back()
        return self.pool.submit(self.limit, self.knapsack.best_kind)

    def substitute_continuous(self, sign: float) -> bool:
        self.integers.clear()
        self.slack_count = 0
        self.knapsack.limit = self.knapsack.slack_value = self.knapsack.slack_squares = 0.0
        for k in range(self.scene.form.count):
            variable = self.scene.form.index[k]
            weight = sign * self.scene.form.value[variable]
            if fabs(weight) < 1e-13:
                continue
            if self.scene.is_fixed(variable):
                self.knapsack.limit -= weight * self.scene.bound[2 * variable]
            elif self.scene.integer[variable]:
                self.integers.add(variable, weight)
            elif not self.substitute(variable, weight):
                return False
        return True

    def substitute(self, variable: int, weight: float) -> bool:
        term = self.nearest_term(variable, weight)
        if self.scene.gap[term] == INFINITY:
            return fabs(weight) < 1e-11
        weight *= 1 - 2 * (term & 1)
        link = self.scene.link[term]
        if link < 0:
            self.knapsack.limit -= weight * self.scene.bound[term]
        else:
            self.knapsack.limit -= weight * self.scene.implications.constants.value[link]
            slope = self.scene.implications.slopes.value[link]
            self.integers.add(self.scene.implications.slopes.second[link], weight * slope)
        if weight < 0.0:
            self.slack_term[self.slack_count] = term
            self.slack_weight[self.slack_count] = -weight
            self.slack_count += 1
            self.knapsack.slack_value -= weight * self.scene.gap[term]
            self.knapsack.slack_squares += weight * weight
        return True

    def nearest_term(self, variable: int, weight: float) -> int:
        """In a tie, the bound that makes the coefficient positive."""
        from_lower = self.scene.gap[2 * variable]
        from_upper = self.scene.gap[2 * variable + 1]
        if from_lower < from_upper - 1e-7:
            return 2 * variable
        return 2 * variable + one_if(from_upper < from_lower - 1e-7 or weight < 0.0)

    def substitute_integers(self) -> bool:
        """False if no cut can come of it."""
        interior = False
        for k in range(self.integers.count):
            variable = self.integers.index[k]
            term = self.nearest_term(variable, self.integers.value[variable])
            if self.scene.gap[term] == INFINITY:
                return False
            weight = self.integers.value[variable] * (1 - 2 * (term & 1))
            self.knapsack.limit -= weight * self.scene.bound[term]
            self.knapsack.term[k] = term
            self.knapsack.weight[k] = weight
            self.knapsack.width[k] = -self.scene.bound[term] - self.scene.bound[term ^ 1]
            self.knapsack.value[k] = self.scene.gap[term]
            interior = holds(interior or self.scene.gap[term] > 1e-4)
        self.knapsack.count = self.integers.count
        return interior

    def substitute_back(self) -> int:
        """Writes the knapsack's best cut into the pool's `cut`, and its right side into `limit`."""
        self.limit = self.knapsack.best_limit
        for k in range(self.knapsack.count):
            if self.knapsack.best[k] != 0.0:
                self.add_distance(self.knapsack.best_term[k], self.knapsack.best[k])
        for k in range(self.slack_count):
            self.add_distance(
                self.slack_term[k], -self.knapsack.best_multiple * self.slack_weight[k]
            )
        return 0

    def add_distance(self, term: int, coefficient: float) -> int:
        link = self.scene.link[term]
        if link < 0:
            self.limit += coefficient * self.scene.bound[term]
        else:
            self.limit += coefficient * self.scene.implications.constants.value[link]
            slope = self.scene.implications.slopes.value[link]
            self.pool.cut.add(self.scene.implications.slopes.second[link], -coefficient * slope)
        coefficient *= 1 - 2 * (term & 1)
        row = (term >> 1) - self.scene.columns
        if row < 0:
            self.pool.cut.add(term >> 1, coefficient)
            return 0
        self.pool.work += 2 * self.scene.rows.length(row)
        for p in range(self.scene.rows.start[row], self.scene.rows.start[row + 1]):
            self.pool.cut.add(self.scene.rows.index[p], coefficient * self.scene.rows.value[p])
        return 0
