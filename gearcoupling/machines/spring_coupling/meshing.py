"""The mesh of one true turn of a wreath."""

import math
from dataclasses import dataclass

import numpy as np

from gearcoupling.machines.spring_coupling.wreaths import Wreath
from gearcoupling.meshing.grading import with_middles
from gearcoupling.meshing.model import Array, Mesh
from gearcoupling.meshing.wire import mesh_wire, section_nodes
from gearcoupling.runtime.memory import GB

SIDE = 3  # cells on a quarter of the wire's circumference, by default
_ALONG, _MOST_ALONG = 48, 160  # the least and the most cells on a turn, at that


@dataclass(frozen=True)
class TurnPlan:
    wreath: Wreath
    size: float | None  # of a cell round the wire

    @property
    def side(self) -> int:
        return max(round(math.pi * self.wreath.wire / 4 / self.size), 1) if self.size else SIDE

    @property
    def step(self) -> float:
        """A cell's length: half a wire, unless the turn is very short or very long."""
        turn = math.pi * self.wreath.coil
        return min(max(self.wreath.wire / 2, turn / _MOST_ALONG), turn / _ALONG) * SIDE / self.side

    @property
    def memory_needed(self) -> float:
        """The factor of a long rod grows with the square of its section."""
        section, planes = section_nodes(self.side), 2 * math.pi * self.wreath.coil / self.step
        return 0.6 * GB + planes * section * (12_000 + 22 * section)

    def stations(self) -> tuple[Array, list[int]]:
        """The angle of each plane of nodes, and which two planes are the contacts."""
        angles, contacts = self.wreath.stations(self.step)
        return with_middles(angles, 2), [2 * station for station in contacts]

    def mesh(self) -> Mesh:
        (angles, _), line = self.stations(), self.wreath.centre_line
        ahead, here, behind = (line(angles + step) for step in (1e-3, 0.0, -1e-3))
        tangents = _unit(ahead - behind)
        binormals = _unit(np.cross(tangents, ahead + behind - 2 * here))
        return mesh_wire(here, np.cross(binormals, tangents), binormals, self.wreath.wire, self.side)


def _unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
