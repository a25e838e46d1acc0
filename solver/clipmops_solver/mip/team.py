"""Runs the tree search on one or more threads, with the same result every time.

Each worker has a tree of its own. All advance by the same amount of counted work, not of time, and
only then exchange solutions and open nodes. So the speed of a thread never decides anything.
"""

import logging
import math
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from clipmops_solver.arrays import Ints
from clipmops_solver.mip.heuristics.neighbourhoods import Neighbourhoods
from clipmops_solver.mip.node_cuts import NodeCuts
from clipmops_solver.mip.symmetry import symmetries
from clipmops_solver.mip.worker import Worker
from clipmops_solver.status import Status

log = logging.getLogger("clipmops")

# The work between two exchanges starts small, and grows with the search up to about 0.05 s.
SHORTEST_TURN = 2e6
LONGEST_TURN = 3e7
# Further threads join when the search has taken this much work, and has a few nodes for each.
TEAM_WORK = 2e7
# Then symmetries are sought too, with this much work more than the search has taken.
SYMMETRY_WORK = 5e7
# The tree is given up for a new presolve if this share of the integers is fixed while it is small.
RESTART_SHARE = 0.3
SMALL_TREE = 5000


class Team:
    def __init__(self, leader: Worker, neighbourhoods: Neighbourhoods) -> None:
        self.leader, self.neighbourhoods = leader, neighbourhoods
        self.job = leader.job
        self.workers = [leader]
        self._root_work = leader.search.work()
        self._symmetries: Ints | None = None
        self.node_cuts = NodeCuts(leader)

    def search(self) -> Status | None:
        """OPTIMAL when the tree is exhausted, None for a restart, or why the search stopped."""
        leader, job = self.leader, self.job
        leader.search.open_root()
        with ThreadPoolExecutor(max(job.options.threads - 1, 1)) as threads:
            while True:
                endings = self._take_turns(threads)
                self._share_solutions()
                job.raise_bound(
                    leader.incumbent.round_up(min(w.search.bound() for w in self.workers))
                )
                if "failed" in endings:
                    return Status.NUMERICAL_TROUBLE
                if all(worker.search.bound() == math.inf for worker in self.workers):
                    return Status.OPTIMAL
                if job.monitor.stopped:
                    return job.monitor.reason
                if job.work + leader.search.work() > job.work_limit:
                    return Status.NODE_LIMIT
                if self._should_restart():
                    return None
                self._find_symmetries()
                self._share_nodes()

    def _take_turns(self, threads: ThreadPoolExecutor) -> list[str]:
        monitor, others = self.job.monitor, self.workers[1:]
        turn = min(
            SHORTEST_TURN + 0.1 * (self.leader.search.work() - self._root_work), LONGEST_TURN
        )
        for number, worker in enumerate(others):
            monitor.lend(worker.monitor, len(self.workers) - number, True)
        futures = [threads.submit(self._advance, worker, turn) for worker in others]
        try:
            endings = [self._advance(self.leader, turn)]
            for future in futures:
                while not wait([future], timeout=0.05).done:
                    monitor.should_stop()
                endings.append(future.result())
        except BaseException:
            monitor.stop(Status.INTERRUPTED)
            raise
        for worker in others:
            monitor.reclaim(worker.monitor, True)
        return endings

    def _advance(self, worker: Worker, turn: float) -> str:
        search = worker.search
        limit = search.work() + turn
        if worker is self.leader:
            limit -= self.neighbourhoods.in_tree()
        while (ending := search.advance(limit)) == "wants cuts":
            self.node_cuts.cut_current_node()
        return ending

    def _share_solutions(self) -> None:
        best = min((worker.incumbent for worker in self.workers), key=lambda one: one.objective)
        for worker in self.workers:
            if worker.incumbent.objective > best.objective:
                worker.incumbent.take(np.array(best.x), best.objective)
                if worker is self.leader:
                    self.job.record(np.array(best.x))
            self.job.given_up = min(self.job.given_up, worker.incumbent.given_up)
            worker.witness.raise_fault()

    def _should_restart(self) -> bool:
        leader = self.leader
        small = leader.search.nodes < SMALL_TREE
        return small and leader.may_restart() and leader.fixed_share() >= RESTART_SHARE

    def _find_symmetries(self) -> None:
        """Once, when the search has shown itself long enough to pay for it."""
        leader, options = self.leader, self.job.options
        # Set branching has no up branch, and the debugging check wants one particular optimum.
        usable = options.symmetry and not (options.sos_branching or options.debug_start)
        if usable and self.job.level == 0 and self._symmetries is None and self._is_grown():
            work = SYMMETRY_WORK + leader.search.work()
            self._symmetries = symmetries(leader.problem, work, leader.monitor)
            leader.search.orbits.take_symmetries(self._symmetries)
            log.info("Using %d symmetries", len(self._symmetries))

    def _is_grown(self) -> bool:
        return self.leader.search.work() - self._root_work > TEAM_WORK

    def _share_nodes(self) -> None:
        leader, threads = self.leader, self.job.options.threads
        grown = self._is_grown()
        if len(self.workers) < threads and grown and leader.search.tree.open_count() > threads:
            self.workers += [leader.clone() for _ in range(threads - 1)]
            if self._symmetries is not None:
                for worker in self.workers:
                    worker.search.orbits.take_symmetries(self._symmetries)
        ranked = sorted(self.workers, key=lambda worker: worker.search.tree.least_bound())
        for giver, taker in zip(ranked[: len(ranked) // 2], reversed(ranked), strict=False):
            taker.search.tree.even_out(giver.search.tree)
