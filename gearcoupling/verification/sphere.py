"""A sphere on a flat of the same material: Hertz's pressure, and Cattaneo and Mindlin's partial slip.

The patch's radius is 1. Each body is cut out to 20 times that, and its far face is rigid. The half at
y ≥ 0 is solved. Radii are read from the area of the nodes that touch or stick, with no curve fitted.
"""

import numpy as np

from gearcoupling.analytic.textbook import PartialSlip, sphere_on_flat
from gearcoupling.meshing.blocks import extruded, line, merged, near, quarter_disc, with_surfaces
from gearcoupling.meshing.model import Flags, Mesh
from gearcoupling.meshing.transform import doubled
from gearcoupling.solve.body import Body
from gearcoupling.solve.contact import AppliedForces, Pair, solve_contact
from gearcoupling.solve.coulomb import State
from gearcoupling.solve.material import Elastic
from gearcoupling.verification.comparison import Comparison
from gearcoupling.verification.solving import (
    joint_modulus,
    onto_plane,
    paired,
    relative_error,
    rollers,
    slave_points,
    translation,
)

RADIUS, FORCE, FRICTION = 50.0, 9.1954, 0.4
MATERIAL = Elastic(2 * 200 * 1.42, 0.42)  # G = 200
SHARE = 0.875  # of the force that would make the whole patch slide
_EXTENT = 20.0


def hertz_sphere(fineness: int) -> list[Comparison]:
    """The patch's radius and the peak pressure against Hertz."""
    pair = sphere_pair(fineness)
    contact = solve_contact(pair, AppliedForces(on_modes=[0.0, -FORCE / 2]), 0.0)
    return [
        Comparison("radius of the patch, mm", _radius(pair, contact.state != State.OPEN), 1.0, 0.02),
        Comparison("peak pressure, MPa", float(contact.pressure.max()), 4.390, 0.02),
    ]


def partial_slip(fineness: int) -> list[Comparison]:
    """The stick zone's radius and the shear traction against Cattaneo and Mindlin."""
    pair = sphere_pair(fineness)
    pressed = solve_contact(pair, AppliedForces(on_modes=[0.0, -FORCE / 2]), FRICTION)
    pushed = solve_contact(
        pair, AppliedForces(on_modes=[SHARE * FRICTION * FORCE / 2, -FORCE / 2]), FRICTION, after=pressed
    )
    theory = PartialSlip(sphere_on_flat(FORCE, RADIUS, joint_modulus(MATERIAL, MATERIAL)), FRICTION, SHARE)
    points, areas = slave_points(pair), pair.interface.areas
    exact = theory.shear(np.hypot(points[:, 0], points[:, 1]))
    error = relative_error(-pushed.forces[:, 0] / areas, exact, areas)
    return [
        Comparison("stick radius, mm", _radius(pair, pushed.state == State.STICK), 0.5, 0.05),
        Comparison("error of the shear traction in L²", error, 0.0, 0.05),
    ]


def sphere_pair(fineness: int) -> Pair:
    """The sphere's far face may move along x and z."""
    sphere = _mesh(1.15, 4 + 4 * fineness, fineness, RADIUS)
    flat = _mesh(1.25, 3 + 4 * fineness, fineness, None)

    def supports(mesh: Mesh) -> Flags:
        return rollers(mesh, "y") | near(np.abs(mesh.points[:, 2:]), _EXTENT)

    modes = [translation(sphere, 0), translation(sphere, 2)]
    return paired(
        Body(sphere, MATERIAL, supports(sphere), modes), Body(flat, MATERIAL, supports(flat)), onto_plane(2)
    )


def _radius(pair: Pair, nodes: Flags) -> float:
    return float(np.sqrt(2 * pair.interface.areas[nodes].sum() / np.pi))


def _mesh(reach: float, cells: int, fineness: int, radius: float | None) -> Mesh:
    """The sphere's cap above z = 0, or without a radius the flat below it."""

    def face(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return np.zeros_like(x) if radius is None else radius - np.sqrt(radius**2 - x**2 - y**2)

    plan = quarter_disc(line(0, reach, cells), _EXTENT, line(0, 1, 2 + 2 * fineness, 60))
    blocks = extruded(plan, line(0, 1, 3 + 3 * fineness, 200))
    for block in blocks:
        x, y, share = np.moveaxis(block, -1, 0)
        block[..., 2] = (1 - share) * face(x, y) + share * (_EXTENT if radius else -_EXTENT)
    quarter = merged(blocks)
    half = doubled(quarter, 0, np.flatnonzero(near(quarter.points[:, 0], 0)))
    return with_surfaces(
        half, {"contact": lambda x, y, z: near(z, face(x, y)) & (np.maximum(np.abs(x), y) < reach + 1e-8)}
    )
