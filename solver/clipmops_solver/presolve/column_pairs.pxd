from clipmops_solver.native cimport INFINITY
from clipmops_solver.presolve.rule cimport Rule, fix_column
from clipmops_solver.presolve.tape cimport sign
from clipmops_solver.presolve.work cimport Work, slot

cdef int BASE_EFFORT, EFFORT_PER_ENTRY, SIGNATURE_BITS


cdef class ColumnPairs(Rule):
    cdef int[::1] harms
    cdef double[::1] changes
    cdef long long effort, budget

    cdef int apply(self, Work work) except -1 nogil
    cdef void sign_column(self, Work work, int column) noexcept nogil
    cdef int displace_all(self, Work work, int column, int side) except -1 nogil
    cdef int scatter(self, Work work, int column, int side) noexcept nogil
    cdef bint can_displace(
        self, Work work, int column, int side, int other, int other_side
    ) noexcept nogil
