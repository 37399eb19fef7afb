"""The elimination of some fronts on one thread, and the memory that it works in."""

from collections.abc import Mapping, Sequence

import numpy as np

from gearcoupling.meshing.model import Array, Flags, Indices
from gearcoupling.solve import lapack
from gearcoupling.solve.errors import PrecisionError, SolveError
from gearcoupling.solve.factor import Factor
from gearcoupling.solve.fronts import eliminate, room_for
from gearcoupling.solve.threads import stop_if_abandoned

# A pivot this far below its diagonal entry is round-off. In double, the body can then move without strain.
_LEAST_PIVOT = {np.float32: 1e-5, np.float64: 1e-13}
_STEP = 1e10  # operations between two looks for Ctrl-C


class Elimination:
    """The same fronts of one factor or two. Arrays are (factors, all fronts)."""

    def __init__(
        self,
        factors: Sequence[Factor],
        fronts: Indices,
        received: Mapping[int, Array] | None = None,
        is_shared: Flags | None = None,
    ) -> None:
        """`received` has the updates of one factor's children that are not among the fronts."""
        self.factors, received = factors, received or {}
        self.own = np.array([np.diff(factor.tree.starts) for factor in factors])
        self.border = np.array([np.diff(factor.tree.border_starts) for factor in factors])
        self.sizes, is_done = self.border * (self.border + 1) // 2, np.ones(self.own.shape, dtype=bool)
        is_done[1:] = True if is_shared is None else ~is_shared
        place, part = np.nonzero(is_done[:, fronts].T)
        self.jobs = np.column_stack([part, fronts[place]])
        lengths = (self.sizes * is_done).sum(axis=0).tolist()
        at, peak = _stacked(factors[0].tree.children.tolist(), lengths, fronts.tolist(), list(received))
        self.update_at = at + (np.cumsum(self.sizes, axis=0) - self.sizes) * is_done
        self.updates = np.empty(peak, dtype=factors[0].stored.dtype)
        for front, update in received.items():
            self.updates[at[front] :][: len(update)] = update

    @property
    def room_needed(self) -> int:
        own, border = self.own[*self.jobs.T], self.border[*self.jobs.T]
        return room_for(own, own + border)

    def run(self) -> list[Array]:
        """Returns the last front's update in each factor."""
        own, size = self.own[*self.jobs.T], (self.own + self.border)[*self.jobs.T]
        room = np.empty(self.room_needed, dtype=self.updates.dtype)
        routines, last = lapack.routines(self.updates.dtype.type), self.jobs[-1, 1]
        for some in np.split(self.jobs, 1 + np.flatnonzero(np.diff(np.cumsum(own * size**2.0) // _STEP))):
            self.step(some, room, routines)
        del room
        places = zip(self.update_at[:, last], self.sizes[:, last], strict=True)
        return [self.updates[start : start + length].copy() for start, length in places]

    def step(self, jobs: Indices, room: Array, routines: lapack.Routines) -> None:
        stop_if_abandoned()
        factor, trees = self.factors[0], (self.factors[0].tree, self.factors[-1].tree)
        if not eliminate(
            jobs, trees, factor.matrix, factor.scale, _LEAST_PIVOT[room.dtype.type], factor.stored,
            self.updates, self.update_at, room, *routines,
        ):  # fmt: skip
            if factor.is_single:
                raise PrecisionError("the stiffness is singular in single precision")
            raise SolveError("the stiffness is singular: the supports do not hold the body")


def _stacked(
    children: list[list[int]], lengths: list[int], fronts: list[int], received: list[int]
) -> tuple[Indices, int]:
    """Where each front's updates wait for its parent, in an array of what length.

    They lie on two stacks that grow towards each other: a front writes to one while it reads from the other.
    """
    sides, at, heights, peak = [0] * len(children), [0] * len(children), [0, 0], 0
    for front in reversed(range(len(children))):
        for child in (child for child in children[front] if child >= 0):
            sides[child] = 1 - sides[front]
    for front in [*received, *fronts]:
        side = sides[front]
        at[front] = -heights[1] - lengths[front] if side else heights[0]
        heights[side] += lengths[front]
        peak = max(peak, sum(heights))
        if front not in received:
            heights[1 - side] -= sum(lengths[x] for x in children[front] if x >= 0 and x not in received)
    return np.array(at) + peak * np.array(sides), peak
