"""A steel punch with a rounded edge, pressed on an aluminium base: NAFEMS R0094 no. 2.

A quarter is solved. There is no closed form, and the values published with Code_Aster's test SSNA122 differ
between its own meshes by 2 % in displacement and 8 % in pressure. So the expected values are CalculiX's
on a converged axisymmetric mesh, from benchmarks/punch_calculix.py.
"""

from collections.abc import Sequence

import numpy as np

from gearcoupling.meshing.blocks import (
    arc,
    chained,
    extruded,
    framed,
    line,
    merged,
    near,
    quarter_disc,
    rectangle,
    revolved,
)
from gearcoupling.meshing.model import Array, Mesh
from gearcoupling.solve.body import Body, pressure_forces
from gearcoupling.solve.contact import AppliedForces, displacements, solve_contact
from gearcoupling.solve.material import Elastic
from gearcoupling.verification.comparison import Comparison
from gearcoupling.verification.solving import floating, nearest, onto_plane, paired, rollers, slave_points

RADIUS, HEIGHT, EDGE = 50.0, 100.0, 10.0
BASE_RADIUS, BASE_HEIGHT = 100.0, 200.0
STEEL, ALUMINIUM = Elastic(210_000, 0.3), Elastic(70_000, 0.3)
PRESSURE = 100.0
# By friction: the displacement and the pressure in the middle of the contact.
EXPECTED = {0.0: (-0.13394, 87.28), 0.1: (-0.13176, 88.70)}
_FLAT = RADIUS - EDGE
_CORE = 20.0  # inside this radius the mesh is a framed square, so that no cell collapses on the axis


def rounded_punch(fineness: int) -> list[Comparison]:
    """Displacement and pressure at the centre, without friction and with it."""
    punch, base = punch_mesh(fineness), base_mesh(fineness)
    held = rollers(base, "xy") | near(base.points[:, 2:], -BASE_HEIGHT)
    pair = paired(floating(punch, STEEL, rollers(punch, "xy"), 2), Body(base, ALUMINIUM, held), onto_plane(2))
    load = AppliedForces(on_slave=pressure_forces(punch, "top", PRESSURE))
    comparisons = []
    for friction, (sinking, pressure) in EXPECTED.items():
        contact = solve_contact(pair, load, friction)
        moved = displacements(pair, [contact])[0][0, nearest(punch.points, (0, 0, 0)), 2]
        middle = contact.pressure[nearest(slave_points(pair), (0, 0, 0))]
        comparisons += [
            Comparison(f"displacement at the centre, μ = {friction:g}, mm", float(moved), sinking, 0.01),
            Comparison(f"pressure at the centre, μ = {friction:g}, MPa", float(middle), pressure, 0.01),
        ]
    return comparisons


def punch_mesh(fineness: int) -> Mesh:
    """Its section is a rectangle, framed by the flat, the rounded edge and the side."""
    n, eighth = fineness, np.pi / 4
    flat = line(_CORE, _FLAT, 3 * n, 1 / 8)
    lower, upper = line(0, eighth, 5 * n, 4), line(eighth, 2 * eighth, n)
    side = line(EDGE, HEIGHT, 3 * n, 4)

    def edge(angles: Array) -> Array:
        return arc(EDGE, angles - 2 * eighth) + np.array([_FLAT, EDGE])

    outline = chained(
        rectangle(flat, np.zeros(1))[:, 0], edge(lower), edge(upper), rectangle(np.array([RADIUS]), side)[0]
    )
    inset = EDGE / 2
    radii = chained(flat, _FLAT + inset * lower / eighth)
    heights = chained(inset * upper / eighth, side)
    core, frame = framed(radii, heights[::-1], outline[::-1], line(0, 1, 2 * n, 1 / 6))
    return merged(
        _solid([core, frame], chained(frame[-1, ::-1, 1], heights), 2 + n, n),
        contact=lambda x, y, z: near(z, _face(np.hypot(x, y))) & (np.hypot(x, y) < _FLAT + 0.6 * EDGE),
        top=lambda x, y, z: near(z, HEIGHT),
    )


def base_mesh(fineness: int) -> Mesh:
    """A quarter of the base, finest under the punch's edge."""
    n, reach = fineness, _FLAT + 0.7 * EDGE
    radii = chained(
        line(_CORE, _FLAT - 1, 2 * n, 1 / 6),
        line(_FLAT - 1, reach, 5 * n),
        line(reach, BASE_RADIUS, 3 * n, 20),
    )
    depths = line(0, -BASE_HEIGHT, 6 * n, 100)
    return merged(
        _solid([rectangle(radii, depths)], depths, 3 + n, n),
        contact=lambda x, y, z: near(z, 0) & (np.hypot(x, y) < reach + 1e-8),
    )


def _face(radii: Array) -> Array:
    return EDGE - np.sqrt(np.maximum(EDGE**2 - np.maximum(radii - _FLAT, 0) ** 2, 0))


def _solid(section: Sequence[Array], heights: Array, cells: int, layers: int) -> list[Array]:
    """A section outside the core, revolved; and the core, with nodes at these heights."""
    core = quarter_disc(line(0, _CORE / 2, cells), _CORE, line(0, 1, layers))
    return revolved(section, line(0, np.pi / 2, 2 * cells)) + extruded(core, heights)
