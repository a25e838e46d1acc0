cimport cython

cdef double NAN
cdef long long LARGEST_EXACT
cdef int LARGEST_EXACT_POWER
cdef const double[::1] POWERS
cdef object NUMBER

cdef bint is_digit(int byte) noexcept

@cython.locals(digits=cython.longlong, value=double, at=int, byte=int, point=int, first=int, power=int)
cdef double parse_decimal(bytes text, int start, int end) except? -1.5

@cython.locals(word=bytes, at=int)
cdef double parse_slowly(bytes text, int start, int end) except? -1.5
