"""A sparse matrix stored by columns, in plain numpy because scipy.sparse takes 0.3 s to import."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from clipmops_solver.arrays import Floats, Ints, floats, ints
from clipmops_solver.products import add_product, transposed_product


@dataclass(frozen=True, eq=False)
class Matrix:
    """Column j holds `data[indptr[j]:indptr[j + 1]]` in the rows `indices[...]`, as in SciPy.

    No entry is zero and no position occurs twice.
    """

    shape: tuple[int, int]
    indptr: Ints
    indices: Ints
    data: Floats

    @classmethod
    def from_entries(
        cls, shape: tuple[int, int], rows: ArrayLike, columns: ArrayLike, values: ArrayLike
    ) -> Matrix:
        """Builds from triplets in any order. Repeated positions add up and zeros are dropped."""
        height = max(shape[0], 1)
        position = np.asarray(columns, dtype=np.int64) * height + np.asarray(rows, dtype=np.int64)
        data = np.asarray(values, dtype=np.float64)
        if np.any(position[1:] <= position[:-1]):
            order = np.argsort(position, kind="stable")
            position = position[order]
            firsts = np.flatnonzero(np.diff(position, prepend=-1))
            position, data = position[firsts], np.add.reduceat(data[order], firsts)
        kept = data != 0
        column, row = np.divmod(position[kept], height)
        return cls(shape, _starts(column, shape[1]), row.astype(np.intc), data[kept])

    @property
    def nnz(self) -> int:
        return len(self.data)

    @cached_property
    def entry_columns(self) -> Ints:
        """The column of each entry, as `indices` gives its row."""
        lengths = self.indptr[1:] - self.indptr[:-1]
        return np.arange(self.shape[1], dtype=np.intc).repeat(lengths)

    def dot(self, x: Floats) -> Floats:
        """A x."""
        out = floats(self.shape[0])
        add_product(self.indptr, self.indices, self.data, _vector(x, self.shape[1]), out)
        return out

    def transposed_dot(self, y: Floats) -> Floats:
        """A'y."""
        out = floats(self.shape[1])
        transposed_product(self.indptr, self.indices, self.data, _vector(y, self.shape[0]), out)
        return out

    def row_sums(self, per_entry: Floats) -> Floats:
        return np.bincount(self.indices, per_entry, self.shape[0]).astype(np.float64, copy=False)

    def column_sums(self, per_entry: Floats) -> Floats:
        sums = np.bincount(self.entry_columns, per_entry, self.shape[1])
        return sums.astype(np.float64, copy=False)

    def transposed(self) -> Matrix:
        """The transpose, whose columns are this matrix's rows."""
        order = np.argsort(self.indices, kind="stable")
        rows, columns = self.shape
        starts = _starts(self.indices, rows)
        return Matrix((columns, rows), starts, self.entry_columns[order], self.data[order])

    def toarray(self) -> Floats:
        dense = np.zeros(self.shape)
        dense[self.indices, self.entry_columns] = self.data
        return dense

    def tocsc(self) -> Any:
        """A copy as a `scipy.sparse.csc_array`."""
        from scipy.sparse import csc_array

        return csc_array((self.data, self.indices, self.indptr), shape=self.shape, copy=True)


def _vector(values: ArrayLike, size: int) -> Floats:
    vector = np.asarray(values, dtype=np.float64)
    if vector.shape != (size,):
        raise ValueError(f"The matrix needs {size} values, not the shape {vector.shape}.")
    return vector


def _starts(lines: Any, count: int) -> Ints:
    starts = ints(count + 1)
    np.cumsum(np.bincount(lines, minlength=count), out=starts[1:])
    return starts
