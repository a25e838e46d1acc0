cimport cython

from clipmops_solver.native cimport INFINITY, sqrt

@cython.locals(smallest="double[::1]")
cdef void balance(
    const int[::1] line,
    const int[::1] crossing,
    const double[::1] value,
    double[::1] scale,
    const double[::1] crossing_scale,
    bint geometric,
)
