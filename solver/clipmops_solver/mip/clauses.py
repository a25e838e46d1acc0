"""The store of learned conflicts. A clause lists conditions `term >= value` on integer columns
that cannot all hold in a better solution. It watches two conditions that do not hold yet.
"""

import cython

from clipmops_solver.arrays import floats, ints, resized

if not cython.compiled:
    from clipmops_solver.native import holds


MOST_CLAUSES = 4000
LONGEST_CLAUSE = 60


class Clauses:
    """Watch 2c + k is on the k-th condition of clause c. Each term has a linked list of watches."""

    def __init__(self, terms: int) -> None:
        self.start = ints(MOST_CLAUSES + 1)
        self.term = ints(0)
        self.value = floats(0)
        self.last_use = ints(MOST_CLAUSES)
        self.first_watch = ints(terms, -1)
        self.next_watch = ints(2 * MOST_CLAUSES)
        self.count = self.checked = self.time = self.uses = 0

    def is_full(self) -> bool:
        return self.count == MOST_CLAUSES

    def begin(self) -> int:
        """Where to write the next clause's conditions, the two most recently met first."""
        first = self.start[self.count]
        if first + LONGEST_CLAUSE > len(self.term):
            with cython.gil:
                self.term = resized(self.term, 2 * first + 8 * LONGEST_CLAUSE)
                self.value = resized(self.value, len(self.term))
        return int(first)

    def finish(self, end: int) -> None:
        self.time += 1
        self.last_use[self.count] = self.time
        self.start[self.count + 1] = end
        self.watch_both(self.count)
        self.count += 1

    def watch_both(self, clause: int) -> None:
        for k in range(min(2, self.start[clause + 1] - self.start[clause])):
            self.link(2 * clause + k, self.term[self.start[clause] + k])

    def link(self, watch: int, term: int) -> None:
        self.next_watch[watch] = self.first_watch[term]
        self.first_watch[term] = watch

    def swap(self, p: int, q: int) -> None:
        self.term[p], self.term[q] = self.term[q], self.term[p]
        self.value[p], self.value[q] = self.value[q], self.value[p]

    def forget_unused(self) -> None:
        """Keeps the recently used. Only at the root, where no bound change refers to a clause."""
        for term in range(len(self.first_watch)):
            self.first_watch[term] = -1
        kept = 0
        for clause in range(self.count):
            first = self.start[clause]
            length = self.start[clause + 1] - first
            stale = holds(self.time - self.last_use[clause] > MOST_CLAUSES // max(length, 8) * 2)
            if stale or kept >= clause // 2 + MOST_CLAUSES // 4:
                continue
            target = self.start[kept]
            for k in range(length):
                self.term[target + k] = self.term[first + k]
                self.value[target + k] = self.value[first + k]
            self.start[kept + 1] = target + length
            self.last_use[kept] = self.last_use[clause]
            self.watch_both(kept)
            kept += 1
        self.count = kept
        self.checked = 0
