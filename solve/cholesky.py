"""A multifrontal Cholesky factorisation that also gives the inverse among chosen nodes.

Each of their unknowns gets a multiplier, which E couples to it alone. Eliminating K from [K, E; Eᵀ, 0] leaves
−Eᵀ·K⁻¹·E in the root, so nothing is inverted. docs/architecture.md says why no sparse library does it.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import bsr_array

from gearcoupling.meshing.model import Array, Flags, Indices
from gearcoupling.solve import lapack
from gearcoupling.solve.dissection import Dissection
from gearcoupling.solve.elimination import Elimination
from gearcoupling.solve.factor import Factor, Tier
from gearcoupling.solve.fronts import (
    LARGEST_ENTRY,
    Blocks,
    Tree,
    gather,
    merge_of,
    stride,
)
from gearcoupling.solve.lapack import Precision
from gearcoupling.solve.threads import in_parallel, side_by_side


class Inverse(NamedTuple):
    """K⁻¹ among some unknowns is `scale` times a packed triangle, which is as precise as the factor."""

    unknowns: Indices
    triangle: Array
    scale: float


def factorise(
    matrix: bsr_array, dissection: Dissection, supports: Sequence[Flags], precision: Precision, threads: int
) -> list[tuple[Factor, Inverse]]:
    """A factor of the matrix for each of one or two sets of fixed unknowns (nodes, 3).

    The dissection's root holds multipliers. Raises PrecisionError if single precision cannot tell the matrix
    from a singular one.
    """
    children, eldest = _family(dissection.parents)
    beneath = dissection.starts[1:] - dissection.starts[eldest]
    levels = np.searchsorted(_tier_nodes(len(dissection.order)), beneath, side="right")
    levels[-1], top = -1, len(levels) - 2
    # One thread takes both sets front by front, and does only once those that they have in common.
    is_shared = _alike(dissection, supports) & (threads == 1)
    trees, length = _laid_out([_tree(dissection, fixed, children, levels) for fixed in supports], is_shared)
    blocks, scale = Blocks(matrix.indptr, matrix.indices, matrix.data), _scale(matrix)
    tiers, stored = _tiers(blocks, dissection, levels), np.empty(length, dtype=precision)
    factors = [Factor(blocks, tree, tiers, stored, scale) for tree in trees]
    if threads == 1:
        updates = Elimination(factors, np.arange(top + 1), is_shared=is_shared).run()
    else:
        updates = _in_branches(factors, eldest, threads)
    return [
        (factor, Inverse(factor.tree.unknowns[factor.tree.starts[-2] :], update, -scale / LARGEST_ENTRY**2))
        for factor, update in zip(factors, updates, strict=True)
    ]


def _in_branches(factors: Sequence[Factor], eldest: Indices, threads: int) -> list[Array]:
    """Eliminate a branch of one factor on each thread, and then the trunks. Returns the last updates."""
    children, top = factors[0].tree.children, len(eldest) - 2
    tops = [top]
    while len(factors) * len(tops) < threads and (children[tops, 0] >= 0).all():
        tops = [child for child in children[tops].ravel().tolist() if child >= 0]
    branches = [np.arange(eldest[last], last + 1) for last in tops]
    trunk = np.setdiff1d(np.arange(top + 1), np.concatenate(branches))
    tasks = [([factor], branch) for factor in factors for branch in branches]
    updates = in_parallel(lambda task: Elimination(*task).run()[0], tasks)
    if not len(trunk):
        return updates
    jobs = [([factor], trunk, {last: updates.pop(0) for last in tops}) for factor in factors]
    return side_by_side(lambda job: Elimination(*job).run()[0], jobs)  # large enough for BLAS's own threads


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
    job = Elimination([Factor(blocks, tree, [], np.empty(0), 1.0)], np.arange(root))
    sizes, routines = (job.own + job.border)[0].tolist(), lapack.routines(np.float64)
    room = np.zeros(job.room_needed)  # a panel shows its upper triangle too
    for front in range(root):
        job.step(job.jobs[front : front + 1], room, routines)
        own = tree.unknowns[tree.starts[front] : tree.starts[front + 1]]
        border = tree.unknowns[tree.borders[tree.border_starts[front] : tree.border_starts[front + 1]]]
        columns = room[: len(own) * stride(sizes[front])].reshape(-1, stride(sizes[front])).T
        count = int((children[front] >= 0).sum())
        yield Panel(own, border, count, columns[: len(own)], columns[len(own) : sizes[front]])
    own = tree.unknowns[tree.starts[root] :]
    slots = (np.arange(len(tree.unknowns)) - tree.starts[root]).astype(np.uint32)
    schur = np.zeros((len(own), len(own)))
    merge = merge_of(root, tree, job.update_at[0], slots)
    gather(
        tree.starts[root], tree, blocks, 1.0, job.updates, merge, slots, schur, len(own), np.empty(len(own))
    )
    yield Panel(own, own[:0], 1, schur.T, schur[:0])


def _alike(dissection: Dissection, supports: Sequence[Flags]) -> Flags:
    """The fronts that are the same on all supports, as is everything beneath them."""
    differs = (supports[0] != supports[-1]).any(axis=1)[dissection.order]
    in_own = np.diff(_sums(differs)[dissection.starts])
    unlike = (in_own + np.diff(_sums(differs[dissection.borders])[dissection.border_starts]) > 0).tolist()
    for child, parent in enumerate(dissection.parents[:-1].tolist()):
        unlike[parent] |= unlike[child]
    return ~np.array(unlike)


def _laid_out(trees: Sequence[Tree], is_shared: Flags) -> tuple[list[Tree], int]:
    """The trees with their panels in one array, and its length. A shared front's is there once."""
    placed, length = list[Tree](), 0
    for tree in trees:
        own, is_new = np.diff(tree.starts) * (tree.heights > 0), ~is_shared | (not placed)
        ends = length + _sums((own * tree.heights - own * (own - 1) // 2) * is_new)
        stored_at = np.where(is_new, ends[:-1], placed[0].stored_at if placed else 0)
        placed, length = [*placed, tree._replace(stored_at=stored_at)], int(ends[-1])
    return placed, length


def _tiers(matrix: Blocks, dissection: Dissection, levels: Indices) -> list[Tier]:
    starts = dissection.starts[:-1]
    by_node = np.full(len(matrix.starts) - 1, np.inf)  # one that is held is in no tier
    by_node[dissection.order[: starts[-1]]] = np.repeat(levels[:-1], np.diff(starts))
    return [
        Tier.of(matrix, np.flatnonzero(levels == k), by_node == k, by_node < k)
        for k in np.unique(levels[:-1])
    ]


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
    heights = (np.diff(starts) + np.diff(_sums(widths * in_tier)[ends])) * (levels >= 0)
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
        np.zeros_like(heights),
    )


def _sums(counts: Indices) -> Indices:
    return np.concatenate([[0], np.cumsum(counts)])
