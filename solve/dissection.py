"""Nested dissection: the order in which nodes are eliminated, found by halving the set of cells."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from gearcoupling.meshing.model import Array, Flags, Indices
from gearcoupling.solve.kernels import inlined_kernel, kernel

# A part with no more nodes of its own than this is eliminated in one dense step.
_LEAF_NODES = 24
_FREE, _LEFT_OUT = -1, -2  # in place of a node's number


@dataclass(frozen=True)
class Dissection:
    """A tree of fronts, children before parents. A front's nodes are eliminated together."""

    order: Indices  # nodes, by their place
    starts: Indices  # (fronts + 1,): the places of each front's own nodes
    parents: Indices  # (fronts,); −1 for the root, which is the last
    borders: Indices  # for each front in turn: the later places to which it is coupled, ascending
    border_starts: Indices  # (fronts + 1,)


def dissect(
    owners: csr_array, layout: Array, left_out: Flags, last: Indices, *, as_multipliers: bool = False
) -> Dissection:
    """Order all nodes but those `left_out`. The nodes `last` make the root.

    `as_multipliers`, they are eliminated like any other, and stand in the root a second time: for unknowns
    that are coupled to theirs alone.

    `owners` is the incidence of cells and nodes. Cuts are tried along each column of `layout`.
    """
    starts = owners.indptr.astype(np.int64)
    centres = np.add.reduceat(layout[owners.indices], starts[:-1]) / np.diff(starts)[:, None]
    ranked = np.ascontiguousarray(np.argsort(centres, axis=0, kind="stable").T)
    # With a front's nodes in rows and layers, a child's update is added to it in long runs.
    in_rows = np.lexsort(layout.T)
    ranks = np.argsort(in_rows)
    # The tree grows from its root, so everything is numbered backwards at first.
    numbers = np.where(left_out[in_rows], _LEFT_OUT, _FREE).astype(np.int64)
    multipliers, in_root = np.full(len(numbers), -1, dtype=np.int64), np.sort(ranks[last])
    (multipliers if as_multipliers else numbers)[in_root] = np.arange(len(last))
    ends, parents, borders, border_ends = _grow(
        ranked, starts, ranks[owners.indices], numbers, multipliers, len(last)
    )
    count, numbered = ends[-1], np.flatnonzero(numbers >= 0)
    order = np.empty(count, dtype=np.int64)
    order[count - 1 - numbers[numbered]] = in_rows[numbered]
    order[count - len(last) :] = in_rows[in_root[::-1]]
    return Dissection(
        order,
        count - ends[::-1],
        np.where(parents < 0, -1, len(parents) - 1 - parents)[::-1].copy(),
        count - 1 - borders[::-1],
        len(borders) - border_ends[::-1],
    )


@kernel
def _grow(
    ranked: Indices, starts: Indices, nodes: Indices, numbers: Indices, multipliers: Indices, count: int
) -> tuple[Indices, Indices, Indices, Indices]:
    """Number the free nodes on from `count`. `ranked` (keys, cells) lists the cells, sorted by each key."""
    cells = ranked.shape[1]
    ends, border_ends = np.zeros(2 * cells + 2, np.int64), np.zeros(2 * cells + 2, np.int64)
    most = len(numbers) + count
    parents, borders = np.full(2 * cells + 1, -1, np.int64), np.empty(most, np.int64)
    lowest, highest = np.full(len(numbers), -1, np.int64), np.empty(len(numbers), np.int64)
    reached, is_low = np.zeros(most, np.int64), np.zeros(cells, np.bool_)
    own = np.empty(most, np.int64)
    ends[1], front, waiting = count, 1, [(0, cells, 0)]
    while waiting:
        first, end, parent = waiting.pop()
        key, cut = _best_cut(ranked, first, end, starts, nodes, numbers, multipliers, lowest, highest)
        for rank in range(first, end):
            is_low[ranked[key, rank]] = rank < cut
            for k in range(starts[ranked[key, rank]], starts[ranked[key, rank] + 1]):
                node = nodes[k]
                if numbers[node] == _FREE and multipliers[node] >= 0:
                    reached[multipliers[node]] = front
                if numbers[node] >= 0:
                    reached[numbers[node]] = front
                elif numbers[node] == _FREE and rank < cut:
                    lowest[node] = 0
                elif numbers[node] == _FREE and (cut == first or lowest[node] == 0):
                    numbers[node], own[count] = count, node
                    count += 1
        _shell_sort(own[ends[front] : count])
        for number in range(ends[front], count):
            numbers[own[number]] = number
        for rank in range(first, cut):
            for k in range(starts[ranked[key, rank]], starts[ranked[key, rank] + 1]):
                lowest[nodes[k]] = -1

        # The border is a part of the parent's border and own nodes, which are in order already.
        size = border_ends[front]
        if size + count > len(borders):
            borders = np.concatenate((borders, borders))
        for k in range(border_ends[parent], border_ends[parent + 1]):
            borders[size] = borders[k]
            size += reached[borders[k]] == front
        for number in range(ends[parent], ends[parent + 1]):
            borders[size] = number
            size += reached[number] == front
        parents[front], ends[front + 1], border_ends[front + 1] = parent, count, size
        if cut > first:
            _partition(ranked, first, end, cut, is_low)
            waiting.append((first, cut, front))
            waiting.append((cut, end, front))
        front += 1
    return ends[: front + 1], parents[:front], borders[: border_ends[front]], border_ends[: front + 1]


@inlined_kernel
def _shell_sort(values: Indices) -> None:
    """numba's own sort takes seconds to compile."""
    for gap in (701, 132, 23, 4, 1):
        for k in range(gap, len(values)):
            while k >= gap and values[k - gap] > values[k]:
                values[k - gap], values[k] = values[k], values[k - gap]
                k -= gap


@inlined_kernel
def _partition(ranked: Indices, first: int, end: int, cut: int, is_low: Flags) -> None:
    """Move the low cells before the cut under every key, keeping their order."""
    for key in range(len(ranked)):
        low, high = first, cut
        for cell in ranked[key, first:end].copy():
            ranked[key, low if is_low[cell] else high] = cell
            low, high = low + is_low[cell], high + 1 - is_low[cell]


@kernel
def _best_cut(
    ranked: Indices,
    first: int,
    end: int,
    starts: Indices,
    nodes: Indices,
    numbers: Indices,
    multipliers: Indices,
    lowest: Indices,
    highest: Indices,
) -> tuple[int, int]:
    """The key and the rank at which a cut promises the least work. The rank `first` means no cut."""
    count = end - first
    best, best_key, best_rank = np.inf, 0, 0
    for key in range(len(ranked)):
        cells = ranked[key, first:end]
        for rank in range(count):
            for k in range(starts[cells[rank]], starts[cells[rank] + 1]):
                if lowest[nodes[k]] < 0:
                    lowest[nodes[k]] = rank
                highest[nodes[k]] = rank
        # For free nodes and for those of the border: how many are first met at each rank, and last met.
        met, passed = np.zeros((count, 2), np.int64), np.zeros((count, 2), np.int64)
        free = border = 0
        for rank in range(count):
            for k in range(starts[cells[rank]], starts[cells[rank] + 1]):
                node = nodes[k]
                if lowest[node] >= 0 and numbers[node] != _LEFT_OUT:
                    for kind in range(
                        int(numbers[node] >= 0), 1 + (max(numbers[node], multipliers[node]) >= 0)
                    ):
                        met[lowest[node], kind] += 1
                        passed[highest[node], kind] += 1
                        free, border = free + 1 - kind, border + kind
                lowest[node] = -1
        if free <= _LEAF_NODES:
            break
        free_met = free_passed = border_met = border_passed = 0
        for rank in range(1, count):
            free_met, border_met = free_met + met[rank - 1, 0], border_met + met[rank - 1, 1]
            free_passed, border_passed = (
                free_passed + passed[rank - 1, 0],
                border_passed + passed[rank - 1, 1],
            )
            shared = free_met - free_passed
            cost = shared * (shared**2 / 3 + shared * border + border**2)
            cost += _expected_work(free_passed, border_met + shared)
            cost += _expected_work(free - free_met, border - border_passed + shared)
            if cost < best and count <= 10 * rank <= 9 * count:
                best, best_key, best_rank = cost, key, rank
    return best_key, first + best_rank


@inlined_kernel
def _expected_work(free: int, border: int) -> float:
    """Of a part's own fronts: a few times its first, whose cut has about free^(2/3) nodes."""
    cut = 1.5 * free ** (2 / 3)
    return cut * (border + cut) ** 2
