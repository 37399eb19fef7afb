"""A wedge about z, between two planes of symmetry, whose layers may be of different materials.

Supports hold a node only along its axes, and one of the planes is inclined. So every node's axes are turned
to its radius, its tangent and z, and the body's supports, forces and displacements are all in those.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import bsr_array

from gearcoupling.meshing.model import Array, Flags, Indices, Mesh
from gearcoupling.solve.assembly import stiffness
from gearcoupling.solve.body import AssembledBody, Body
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.stress import nodal_stresses
from gearcoupling.solve.symmetry import reduce


@dataclass(frozen=True)
class Wedge:
    mesh: Mesh  # of one type of cell
    layers: Sequence[tuple[Elastic, Flags]]  # each material, and which cells are of it

    @classmethod
    def of(cls, mesh: Mesh, material: Elastic) -> "Wedge":
        return cls(mesh, [(material, np.ones(mesh.cell_count, dtype=bool))])

    def assembled(self, fixed: Flags, modes: Sequence[Array] = ()) -> AssembledBody:
        """The two planes are held along the tangent, beside what is `fixed`."""
        points, fixed = self.mesh.points, fixed.copy()
        angles = np.arctan2(points[:, 1], points[:, 0])
        fixed[:, 1] |= np.abs(angles - (angles.min() + angles.max()) / 2) > (0.5 - 1e-9) * np.ptp(angles)
        first, *others = (stiffness(points, self._cells(own), material) for material, own in self.layers)
        matrix, frames = bsr_array(sum(others, first)), self._frames()
        matrix.sort_indices()
        rows = np.repeat(np.arange(len(points)), np.diff(matrix.indptr))
        matrix.data = frames[rows] @ matrix.data @ frames[matrix.indices].swapaxes(1, 2)
        body = Body(self.mesh, self.layers[0][0], fixed, modes)
        return AssembledBody(body, reduce(self.mesh, fixed), matrix)

    def fields(self, turned: Array) -> tuple[Array, Array]:
        """The displacements along x, y and z, and the stresses. Where layers meet, those of the later one."""
        moved, stress = np.einsum("na,nax->nx", turned, self._frames()), np.zeros((len(turned), 6))
        for material, own in self.layers:
            cells = self._cells(own)
            nodes = np.unique(list(cells.values()))
            stress[nodes] = nodal_stresses(replace(self.mesh, cells=cells), material, moved[None])[0, nodes]
        return moved, stress

    def _cells(self, own: Flags) -> dict[str, Indices]:
        return {name: block[own] for name, block in self.mesh.cells.items()}

    def _frames(self) -> Array:
        """(nodes, 3, 3), as rows."""
        radial = self.mesh.points * [1, 1, 0] / np.hypot(*self.mesh.points[:, :2].T)[:, None]
        axial = np.broadcast_to([0.0, 0.0, 1.0], radial.shape)
        return np.stack([radial, np.cross(axial, radial), axial], axis=1)
