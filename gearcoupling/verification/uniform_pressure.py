"""The contact patch test: a uniform pressure must cross an interface between unlike meshes unchanged."""

import numpy as np

from gearcoupling.meshing.blocks import extruded, line, merged, near, rectangle
from gearcoupling.meshing.model import Mesh
from gearcoupling.solve.body import Body, pressure_forces
from gearcoupling.solve.contact import AppliedForces, displacements, solve_contact
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.stress import nodal_stresses
from gearcoupling.verification.comparison import Comparison
from gearcoupling.verification.solving import floating, onto_plane, paired, rollers

MATERIAL = Elastic(2000, 0.3)
PRESSURE = 25.0


def patch_test(fineness: int) -> list[Comparison]:
    """A uniform pressure must cross meshes that do not match exactly, at both orders."""
    return [comparison for order in (1, 2) for comparison in _comparisons(fineness, order)]


def _block(cells: tuple[int, int], growth: float, height: float, order: int) -> Mesh:
    plan = rectangle(line(0, 10, cells[0], growth, order), line(0, 10, cells[1], 1 / growth, order))
    return merged(
        extruded([plan], line(0, height, 2, order=order)),
        order,
        contact=lambda x, y, z: near(z, 0),
        far=lambda x, y, z: near(z, height),
    )


def _comparisons(fineness: int, order: int) -> list[Comparison]:
    upper = _block((5 * fineness, 4 * fineness), 2.0, 5.0, order)
    lower = _block((3 * fineness, 5 * fineness), 0.7, -5.0, order)
    base = rollers(lower, "xy")
    base[lower.surface_nodes("far"), 2] = True
    pair = paired(
        floating(upper, MATERIAL, rollers(upper, "xy"), 2), Body(lower, MATERIAL, base), onto_plane(2)
    )
    contact = solve_contact(pair, AppliedForces(on_slave=pressure_forces(upper, "far", PRESSURE)), 0.0)
    fields = zip((upper, lower), displacements(pair, [contact]), strict=True)
    stresses = np.concatenate([nodal_stresses(mesh, MATERIAL, field)[0] for mesh, field in fields])
    worst = float(contact.pressure[np.abs(contact.pressure - PRESSURE).argmax()])
    error = float(np.abs(stresses / PRESSURE - [0, 0, -1, 0, 0, 0]).max())
    return [
        Comparison(f"pressure at the worst node, order {order}, MPa", worst, PRESSURE, 1e-6),
        Comparison(f"largest error of stress in the blocks, order {order}", error, 0.0, 1e-6),
    ]
