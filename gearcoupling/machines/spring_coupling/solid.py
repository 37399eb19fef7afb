"""One true turn as a solid, clamped at both welds."""

from dataclasses import dataclass

import numpy as np

from gearcoupling.machines.spring_coupling.case import Coupling
from gearcoupling.machines.spring_coupling.coils import Turn, contact_forces
from gearcoupling.machines.spring_coupling.meshing import TurnPlan
from gearcoupling.machines.spring_coupling.wreaths import Wreaths
from gearcoupling.meshing.model import Array, Mesh
from gearcoupling.postprocess.fields import BodyField
from gearcoupling.runtime.stopwatch import Stopwatch
from gearcoupling.solve.body import Body, assemble, condense, pressure_forces
from gearcoupling.solve.errors import SolveError
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.stress import nodal_stresses

_MOST_UNBALANCE = 1e-5


@dataclass(frozen=True)
class SolidTurn:
    """Under one newton at either contact in turn."""

    turn: Turn  # its moments follow from the reactions, so they are finite at the welds too
    mesh: Mesh
    displacements: Array  # (2, nodes, 3)
    stresses: Array  # (2, nodes, 6)

    def field(self, force: float, first: float) -> BodyField:
        """With this share of the force on the first contact."""
        shares = force * np.array([first, 1 - first])
        moved, stress = (np.tensordot(shares, each, 1) for each in (self.displacements, self.stresses))
        return BodyField.untouched(self.mesh, moved, stress)


def solve_turn(steel: Coupling, wreaths: Wreaths, plan: TurnPlan, watch: Stopwatch) -> SolidTurn:
    """A contact's force passes through the wire's centre, and is spread evenly over that section."""
    with watch.stage("mesh"):
        mesh, (angles, contacts) = plan.mesh(), plan.stations()
    planes, material = mesh.node_sets["planes"], Elastic(steel.youngs_modulus, steel.poisson_ratio)
    fixed, loads = np.zeros(mesh.points.shape, dtype=bool), np.zeros((2, *mesh.points.shape))
    fixed[planes[[0, -1]]] = True
    areas = np.linalg.norm(pressure_forces(mesh, "start", 1.0)[planes[0]], axis=1)
    for load, plane, force in zip(loads, contacts, contact_forces(wreaths, plan.wreath), strict=True):
        load[planes[plane]] = np.outer(areas / areas.sum(), force)
    with watch.stage("assemble"):
        body = assemble(Body(mesh, material, fixed))
    with watch.stage("factorise"):
        moved = condense(body, planes[0, :0]).deflect(loads)
    with watch.stage("postprocess"):
        acting = np.array([body.nodal_forces(field) for field in moved])[:, planes]
        passed = np.cumsum(acting.sum(axis=2), axis=1)
        if not np.abs(passed[:, -1]).max() < _MOST_UNBALANCE * np.abs(loads).sum():
            raise SolveError(
                "the reactions of the coil do not meet its load: the wire is too slender to solve"
            )
        about_origin = np.cumsum(np.cross(mesh.points[planes], acting).sum(axis=2), axis=1)
        about_origin[:, -1], passed[:, -1] = about_origin[:, -2], passed[:, -2]  # just before the far weld
        moments = about_origin - np.cross(plan.wreath.centre_line(angles), passed)
        turn = Turn(plan.wreath, angles, np.einsum("anx,bnx->ab", loads, moved), moments)
        return SolidTurn(turn, mesh, moved, nodal_stresses(mesh, material, moved))
