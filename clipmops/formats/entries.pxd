cimport cython

cdef int FIRST_CAPACITY


@cython.final
cdef class EntryList:
    cdef readonly int count
    cdef int[::1] owners, targets, lines
    cdef double[::1] values

    cpdef int add(self, int owner, int target, double value, int line) except -1
