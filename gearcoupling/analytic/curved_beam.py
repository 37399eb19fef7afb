"""A round rod along any curve, clamped at both ends, by the force method (Castigliano).

The reactions at its start are the six unknowns. Bending and twisting store the energy, and a `thick` rod's
tension and shear do too. Every section is taken as straight.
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

    def loaded(self, stations: list[int], loads: Array, thick: bool = True) -> tuple[Array, Array]:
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
        energy = self._energy(forces[:, 1:] * thick, (moments[:, 1:] + moments[:, :-1]) / 2)
        reactions = -np.linalg.solve(energy[:6, :6], energy[:6, 6:])
        flexibility = energy[6:, 6:] + energy[6:, :6] @ reactions
        return flexibility, moments[6:] + np.tensordot(reactions, moments[:6], (0, 0))

    def _energy(self, forces: Array, moments: Array) -> Array:
        """Twice that of each pair of states, given in the middle of each stretch."""
        steps, ν = np.diff(self.points, axis=0), self.poisson_ratio
        lengths = np.linalg.norm(steps, axis=1)

        def summed(values: Array, along: float, across: float) -> Array:
            axial = np.einsum("snx,nx->sn", values, steps / lengths[:, None])
            whole = np.einsum("snx,tnx,n->st", values, values, lengths, optimize=True)
            return across * whole + (along - across) * (axial * lengths) @ axial.T

        area, inertia = math.pi * self.diameter**2 / 4, math.pi * self.diameter**4 / 64
        shear = (7 + 6 * ν) / 3  # E/(κ·G), with Cowper's κ for a circle
        return (summed(moments, 1 + ν, 1) / inertia + summed(forces, 1, shear) / area) / self.youngs_modulus
