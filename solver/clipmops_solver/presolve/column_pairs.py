"""Fixes a column whose part another can take over in every row, at no more cost.

Moving the stronger column towards a bound that never stops it, and the weaker one by as much
towards a finite bound, then harms no row. So some optimum has the weaker one at that bound.

A move is a column and a direction. The row limits that it approaches are hashed into the bits of
one word, which rules out most pairs at once.
"""

import cython

from clipmops_solver.arrays import floats, ints

if not cython.compiled:
    from clipmops_solver.native import INFINITY
    from clipmops_solver.presolve.rule import Rule, fix_column
    from clipmops_solver.presolve.tape import sign
    from clipmops_solver.presolve.work import Work, slot

BASE_EFFORT = 50000
EFFORT_PER_ENTRY = 30
SIGNATURE_BITS = 31


class ColumnPairs(Rule):
    def __init__(self, work: Work) -> None:
        super().__init__(work)
        self.harms = ints(2 * work.width)
        self.changes = floats(work.height)  # of the activities, by the stronger move
        self.effort = 0
        self.budget: int = BASE_EFFORT + EFFORT_PER_ENTRY * work.matrix.entries

    def apply(self, work: Work) -> int:
        if self.effort > self.budget:
            return 0
        for column in range(work.width):
            self.sign_column(work, column)
        found = 0
        for column in range(work.width):
            if self.effort > self.budget or work.should_stop():
                break
            for side in range(-1, 2, 2):
                if work.lock_count(column, side) > 0 and work.never_binds(column, side):
                    found += self.displace_all(work, column, side)
        return found

    def sign_column(self, work: Work, column: int) -> None:
        self.harms[2 * column] = 0
        self.harms[2 * column + 1] = 0
        for k in range(work.columns.start[column], work.columns.end[column]):
            row = work.columns.index[k]
            up = 1 if work.columns.value[k] > 0 else 0
            if work.row_upper[row] < INFINITY:
                self.harms[2 * column + up] |= 1 << ((2 * row + 1) % SIGNATURE_BITS)
            if work.row_lower[row] > -INFINITY:
                self.harms[2 * column + 1 - up] |= 1 << (2 * row % SIGNATURE_BITS)

    def displace_all(self, work: Work, column: int, side: int) -> int:
        """A weaker column has to relieve every row that the move harms, so the shortest of these
        rows names all candidates."""
        place = self.scatter(work, column, side)
        row = work.columns.index[place]
        direction = sign(self.changes[row])
        harmed = self.harms[slot(column, side)]
        found = 0
        self.effort += work.rows.size(row)
        for k in range(work.rows.end[row] - 1, work.rows.start[row] - 1, -1):
            other = work.rows.index[k]
            up = 1 if direction * work.rows.value[k] < 0 else 0
            if harmed & ~self.harms[2 * other + 1 - up] or other == column:
                continue
            if self.harms[2 * other + up] & ~self.harms[2 * column + (1 - side) // 2]:
                continue
            if self.can_displace(work, column, side, other, 2 * up - 1):
                fix_column(work, other, 2 * up - 1)
                found += 1
        for k in range(work.columns.start[column], work.columns.end[column]):
            self.changes[work.columns.index[k]] = 0.0
        return found

    def scatter(self, work: Work, column: int, side: int) -> int:
        """Returns the place in the column of the shortest row that the move harms."""
        best = -1
        shortest = work.width + 1
        for k in range(work.columns.start[column], work.columns.end[column]):
            row = work.columns.index[k]
            self.changes[row] = side * work.columns.value[k]
            if work.rows.size(row) < shortest and work.has_limit(row, sign(self.changes[row])):
                best = k
                shortest = work.rows.size(row)
        return best

    def can_displace(self, work: Work, column: int, side: int, other: int, other_side: int) -> bool:
        if side * work.cost[column] + other_side * work.cost[other] > 0:
            return False
        if not work.has_bound(other, other_side) or work.integer[column] > work.integer[other]:
            return False
        relieved = 0
        for k in range(work.columns.start[other], work.columns.end[other]):
            self.effort += 1
            row = work.columns.index[k]
            change = self.changes[row] + other_side * work.columns.value[k]
            if change != 0 and work.has_limit(row, sign(change)):
                return False
            if self.changes[row] != 0 and work.has_limit(row, sign(self.changes[row])):
                relieved += 1
        return relieved == work.lock_count(column, side)
