"""A Cholesky factor of which only a part is stored, and how to solve with it.

The fronts lie in tiers, the small ones below. L's rows that couple a tier to a higher one are most of L,
but they follow from K, which is sparse (George, SIAM J. Numer. Anal. 11, 1974, 452–455). With u in a tier,
v in all below it, and S the tier's Schur complement, whose factor is stored:

    u = S⁻¹·(f_u − K_uv·K_vv⁻¹·f_v),    v = K_vv⁻¹·(f_v − K_vu·u).

So each tier saves memory, and has those below it solved twice.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcoupling.meshing.model import Array, Flags, Indices
from gearcoupling.solve import fronts
from gearcoupling.solve.fronts import Blocks, Tree
from gearcoupling.solve.threads import stop_if_abandoned


@dataclass(frozen=True)
class Tier:
    fronts: Indices
    nodes: Indices
    neighbours: Indices  # the nodes below it that share a cell with its own
    is_own: Flags  # (nodes,)
    is_below: Flags

    @classmethod
    def of(cls, matrix: Blocks, fronts: Indices, is_own: Flags, is_below: Flags) -> "Tier":
        is_near = np.zeros_like(is_own)
        if is_below.any():
            is_near[matrix.columns[np.repeat(is_own, np.diff(matrix.starts))]] = True
        return cls(fronts, np.flatnonzero(is_own), np.flatnonzero(is_near & is_below), is_own, is_below)


@dataclass(frozen=True)
class Factor:
    """scale·K = L·Lᵀ on the unknowns that are not fixed."""

    matrix: Blocks
    tree: Tree
    tiers: Sequence[Tier]  # from the lowest
    stored: Array
    scale: float

    @property
    def is_single(self) -> bool:
        """Then what it gives is good to four or five digits, and wants refining."""
        return self.stored.dtype == np.float32

    def solve(self, forces: Array) -> Array:
        """K⁻¹·f for each row of `forces` (loads, 3·nodes), unrefined; zero at fixed unknowns."""
        work = np.array(forces, dtype=float, order="C")
        work[:, self._fixed] = 0.0
        self._solve(self.tiers, work)
        return work

    def residual(self, forces: Array, fields: Array) -> Array:
        """f − K·u in double precision, for rows (loads, 3·nodes); zero at fixed unknowns."""
        work, every = np.array(forces, dtype=float, order="C"), np.ones(forces.shape[1] // 3, dtype=bool)
        self._take_away(np.flatnonzero(every & fields.any()), every, np.ascontiguousarray(fields), work)
        return work

    @cached_property
    def _fixed(self) -> Indices:
        return np.flatnonzero(self.tree.places < 0)

    def _solve(self, tiers: Sequence[Tier], work: Array) -> None:
        stop_if_abandoned()
        *lower, top = tiers
        if lower:
            self._solve(lower, moved := work.copy())
            self._take_away(top.nodes, top.is_below, moved, work)
        fronts.substitute(top.fronts, self.tree, self.stored, self.scale, work)
        if lower:
            self._take_away(top.neighbours, top.is_own, work, work)
            self._solve(lower, work)

    def _take_away(self, rows: Indices, columns: Flags, fields: Array, work: Array) -> None:
        shape = len(work), -1, 3
        fronts.subtract_product(self.matrix, rows, columns, fields.reshape(shape), work.reshape(shape))
        work[:, self._fixed] = 0.0
