cimport cython

from clipmops_solver.chance cimport Chance
from clipmops_solver.mip.domain cimport Domain
from clipmops_solver.mip.incumbent cimport Incumbent
from clipmops_solver.mip.inequalities cimport Inequalities
from clipmops_solver.monitor cimport Monitor
from clipmops_solver.native cimport fabs, floor, holds
from clipmops_solver.sorting cimport sort_by_key

cdef int SAMPLE


@cython.final
cdef class FeasibilityJump:
    cdef readonly Domain domain
    cdef readonly Inequalities inequalities
    cdef readonly Incumbent incumbent
    cdef Chance chance
    cdef public double[::1] x
    cdef readonly double[::1] excess, key
    cdef double[::1] weight, slope_change
    cdef int[::1] violated, place, order
    cdef int violated_count
    cdef public double work
    cdef double target

    cpdef int run_search(self, double work_limit, Monitor monitor) except -1 nogil
    cpdef void start(self) noexcept nogil
    cdef void set_excess(self, int row, double excess) noexcept nogil
    cpdef void step(self) noexcept nogil
    cdef double best_jump(self, int term) noexcept nogil
    cdef double lowest_point(self, int term) noexcept nogil
    cpdef double gain(self, int term, double change) noexcept nogil
    cdef void move(self, int term, double length) noexcept nogil
