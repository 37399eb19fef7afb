"""The vertices along a few teeth of a spur gear, closest together where the stress changes fastest.

The middle tooth is centred on +y, the teeth are numbered clockwise from it, and each is loaded on the
side towards which they count.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcoupling.geometry.profile import angle_of, from_polar, radius_of
from gearcoupling.geometry.rack_cut import RackCut
from gearcoupling.meshing.grading import with_middles
from gearcoupling.meshing.model import Array

TEETH = range(-2, 3)
GROWTH = 0.5  # of a cell's size, over its distance from a place that is refined
_STOP, _COARSEST = 0.05, 0.45  # modules: where a contact stops, and anywhere on the outline
# Of a fillet's radius: the cells in the middle tooth's two fillets, and in the others.
_TENSION, _COMPRESSION, _FILLET = 0.2, 0.4, 0.6
_SAMPLES = 400


@dataclass(frozen=True)
class GearSizing:
    """Places on a flank go by their rolls. Sizes are in mm."""

    patches: Sequence[float]  # on the middle tooth, where the pressure is to be resolved
    patch_size: float
    patch_reach: float  # to either side
    # By tooth: where the contact stops as the gears roll. A vertex there keeps a coarse flank from rippling.
    stops: Mapping[int, Sequence[float]]
    coarseness: float = 1.0  # of all cells but those of the patches
    order: int = 2


@dataclass(frozen=True)
class Piece:
    """A smooth part of the outline."""

    tooth: int
    name: str  # "back_root", "back_flank", "tip", "flank" or "root"
    points: Array  # (2·cells + 1, 2): its vertices, and between them the middles of its edges


@dataclass(frozen=True)
class GearOutline:
    cut: RackCut
    sizing: GearSizing

    def size_at(self, points: Array) -> Array:
        """The size that is wanted at points (n, 2), anywhere in the gear."""
        places, sizes, reaches = self._sources
        distances = np.hypot(points[:, :1] - places[:, 0], points[:, 1:] - places[:, 1])
        return (sizes + GROWTH * np.maximum(distances - reaches, 0)).min(axis=1)

    def pieces(self) -> list[Piece]:
        """Clockwise, from the middle of a gap to that of another. Each has an even number of cells."""
        return [
            Piece(tooth, name, self._divided(curve, knots))
            for tooth in TEETH
            for name, curve, knots in self._curves(tooth)
        ]

    def _turned(self, points: Array, tooth: int, side: int = 1) -> Array:
        return from_polar(
            radius_of(points), side * angle_of(points) + 2 * math.pi * tooth / self.cut.gear.count
        )

    def _stops(self, tooth: int) -> list[float]:
        """Those on the involute that leave no sliver, from the tip down, between its two ends."""
        cut, least = self.cut, 0.5 * min(self.sizing.patch_size, _STOP * self.cut.gear.rack.module)
        kept = [cut.gear.tip_roll]
        for roll in sorted(self.sizing.stops.get(tooth, ()), reverse=True):
            above, below = (
                cut.arc(cut_at) - cut.arc(low) for cut_at, low in ((kept[-1], roll), (roll, cut.foot_roll))
            )
            if roll > cut.foot_roll and min(above, below) > least:
                kept.append(roll)
        return [*kept, cut.foot_roll]

    def _curves(self, tooth: int) -> Iterator[tuple[str, Callable[[Array], Array], Sequence[float]]]:
        """Each with its name, its points by a parameter, and the parameter's values at its fixed vertices."""
        cut, gear = self.cut, self.cut.gear
        corner = float(angle_of(cut.flank(gear.tip_roll)))
        yield "back_root", lambda at: self._turned(cut.root(at), tooth, -1), (2, 0)
        yield "back_flank", lambda at: self._turned(cut.flank(at), tooth, -1), (cut.foot_roll, gear.tip_roll)
        yield "tip", lambda at: self._turned(from_polar(gear.tip_diameter / 2, at), tooth), (-corner, corner)
        yield "flank", lambda at: self._turned(cut.flank(at), tooth), self._stops(tooth)
        yield "root", lambda at: self._turned(cut.root(at), tooth), (0, 2)

    def _divided(self, curve: Callable[[Array], Array], knots: Sequence[float]) -> Array:
        at = np.linspace(knots[:-1], knots[1:], _SAMPLES, axis=1)  # a row for each span between two knots
        points = curve(at)
        steps = np.linalg.norm(np.diff(points, axis=1), axis=2)
        sizes = self.size_at((points[:, 1:] + points[:, :-1]).reshape(-1, 2) / 2).reshape(steps.shape)
        sizes = np.minimum(sizes, _COARSEST * self.cut.gear.rack.module)
        lengths, cells = (np.pad(x.cumsum(axis=1), ((0, 0), (1, 0))) for x in (steps, steps / sizes))
        counts = np.maximum(np.ceil(cells[:, -1] - 0.25), 1).astype(int)
        counts[(cells[:, -1] / counts).argmax()] += counts.sum() % 2
        found = [knots[0]]
        for span, count in enumerate(counts):
            vertices = np.interp(np.linspace(0, cells[span, -1], count + 1), cells[span], lengths[span])
            found += np.interp(with_middles(vertices, 2)[1:], lengths[span], at[span]).tolist()
        return curve(np.array(found))

    @cached_property
    def _sources(self) -> tuple[Array, Array, Array]:
        """The places that are refined, each with its size and how far that holds."""
        cut, sizing = self.cut, self.sizing
        module, fillet = cut.gear.rack.module, cut.root(np.linspace(0, 1, 9))
        scale, radius = module * sizing.coarseness, min(cut.least_radius, 0.45 * module)
        groups: list[tuple[Array, Array | float, float]] = [
            (cut.flank(np.array(sizing.patches)), sizing.patch_size, sizing.patch_reach),
            (fillet, _TENSION * radius * sizing.coarseness, 0.0),
            (self._turned(fillet, 0, -1), min(_COMPRESSION * sizing.coarseness, _FILLET) * radius, 0.0),
        ]
        groups += [
            (self._turned(fillet[::2], k, side), _FILLET * radius, 0.0) for k in TEETH for side in (-1, 1)
        ]
        for tooth in sizing.stops:
            rolls = np.array(self._stops(tooth))
            gaps = -np.diff(cut.arc(rolls))
            sizes = np.minimum(np.minimum(np.r_[np.inf, gaps], np.r_[gaps, np.inf]), _STOP * scale)
            has_tip = max(sizing.stops[tooth], default=0) > rolls[0] - 1e-6 * module
            used = slice(0 if has_tip else 1, -1)
            groups.append((self._turned(cut.flank(rolls[used]), tooth), sizes[used], 0.0))
        return (
            np.concatenate([places for places, _, _ in groups]),
            np.concatenate([np.broadcast_to(size, len(places)) for places, size, _ in groups]),
            np.concatenate([np.full(len(places), reach) for places, _, reach in groups]),
        )
