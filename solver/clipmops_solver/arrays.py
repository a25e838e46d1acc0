"""The array types that compiled code works on, and their constructors."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intc]
Bytes = NDArray[np.int8]
Flags = NDArray[np.bool_]


def floats(size: int, fill: float = 0.0) -> Floats:
    return np.full(size, fill) if fill else np.zeros(size)


def ints(size: int, fill: int = 0) -> Ints:
    return np.full(size, fill, dtype=np.intc) if fill else np.zeros(size, dtype=np.intc)


def small_ints(size: int, fill: int = 0) -> Bytes:
    return np.full(size, fill, dtype=np.int8) if fill else np.zeros(size, dtype=np.int8)


def resized(array: Any, size: int) -> Any:
    """A copy of an array or memoryview, cut or padded with zeros to `size` entries."""
    old = np.asarray(array)[:size]
    new = np.zeros(size, dtype=old.dtype)
    new[: len(old)] = old
    return new
