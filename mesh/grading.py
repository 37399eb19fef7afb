"""How large cells are, and where. Every length here is for the default mesh, in modules.

A finer mesh keeps the same grading and has more cells in every stretch by the same ratio, so that
a ladder of meshes can be extrapolated.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from gearcoupling.geometry.dimensions import Dimensions
from gearcoupling.geometry.teeth import Teeth
from gearcoupling.meshing.model import Array

PATCH = 0.16  # along the flank in the band: this is `mesh.size`
FILLET = 0.08
EDGE = 0.025  # at the two singular edges of the band
SKIN = 0.05  # the crust's outermost layer
NOTCH = 1 / 3  # of a fillet's radius: the largest cell on it, and the thickest outer layer under it
CRUST_DEPTH = 0.25
FAR = 1.2  # the largest cell
GROWTH = 0.7  # of the cell size, per distance
# The finest cells along the face reach this far beyond the expected patch.
PATCH_MARGIN = 1.25
CELLS_IN_PATCH = 4
MOST_CELLS_IN_ZONE = 24  # bounds the cost of a narrow patch that wanders far
# Nodes this far beyond it may touch. Keeping the rest out of the contact saves a third of the work.
CONTACT_MARGIN = 1.5
CELLS_ON_RELIEF = 5  # from where a relief begins to where the contact ends
SHORTEST_ON_RELIEF = 0.002


@dataclass(frozen=True)
class Sizing:
    """What a mesh is asked to be: the case's [mesh], and where the load is expected."""

    size: float  # mm
    order: int = 2
    crust_layers: int = 3
    core: Literal["brick", "tet"] = "brick"
    # Half-widths of the contact patches to resolve, in mm. With none, the load may lie anywhere.
    patches: Sequence[float] = ()
    # How much further along the face the patches may lie, as under a tilt, in mm.
    patch_travel: float = 0.0
    fillet_cells: int = 2  # at least
    # For relieved teeth: where each patch begins and ends, as shares of the band from its foot.
    spans: Sequence[tuple[float, float]] = ()
    core_layers: int = 1  # at least


@dataclass(frozen=True)
class Grading:
    """The divisions of every stretch of a mesh."""

    teeth: Teeth
    sizing: Sizing

    @property
    def module(self) -> float:
        return self.teeth.dimensions.module

    @property
    def refinement(self) -> float:
        """How many times as many cells as the default mesh it has, in each direction."""
        return PATCH * self.module / self.sizing.size

    @property
    def narrowest(self) -> float:
        """The narrowest patch's half-width, in modules."""
        return min(self.sizing.patches, default=math.inf) / self.module

    def divide(self, length: float, size: Callable[[Array], Array], least: int = 1) -> Array:
        """Shares from 0 to 1 of a length in mm, given the default cell size along it in modules."""
        # Samples crowd at both ends, where the smallest cells are.
        shares = (1 - np.cos(np.linspace(0, np.pi, 2001))) / 2
        along = shares * length / self.module
        cells = np.concatenate([[0], np.cumsum(np.diff(along) / size((along[1:] + along[:-1]) / 2))])
        count = max(least, math.floor(math.ceil(cells[-1] - 0.2) * self.refinement + 0.501))
        return np.interp(np.linspace(0, cells[-1], count + 1), cells, shares)

    def graded(self, length: float, start: float, end: float, largest: float = FAR, least: int = 1) -> Array:
        """Cells that grow from the sizes `start` and `end` at the two ends of a length, up to `largest`."""
        span = length / self.module
        return self.divide(
            length,
            lambda x: np.minimum(np.minimum(start + GROWTH * x, end + GROWTH * (span - x)), largest),
            least,
        )

    @property
    def edge(self) -> float:
        """Under a narrow patch, the edges' influence is as narrow."""
        return min(EDGE, self.narrowest / 5)

    @property
    def on_relief(self) -> list[tuple[float, float]]:
        """The stretches of the band on which a relief bears, from its foot. The pressure peaks there."""
        size = self.teeth.dimensions
        return [
            (start * size.band_arc / self.module, end * size.band_arc / self.module)
            for span in self.sizing.spans
            for start, end in relief_stretches(size, span)
        ]

    def band(self) -> Array:
        """Up the band, finest at its two singular edges and where a relief bears."""
        size = self.teeth.dimensions
        length = size.band_height / math.cos(size.working_angle)
        stretch = size.band_arc / length

        def cell(x: Array) -> Array:
            found = np.minimum(self.edge + GROWTH * np.minimum(x, length / self.module - x), PATCH)
            for start, end in self.on_relief:
                outside = np.maximum(np.maximum(start - x * stretch, x * stretch - end), 0)
                inside = max(end - start, SHORTEST_ON_RELIEF) / CELLS_ON_RELIEF
                found = np.minimum(found, inside + GROWTH / 2 * outside)
            return found

        return self.divide(length, cell, 3)

    def crust(self, notch_radius: float = math.inf) -> Array:
        """Hertz's stresses lie within one half-width of the surface, and a notch's within its radius."""
        shortest = min((end - start for start, end in self.on_relief), default=math.inf)
        skin = min(SKIN, self.narrowest / 4, max(shortest, SHORTEST_ON_RELIEF) / 3, NOTCH * notch_radius)
        return self.graded(CRUST_DEPTH * self.module, skin, FAR, least=self.sizing.crust_layers)

    def core(self) -> Array:
        """From the underside of the crust inwards."""
        return self.graded(0.7 * self.module, 0.2, FAR, least=self.sizing.core_layers)

    def contact_layers(self, stations: Array) -> int:
        """How many layers of cells, from the middle of the face, may touch."""
        widest = max(self.sizing.patches, default=math.inf)
        # A narrow patch flares at the band's edges, to several times its width.
        reach = max(CONTACT_MARGIN * widest, min(4 * widest, 0.8 * self.module)) + self.sizing.patch_travel
        return int(
            np.searchsorted(stations, min(reach, self.teeth.dimensions.contact_width / 2 * (1 - 1e-6)))
        )

    def stations(self, width: float) -> Array:
        """The planes z between the cells of a body of this width, from the middle to its end."""
        size = self.teeth.dimensions
        end = size.contact_width / 2 / self.module
        patches = [min(patch / self.module, end) for patch in self.sizing.patches] or [end]
        patch_travel = self.sizing.patch_travel / self.module

        def cell(z: Array) -> Array:
            found = np.full_like(z, max(FAR, end / 8))
            for patch in patches:
                zone = min(PATCH_MARGIN * patch + patch_travel, end)
                # Nothing changes quickly inside a wide patch, so its cells may be longer than they are high.
                inside = max(min(patch / CELLS_IN_PATCH, max(PATCH, patch / 8)), zone / MOST_CELLS_IN_ZONE)
                found = np.minimum(found, inside + GROWTH * np.maximum(z - zone, 0))
            # The end of the face is a third singular edge, and under a tilt it may carry the whole load.
            if CONTACT_MARGIN * max(patches) + patch_travel > end:
                found = np.minimum(found, (EDGE if patch_travel else PATCH) + GROWTH * np.abs(z - end))
            return found

        def stretch(start: float, stop: float) -> Array:
            shares = self.divide(stop - start, lambda x: cell(x + start / self.module))
            return start * (1 - shares[1:]) + stop * shares[1:]

        breaks = [0.0, size.face_reach, size.contact_width / 2]
        if width > size.contact_width * (1 + 1e-6):
            breaks.append(width / 2)
        return np.concatenate([[0.0], *(stretch(*ends) for ends in pairwise(breaks))])


def relief_stretches(size: Dimensions, span: tuple[float, float]) -> list[tuple[float, float]]:
    """For each relieved body, the part of a patch's span that lies on its relief, in shares of the band."""
    low, high = span
    found = []
    if size.sleeve_tip_relief:
        found.append((low, max(min(size.sleeve.relief_length / size.band_arc, high), low)))
    if size.hub_tip_relief:
        found.append((min(max(1 - size.hub.relief_length / size.band_arc, low), high), high))
    return found


def with_middles(values: Array, order: int) -> Array:
    """The divisions' ends, and for order 2 their middles too."""
    return np.interp(np.arange(order * (len(values) - 1) + 1) / order, np.arange(len(values)), values)
