"""The solved fields of one body under one load."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from gearcoupling.meshing.model import Array, Indices, Mesh
from gearcoupling.meshing.transform import doubled, reflected
from gearcoupling.postprocess.flank import FlankPressure
from gearcoupling.solve.stress import principal_stresses, von_mises

Side = Literal["tension", "compression"]
SIDES: tuple[Side, ...] = ("tension", "compression")

# The mesh's node grids that a field keeps. Their codes in a saved file count from 1.
GRIDS = ("flank", "back_flank", "fillet_tension", "fillet_compression")


@dataclass(frozen=True)
class RootMaximum:
    stress: float  # von Mises, MPa
    point: tuple[float, float, float]
    along: float  # 0 at the fillet's end on the flank, 1 at its end on the root circle


@dataclass(frozen=True)
class BodyField:
    """Values at the nodes of a tooth. The solved half lies at z ≥ 0."""

    mesh: Mesh
    displacement: Array  # (nodes, 3), mm
    stress: Array  # (nodes, 6), MPa: xx, yy, zz, xy, yz, xz
    pressure: Array  # (nodes,), MPa
    state: Indices  # (nodes,): 0 open, 1 stick, 2 slip

    @classmethod
    def untouched(cls, mesh: Mesh, displacement: Array, stress: Array) -> "BodyField":
        return cls(mesh, displacement, stress, np.zeros(len(stress)), np.zeros(len(stress), dtype=np.int64))

    def touched(self, nodes: Indices, pressure: Array, state: np.ndarray) -> "BodyField":
        """With this contact at some nodes."""
        pressures, states = self.pressure.copy(), self.state.copy()
        pressures[nodes], states[nodes] = pressure, state
        return replace(self, pressure=pressures, state=states)

    @property
    def order(self) -> int:
        return 1 if "hexahedron" in self.mesh.cells else 2

    @cached_property
    def von_mises(self) -> Array:
        return von_mises(self.stress)

    def flank(self, name: str = "flank") -> FlankPressure:
        grid = self.mesh.node_sets[name]
        points = self.mesh.points[grid]
        return FlankPressure(points[:, 0, 2], points[..., :2], self.pressure[grid], self.order)

    def root_maximum(self, side: Side, reach: float) -> RootMaximum:
        """The largest von Mises stress on a fillet, up to `reach` from the middle of the face."""
        grid = self.mesh.node_sets[f"fillet_{side}"]
        grid = grid[np.abs(self.mesh.points[grid[:, 0], 2]) <= reach * (1 + 1e-9)]
        stresses = von_mises(self.stress[grid])
        plane, column = divmod(int(stresses.argmax()), grid.shape[1])
        x, y, z = self.mesh.points[grid[plane, column]].tolist()
        return RootMaximum(float(stresses.max()), (x, y, z), column / (grid.shape[1] - 1))

    def worst_root(self) -> RootMaximum:
        """Of both fillets, over the whole face."""
        return max((self.root_maximum(side, np.inf) for side in SIDES), key=lambda found: found.stress)

    def reflected(self, axis: int) -> "BodyField":
        """The mirror image in the plane through the origin that is normal to an axis."""
        x, y, z = flip = np.where(np.arange(3) == axis, -1.0, 1.0)
        return replace(
            self,
            mesh=reflected(self.mesh, axis),
            displacement=self.displacement * flip,
            stress=self.stress * [1, 1, 1, x * y, y * z, x * z],
        )

    def whole(self) -> "BodyField":
        """Both halves of the face. Grids then run from one end of it to the other."""
        points = self.mesh.points
        if points[:, 2].min() < 0:
            return self
        mesh, image = doubled(self.mesh, 2, np.flatnonzero(points[:, 2] == 0)), self.reflected(2)
        grids = {
            name: np.concatenate([mesh.node_sets[f"{name}'"][:0:-1], mesh.node_sets[name]]) for name in GRIDS
        }

        def both(name: str) -> np.ndarray:
            return np.concatenate([getattr(self, name), getattr(image, name)[points[:, 2] > 0]])

        mesh = Mesh(mesh.points, mesh.cells, node_sets=grids, crust=mesh.crust)
        return BodyField(mesh, both("displacement"), both("stress"), both("pressure"), both("state"))

    def point_data(self) -> dict[str, np.ndarray]:
        """Every field, by the name that it has in PyVista and ParaView."""
        principal = principal_stresses(self.stress)
        return {
            "displacement": self.displacement,
            "stress": self.stress,
            "von_mises": self.von_mises,
            "principal_stress": principal,
            # VTK's filters take any three components for a vector, and would mirror or turn the array above.
            **dict(zip(("max_principal", "mid_principal", "min_principal"), principal.T, strict=True)),
            "contact_pressure": self.pressure,
            "slip_state": self.state,
        }


@dataclass(frozen=True)
class Fields:
    hub: BodyField
    sleeve: BodyField
