"""The section of one involute tooth, external or internal.

The tooth is centred on +y, and only its half at x ≥ 0 is described. Polar angles run from the
tooth's centre line towards +x. Points have the shape (..., 2), in mm.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.floating]
# A stretch of an outline: its points after the first, and its centre if it is an arc.
Curve = tuple[Array, Array | None]

# A chamfer thins each side of the tip by this share of its own height.
CHAMFER_THINNING = 0.6
LEAST_TIP_LAND = 0.002  # in modules, on each side of the centre line
CURVE_POINTS = 41  # of a spline that stands for an involute or a trochoid


def from_polar(radius: ArrayLike, angle: ArrayLike) -> Array:
    """Points (..., 2), from angles in radians."""
    return np.stack([radius * np.sin(angle), radius * np.cos(angle)], axis=-1)


def radius_of(points: Array) -> Array:
    return np.hypot(points[..., 0], points[..., 1])


def angle_of(points: Array) -> Array:
    return np.arctan2(points[..., 0], points[..., 1])


@dataclass(frozen=True)
class Profile:
    """Tip land, chamfer, involute flank with its relief, circular fillet and root land. Lengths in mm."""

    count: int
    pitch_radius: float
    pressure_angle: float  # radians
    thickness: float  # along the pitch circle
    tip_circle: float  # radius
    root_circle: float  # radius
    fillet_radius: float
    chamfer_height: float = 0.0
    tip_relief: float = 0.0  # along the normal, at the top of the flank
    relief_length: float = 0.0  # along the flank

    has_trochoid: ClassVar[bool] = False  # or else its fillet is an arc

    @property
    def sense(self) -> int:
        """+1 for a tooth that points outwards (hub), −1 for one that points inwards (sleeve)."""
        return 1 if self.tip_circle > self.root_circle else -1

    @property
    def base_radius(self) -> float:
        return self.pitch_radius * math.cos(self.pressure_angle)

    @property
    def half_pitch(self) -> float:
        """The angle from the centre line to the middle of the gap."""
        return math.pi / self.count

    @property
    def flank_top(self) -> float:
        """The radius at which the involute meets the chamfer, or the tip."""
        return self.tip_circle - self.sense * self.chamfer_height

    @property
    def relief_start(self) -> float:
        """The radius at which the relief begins."""
        return math.sqrt(self.flank_top**2 - 2 * self.sense * self.base_radius * self.relief_length)

    @cached_property
    def flank_foot(self) -> float:
        """The radius at which the flank meets the fillet."""
        centre = self.root_circle + self.sense * self.fillet_radius
        base = self.base_radius
        if centre**2 < base**2 + self.fillet_radius**2:  # on the radial part, below the base circle
            return math.sqrt(max(centre**2 - self.fillet_radius**2, 0.0))
        return math.hypot(base, math.sqrt(centre**2 - base**2) - self.sense * self.fillet_radius)

    @property
    def tip_angle(self) -> float:
        """The polar angle of the tip's corner. Not positive for a pointed tooth."""
        thinning = CHAMFER_THINNING * self.chamfer_height / self.tip_circle
        return float(self.flank_angle(self.tip_circle)) - thinning

    @property
    def is_blunt(self) -> bool:
        """Whether the tip keeps a land of `LEAST_TIP_LAND` modules."""
        return self.tip_angle * self.tip_circle >= LEAST_TIP_LAND * 2 * self.pitch_radius / self.count

    @cached_property
    def fillet_centre(self) -> Array:
        return self.flank(self.flank_foot) + self.fillet_radius * self.flank_normal(self.flank_foot)

    @cached_property
    def fillet_turn(self) -> tuple[float, float]:
        """Polar angle of the fillet's outward normal at the flank, and its change down to the root."""
        start = float(angle_of(self.flank_normal(self.flank_foot)))
        end = float(angle_of(self.fillet_centre)) + (0.0 if self.sense > 0 else math.pi)
        return start, end - start

    @property
    def fillet_length(self) -> float:
        return self.fillet_radius * abs(self.fillet_turn[1])

    @property
    def land_length(self) -> float:
        """The root circle between the fillet and the middle of the gap. Negative if fillets overlap."""
        return self.root_circle * (self.half_pitch - float(angle_of(self.fillet_centre)))

    def local_pressure_angle(self, radius: ArrayLike) -> Array:
        """α at a radius; zero below the base circle, where the flank is radial."""
        return np.arccos(self.base_radius / np.maximum(np.asarray(radius, dtype=float), self.base_radius))

    def below_top(self, radius: ArrayLike) -> Array:
        """The length of involute from the top of the flank to a radius."""
        return self.sense * (self.flank_top**2 - np.square(radius)) / (2 * self.base_radius)

    def relief(self, radius: ArrayLike) -> Array:
        """How far the flank stands back along its normal: a parabola, and then constant over the chamfer."""
        if not self.tip_relief:
            return np.zeros(np.shape(radius))
        return self.tip_relief * np.clip(1 - self.below_top(radius) / self.relief_length, 0, 1) ** 2

    def flank_angle(self, radius: ArrayLike) -> Array:
        return self.involute_angle(radius) - self.relief(radius) / self.base_radius

    def involute_angle(self, radius: ArrayLike) -> Array:
        """θ = s/2r ± (inv α − inv α_ρ)."""
        local = self.local_pressure_angle(radius)
        unwound = math.tan(self.pressure_angle) - self.pressure_angle - (np.tan(local) - local)
        return self.thickness / (2 * self.pitch_radius) + self.sense * unwound

    def flank(self, radius: ArrayLike) -> Array:
        """Points (..., 2) of the flank at x > 0."""
        return from_polar(radius, self.flank_angle(radius))

    def flank_normal(self, radius: ArrayLike) -> Array:
        """The involute's unit normal out of the tooth. Where a relief bears, it is pressed flat."""
        lean = self.sense * self.local_pressure_angle(radius)
        return from_polar(1.0, self.involute_angle(radius) + math.pi / 2 - lean)

    def tip(self, share: ArrayLike) -> Array:
        """The tip land, from the centre line (0) to the corner (1)."""
        return from_polar(self.tip_circle, np.asarray(share) * self.tip_angle)

    def chamfer(self, share: ArrayLike) -> Array:
        """The chamfer, from the tip's corner (0) to the top of the flank (1)."""
        along = np.asarray(share, dtype=float)[..., None]
        return (1 - along) * self.tip(1.0) + along * self.flank(self.flank_top)

    def root(self, length: ArrayLike) -> Array:
        """The fillet and then the root land, by arc length from the foot of the flank."""
        along = np.asarray(length, dtype=float)
        start, turn = self.fillet_turn
        fillet = self.fillet_centre - from_polar(
            self.fillet_radius, start + turn * along / self.fillet_length
        )
        beyond = (along - self.fillet_length) / self.root_circle
        land = from_polar(self.root_circle, angle_of(self.fillet_centre) + beyond)
        return np.where((beyond > 0)[..., None], land, fillet)

    def fillet_at(self, tangent: float) -> tuple[Array, float]:
        """The fillet's point and radius where its tangent makes this angle with the centre line."""
        wanted = math.pi / 2 - self.sense * tangent
        start, turn = self.fillet_turn
        # A steep flank is already past that tangent where its fillet begins.
        normal = min(max(wanted, min(start, start + turn)), max(start, start + turn))
        return self.fillet_centre - from_polar(self.fillet_radius, normal), self.fillet_radius

    def curves(self) -> list[Curve]:
        """From the tip's corner to the root circle, in stretches that are each smooth."""
        radial = [(self.flank([self.flank_foot]), None)] * (self.flank_foot < self.base_radius * (1 - 1e-7))
        fillet = self.root([self.fillet_length]), self.fillet_centre
        return [*self._curves_down_to(self.flank_foot), *radial, fillet]

    def _curves_down_to(self, foot: float) -> list[Curve]:
        """The chamfer, the relief and the involute."""
        found: list[Curve] = [(self.flank([self.flank_top]), None)] if self.chamfer_height > 0 else []
        ends = [self.flank_top, *([self.relief_start] if self.tip_relief else []), foot]
        for start, end in pairwise(np.sqrt(np.maximum(np.square(ends) - self.base_radius**2, 0))):
            if abs(end - start) > 1e-7 * self.base_radius:
                rolled = np.linspace(start, end, CURVE_POINTS)[1:]
                found.append((self.flank(np.hypot(rolled, self.base_radius)), None))
        return found
