"""The block outline of half a tooth's section, in any plane z.

Ribs run from each vertex of the surface through the crust, and on through the core to the tooth's
centre line. Past the middle of the fillet they end on an arc under the tooth, and the rim lies beyond:

        tip ┌──┬─┐ chamfer
            │  │ │ band
     centre │  │ │ foot of the flank
       line │  ╲  ╲___ fillet, land
            │ ╱ ╲_____│
            ├─────────┤ cut
            └─────────┘ bore, or outer cylinder

Every plane has the same cage, so one mesh of the mid-section can be carried to all of them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcoupling.geometry.profile import angle_of, from_polar, radius_of
from gearcoupling.geometry.section import Section
from gearcoupling.meshing import grading
from gearcoupling.meshing.grading import Grading, with_middles
from gearcoupling.meshing.model import Array

# In modules: a stretch shorter than this borrows from the fillet, so that no cell has zero width.
_SHORTEST = 0.004
_ARC_DEPTH = 0.9  # under the root circle
_NOTCH_TANGENT = math.radians(45)  # to the tooth's centre line


@dataclass(frozen=True)
class Cage:
    """Each array is (ribs, 2), in mm, from the tip to the middle of the gap."""

    outline: Array  # the exact surface, with the points between the ribs as well
    inner: Array  # under the crust
    far: Array  # on the centre line, then on the arc
    rim: Array  # for the ribs that end on the arc; the same as `far` if the rim is thin

    @property
    def outer(self) -> Array:
        return self.outline[::2]

    @property
    def bulge(self) -> Array:
        """How far each point of the outline lies off the chord between its ribs."""
        bulge = np.zeros_like(self.outline)
        bulge[1::2] = self.outline[1::2] - (self.outer[1:] + self.outer[:-1]) / 2
        return bulge

    @property
    def points(self) -> Array:
        return np.concatenate([self.outer, self.inner, self.far, self.rim])


@dataclass(frozen=True)
class CagePlan:
    """The divisions of one body's section, and its cage in any plane."""

    grading: Grading
    section: Callable[[float], Section]
    rim_radius: float
    width: float

    @cached_property
    def shortest(self) -> float:
        """Of the stretches beside the fillet, in mm. A tiny fillet has less to lend them."""
        return min(_SHORTEST * self.grading.module, self.section(0.0).profile.fillet_length / 10)

    @cached_property
    def notch_radius(self) -> float:
        """Of the fillet where its stress peaks, in modules. A trochoid is tighter there than on average."""
        return self.section(0.0).profile.fillet_at(_NOTCH_TANGENT)[1] / self.grading.module

    def crust(self) -> Array:
        """The shares of the crust's depth at which its layers end."""
        return self.grading.crust(self.notch_radius)

    @cached_property
    def shares(self) -> dict[str, Array]:
        """The vertices of each stretch of the surface, from the tip on."""
        plan, profile = self.grading, self.section(0.0).profile
        reach = min(max(plan.sizing.patches, default=math.inf) + plan.sizing.patch_travel, self.width / 2)
        shares = {}
        if profile.chamfer_height > 0:
            shares["chamfer"] = plan.graded(profile.chamfer_height, grading.FAR, 2 * plan.edge)
        shares["band"] = 1 - plan.band()[::-1] if profile.sense > 0 else plan.band()
        foot = abs(self.section(reach).flank_foot - self._band(reach)[1])
        # A tight fillet needs as many cells as a wide one.
        fillet = min(
            grading.FILLET, profile.fillet_length / plan.module / 6, grading.NOTCH * self.notch_radius
        )
        # The band's singular edge reaches the fillet's end if that is close, or if the patch is narrow.
        clear = max(foot, self.shortest) / plan.module
        near = min(grading.FILLET, max(plan.narrowest * min(1 / 6, 3 * clear), clear / 5))
        shares["foot"] = plan.graded(foot, min(1.5 * plan.edge, near), near, near)
        shares["fillet"] = plan.graded(
            profile.fillet_length, min(near, fillet), fillet, fillet, least=plan.sizing.fillet_cells
        )
        shares["land"] = plan.graded(max(profile.land_length, self.shortest), fillet, 2 * fillet)
        return shares

    def ribs(self, stretch: str) -> range:
        """The ribs that bound a stretch's cells."""
        first = 0
        for name, shares in self.shares.items():
            if name == stretch:
                break
            first += len(shares) - 1
        return range(first, first + len(self.shares[stretch]))

    @cached_property
    def corner(self) -> int:
        """The rib that ends where the centre line meets the arc."""
        fillet = self.ribs("fillet")
        return fillet[max(1, round(0.4 * (len(fillet) - 1)))]

    @cached_property
    def thick_rim(self) -> bool:
        """Whether the rim, all along the face, is thick enough for rows of cells of its own."""
        return (
            min(self._rim_thickness(self.section(z)) for z in (0.0, self.width / 2))
            > 1.3 * self.grading.module
        )

    def rim_rows(self) -> Array:
        """The shares of the rim's remaining depth at which its rows of cells end."""
        beyond = self._rim_thickness(self.section(0.0)) - _ARC_DEPTH * self.grading.module
        return self.grading.graded(beyond, 0.5, math.inf, math.inf)

    def rib_numbers(self) -> Array:
        """The rib of each of a cage's points."""
        ribs = np.arange(self.ribs("land").stop, dtype=float)
        return np.concatenate([ribs, ribs, ribs, ribs[self.corner :]])

    def cage(self, z: float) -> Cage:
        """The cage in the plane z. A straight tooth has the same in all."""
        section = self.section(z)
        key = section.profile, section.axis is not None and z, *self._band(z)
        if key not in self._cages:
            self._cages[key] = self._cage(z)
        return self._cages[key]

    @cached_property
    def _cages(self) -> dict[object, Cage]:
        return {}

    def _cage(self, z: float) -> Cage:
        section, module = self.section(z), self.grading.module
        profile, sense = section.profile, section.profile.sense
        outline, lean = self._outline(z)
        outer = outline[::2]
        depth = np.minimum(grading.CRUST_DEPTH * module, 0.45 * np.abs(radius_of(outer) - self.rim_radius))
        inwards = from_polar(1.0, angle_of(outer) - np.pi / 2 - sense * lean)
        inner = outer + np.minimum(depth, 0.55 * outer[:, 0])[:, None] * inwards
        inner[0] = self.on_tip(section, inner[0, 0])

        arc = radius_of(outer[-1]) - sense * _ARC_DEPTH * module if self.thick_rim else self.rim_radius
        heights = radius_of(inner[: self.corner + 1])
        heights[0] = section.tip(0.0)[1]
        sag = inner[: self.corner + 1, 0] * np.tan(lean[: self.corner + 1])
        heights += (arc - heights[-1]) * sag / sag[-1]
        angles = np.linspace(0, profile.half_pitch, len(outer) - self.corner)
        far = np.concatenate([from_polar(heights[:-1], 0.0), from_polar(arc, angles)])
        return Cage(outline, inner, far, from_polar(self.rim_radius, angles))

    @staticmethod
    def on_tip(section: Section, x: Array) -> Array:
        """The points of the tip land at these distances from the centre line."""
        return section.tip(np.arcsin(x / section.profile.tip_circle) / section.profile.tip_angle)

    def _rim_thickness(self, section: Section) -> float:
        return abs(float(radius_of(section.root(section.root_length))) - self.rim_radius)

    def _band(self, z: float) -> tuple[float, float]:
        """The band's radii, from this tooth's tip towards its root. Past the face they stay as at its end."""
        teeth = self.grading.teeth
        hub = self.section(z).profile.sense > 0
        low, high = teeth.band(z if hub else min(z, teeth.dimensions.hub_face_width / 2))
        return (high, low) if hub else (low, high)

    def _outline(self, z: float) -> tuple[Array, Array]:
        """The surface's points, and how far each rib leans from the circumference towards the rim."""
        section, shortest = self.section(z), self.shortest
        profile = section.profile
        at = {name: with_middles(shares, 2) for name, shares in self.shares.items()}
        start, end = self._band(z)
        flank = abs(end - section.flank_foot)
        fillet_start = max(shortest - flank, 0.0)
        fillet_end = min(profile.fillet_length, section.root_length - shortest)
        foot = at["foot"] * (flank + fillet_start)
        on_flank = section.flank(
            np.concatenate(
                [start + (end - start) * at["band"], end - profile.sense * np.minimum(foot, flank)]
            )
        )
        band, upper_foot = np.split(on_flank, [len(at["band"])])
        stretches = [
            band,
            np.where((foot > flank)[:, None], section.root(foot - flank), upper_foot),
            section.root(fillet_start + (fillet_end - fillet_start) * at["fillet"]),
            section.root(fillet_end + (section.root_length - fillet_end) * at["land"]),
        ]
        if "chamfer" in at:
            stretches.insert(0, section.chamfer(at["chamfer"]))
        outline = np.concatenate([stretches[0][:1], *(points[1:] for points in stretches)])

        # Ribs lie along the tip land at first, and are normal to the surface from the fillet on.
        along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(outline[::2], axis=0), axis=1))])
        fillet = self.ribs("fillet")
        normal = float(profile.local_pressure_angle(profile.flank_foot))
        return outline, np.interp(along, along[[0, fillet[0], fillet[-1]]], [0, normal, np.pi / 2])
