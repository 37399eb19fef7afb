"""What a hob leaves in one plane z: the envelope of its rack, which follows an arc along the face.

The rack is revolved about an axis under the tooth, and rolls on the pitch circle. One of its points cuts when
its normal passes through the pitch point (Litvin and Fuentes, Gear Geometry and Applied Theory, 2004).
The hob's lead and its feed marks are left out.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gearcoupling.geometry.crown import sagitta
from gearcoupling.geometry.profile import CURVE_POINTS, Array, Curve, Profile, angle_of, from_polar, radius_of
from gearcoupling.geometry.roots import secant


@dataclass(frozen=True)
class Hob:
    """The rack that cuts `nominal` in the middle of the face, with its fillet radius as the tip's round.

    A point of the rack lies u beside the tooth's centre line, at the height y over the coupling's axis.
    A slope is the angle of the normal out of the tooth: α on the flank, and 90° at the tool's tip.
    """

    nominal: Profile
    axis: float  # y_c, the height of the axis of its path

    @property
    def round_centre(self) -> tuple[float, float]:
        """u and y."""
        radius = self.nominal.fillet_radius
        height = self.nominal.root_circle + radius
        return float(self._beside(height)) + radius / math.cos(self.nominal.pressure_angle), height

    @property
    def land(self) -> float:
        """Half the width of the tool's flat tip. Negative if its two rounds overlap."""
        return self.nominal.half_pitch * self.nominal.pitch_radius - self.round_centre[0]

    def sunk(self, height: float | Array, z: ArrayLike) -> Array:
        """The height in the plane z of what has this height in the middle."""
        return height - sagitta(height - self.axis, z)

    def by_flank(self, radius: ArrayLike, z: ArrayLike) -> Array:
        """The polar angle at which the straight flank cuts these radii."""
        nominal, (wanted, planes) = self.nominal, np.broadcast_arrays(np.asarray(radius, dtype=float), z)

        def cut(height: Array) -> Array:
            return self._cut(self._beside(height), height, nominal.pressure_angle, planes)

        # From above, where the radius is convex in the height, so the search cannot pass the cusp.
        start = self.axis + np.hypot(wanted - self.axis, planes)
        return angle_of(cut(secant(lambda at: radius_of(cut(at)) - wanted, start, nominal.pitch_radius)))

    def by_round(self, slope: ArrayLike, z: ArrayLike) -> Array:
        """Points (..., 2) of the trochoid."""
        (beside, height), radius = self.round_centre, self.nominal.fillet_radius
        return self._cut(beside - radius * np.cos(slope), height - radius * np.sin(slope), slope, z)

    def form_radius(self, z: ArrayLike) -> Array:
        """Where the trochoid takes over from the flank."""
        return radius_of(self.by_round(self.nominal.pressure_angle, z))

    def slope_at(self, radius: float | Array, z: float) -> Array:
        """Of the round's point that cuts these radii."""
        start = np.full(np.shape(radius), self.nominal.pressure_angle)
        return secant(lambda at: radius_of(self.by_round(at, z)) - radius, start, 100.0)  # to 1e-11 rad

    def undercuts(self, z: float) -> bool:
        """Whether the flank's envelope has turned back, past its cusp, before the flank ends."""
        nominal = self.nominal
        end = self.round_centre[1] - nominal.fillet_radius * math.sin(nominal.pressure_angle)
        heights = end + np.array([-1e-7, 1e-7]) * nominal.pitch_radius
        lower, upper = radius_of(self._cut(self._beside(heights), heights, nominal.pressure_angle, z))
        return bool(lower > upper)

    def _beside(self, height: ArrayLike) -> Array:
        """u of the straight flank."""
        nominal = self.nominal
        rise = np.asarray(height) - nominal.pitch_radius
        return nominal.thickness / 2 - rise * math.tan(nominal.pressure_angle)

    def _cut(self, beside: Array, height: Array, slope: ArrayLike, z: ArrayLike) -> Array:
        """Where a point of the rack's middle section, revolved to the plane z, leaves its mark."""
        pitch, sunk = self.nominal.pitch_radius, self.sunk(height, z)
        # In the plane z the normal is less steep, by the cosine of the angle of revolution.
        ahead = (sunk - pitch) / np.tan(slope) * (height - self.axis) / (sunk - self.axis)
        return from_polar(np.hypot(ahead, sunk), np.arctan2(ahead, sunk) + (beside - ahead) / pitch)


@dataclass(frozen=True)
class HobbedProfile(Profile):
    """The section in the plane z. Its tip and root circles are that plane's, and its fillet is a trochoid."""

    hob: Hob = field(kw_only=True)
    z: float = field(kw_only=True)
    # The slope at which `root` begins. A trochoid starts so gently that its top may count as flank.
    fillet_start: float = field(kw_only=True)

    has_trochoid = True

    @cached_property
    def form_radius(self) -> float:
        return float(self.hob.form_radius(self.z))

    @cached_property
    def flank_foot(self) -> float:
        return float(radius_of(self.hob.by_round(self.fillet_start, self.z)))

    @cached_property
    def _arc(self) -> tuple[Array, Array]:
        """Lengths along the fillet, and the slopes that cut there."""
        slopes = np.linspace(self.fillet_start, math.pi / 2, 129)
        steps = np.linalg.norm(np.diff(self.hob.by_round(slopes, self.z), axis=0), axis=1)
        return np.concatenate([[0], np.cumsum(steps)]), slopes

    @property
    def fillet_length(self) -> float:
        return float(self._arc[0][-1])

    @property
    def land_length(self) -> float:
        return self.root_circle * self.hob.land / self.pitch_radius

    def flank_angle(self, radius: ArrayLike) -> Array:
        radii = np.asarray(radius, dtype=float)
        angles = self.hob.by_flank(np.maximum(radii, self.form_radius), self.z)
        if (below := radii < self.form_radius).any():
            slopes = self.hob.slope_at(np.clip(radii, self.flank_foot, self.form_radius), self.z)
            angles = np.where(below, angle_of(self.hob.by_round(slopes, self.z)), angles)
        return angles - self.relief(radii) / self.base_radius

    def root(self, length: ArrayLike) -> Array:
        along = np.asarray(length, dtype=float)
        fillet = self.hob.by_round(np.interp(along, *self._arc), self.z)
        beyond = np.maximum(along - self.fillet_length, 0) / self.root_circle
        return from_polar(radius_of(fillet), angle_of(fillet) + beyond)

    def fillet_at(self, tangent: float) -> tuple[Array, float]:
        """In the middle plane, where ρ_F = ρ + G²/(sin t·(r·sin²t − G)) at the slope t (ISO 6336-3)."""
        (beside, height), pitch = self.hob.round_centre, self.pitch_radius
        rise = height - pitch  # G
        slopes = np.linspace(self.pressure_angle, math.pi / 2, 257)
        slope = float(np.interp(tangent, slopes + (rise / np.tan(slopes) - beside) / pitch, slopes))
        sine = math.sin(slope)
        return self.hob.by_round(slope, 0.0), self.fillet_radius + rise**2 / (sine * (pitch * sine**2 - rise))

    def curves(self) -> list[Curve]:
        slopes = np.geomspace(self.pressure_angle, math.pi / 2, CURVE_POINTS)[1:]
        return [*self._curves_down_to(self.form_radius), (self.hob.by_round(slopes, self.z), None)]
