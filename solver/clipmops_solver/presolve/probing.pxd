cimport cython

from clipmops_solver.presolve.probe cimport Probe
from clipmops_solver.presolve.rule cimport Rule, tie_to_binary
from clipmops_solver.presolve.work cimport EPSILON, Work, sign, slot

cdef int BASE_EFFORT, EFFORT_PER_ENTRY, LARGEST_START, REWARD_FACTOR, TOTAL_FACTOR, SHORT_ROW
cdef int PROBE_EFFORT, LONGEST_ROW
cdef double SMALLEST_CHANGE


cdef class Probing(Rule):
    cdef bint reduces_coefficients, reduces_fixed_charges
    cdef Probe probe
    cdef int[::1] order, scores, probed_at, low_probe, common, spare_rows
    cdef double[::1] low_bounds, high_bounds, spare_room
    cdef int common_count, spare_count
    cdef long long allowance, budget

    cdef int apply(self, Work work) except -1 nogil
    cdef int choose(self, Work work) noexcept nogil
    cdef int try_both(self, Work work, int binary) except -1 nogil
    cdef void note_bounds(self, Work work, int side) noexcept nogil
    @cython.locals(both_fix=bint)
    cdef int combine(self, Work work, int column, int binary) except -1 nogil
    cdef void note_spare_room(self, Work work, int binary, int side) noexcept nogil
    cdef bint may_change(self, Work work, int row) noexcept nogil
    cdef double least_room(self, Work work, int row, int row_side) noexcept nogil


cdef int take_up_room(Work work, int row, int binary, double room) except -1 nogil
