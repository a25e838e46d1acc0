cpdef void add_product(
    const int[::1] start,
    const int[::1] index,
    const double[::1] value,
    const double[:] x,
    double[::1] out,
) noexcept nogil
cpdef void transposed_product(
    const int[::1] start,
    const int[::1] index,
    const double[::1] value,
    const double[:] y,
    double[::1] out,
) noexcept nogil
