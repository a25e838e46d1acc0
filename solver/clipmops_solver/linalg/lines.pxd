cimport cython


@cython.final
cdef class Entries:
    cdef int[::1] first, second
    cdef double[::1] value
    cdef int count, capacity

    cdef int reserve(self, int extra) except -1 nogil
    cdef int grow(self, int capacity) except -1 nogil
    cdef void add(self, int first, int second, double value) noexcept nogil


@cython.final
cdef class Lines:
    cdef int[::1] start, end, limit, index
    cdef double[::1] value
    cdef int size, used, capacity

    cdef int reserve(self, int extra) except -1 nogil
    cdef int grow(self, int capacity) except -1 nogil
    cdef int open(self, int line, int room) except -1 nogil
    cdef int make_room(self, int line, int extra) except -1 nogil
    cdef double remove(self, int line, int index) noexcept nogil
    cdef int load(self, Entries entries, bint transposed, int spare) except -1 nogil
