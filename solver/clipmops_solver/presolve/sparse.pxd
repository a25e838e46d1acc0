cimport cython

cdef double CANCELLATION


@cython.final
cdef class Lines:
    cdef int count, capacity, used
    cdef int[::1] start, end, limit, index, twin
    cdef double[::1] value

    cdef int size(self, int line) noexcept nogil
    @cython.locals(largest=double)
    cdef double largest(self, int line) noexcept nogil
    cdef int reserve(self, int line, int room) except -1 nogil
    cdef int push(self, int line, int index, double value, int twin) except -1 nogil
    cdef void close_gap(self, int line, int k, Lines crossing) noexcept nogil


@cython.final
cdef class Sparse:
    cdef Lines rows, columns
    cdef readonly int entries
    cdef long long effort

    cdef int load(
        self, const int[::1] starts, const int[::1] indices, const double[::1] values,
        signed char[::1] left_out
    ) except -1 nogil
    cdef void load_entry(self, int row, int column, double value) noexcept nogil
    cdef int find(self, int row, int column) noexcept nogil
    cdef int in_row(self, int k) noexcept nogil
    cdef int insert(self, int row, int column, double value) except -1 nogil
    cdef void remove(self, int row, int k) noexcept nogil
    cdef void assign(self, int k, double value) noexcept nogil
    cdef double sum_at(self, int k, double change) noexcept nogil
    cdef int store(self, int row, int column, int k, double value) except -1 nogil


cdef double clean_sum(double value, double change) noexcept nogil
