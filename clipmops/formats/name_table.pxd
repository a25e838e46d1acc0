cimport cython

cdef unsigned long long MULTIPLIER, WORD
cdef int KEY_BYTES, FIRST_CAPACITY


@cython.final
cdef class NameTable:
    cdef bytes text
    cdef readonly int count
    cdef int[::1] starts, ends, slots
    cdef unsigned long long[::1] keys

    @cython.locals(key=cython.ulonglong, slot=int, number=int)
    cdef int add(self, int start, int end) except -1
    cdef int find(self, int start, int end) noexcept
    @cython.locals(key=cython.ulonglong, at=int)
    cdef unsigned long long key_of(self, int start, int end) noexcept
    @cython.locals(mixed=cython.ulonglong, slot=int, mask=int)
    cdef int slot_of(self, unsigned long long key, int start, int end) noexcept
    @cython.locals(at=int, shift=int)
    cdef bint spells(self, int number, int start, int end) noexcept
    @cython.locals(known=int, number=int)
    cdef int grow(self) except -1
    cpdef str name(self, int number)
