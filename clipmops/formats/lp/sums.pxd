cimport cython

from clipmops.formats.entries cimport EntryList
from clipmops.formats.lp.tokens cimport Tokens
from clipmops.formats.name_table cimport NameTable


@cython.final
cdef class Sums:
    cdef readonly Tokens tokens
    cdef readonly NameTable columns
    cdef readonly EntryList entries

    @cython.locals(constant=double, factor=double, more=bint, is_term=bint)
    cpdef double read(self, int row) except? -1.5
    @cython.locals(number=double)
    cpdef double signed_number(self) except? -1.5
    cpdef int variable(self) except -1
    @cython.locals(sign=double)
    cdef double signs(self) except? -1.5
    cdef bint skip_times(self) except -1
