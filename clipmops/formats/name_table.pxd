cimport cython

cdef unsigned long long MULTIPLIER, WORD
cdef int FIRST_CAPACITY


@cython.final
cdef class NameTable:
    cdef bytes text
    cdef readonly int count
    cdef int[::1] starts, ends, slots

    @cython.locals(slot=int, number=int)
    cdef int add(self, int start, int end) except -1
    cdef int find(self, int start, int end) noexcept
    @cython.locals(code=cython.ulonglong, at=int, slot=int, mask=int)
    cdef int slot_of(self, int start, int end) noexcept
    @cython.locals(at=int, shift=int)
    cdef bint spells(self, int number, int start, int end) noexcept
    @cython.locals(number=int)
    cdef int grow(self) except -1
    cpdef str name(self, int number)
