"""The steps that the problems share."""

import numpy as np

from gearcoupling.analytic.hertz import contact_modulus
from gearcoupling.meshing.blocks import near
from gearcoupling.meshing.model import Array, Flags, Mesh
from gearcoupling.solve.body import Body, assemble, condense
from gearcoupling.solve.contact import Pair, join
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.mortar import ExactGap, couple


def rollers(mesh: Mesh, axes: str) -> Flags:
    """Supports on the planes of symmetry through the origin that are normal to these axes."""
    return near(mesh.points, 0.0) & [axis in axes for axis in "xyz"]


def translation(mesh: Mesh, axis: int) -> Array:
    """The rigid motion (nodes, 3) of one unit along an axis."""
    return np.tile(np.eye(3)[axis], (len(mesh.points), 1))


def floating(mesh: Mesh, material: Elastic, fixed: Flags, axis: int) -> Body:
    """A body that only the contact holds along an axis. The one support added for it carries no force."""
    fixed = fixed.copy()
    fixed[mesh.points[:, axis].argmax(), axis] = True
    return Body(mesh, material, fixed, [translation(mesh, axis)])


def joint_modulus(first: Elastic, second: Elastic) -> float:
    """E* of two materials."""
    return contact_modulus(
        first.youngs_modulus, first.poisson_ratio, second.youngs_modulus, second.poisson_ratio
    )


def onto_plane(axis: int) -> ExactGap:
    """For a master that lies below the plane through the origin normal to an axis."""
    normal = np.eye(3)[axis]
    return lambda points: (points * (1 - normal), np.tile(normal, (len(points), 1)), points[:, axis].copy())


def paired(slave: Body, master: Body, exact: ExactGap) -> Pair:
    """Two bodies that meet at their surfaces named `contact`."""
    interface = couple(slave.mesh, "contact", master.mesh, "contact", exact)
    return join(
        condense(assemble(slave), interface.slave_nodes),
        condense(assemble(master), interface.master_nodes),
        interface,
    )


def slave_points(pair: Pair) -> Array:
    """Where the contact's pressures and states are: (slave nodes, 3)."""
    return pair.slave.body.mesh.points[pair.interface.slave_nodes]


def deflected(body: Body, forces: Array) -> Array:
    """The displacements of a body that touches nothing."""
    return condense(assemble(body), np.empty(0, dtype=np.int64)).deflect(forces[None])[0]


def nearest(points: Array, target: tuple[float, float, float]) -> int:
    """The index of the point nearest to the target."""
    return int(np.linalg.norm(points - target, axis=1).argmin())


def relative_error(found: Array, exact: Array, weights: Array) -> float:
    """In the L² norm. The weights are areas or volumes, and the values may have further axes."""
    squares = (((found - exact) ** 2), exact**2)
    miss, size = (np.vdot(weights, square.reshape(weights.size, -1).sum(axis=1)) for square in squares)
    return float(np.sqrt(miss / size))
