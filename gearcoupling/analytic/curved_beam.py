"""A curved round rod, clamped at both ends, by the force method (Castigliano).

The reactions at its start are the six unknowns. The rod is slender: only bending and twisting store energy.
"""

import math
from dataclasses import dataclass

import numpy as np

from gearcoupling.geometry.profile import Array


@dataclass(frozen=True)
class Rod:
    points: Array  # (stations, 3): close together along the centre line
    diameter: float
    youngs_modulus: float
    poisson_ratio: float

    def loaded(self, stations: list[int], loads: Array) -> tuple[Array, Array]:
        """For a force (loads, 3) at each of the stations in turn.

        Returns the flexibility (loads, loads) between the forces, and the moments (loads, stations, 3).
        """
        points, count = self.points, len(self.points)
        # The force and the moment in each section, for the six unknowns and then for the loads.
        forces, moments = np.zeros((2, 6 + len(stations), count, 3))
        forces[:3], moments[3:6] = np.eye(3)[:, None], np.eye(3)[:, None]
        moments[:3] = np.cross(points[0] - points, forces[:3])
        for k, (station, force) in enumerate(zip(stations, loads, strict=True), 6):
            forces[k, station + 1 :] = force
            moments[k] = np.cross(points[station] - points, forces[k])
        energy = self._energy((moments[:, 1:] + moments[:, :-1]) / 2)
        reactions = -np.linalg.solve(energy[:6, :6], energy[:6, 6:])
        flexibility = energy[6:, 6:] + energy[6:, :6] @ reactions
        return flexibility, moments[6:] + np.tensordot(reactions, moments[:6], (0, 0))

    def _energy(self, moments: Array) -> Array:
        """Twice that of each pair of states, given in the middle of each stretch. E·I/(G·J) is 1 + ν."""
        steps = np.diff(self.points, axis=0)
        lengths = np.linalg.norm(steps, axis=1)
        twisting = np.einsum("snx,nx->sn", moments, steps / lengths[:, None])
        whole = np.einsum("snx,tnx,n->st", moments, moments, lengths, optimize=True)
        rigidity = self.youngs_modulus * math.pi * self.diameter**4 / 64
        return (whole + self.poisson_ratio * (twisting * lengths) @ twisting.T) / rigidity
