"""Two condensed bodies in contact: from loads to contact forces, and on to displacements.

interface = couple(slave.mesh, "flank", master.mesh, "flank", exact_gap)
pair = join(condense(assemble(slave), interface.slave_nodes), condense(...), interface)
contact = solve_contact(pair, AppliedForces(on_modes=[moment]), friction)
(slave_field,), (master_field,) = displacements(pair, [contact])
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array, identity, kron

from gearcoupling.meshing.model import Array, Flags, Indices
from gearcoupling.solve import coulomb
from gearcoupling.solve.body import CondensedBody, turn
from gearcoupling.solve.mortar import Interface


@dataclass(frozen=True)
class AppliedForces:
    """What acts on the two bodies besides the contact."""

    # The force or moment on each rigid mode, the slave's first. None at all means zeros.
    on_modes: Sequence[float] = ()
    on_slave: Array | None = None  # nodal forces (nodes, 3)
    on_master: Array | None = None


@dataclass(frozen=True)
class Pair:
    """Two bodies as the contact sees them, ready for any number of loads."""

    slave: CondensedBody
    master: CondensedBody
    interface: Interface
    frames: Array  # (slave nodes, 3, 3): the normal and two tangents, as rows
    movable: Flags  # (slave nodes, 3)
    compliance: Array  # of both bodies, in the frames
    modes: Array  # (slave nodes, 3, modes), in the frames


@dataclass(frozen=True)
class Contact:
    """The state of the interface's slave nodes under one load."""

    load: AppliedForces
    problem: coulomb.Problem
    slipped: Array  # (n, 2) in the steps before this one
    forces: Array  # (n, 3) on the slave, along x, y and z
    tractions: Array  # (n, 3) in MPa, in the pair's frames: the pressure, then the shear
    gaps: Array  # what is left of them
    slips: Array  # (n, 2) along the tangents, summed over the steps
    state: Indices  # of coulomb.State
    amplitudes: Array  # of the rigid modes
    history: tuple[coulomb.Iteration, ...]

    @property
    def pressure(self) -> Array:
        """At the slave's nodes, in MPa."""
        return self.tractions[:, 0]


def join(slave: CondensedBody, master: CondensedBody, interface: Interface) -> Pair:
    """The pair's compliance C = C_slave + P·C_master·Pᵀ, turned into each node's frame."""
    frames, movable = _frames(interface.normals, slave.body.fixed[interface.slave_nodes])
    projection = csr_array(kron(interface.projection, identity(3), format="csr"))
    projection = projection.astype(master.compliance.dtype)
    compliance = projection @ (projection @ master.compliance).T
    compliance += slave.compliance
    # Both forces of a pair act at the master's point, or across the gap they would make a couple.
    points, nodes = slave.body.mesh.points, interface.slave_nodes
    across = interface.projection @ master.body.mesh.points[interface.master_nodes] - points[nodes]
    motions = [mode[nodes] + across @ _gradient(points, mode) for mode in slave.body.modes]
    motions += [-(interface.projection @ mode[interface.master_nodes]) for mode in master.body.modes]
    modes = np.einsum("nab,knb->nak", frames, np.reshape(motions, (len(motions), len(frames), 3)))
    return Pair(slave, master, interface, frames, movable, turn(compliance, frames), modes)


def solve_contact(
    pair: Pair,
    load: AppliedForces,
    friction: float,
    *,
    after: Contact | None = None,
    like: Contact | None = None,
) -> Contact:
    """Apply a load in one step: from rest, or `after` an earlier step, whose slip is kept.

    `like` is a solution for a nearby load. It shortens the iteration and does not change the answer.
    """
    interface = pair.interface
    applied = np.zeros(pair.modes.shape[2]) + (load.on_modes if len(load.on_modes) else 0.0)
    relative = np.zeros((len(pair.frames), 3))
    slave_modes = len(pair.slave.body.modes)
    if load.on_slave is not None:
        relative += pair.slave.deflect(load.on_slave[None])[0, interface.slave_nodes]
        applied[:slave_modes] += [np.vdot(mode, load.on_slave) for mode in pair.slave.body.modes]
    if load.on_master is not None:
        relative -= (
            interface.projection @ pair.master.deflect(load.on_master[None])[0, interface.master_nodes]
        )
        applied[slave_modes:] += [np.vdot(mode, load.on_master) for mode in pair.master.body.modes]
    slipped = np.zeros((len(relative), 2)) if after is None else after.slips
    distances = np.einsum("nab,nb->na", pair.frames, relative) + np.column_stack([interface.gaps, -slipped])

    guess = None
    if like is not None and like.state.any():
        local = like.tractions * interface.areas[:, None]
        before = -np.einsum("nak,na->k", pair.modes, local)
        ratio = float(applied @ before / (before @ before)) if before.any() else 1.0
        guess = (ratio * local, ratio * like.amplitudes) if ratio > 0 else None
    problem = coulomb.Problem(pair.compliance, pair.modes, distances, applied, friction, pair.movable)
    return _contact(pair, load, problem, coulomb.solve(problem, guess), slipped)


def corrected(pair: Pair, contact: Contact, slave: Array, master: Array) -> Contact:
    """The contact again, given the true elastic displacements (nodes, 3) under its forces.

    What they differ by from those of the pair's compliance is taken as part of the gaps.
    """
    interface, problem = pair.interface, contact.problem
    relative = slave[interface.slave_nodes] - interface.projection @ master[interface.master_nodes]
    forces = contact.tractions * interface.areas[:, None]
    missed = np.einsum("nab,nb->na", pair.frames, relative) - coulomb.elastic_distances(problem, forces)
    problem = replace(problem, distances=missed + np.column_stack([interface.gaps, -contact.slipped]))
    found = coulomb.solve(problem, (forces, contact.amplitudes))
    found = replace(found, history=contact.history + found.history)
    return _contact(pair, contact.load, problem, found, contact.slipped)


def _contact(
    pair: Pair, load: AppliedForces, problem: coulomb.Problem, found: coulomb.Solution, slipped: Array
) -> Contact:
    return Contact(
        load=load,
        problem=problem,
        slipped=slipped,
        forces=np.einsum("nab,na->nb", pair.frames, found.forces),
        tractions=found.forces / pair.interface.areas[:, None],
        gaps=found.distances[:, 0],
        slips=slipped + found.distances[:, 1:],
        state=found.state,
        amplitudes=found.amplitudes,
        history=found.history,
    )


def displacements(pair: Pair, contacts: Sequence[Contact]) -> tuple[Array, Array]:
    """The slave's and the master's fields (loads, nodes, 3), rigid motion included."""
    on_slave, on_master = nodal_loads(pair, contacts)
    return with_rigid_motion(pair, contacts, pair.slave.deflect(on_slave), pair.master.deflect(on_master))


def nodal_loads(pair: Pair, contacts: Sequence[Contact]) -> tuple[Array, Array]:
    """All the forces (loads, nodes, 3) on the slave and on the master."""
    interface = pair.interface
    on_slave = np.zeros((len(contacts), *pair.slave.body.mesh.points.shape))
    on_master = np.zeros((len(contacts), *pair.master.body.mesh.points.shape))
    for k, contact in enumerate(contacts):
        on_slave[k, interface.slave_nodes] = contact.forces
        on_master[k, interface.master_nodes] = -(interface.projection.T @ contact.forces)
        on_slave[k] += 0.0 if contact.load.on_slave is None else contact.load.on_slave
        on_master[k] += 0.0 if contact.load.on_master is None else contact.load.on_master
    return on_slave, on_master


def with_rigid_motion(
    pair: Pair, contacts: Sequence[Contact], slave: Array, master: Array
) -> tuple[Array, Array]:
    """Add it to the elastic displacements, in place."""
    moved = [(slave, mode) for mode in pair.slave.body.modes] + [
        (master, mode) for mode in pair.master.body.modes
    ]
    for k, (field, mode) in enumerate(moved):
        field += np.array([contact.amplitudes[k] for contact in contacts])[:, None, None] * mode
    return slave, master


def _gradient(points: Array, mode: Array) -> Array:
    """Of a rigid motion, which is linear in the position."""
    return np.linalg.lstsq(points - points.mean(axis=0), mode - mode.mean(axis=0), rcond=None)[0]


def _frames(normals: Array, fixed: Flags) -> tuple[Array, Flags]:
    """Tangents chosen so that a support across the normal, as on a plane of symmetry, holds the second."""
    axis = (np.abs(normals) - fixed).argmin(axis=1)
    second = np.eye(3)[axis] - normals * np.take_along_axis(normals, axis[:, None], axis=1)
    second /= np.linalg.norm(second, axis=1, keepdims=True)
    frames = np.stack([normals, np.cross(second, normals), second], axis=1)
    movable = np.einsum("nab,nb->na", frames**2, (~fixed).astype(float)) > 1e-9
    movable[:, 0] = True
    return frames, movable
