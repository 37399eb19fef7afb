"""Two problems without contact, for the elements and the recovery of stress."""

import numpy as np

from gearcoupling.meshing.blocks import arc, chained, extruded, line, merged, near, rectangle, ruled
from gearcoupling.meshing.model import Mesh
from gearcoupling.solve.body import Body, pressure_forces
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.stress import nodal_stresses
from gearcoupling.verification.comparison import Comparison
from gearcoupling.verification.solving import deflected, nearest, rollers

STEEL = Elastic(210_000, 0.3)


def thick_plate(fineness: int) -> list[Comparison]:
    """NAFEMS LE10: a quarter of an elliptic plate with an elliptic hole, under a pressure of 1 MPa."""
    mesh = plate_mesh(fineness)
    fixed, rim = rollers(mesh, "xy"), mesh.surface_nodes("rim")
    fixed[rim, :2] = True
    fixed[rim, 2] = near(mesh.points[rim, 2], 0)
    field = deflected(Body(mesh, STEEL, fixed), pressure_forces(mesh, "top", 1.0))
    stress = nodal_stresses(mesh, STEEL, field[None])[0, nearest(mesh.points, (2000, 0, 300)), 1]
    return [Comparison("σ_yy at the top of the hole's end, MPa", float(stress), -5.38, 0.02)]


def holed_strip(fineness: int) -> list[Comparison]:
    """A strip in tension with a hole of half its width. The peak is read as on the teeth's fillets."""
    mesh = strip_mesh(fineness)
    field = deflected(Body(mesh, STEEL, rollers(mesh, "xyz")), pressure_forces(mesh, "end", -1.0))
    peak = nodal_stresses(mesh, STEEL, field[None], free=["hole"])[0, :, 1].max()
    return [Comparison("peak over gross stress", float(peak), 4.31, 0.015)]


def plate_mesh(fineness: int) -> Mesh:
    """A quarter of the plate, with the surfaces `top` and `rim`."""
    circle = arc(1.0, line(0, np.pi / 2, 8 + 4 * fineness, 5))
    plan = ruled(circle * [2000, 1000], circle * [3250, 2750], line(0, 1, 6 + 3 * fineness, 5))
    return merged(
        extruded([plan], line(-300, 300, 4 + 2 * fineness)),
        top=lambda x, y, z: near(z, 300),
        rim=lambda x, y, z: near(np.hypot(x / 3250, y / 2750), 1),
    )


def strip_mesh(fineness: int) -> Mesh:
    """A quarter of a strip 40 wide and 200 long, as a thin slice."""
    side = line(0, 20, 6 * fineness)
    square = rectangle(side, side)
    hole = arc(10.0, line(0, np.pi / 2, 12 * fineness))
    around = ruled(hole, chained(square[-1], square[::-1, -1]), line(0, 1, 6 * fineness, 5))
    return merged(
        extruded([around, rectangle(side, line(20, 100, 6 * fineness, 5))], line(0, 0.1, 1)),
        end=lambda x, y, z: near(y, 100),
        hole=lambda x, y, z: near(np.hypot(x, y), 10),
    )
