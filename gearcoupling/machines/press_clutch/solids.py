"""The cover under its air, and the plate pack in contact, by finite elements."""

from itertools import accumulate

import numpy as np

from gearcoupling.analytic.annular_plate import AnnularPlate
from gearcoupling.case.tables import PLAIN_STEEL
from gearcoupling.machines.press_clutch.meshing import COVER_WEDGE, PackPlan, mesh_cover
from gearcoupling.machines.press_clutch.records import SolidCover, SolidPack, curve
from gearcoupling.meshing.blocks import near
from gearcoupling.meshing.model import Array, Indices, Mesh
from gearcoupling.postprocess.fields import BodyField
from gearcoupling.runtime.stopwatch import Stopwatch
from gearcoupling.solve.body import condense, pressure_forces
from gearcoupling.solve.contact import AppliedForces, displacements, join, solve_contact
from gearcoupling.solve.errors import SolveError
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.mortar import couple
from gearcoupling.solve.stress import von_mises
from gearcoupling.solve.wedge import Wedge

_MOST_UNBALANCE = 1e-4


def solve_cover(plate: AnnularPlate, fineness: float, watch: Stopwatch) -> tuple[SolidCover, BodyField]:
    """A clamp holds the whole outer face, and a hinge holds it along z only."""
    with watch.stage("mesh"):
        mesh = mesh_cover(plate, fineness)
    (x, y, z), steel = mesh.points.T, Elastic(plate.youngs_modulus, plate.poisson_ratio)
    wedge, held = Wedge.of(mesh, steel), np.flatnonzero(np.hypot(x, y) > plate.outer * (1 - 1e-9))
    fixed, air = np.zeros(mesh.points.shape, dtype=bool), pressure_forces(mesh, "air", plate.pressure)
    fixed[held] = [not plate.is_hinged, False, True]
    with watch.stage("assemble"):
        body = wedge.assembled(fixed)
    with watch.stage("factorise"):
        [turned] = condense(body, held[:0]).deflect(air[None])
    with watch.stage("postprocess"):
        reactions, (moved, stress) = (body.nodal_forces(turned) - air)[held], wedge.fields(turned)
        _require_balance("cover", reactions[:, 2].sum(), -air[:, 2].sum())
        moment = abs(reactions[:, 0] @ z[held]) / (COVER_WEDGE * plate.outer)
        at_clamp = None if plate.is_hinged else float(6 * moment / plate.thickness**2)
        under, middle, over = (_along_x(mesh, share * plate.thickness) for share in (-0.5, 0, 0.5))
        bending = np.maximum(np.abs(stress[under, :2]), np.abs(stress[over, :2]))
        is_clear = x[under] <= max(
            plate.outer - plate.thickness, x[under[0]]
        )  # of the support's singular corners
        largest = max(float(bending[is_clear].max()), at_clamp or 0.0)
        profile = curve(x[under], moved[middle, 2], stress[under, 0], stress[under, 1])
        numbers = float(moved[middle[0], 2]), at_clamp, float(bending[0, 1]), largest
        found = SolidCover(
            *numbers, None if plate.is_hinged else float(von_mises(stress).max()), len(x), profile
        )
        return found, BodyField.untouched(mesh, moved, stress)


def solve_pack(plan: PackPlan, watch: Stopwatch) -> tuple[SolidPack, list[BodyField]]:
    """A rigid rib presses the first plain plate on the rest, which is one stack on a rigid gear.

    The faces slip round the axis as they close, so no friction is left to hold them in any other way.
    """
    with watch.stage("mesh"):
        stack, plate = wedges = _wedges(plan)
        down = np.array([0.0, 0.0, -1.0])
        interface = couple(
            stack.mesh,
            "contact",
            plate.mesh,
            "contact",
            lambda at: (at, np.tile(down, (len(at), 1)), 0 * at[:, 2]),
        )
    (x, y, z), heights = plate.mesh.points.T, stack.mesh.points[:, 2]
    is_ribbed = near(z, z.max()) & (y < plan.rib_width / 2 * (1 + 1e-9)) & plan.is_on_lining(x, y)
    with watch.stage("assemble"):
        lower = stack.assembled(np.outer(near(heights, heights.min()), down < 0))
        upper = plate.assembled(np.outer(is_ribbed, down < 0), [np.tile(down, (len(x), 1))])
    with watch.stage("factorise"):
        both = condense(lower, interface.slave_nodes), condense(upper, interface.master_nodes)
    force = plan.case.largest_clamp_force / (2 * plan.ribs)
    with watch.stage("contact"):
        pair = join(*both, interface)
        contact = solve_contact(pair, AppliedForces(on_modes=[force]), friction=0.0)
    with watch.stage("postprocess"):
        turned, fields = displacements(pair, [contact]), []
        _require_balance("pack", lower.nodal_forces(turned[0][0])[lower.body.fixed[:, 2], 2].sum(), force)
        pressure, spread = np.maximum(contact.pressure, 0), interface.projection.T
        on_nodes = (pressure, contact.state), (spread @ pressure, np.rint(spread @ contact.state))
        for wedge, body, [own], values in zip(wedges, both, turned, on_nodes, strict=True):
            fields.append(BodyField.untouched(wedge.mesh, *wedge.fields(own)).touched(body.nodes, *values))
        return _measured(
            plan, stack.mesh.points[interface.slave_nodes], pressure, interface.areas, fields
        ), fields


def _wedges(plan: PackPlan) -> tuple[Wedge, Wedge]:
    steel = Elastic(plan.case.plates.youngs_modulus, PLAIN_STEEL.poisson_ratio)
    lining, stack = Elastic(plan.lining_modulus, plan.case.lining.poisson_ratio), plan.stack()
    kinds, thicknesses = zip(*plan.layers, strict=True)
    depths = -stack.points[stack.cells["hexahedron27"][:, -1], 2]
    is_lining = np.array(kinds)[np.searchsorted(list(accumulate(thicknesses)), depths)]
    return Wedge(stack, [(lining, is_lining), (steel, ~is_lining)]), Wedge.of(plan.plate(), steel)


def _measured(
    plan: PackPlan, points: Array, pressure: Array, areas: Array, fields: list[BodyField]
) -> SolidPack:
    """The contact's nodes come radius by radius. Those of one line across the lining follow the rib."""
    forces, count = pressure * areas, len(plan.radii())
    across = forces.reshape(count, -1).sum(axis=0) / areas.reshape(count, -1).sum(axis=0)
    under, beside = plan.arcs()
    return SolidPack(
        mean_pressure=float(forces.sum() / areas.sum()),
        touching_share=float(areas[pressure > 0].sum() / areas.sum()),
        friction_radius=float(forces @ np.hypot(points[:, 0], points[:, 1]) / forces.sum()),
        peak_pressure=float(pressure.max()),
        peak_stress=float(fields[1].von_mises.max()),
        mesh_size=plan.size,
        nodes=sum(len(body.mesh.points) for body in fields),
        profile=curve(np.append(under, beside[1:]), across),
    )


def _along_x(mesh: Mesh, height: float) -> Indices:
    """Outwards. There x is the radius and y the tangent."""
    nodes = np.flatnonzero(near(mesh.points[:, 1], 0) & near(mesh.points[:, 2], height))
    return nodes[np.argsort(mesh.points[nodes, 0])]


def _require_balance(part: str, reaction: float, load: float) -> None:
    if not abs(reaction / load - 1) < _MOST_UNBALANCE:
        raise SolveError(
            f"the reactions of the {part} do not meet its load: it is too thin or too soft to solve"
        )
