"""The products of a sparse matrix, stored by columns, with a dense vector."""

from clipmops_solver.arrays import Floats, Ints


def add_product(start: Ints, index: Ints, value: Floats, x: Floats, out: Floats) -> None:
    """out += A x."""
    for column in range(len(x)):
        multiple = x[column]
        for p in range(start[column], start[column + 1]):
            out[index[p]] += value[p] * multiple


def transposed_product(start: Ints, index: Ints, value: Floats, y: Floats, out: Floats) -> None:
    """out = A'y."""
    for column in range(len(out)):
        total = 0.0
        for p in range(start[column], start[column + 1]):
            total += value[p] * y[index[p]]
        out[column] = total
