cimport cython

from clipmops.formats.decimals cimport parse_decimal

cdef int MOST_WORDS, SEQUENCE_COLUMN
cdef bytes FIELDS


@cython.final
cdef class Lines:
    cdef readonly bytes text
    cdef readonly int position, line, count, margin
    cdef bint fixed
    cdef int size
    cdef int[::1] starts, ends

    @cython.locals(first=int)
    cpdef bint advance(self) noexcept
    @cython.locals(at=int, start=int, text=bytes)
    cdef int split(self) noexcept
    @cython.locals(kept=int, word=int, column=int, last=int, field=int, previous=int, inside=bint)
    cdef int join_fields(self, int first) noexcept
    @cython.locals(at=int, count=int)
    cdef int characters(self, int start, int end) noexcept
    cdef int drop_sequence_number(self, int first) noexcept
    cdef int initial(self, int word) noexcept
    cpdef str word(self, int word)
    @cython.locals(value=double)
    cpdef double number(self, int word) except? -1.5
