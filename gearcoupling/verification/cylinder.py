"""A steel cylinder pressed on an aluminium block in plane strain: NAFEMS R0094 no. 1.

The half at x ≥ 0 is solved, as a slice held at both faces. The bodies touch at the origin.
"""

import numpy as np

from gearcoupling.analytic.textbook import cylinder_on_flat
from gearcoupling.meshing.blocks import arc, chained, extruded, framed, line, merged, near, rectangle
from gearcoupling.meshing.elements import facet_element
from gearcoupling.meshing.model import Flags, Mesh
from gearcoupling.solve.body import Body
from gearcoupling.solve.contact import AppliedForces, Contact, Pair, solve_contact
from gearcoupling.solve.material import Elastic
from gearcoupling.verification.comparison import Comparison, rate
from gearcoupling.verification.solving import (
    floating,
    joint_modulus,
    nearest,
    onto_plane,
    paired,
    relative_error,
    rollers,
    slave_points,
)

RADIUS, BLOCK = 50.0, 200.0
STEEL, ALUMINIUM = Elastic(210_000, 0.3), Elastic(70_000, 0.3)
FORCE = 35_000.0  # N/mm
_SLICE = 1.0


def hertz_cylinder(fineness: int) -> list[Comparison]:
    """Half-width and peak pressure against Hertz, and the rate at which the pressure converges."""
    pair, contact = _solve(FORCE, 8.0, 32 * fineness)
    half_width = pair.interface.areas[contact.state > 0].sum() / _SLICE
    return [
        Comparison("half-width, mm", float(half_width), 6.21, 0.02),
        Comparison("peak pressure, MPa", float(contact.pressure.max()), 3585.4, 0.02),
        _convergence(fineness),
    ]


def _convergence(fineness: int) -> Comparison:
    """The pressure ends in a square root, which no polynomial follows better than to first order in L².

    Under a hundredth of the load, Hertz's half-spaces are a better model than any of these meshes.
    The patch ends at the same place in a cell on each mesh, or else the error would jump about.
    """
    hertz = cylinder_on_flat(FORCE / 100, RADIUS, joint_modulus(STEEL, ALUMINIUM))
    ladder, errors = [8 * fineness * 2**k for k in range(3)], []
    for cells in ladder:
        pair, contact = _solve(FORCE / 100, 4 / 3 * hertz.radius, cells)
        facets = np.searchsorted(pair.interface.slave_nodes, pair.slave.body.mesh.surfaces["contact"])
        # Between the nodes too, where the error is larger. The facets are all alike in area.
        values = facet_element(facets).shape((np.indices((16, 16)).reshape(2, -1).T + 0.5) / 16)[0].T
        exact = hertz.pressure(slave_points(pair)[facets, 0] @ values)
        errors.append(relative_error(contact.pressure[facets] @ values, exact, np.ones(exact.size)))
    return rate("order of convergence of the pressure in L²", ladder, errors, 1.0)


def _solve(force: float, reach: float, cells: int) -> tuple[Pair, Contact]:
    cylinder, block = cylinder_mesh(reach, cells), block_mesh(1.1 * reach, cells)
    base = _plane_strain(block)
    base[near(block.points[:, 1], -BLOCK)] = True
    pair = paired(
        floating(cylinder, STEEL, _plane_strain(cylinder), 1), Body(block, ALUMINIUM, base), onto_plane(1)
    )
    forces = np.zeros_like(cylinder.points)
    for z, share in zip(line(0, _SLICE, 1), (1 / 6, 4 / 6, 1 / 6), strict=True):
        forces[nearest(cylinder.points, (0, 2 * RADIUS, z)), 1] = -share * _SLICE * force / 2
    return pair, solve_contact(pair, AppliedForces(on_slave=forces), 0.0)


def _plane_strain(mesh: Mesh) -> Flags:
    fixed = rollers(mesh, "xz")
    fixed[near(mesh.points[:, 2], _SLICE), 2] = True
    return fixed


def cylinder_mesh(reach: float, cells: int) -> Mesh:
    """With `cells` between the origin and x = reach."""
    fine, few = np.arcsin(reach / RADIUS), max(cells // 8, 3)
    eighth = np.pi / 4
    lower = chained(line(0, fine, cells), line(fine, eighth, 3 * few, 8 * eighth / fine))
    side = line(0, eighth, few)
    rows = 1 - line(0, 1, 3 * few, 4 * RADIUS / reach)[::-1]
    patches = []
    for angles, sense in ((lower, -1), (side, 1)):
        outline = arc(RADIUS, chained(side, 2 * eighth - angles[::-1]))
        quarter = framed(angles / eighth * RADIUS / 2, side / eighth * RADIUS / 2, outline, rows)
        patches += [patch * [1, sense] + [0, RADIUS] for patch in quarter]
    return merged(
        extruded(patches, line(0, _SLICE, 1)),
        contact=lambda x, y, z: near(np.hypot(x, y - RADIUS), RADIUS) & (x < reach + 1e-8) & (y < RADIUS),
    )


def block_mesh(reach: float, cells: int) -> Mesh:
    """With one cell fewer than `cells` up to x = reach, so that it does not match the cylinder."""
    few = max(cells // 8, 3)
    xs = chained(line(0, reach, cells - 1), line(reach, BLOCK / 2, 3 * few, 4 * BLOCK / reach))
    plan = rectangle(xs, line(0, -BLOCK, 4 * few, 8 * BLOCK / reach))
    return merged(
        extruded([plan], line(0, _SLICE, 1)), contact=lambda x, y, z: near(y, 0) & (x < reach + 1e-8)
    )
