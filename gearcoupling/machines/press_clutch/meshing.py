"""The meshes of a clutch's cover and of its plate pack: wedges about z, which begin on the x axis."""

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from gearcoupling.analytic.annular_plate import AnnularPlate
from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.meshing.blocks import chained, line, merged, near, rectangle, revolved
from gearcoupling.meshing.grading import with_middles
from gearcoupling.meshing.model import Array, Mesh
from gearcoupling.runtime.memory import GB

# What is assumed of a pack whose case does not say: ribs, their width over the lining's diameter, and MPa.
RIBS, RIB_SHARE, LINING_MODULUS = 8, 0.03, 2000.0
COVER_WEDGE = math.radians(20)
_GROWTH = 0.5  # of a cell's size, per distance


def graded(start: float, end: float, first: float, last: float, largest: float, even: float = 0.0) -> Array:
    """Nodes whose cells grow from these sizes at the two ends. The first size lasts for the length `even`."""
    along = (end - start) * (1 - np.cos(np.linspace(0, np.pi, 1001))) / 2
    sizes = np.minimum(first + _GROWTH * np.maximum(along - even, 0), last + _GROWTH * (along[-1] - along))
    cells = np.append(0, np.cumsum(np.diff(along) / np.minimum((sizes[1:] + sizes[:-1]) / 2, largest)))
    return with_middles(
        start + np.interp(np.linspace(0, cells[-1], math.ceil(cells[-1]) + 1), cells, along), 2
    )


def mesh_cover(plate: AnnularPlate, fineness: float) -> Mesh:
    """Its middle is at z = 0, and the air is under it, on the surface `air`."""
    width, thickness = plate.outer - plate.inner, plate.thickness
    largest = min(max(thickness / 2, width / 80), width / 12) / fineness
    edge = min(thickness / 6 / fineness, largest)
    breaks = pairwise(sorted({plate.inner, plate.loaded, plate.outer}))
    radii = chained(*(graded(start, end, edge, edge, largest) for start, end in breaks))
    heights = line(-thickness / 2, thickness / 2, math.ceil(4 * fineness))
    blocks = revolved([rectangle(radii, heights)], line(0, COVER_WEDGE, 4))
    return merged(
        blocks, air=lambda x, y, z: near(z, heights[0]) & (np.hypot(x, y) < plate.loaded * (1 + 1e-9))
    )


@dataclass(frozen=True)
class PackPlan:
    """From a rib's middle to a gap's. The first plain plate lies on z = 0, and the rest under it."""

    case: PressClutch

    @property
    def ribs(self) -> int:
        return self.case.piston.rib_count or RIBS

    @property
    def rib_width(self) -> float:
        lining = self.case.lining
        most = lining.inner_diameter * math.sin(math.pi / self.ribs)
        return self.case.piston.rib_width or min(RIB_SHARE * lining.outer_diameter, most / 2)

    @property
    def lining_modulus(self) -> float:
        return self.case.lining.youngs_modulus or LINING_MODULUS

    @property
    def assumed(self) -> dict[str, float]:
        """By key: what the case leaves out."""
        piston, lining = self.case.piston, self.case.lining
        both = {
            "piston.rib_count": (piston.rib_count, self.ribs),
            "piston.rib_width": (piston.rib_width, self.rib_width),
            "lining.youngs_modulus": (lining.youngs_modulus, self.lining_modulus),
        }
        return {key: used for key, (given, used) in both.items() if given is None}

    @property
    def spread(self) -> float:
        """1/β of the plain plate as a beam on the lining: how far a rib's force spreads."""
        plates = self.case.plates
        stiffness = plates.youngs_modulus * plates.plain_thickness**3 / 12
        return (4 * stiffness * self.case.lining.thickness / self.lining_modulus) ** 0.25

    @property
    def usual_size(self) -> float:
        gap = math.pi * sum(self.case.lining.radii) / 2 / self.ribs
        return min(self.spread / 4, gap / 8)

    @property
    def size(self) -> float:
        return self.case.mesh.size or self.usual_size

    @property
    def fineness(self) -> float:
        """How many times as many cells as by default, in each direction. The cover follows it."""
        return self.usual_size / self.size

    @property
    def layers(self) -> list[tuple[bool, float]]:
        """Under the first plain plate, downwards: whether it is a lining, and its thickness."""
        plates, lining = self.case.plates, (True, self.case.lining.thickness)
        return [
            lining,
            (False, plates.lined_thickness),
            lining,
            (False, plates.plain_thickness),
        ] * plates.lined_count

    @property
    def memory_needed(self) -> float:
        """The contact's matrices are dense. The coefficients are rounded up from measured peaks."""
        touching = len(self.radii()) * sum(map(len, self.arcs()))
        planes = 2 * (len(self.layers) + 3) * math.ceil(self.fineness)
        return 0.45 * GB + 600 * touching**2 + 30_000 * touching * planes

    def radii(self) -> Array:
        """Across the lining."""
        inner, outer = self.case.lining.radii
        largest = (outer - inner) / 5 / self.fineness
        edge = min(max(self.size, largest / 6), largest)
        return graded(inner, outer, edge, edge, largest)

    def arcs(self) -> tuple[Array, Array]:
        """At the mean radius: the nodes under the rib, and those beside it."""
        mean = sum(self.case.lining.radii) / 2
        edge, end, size = mean * math.asin(self.rib_width / 2 / mean), mean * math.pi / self.ribs, self.size
        far = max(end / 6 / self.fineness, size)
        return graded(0, edge, far, size, far), graded(edge, end, size, far, far, even=2.5 * self.spread)

    def stack(self) -> Mesh:
        depths = list(accumulate((thickness for _, thickness in self.layers), initial=0.0))
        cells = [math.ceil(2 * self.fineness), *[math.ceil(self.fineness)] * (len(depths) - 2)]
        heights = chained(
            *(
                line(-top, -bottom, count)
                for (top, bottom), count in zip(pairwise(depths), cells, strict=True)
            )
        )
        return merged([self._block(self.radii(), heights)], contact=lambda x, y, z: near(z, 0))

    def plate(self) -> Mesh:
        """It overhangs the lining."""
        (inner, outer), (bore, rim), radii = self.case.lining.radii, self.case.plates.radii, self.radii()
        edge, least = radii[2] - radii[0], 1e-4 * outer
        inside = graded(bore, inner, math.inf, edge, math.inf)[:-1] if inner - bore > least else radii[:0]
        outside = graded(outer, rim, edge, math.inf, math.inf)[1:] if rim - outer > least else radii[:0]
        heights = line(0, self.case.plates.plain_thickness, math.ceil(2 * self.fineness))
        block = self._block(np.concatenate([inside, radii, outside]), heights)
        return merged([block], contact=lambda x, y, z: near(z, 0) & self.is_on_lining(x, y))

    def is_on_lining(self, x: Array, y: Array) -> np.ndarray:
        inner, outer = self.case.lining.radii
        return np.abs(np.hypot(x, y) - (inner + outer) / 2) < (outer - inner) / 2 + 1e-9 * outer

    def _block(self, radii: Array, heights: Array) -> Array:
        """A line of nodes follows the rib's straight edge."""
        (under, beside), end = self.arcs(), math.pi / self.ribs
        edge = np.arcsin(self.rib_width / 2 / np.clip(radii, *self.case.lining.radii))[:, None]
        shares = (beside[1:] - beside[0]) / np.ptp(beside)
        angles = np.hstack([edge * under / under[-1], edge + (end - edge) * shares])[..., None]
        across = radii[:, None, None]
        return np.stack(
            np.broadcast_arrays(across * np.cos(angles), across * np.sin(angles), heights), axis=-1
        )
