"""The arithmetic on the fronts of a Cholesky factorisation, compiled.

A front is a dense symmetric matrix among its own unknowns and its border. Triangles are stored column
by column, each from its diagonal entry down, without gaps.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearcoupling.meshing.model import Array, Flags, Indices
from gearcoupling.solve.kernels import inlined_kernel, kernel
from gearcoupling.solve.tiles import LARGEST, STRIP_BYTES, solve_below, strips_in, subtract_products

# K is scaled to this, whatever the modulus. Far above 1, faint couplings do not underflow, which is slow.
LARGEST_ENTRY = 2.0**60


class Tree(NamedTuple):
    """A dissection in terms of the unknowns that are not fixed. Fronts come after their children."""

    unknowns: Indices  # by their place in L
    places: Indices  # the reverse; −1 for a fixed one
    multipliers: Indices  # for each place, that of its multiplier; −1 for none
    starts: Indices  # (fronts + 1,): the places of each front's own unknowns
    children: Indices  # (fronts, 2); −1 for none
    borders: NDArray[np.int32]
    border_starts: Indices  # (fronts + 1,)
    heights: Indices  # (fronts,): how many rows of its columns of L are stored
    stored_at: Indices  # (fronts,): where those begin


class Blocks(NamedTuple):
    """The arrays of a `bsr_array` of 3 × 3 blocks."""

    starts: Indices
    columns: Indices
    values: Array


class Merge(NamedTuple):
    """How far the updates of a front's two children have been added to it."""

    slots: Indices  # (2, rows): for each row of an update, its row in the front
    ends: Indices  # the same shape: where the run of consecutive such rows ends
    counts: Indices  # (2,): the rows of each
    done: Indices  # (2,): the columns that have been added
    at: Indices  # (2,): where the next column lies


@kernel
def eliminate(
    jobs: Indices,
    trees: tuple[Tree, Tree],
    matrix: Blocks,
    scale: float,
    least_pivot: float,
    stored: Array,
    updates: Array,
    update_at: Indices,
    room: Array,
    potrf: Callable[..., None],
    trsm: Callable[..., None],
    syrk: Callable[..., None],
    flags: Indices,
    numbers: Indices,
    ones: Array,
) -> bool:
    """Factorise fronts of scale·K: each job (2,) names a tree and a front. False if a pivot is too small.

    Each takes its children's updates, and leaves its own. The last six arguments are `lapack.Routines`.
    """
    slot = np.empty(max(len(trees[0].unknowns), len(trees[1].unknowns)), dtype=np.uint32)
    for job in range(len(jobs)):
        part, front = jobs[job, 0], jobs[job, 1]
        tree = trees[part]
        first, own = tree.starts[front], tree.starts[front + 1] - tree.starts[front]
        border = tree.borders[tree.border_starts[front] : tree.border_starts[front + 1]]
        size = own + len(border)
        for k in range(size):
            slot[first + k if k < own else border[k - own]] = k
        merge, entries = merge_of(front, tree, update_at[part], slot), np.empty(own)
        panel = room[: own * stride(size)].reshape(own, stride(size))  # [column, row]
        gather(first, tree, matrix, scale, updates, merge, slot, panel, size, entries)

        numbers[0], numbers[1], numbers[2], numbers[3] = own, len(border), stride(size), 0
        m, n, step, status = _at(numbers, 0), _at(numbers, 1), _at(numbers, 2), _at(numbers, 3)
        lower, right, transposed, plain = _at(flags, 0), _at(flags, 1), _at(flags, 2), _at(flags, 3)
        diagonal, below, rest = _at(room, 0), _at(room, own), _at(room, panel.size + own)
        potrf(lower, m, diagonal, step, status)
        for j in range(own):
            if numbers[3] or not panel[j, j] ** 2 > least_pivot * entries[j]:
                return False
        is_small = own <= LARGEST
        width = STRIP_BYTES // room.itemsize if is_small else len(border)
        block = room[panel.size :][: width * stride(size)].reshape(width, stride(size))
        strips = strips_in(room[panel.size + block.size :], own, len(border) * is_small)
        if not is_small:
            trsm(right, lower, transposed, plain, n, m, _at(ones, 0), diagonal, step, below, step)
        elif len(border):
            solve_below(panel, size, strips)
        if tree.heights[front]:
            _pack(panel, 0, tree.heights[front], stored, tree.stored_at[front])

        at = update_at[part, front]
        for start in range(own, size, max(width, 1)):
            columns = block[: size - start]
            for j in range(len(columns)):
                _clear(columns, j, start + j, size)
                _add_updates(updates, merge, start + j, columns, j)
            if is_small:
                subtract_products(strips, (start - own) // width, block, start)
            else:
                syrk(lower, plain, n, m, _at(ones, 1), below, step, _at(ones, 0), rest, step)
            at = _pack(columns, start, size, updates, at)
    return True


def room_for(own: Indices, size: Indices) -> int:
    """How many numbers `eliminate` needs for the largest of these fronts."""
    columns = np.where(own <= LARGEST, 2 * own + STRIP_BYTES, size)
    return int(((columns + 1) * stride.py_func(size)).max())


@inlined_kernel
def stride(size: int) -> int:
    """From one column of a front to the next, with room for a last strip that is not full.

    It is an odd number of cache lines, or the columns would collide.
    """
    return ((size + STRIP_BYTES // 4 + 15) // 16 | 1) * 16


@inlined_kernel
def _at(array: Array, index: int) -> np.uint64:
    return array.ctypes.data + np.uint64(index * array.itemsize)


@kernel
def merge_of(front: int, tree: Tree, update_at: Indices, slot: Indices) -> Merge:
    """Before anything is added. `slot` is the row in the front of each place in L."""
    counts, at = np.zeros(2, np.int64), np.zeros(2, np.int64)
    for c, child in enumerate(tree.children[front]):
        if child >= 0:
            counts[c], at[c] = tree.border_starts[child + 1] - tree.border_starts[child], update_at[child]
    shape = 2, max(counts[0], counts[1])
    slots, ends = np.empty(shape, dtype=np.uint32), np.empty(shape, dtype=np.uint32)
    for c, child in enumerate(tree.children[front]):
        for k in range(counts[c] - 1, -1, -1):
            slots[c, k] = slot[tree.borders[tree.border_starts[child] + k]]
            goes_on = k + 1 < counts[c] and slots[c, k + 1] == slots[c, k] + 1
            ends[c, k] = ends[c, k + 1] if goes_on else k + 1
    return Merge(slots, ends, counts, np.zeros(2, np.int64), at)


@kernel
def gather(
    first: int,
    tree: Tree,
    matrix: Blocks,
    scale: float,
    updates: Array,
    merge: Merge,
    slot: Indices,
    panel: Array,
    size: int,
    entries: Array,
) -> None:
    """Sum a front's own columns from K and the children's updates. `entries` gets K's diagonal."""
    for j in range(len(panel)):
        _clear(panel, j, j, size)
        node, axis = divmod(tree.unknowns[first + j], 3)
        for k in range(np.uint64(matrix.starts[node]), np.uint64(matrix.starts[node + 1])):
            for other in range(3):
                there = tree.places[np.uint64(3 * matrix.columns[k] + other)]
                if there >= first + j:
                    panel[j, slot[np.uint64(there)]] = scale * matrix.values[k, axis, other]
        if tree.multipliers[first + j] > first + j:
            panel[j, slot[tree.multipliers[first + j]]] = LARGEST_ENTRY
        entries[j] = panel[j, j]
        _add_updates(updates, merge, j, panel, j)


@inlined_kernel
def _clear(block: Array, j: int, start: int, end: int) -> None:
    for i in range(np.uint64(start), np.uint64(end)):  # unsigned: no test for a negative index
        block[j, i] = 0.0


@inlined_kernel
def _add_updates(updates: Array, merge: Merge, column: int, block: Array, j: int) -> None:
    """What the children have for a column of the front, which is the column j of `block`."""
    for c in range(2):
        k, count, at = merge.done[c], merge.counts[c], np.uint64(merge.at[c])
        if k < count and merge.slots[c, k] == column:
            while k < count:
                row, length = np.uint64(merge.slots[c, k]), np.uint64(np.int64(merge.ends[c, k]) - k)
                for i in range(length):
                    block[j, row + i] += updates[at + i]
                k, at = np.int64(merge.ends[c, k]), at + length
            merge.done[c], merge.at[c] = merge.done[c] + 1, at


@kernel
def _pack(block: Array, first: int, height: int, packed: Array, at: int) -> int:
    """The columns of `block`, which are a front's from the `first` on. Returns where the next one goes."""
    for j in range(len(block)):
        start, place = np.uint64(first + j), np.uint64(at)
        for k in range(np.uint64(height - first - j)):
            packed[place + k] = block[j, start + k]
        at += height - first - j
    return at


@kernel
def substitute(fronts: Indices, tree: Tree, stored: Array, scale: float, work: Array) -> None:
    """Each row of `work` (loads, 3·nodes) ← scale·(L·Lᵀ)⁻¹ times it, for the part of L in these fronts."""
    local = np.empty((len(work), tree.heights.max()), dtype=stored.dtype)
    for step in range(2 * len(fronts)):
        is_forward = step < len(fronts)
        front = fronts[step if is_forward else 2 * len(fronts) - 1 - step]
        first, own = tree.starts[front], tree.starts[front + 1] - tree.starts[front]
        height = tree.heights[front]
        border = tree.borders[tree.border_starts[front] :][: height - own]
        _fetch(work, tree.unknowns, first, own, border, local)
        for k in range(own):
            j = k if is_forward else own - 1 - k
            column = np.uint64(tree.stored_at[front] + j * height - j * (j - 1) // 2)
            row, below = np.uint64(j), np.uint64(height - j)  # unsigned: no test for a negative index
            for load in range(len(work)):
                if not is_forward:
                    total = local[load, row]
                    for i in range(np.uint64(1), below):  # downwards, like the columns: memory is read ahead
                        total -= stored[column + below - i] * local[load, row + below - i]
                    local[load, row] = total / stored[column]
                elif local[load, row]:  # contact forces reach only the fronts above their nodes
                    value = local[load, row] = local[load, row] / stored[column]
                    for i in range(np.uint64(1), below):
                        local[load, row + i] -= value * stored[column + i]
        for load in range(len(work) if is_forward else 0):
            for k in range(own):
                local[load, k] *= scale
        _put_back(work, tree.unknowns, first, own, border if is_forward else border[:0], local)


@inlined_kernel
def _fetch(
    work: Array, unknowns: Indices, first: int, own: int, border: NDArray[np.int32], local: Array
) -> None:
    for load in range(len(work)):
        for k in range(own + len(border)):
            local[load, k] = work[load, unknowns[first + k if k < own else border[k - own]]]


@inlined_kernel
def _put_back(
    work: Array, unknowns: Indices, first: int, own: int, border: NDArray[np.int32], local: Array
) -> None:
    for load in range(len(work)):
        for k in range(own + len(border)):
            work[load, unknowns[first + k if k < own else border[k - own]]] = local[load, k]


@kernel
def subtract_product(matrix: Blocks, rows: Indices, columns: Flags, fields: Array, out: Array) -> None:
    """out ← out − K·u at the nodes `rows`, from those flagged in `columns`. Both are (loads, nodes, 3)."""
    for node in rows:
        for load in range(len(fields)):
            x = y = z = 0.0
            for k in range(np.uint64(matrix.starts[node]), np.uint64(matrix.starts[node + 1])):
                other = np.uint64(matrix.columns[k])
                if columns[other]:
                    u, v, w = fields[load, other, 0], fields[load, other, 1], fields[load, other, 2]
                    x += matrix.values[k, 0, 0] * u + matrix.values[k, 0, 1] * v + matrix.values[k, 0, 2] * w
                    y += matrix.values[k, 1, 0] * u + matrix.values[k, 1, 1] * v + matrix.values[k, 1, 2] * w
                    z += matrix.values[k, 2, 0] * u + matrix.values[k, 2, 1] * v + matrix.values[k, 2, 2] * w
            out[load, node, 0] -= x
            out[load, node, 1] -= y
            out[load, node, 2] -= z
