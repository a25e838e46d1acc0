cimport cython

@cython.final
cdef class Changes:
    cdef int head, now
    cdef int[::1] before, after, time, batch

    cdef void link(self) noexcept nogil
    cdef void touch(self, int line) noexcept nogil
    cdef int collect(self, int since) noexcept nogil
