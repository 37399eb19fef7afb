"""B ← B·L⁻ᵀ and C ← C − B·Bᵀ for a front with few unknowns of its own, in tiles that stay in registers.

OpenBLAS solves the blocks on L's diagonal one number at a time, and for the product copies B twice and wants
the whole of C at once. In small fronts that takes as long as the arithmetic. Here B is copied once, into
strips of a few rows, and C is made a few columns at a time while they are in the cache.
"""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils

from gearcoupling.meshing.model import Array
from gearcoupling.solve.kernels import inlined_kernel, kernel
from gearcoupling.solve.vectors import FUSED, VECTOR_BYTES, Vectors, intrinsic

LARGEST = 1024  # beyond this order the triangle leaves the cache, and BLAS does better
# A tile is 4 columns of 3 vectors, which with its operands fills the 16 registers of AVX2.
_COLUMNS, _VECTORS = 4, 3
STRIP_BYTES = _VECTORS * VECTOR_BYTES  # of one column
_DEPTH = 128  # so many columns of two strips fit the first cache


@inlined_kernel
def strips_in(room: Array, own: int, rows: int) -> Array:
    """(strips, columns, rows of a strip), for so many rows of B."""
    height = STRIP_BYTES // room.itemsize
    count, columns = -(-rows // height), -(-own // _COLUMNS) * _COLUMNS
    start = -np.int64(room.ctypes.data) % 64 // room.itemsize  # no vector then lies across two cache lines
    return room[start : start + count * columns * height].reshape(count, columns, height)


@kernel
def solve_below(panel: Array, size: int, strips: Array) -> None:
    """The panel [column, row] holds L, and below it B down to the row `size`. B is left in `strips` too."""
    own, (_, padded, height) = len(panel), strips.shape
    # For each four rows of L: their columns up to the diagonal, on which stand the reciprocals.
    triangle, at = np.zeros(padded * (padded + _COLUMNS) // 2, dtype=panel.dtype), 0
    for first in range(0, own, _COLUMNS):
        for k in range(min(first + _COLUMNS, own)):
            for j in range(max(first, k), min(first + _COLUMNS, own)):
                triangle[at + _COLUMNS * k + j - first] = panel[k, j] if j > k else 1 / panel[k, j]
        at += _COLUMNS * (first + _COLUMNS)
    for number in range(len(strips)):
        strip, top = strips[number], own + number * height
        count, start = min(height, size - top), np.uint64(top)
        for j in range(padded):
            if j < own and count == height:
                _copy_vectors(panel, j * panel.shape[1] + top, strip, j * height)
            else:
                for i in range(np.uint64(height)):
                    strip[j, i] = panel[j, start + i] if j < own and i < np.uint64(count) else 0.0
        at = 0
        for first in range(0, own, _COLUMNS):
            _solve_tile(strip, triangle, at, first)
            at += _COLUMNS * (first + _COLUMNS)
        for j in range(own):
            if count == height:
                _copy_vectors(strip, j * height, panel, j * panel.shape[1] + top)
            else:
                for i in range(np.uint64(count)):
                    panel[j, start + i] = strip[j, i]


@kernel
def subtract_products(strips: Array, number: int, block: Array, top: int) -> None:
    """For those columns of C that are the rows of one strip, from that strip down.

    `block` [column, row] holds them from the row `top`, and has room for whole strips.
    """
    count, columns, height = strips.shape
    for first in range(0, columns, _DEPTH):
        depth, right = min(_DEPTH, columns - first), (number * columns + first) * height
        for other in range(number, count):
            left, row = (other * columns + first) * height, top + (other - number) * height
            for j in range(0, height, _COLUMNS):
                _subtract_tile(
                    strips, left, right + j, depth, block, j * block.shape[1] + row, block.shape[1]
                )


class _Tile:
    """Writes the code for the running sums of a tile."""

    def __init__(self, builder: Any, strips: Vectors, values: list[Any]) -> None:
        self.builder, self.strips, self.height = builder, strips, _VECTORS * strips.lanes
        self._sums = [cgutils.alloca_once_value(builder, value) for value in values]

    def column(self, j: int) -> list[Any]:
        return [self.builder.load(total) for total in self._sums[_VECTORS * j :][:_VECTORS]]

    def subtract(self, j: int, column: list[Any], entry: Any) -> None:
        for total, part in zip(self._sums[_VECTORS * j :], column, strict=False):
            product = self.builder.fmul(part, entry, flags=FUSED)
            self.builder.store(self.builder.fsub(self.builder.load(total), product, flags=FUSED), total)

    def subtract_products(self, left: Any, others: Vectors, right: Any, step: int, depth: Any) -> None:
        """Of `depth` columns of a strip from the place `left`, each with four numbers that lie `step` on."""
        builder, lanes = self.builder, self.strips.lanes
        with cgutils.for_range(builder, depth) as loop:
            here = builder.add(left, builder.mul(loop.index, left.type(self.height)))
            there = builder.add(right, builder.mul(loop.index, left.type(step)))
            column = [self.strips.load(here, v * lanes) for v in range(_VECTORS)]
            for j in range(_COLUMNS):
                self.subtract(j, column, others.spread(there, j))


@intrinsic
def _copy_vectors(_: Any, source: Any, start: Any, target: Any, place: Any) -> Any:
    """One column of a strip."""

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        read, written = (Vectors(context, builder, signature.args[k], arguments[k]) for k in (0, 2))
        for offset in range(0, _VECTORS * read.lanes, read.lanes):
            written.store(read.load(arguments[1], offset), arguments[3], offset)

    return types.void(source, types.intp, target, types.intp), write


@intrinsic
def _solve_tile(_: Any, strip: Any, triangle: Any, at: Any, first: Any) -> Any:
    """For the columns j from `first`: x_j ← (x_j − Σ x_k·L_jk) / L_jj, over k < j."""

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        x, factor = (Vectors(context, builder, signature.args[k], arguments[k]) for k in range(2))
        at, first = arguments[2:]
        here = builder.mul(first, first.type(_VECTORS * x.lanes))
        diagonal = builder.add(at, builder.mul(first, first.type(_COLUMNS)))
        tile = _Tile(builder, x, [x.load(here, k * x.lanes) for k in range(_COLUMNS * _VECTORS)])
        tile.subtract_products(first.type(0), factor, at, _COLUMNS, first)
        for j in range(_COLUMNS):
            reciprocal = factor.spread(diagonal, _COLUMNS * j + j)
            column = [builder.fmul(total, reciprocal) for total in tile.column(j)]
            for v, part in enumerate(column):
                x.store(part, here, (_VECTORS * j + v) * x.lanes)
            for later in range(j + 1, _COLUMNS):
                tile.subtract(later, column, factor.spread(diagonal, _COLUMNS * j + later))

    return types.void(strip, triangle, types.intp, types.intp), write


@intrinsic
def _subtract_tile(
    _: Any, strips: Any, left: Any, right: Any, depth: Any, block: Any, at: Any, stride: Any
) -> Any:
    """From the tile at `at`: c_ij ← c_ij − Σ b_ik·b_jk, the rows i being at `left` and j at `right`."""

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        b, c = (Vectors(context, builder, signature.args[k], arguments[k]) for k in (0, 4))
        _, left, right, depth, _, at, stride = arguments
        # Summed from zero: the small products would each lose their digits to a large c.
        tile = _Tile(builder, b, [b.vector(None)] * _COLUMNS * _VECTORS)
        tile.subtract_products(left, b, right, tile.height, depth)
        for j in range(_COLUMNS):
            place = builder.add(at, builder.mul(stride, at.type(j)))
            for v, total in enumerate(tile.column(j)):
                c.store(builder.fadd(c.load(place, v * c.lanes), total), place, v * c.lanes)

    return types.void(strips, *[types.intp] * 3, block, types.intp, types.intp), write
