"""Numbers that carry a proven error bound (ball arithmetic), and the precision they are worked to."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from flint import acb, acb_mat, ctx
from numpy.typing import NDArray

# Bits. A value that is still indistinguishable from zero at the last step tried is zero.
PRECISIONS = (192, 768, 4096)

Values = dict[str, acb]
Array = NDArray[Any]  # of real or complex doubles

_PRECISION_LOCK = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """FLINT keeps one precision for the whole process, so threads take turns."""
    with _PRECISION_LOCK:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


def may_be_zero(value: acb) -> bool:
    return value.is_finite() and value.contains(0)


def may_be_equal(left: acb_mat, right: acb_mat) -> bool:
    return shape_of(left) == shape_of(right) and all(map(may_be_zero, (left - right).entries()))


def shape_of(matrix: acb_mat) -> tuple[int, int]:
    return matrix.nrows(), matrix.ncols()


def identity(size: int) -> acb_mat:
    return acb_mat(size, size) + 1


def column(entries: Sequence[acb]) -> acb_mat:
    return acb_mat(len(entries), 1, entries)


def entrywise(function: Callable[[acb], acb], matrix: acb_mat) -> acb_mat:
    return acb_mat(*shape_of(matrix), [function(entry) for entry in matrix.entries()])


def block(matrix: acb_mat, rows: range, columns: range) -> acb_mat:
    return acb_mat([[matrix[i, j] for j in columns] for i in rows])


def with_blocks(size: int, blocks: dict[tuple[int, int], acb_mat]) -> acb_mat:
    """A square matrix of zeros, with each block's top left corner at the place given."""
    whole = acb_mat(size, size)
    for (top, left), part in blocks.items():
        for i in range(part.nrows()):
            for j in range(part.ncols()):
                whole[top + i, left + j] = part[i, j]
    return whole


def inverse(matrix: acb_mat) -> acb_mat:
    """Not finite, rather than an error, where the matrix may be singular."""
    return matrix.inv(nonstop=True)


def to_array(matrix: acb_mat) -> Array:
    """The nearest doubles, with zero for whatever may be zero."""
    return np.array([to_complex(entry) for entry in matrix.entries()]).reshape(shape_of(matrix))


def to_complex(value: acb) -> complex:
    if not value.is_finite():
        return complex("nan")
    nearest = complex(value)
    return complex(
        0 if value.real.contains(0) else nearest.real, 0 if value.imag.contains(0) else nearest.imag
    )


def from_array(array: Array) -> acb_mat:
    return acb_mat([[complex(entry) for entry in row] for row in array])
