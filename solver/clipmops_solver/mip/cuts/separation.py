"""One round of cutting: run the separators, move the best cuts in and the idle ones out."""

from collections import Counter

import numpy as np

from clipmops_solver.arrays import Flags
from clipmops_solver.mip.cuts.aggregation import Aggregation
from clipmops_solver.mip.cuts.cliques import Cliques
from clipmops_solver.mip.cuts.gomory import Gomory
from clipmops_solver.mip.cuts.implications import Implications
from clipmops_solver.mip.cuts.pool import KIND_NAMES, Pool
from clipmops_solver.mip.cuts.rounder import Rounder
from clipmops_solver.mip.cuts.scene import Scene
from clipmops_solver.mip.cuts.zero_half import ZeroHalf
from clipmops_solver.mip.probing import Probing
from clipmops_solver.mip.relaxation import Relaxation
from clipmops_solver.options import Options
from clipmops_solver.problem import BASIC

# A cut leaves the relaxation after so many rounds in which it does not bind.
IDLE_ROUNDS = 2


class Separation:
    def __init__(self, lp: Relaxation, options: Options) -> None:
        self.lp = lp
        self.options = options
        self.pool = Pool(lp)
        self.implications = Implications(lp, self.pool)
        self.cliques = Cliques(lp, self.pool)
        self.probing = Probing(self.cliques, self.implications, options)
        self.added: Counter[str] = Counter()
        self._next_row = 0

    def add_cuts(self, effort: float = 1.0) -> int:
        """Separates the relaxation's optimal solution, and returns how many cuts were added."""
        lp = self.lp
        entries = lp.problem.matrix.nnz
        self._separate(effort * (3e5 + 40 * entries))
        before = lp.rows.count
        most = int(effort * min(50 + lp.model_rows // 2, 500))
        chosen = self.pool.select(most, effort * (2000 + entries))
        lp.work += self.pool.work
        self.pool.work = 0.0
        if chosen:
            kinds = np.asarray(lp.rows.kind)[before : lp.rows.count]
            self.added.update(KIND_NAMES[kind] for kind in kinds.tolist())
            lp.change_rows(self._useful_rows(IDLE_ROUNDS))
        return chosen

    def drop_idle_cuts(self) -> None:
        kept = self._useful_rows(1)
        if not kept.all():
            self.lp.change_rows(kept)

    def _separate(self, work: float) -> None:
        options = self.options
        if options.implication_cuts:
            self.implications.separate()
        if options.clique_cuts:
            self.cliques.separate(work)
        scene = Scene(self.lp, self.implications, options.conditional_bounds)
        rounder = Rounder(scene, self.pool, options)
        if options.mir_cuts or options.cover_cuts or options.flow_cover_cuts:
            aggregation = Aggregation(rounder, self._next_row)
            aggregation.separate(4 * work)
            self._next_row = aggregation.next_row
        if options.gomory_cuts:
            Gomory(rounder).separate(2 * work)
        if options.zero_half_cuts:
            ZeroHalf(rounder).separate(work)

    def _useful_rows(self, patience: int) -> Flags:
        """Ages the cuts of the current basis, and returns the idle ones to the pool."""
        lp = self.lp
        idle = lp.statuses()[lp.columns :] == BASIC
        idle[: lp.model_rows] = False
        age = np.asarray(lp.rows.age)[: len(idle)]
        age[:] = np.where(idle, age + 1, 0)
        for row in np.flatnonzero(age >= patience).tolist():
            self.pool.take_back(row)
        return age < patience
