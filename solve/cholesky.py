"""A multifrontal Cholesky factorisation that also gives the inverse among chosen nodes.

Each of their unknowns gets a multiplier, which E couples to it alone. Eliminating K from [K, E; Eᵀ, 0] leaves
−Eᵀ·K⁻¹·E in the root, so nothing is inverted. docs/architecture.md says why no sparse library does it.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import bsr_array

from gearcoupling.meshing.model import Array, Flags, Indices
from gearcoupling.solve import lapack
from gearcoupling.solve.dissection import Dissection
from gearcoupling.solve.errors import PrecisionError, SolveError
from gearcoupling.solve.factor import Factor, Tier
from gearcoupling.solve.fronts import (
    LARGEST_ENTRY,
    Blocks,
    Tree,
    eliminate,
    gather,
    merge_of,
    room_for,
    stride,
)
from gearcoupling.solve.lapack import Precision
from gearcoupling.solve.threads import in_parallel, side_by_side, stop_if_abandoned, thread_count

# A pivot this far below its diagonal entry is round-off. In double, the body can then move without strain.
_LEAST_PIVOT = {np.float32: 1e-5, np.float64: 1e-13}
_STEP = 1e10  # operations between two looks for Ctrl-C


class Inverse(NamedTuple):
    """K⁻¹ among some unknowns is `scale` times a packed triangle, which is as precise as the factor."""

    unknowns: Indices
    triangle: Array
    scale: float


def factorise(
    matrix: bsr_array, dissection: Dissection, supports: Sequence[Flags], precision: Precision = np.float64
) -> list[tuple[Factor, Inverse]]:
    """One factor of the matrix for each set of fixed unknowns (nodes, 3), computed side by side.

    The dissection's root holds multipliers. Raises PrecisionError if single precision cannot tell the matrix
    from a singular one.
    """
    children, eldest = _family(dissection.parents)
    beneath = dissection.starts[1:] - dissection.starts[eldest]
    levels = np.searchsorted(_tier_nodes(len(dissection.order)), beneath, side="right")
    levels[-1], top = -1, len(levels) - 2
    by_node = np.full(len(supports[0]), np.inf)  # one that is held is in no tier
    by_node[dissection.order[: dissection.starts[-2]]] = np.repeat(
        levels[:-1], np.diff(dissection.starts[:-1])
    )
    blocks, scale = Blocks(matrix.indptr, matrix.indices, matrix.data), _scale(matrix)
    tiers = [
        Tier.of(blocks, np.flatnonzero(levels == k), by_node == k, by_node < k)
        for k in np.unique(levels[:-1])
    ]

    def unfilled(fixed: Flags) -> Factor:
        tree = _tree(dissection, fixed, children, levels)
        return Factor(blocks, tree, tiers, np.empty(tree.stored_at[-1], dtype=precision), scale)

    tops = [top]
    while len(supports) * len(tops) < thread_count() and (children[tops, 0] >= 0).all():
        tops = [child for child in children[tops].ravel().tolist() if child >= 0]
    branches = [np.arange(eldest[last], last + 1) for last in tops]
    trunk = np.setdiff1d(np.arange(top + 1), np.concatenate(branches))
    factors = [unfilled(fixed) for fixed in supports]
    tasks = [(factor, branch) for factor in factors for branch in branches]
    updates = in_parallel(lambda task: _Elimination(*task, {}).run(), tasks)
    if len(trunk):  # it is large enough for BLAS's own threads
        jobs = [(factor, trunk, {last: updates.pop(0) for last in tops}) for factor in factors]
        updates = side_by_side(lambda job: _Elimination(*job).run(), jobs)
    return [
        (factor, Inverse(factor.tree.unknowns[factor.tree.starts[-2] :], update, -scale / LARGEST_ENTRY**2))
        for factor, update in zip(factors, updates, strict=True)
    ]


class Panel(NamedTuple):
    """A front's columns of L."""

    unknowns: Indices
    border: Indices  # the later unknowns to which they are coupled
    children: int
    diagonal: Array  # (unknowns, unknowns), in its lower triangle
    below: Array  # (border, unknowns)


def panels(matrix: bsr_array, dissection: Dissection, fixed: Flags) -> Iterator[Panel]:
    """The factor in double precision, children first, each panel overwriting the one before.

    The root is not factorised, and may be singular: its `diagonal` is the Schur complement.
    """
    root, (children, _) = len(dissection.parents) - 1, _family(dissection.parents)
    tree = _tree(dissection, fixed, children, np.full(root + 1, -1))
    blocks = Blocks(matrix.indptr, matrix.indices, matrix.data)
    job = _Elimination(Factor(blocks, tree, [], np.empty(0), 1.0), np.arange(root), {})
    sizes, routines = (job.own + job.border).tolist(), lapack.routines(np.float64)
    room = np.zeros(room_for(job.own[:root], np.array(sizes[:root])))  # a panel shows its upper triangle too
    for front in range(root):
        job.step(np.array([front]), room, routines)
        own = tree.unknowns[tree.starts[front] : tree.starts[front + 1]]
        border = tree.unknowns[tree.borders[tree.border_starts[front] : tree.border_starts[front + 1]]]
        columns = room[: len(own) * stride(sizes[front])].reshape(-1, stride(sizes[front])).T
        count = int((children[front] >= 0).sum())
        yield Panel(own, border, count, columns[: len(own)], columns[len(own) : sizes[front]])
    own = tree.unknowns[tree.starts[root] :]
    slots = (np.arange(len(tree.unknowns)) - tree.starts[root]).astype(np.uint32)
    schur = np.zeros((len(own), len(own)))
    merge = merge_of(root, tree, job.update_at, slots)
    gather(
        tree.starts[root], tree, blocks, 1.0, job.updates, merge, slots, schur, len(own), np.empty(len(own))
    )
    yield Panel(own, own[:0], 1, schur.T, schur[:0])


def _tier_nodes(nodes: int) -> Array:
    """A front begins a new tier when it and all beneath it have so many nodes.

    A small factor is stored whole, which solves fastest. A large one is worth four steps, which save 60 %.
    """
    steps = min(nodes // 22_000, 4)
    return np.geomspace(2000 / max(steps, 1), max(0.7 * nodes, 2000), steps)


def _family(parents: Indices) -> tuple[Indices, Indices]:
    """Each front's children, and the first front of the branch of which it is the last."""
    children, eldest = np.full((len(parents), 2), -1, dtype=np.int64), np.arange(len(parents))
    for child, parent in enumerate(parents[:-1].tolist()):
        children[parent, int(children[parent, 0] >= 0)] = child
        eldest[parent] = min(eldest[parent], eldest[child])
    return children, eldest


def _scale(matrix: bsr_array) -> float:
    """A power of four, so that it costs no digit."""
    return 4.0 ** round((math.log2(LARGEST_ENTRY) - math.log2(matrix.diagonal().max())) / 2)


def _tree(dissection: Dissection, fixed: Flags, children: Indices, levels: Indices) -> Tree:
    """From nodes to unknowns. A front stores the rows of its own tier, and none at a level below 0."""
    free = ~fixed[dissection.order]
    unknowns = (3 * dissection.order[:, None] + np.arange(3))[free]
    numbered = np.where(free, np.cumsum(free).reshape(-1, 3) - 1, -1).astype(np.int32)
    counts, ends = free.sum(axis=1), dissection.border_starts
    borders = numbered[dissection.borders].ravel()
    starts, widths = _sums(counts)[dissection.starts], counts[dissection.borders]
    by_place = np.repeat(levels, np.diff(dissection.starts))
    in_tier = by_place[dissection.borders] == np.repeat(levels, np.diff(ends))
    own = np.diff(starts) * (levels >= 0)
    heights = (own + np.diff(_sums(widths * in_tier)[ends])) * (levels >= 0)
    stored_at = _sums(own * heights - own * (own - 1) // 2)
    places, root = np.full(fixed.size, -1, dtype=np.int64), np.arange(starts[-2], starts[-1])
    places[unknowns[root]] = root
    places[unknowns[: starts[-2]]] = np.arange(starts[-2])  # an unknown comes before its multiplier
    multipliers = np.full(len(unknowns), -1, dtype=np.int64)
    multipliers[places[unknowns[root]]] = root
    return Tree(
        unknowns,
        places,
        multipliers,
        starts,
        children,
        borders[borders >= 0],
        _sums(widths)[ends],
        heights,
        stored_at,
    )


def _sums(counts: Indices) -> Indices:
    return np.concatenate([[0], np.cumsum(counts)])


class _Elimination:
    """Some fronts of a factorisation.

    The updates that wait for their parents lie on two stacks, which grow towards each other. A front writes
    to one while it still reads its children from the other.
    """

    def __init__(self, factor: Factor, fronts: Indices, received: Mapping[int, Array]) -> None:
        """`received` has the updates of those children that are not among the fronts."""
        self.factor, self.fronts, tree = factor, fronts, factor.tree
        self.own, self.border = np.diff(tree.starts), np.diff(tree.border_starts)
        self.sizes, children = (self.border * (self.border + 1) // 2).tolist(), tree.children.tolist()
        sides, at, heights, peak = [0] * len(children), [0] * len(children), [0, 0], 0
        for front in reversed(range(len(children))):
            for child in children[front]:
                if child >= 0:
                    sides[child] = 1 - sides[front]
        for front in [*received, *fronts.tolist()]:
            side = sides[front]
            at[front] = -heights[1] - self.sizes[front] if side else heights[0]
            heights[side] += self.sizes[front]
            peak = max(peak, sum(heights))
            if front not in received:
                heights[1 - side] -= sum(
                    self.sizes[child] for child in children[front] if child >= 0 and child not in received
                )
        self.update_at = np.array(at) + peak * np.array(sides)
        self.updates = np.empty(peak, dtype=factor.stored.dtype)
        for front, update in received.items():
            self.updates[self.update_at[front] :][: len(update)] = update

    def run(self) -> Array:
        """Returns the last front's update."""
        own, size = self.own[self.fronts], (self.own + self.border)[self.fronts]
        room = np.empty(room_for(own, size), dtype=self.updates.dtype)
        routines, last = lapack.routines(self.updates.dtype.type), self.fronts[-1]
        for some in np.split(self.fronts, 1 + np.flatnonzero(np.diff(np.cumsum(own * size**2.0) // _STEP))):
            self.step(some, room, routines)
        return self.updates[self.update_at[last] :][: self.sizes[last]].copy()

    def step(self, fronts: Indices, room: Array, routines: lapack.Routines) -> None:
        stop_if_abandoned()
        factor = self.factor
        if not eliminate(
            fronts, factor.tree, factor.matrix, factor.scale, _LEAST_PIVOT[room.dtype.type], factor.stored,
            self.updates, self.update_at, room, *routines,
        ):  # fmt: skip
            if factor.is_single:
                raise PrecisionError("the stiffness is singular in single precision")
            raise SolveError("the stiffness is singular: the supports do not hold the body")
