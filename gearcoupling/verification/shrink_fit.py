"""A ring shrunk on a shaft, as a slice in plane stress. The meshes differ round the curved interface.

Lamé's solution is smooth, so elements of order p must converge as h^(p + 1) in displacement and as
h^p in its gradient. A mortar coupling keeps those rates; a coupling node by node would lose them.
"""

import numpy as np

from gearcoupling.analytic.textbook import LameFit
from gearcoupling.meshing.blocks import arc, extruded, line, merged, near, quarter_disc, ruled
from gearcoupling.meshing.elements import element
from gearcoupling.meshing.model import Array, Mesh
from gearcoupling.solve.body import Body
from gearcoupling.solve.contact import AppliedForces, Contact, displacements, solve_contact
from gearcoupling.solve.material import Elastic
from gearcoupling.verification.comparison import Comparison, rate
from gearcoupling.verification.solving import paired, relative_error, rollers

FIT = LameFit(radius=15, outer_radius=45, interference=0.0185, youngs_modulus=205_000, poisson_ratio=0.3)
_SLICE = 1.0


def shrink_fit(fineness: int) -> list[Comparison]:
    """The pressure against Lamé, and the rates of convergence of both orders."""
    pressures = _solve(4 * fineness, 2)[1].pressure
    worst = float(pressures[np.abs(pressures - FIT.pressure).argmax()])
    comparisons = [Comparison("pressure at the worst node, MPa", worst, 112.37, 0.01)]
    ladder = [2 * fineness * 2**k for k in range(3)]
    for order in (1, 2):
        solutions = (_solve(cells, order) for cells in ladder)
        moved, strained = zip(*(_errors(ring, field) for ring, _, field in solutions), strict=True)
        comparisons += [
            rate(f"order of convergence of displacement in L², order {order}", ladder, moved, order + 1),
            rate(f"order of convergence of its gradient in L², order {order}", ladder, strained, order),
        ]
    return comparisons


def meshes(cells: int, order: int) -> tuple[Mesh, Mesh]:
    """Quarters of the ring and the shaft, with three cells to two round the interface."""
    circle = arc(1.0, line(0, np.pi / 2, 3 * cells, order=order))
    ring = [ruled(FIT.radius * circle, FIT.outer_radius * circle, line(0, 1, 2 * cells, 3, order))]
    shaft = quarter_disc(
        line(0, FIT.radius / 2, cells, order=order), FIT.radius, line(0, 1, cells, order=order)
    )

    def solid(plan: list[Array]) -> Mesh:
        blocks = extruded(plan, line(0, _SLICE, 1, order=order))
        return merged(blocks, order, contact=lambda x, y, z: near(np.hypot(x, y), FIT.radius))

    return solid(ring), solid(shaft)


def _solve(cells: int, order: int) -> tuple[Mesh, Contact, Array]:
    def overlap(points: Array) -> tuple[Array, Array, Array]:
        return points, points * [1, 1, 0] / FIT.radius, np.full(len(points), -FIT.interference)

    steel = Elastic(FIT.youngs_modulus, FIT.poisson_ratio)
    ring, shaft = (Body(mesh, steel, rollers(mesh, "xyz")) for mesh in meshes(cells, order))
    pair = paired(ring, shaft, overlap)
    contact = solve_contact(pair, AppliedForces(), 0.0)
    return ring.mesh, contact, displacements(pair, [contact])[0][0]


def _errors(ring: Mesh, field: Array) -> tuple[float, float]:
    """Of the displacement in the plane, and of its gradient."""
    ((name, cells),) = ring.cells.items()
    brick = element(name)
    # More points than the element's own, at which its gradient is better than elsewhere.
    fine = np.polynomial.legendre.leggauss(4)
    at = np.stack(np.meshgrid(*[(fine[0] + 1) / 2] * 3), axis=-1).reshape(-1, 3)
    values, gradients = brick.shape(at)
    jacobians = np.einsum("qnd,cnx->cqxd", gradients, ring.points[cells], optimize=True)
    volumes = np.linalg.det(jacobians) * np.einsum("i,j,k->ijk", *[fine[1] / 2] * 3).ravel()
    slopes = np.einsum("qnd,cnx->cqxd", gradients, field[cells], optimize=True) @ np.linalg.inv(jacobians)

    points = (values @ ring.points[cells])[..., :2]
    radii = np.linalg.norm(points, axis=2, keepdims=True)
    outward = points / radii
    moved = FIT.ring_displacement(radii)
    radial, hoop = FIT.ring_stresses(radii)
    stretch = (radial - FIT.poisson_ratio * hoop) / FIT.youngs_modulus
    along = outward[..., :, None] * outward[..., None, :]
    exact = stretch[..., None] * along + (moved / radii)[..., None] * (np.eye(2) - along)
    return (
        relative_error((values @ field[cells])[..., :2], moved * outward, volumes),
        relative_error(slopes[..., :2, :2], exact, volumes),
    )
