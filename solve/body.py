"""An elastic body, factorised once and condensed onto the nodes that may touch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import bsr_array

from gearcoupling.meshing.elements import facet_element
from gearcoupling.meshing.model import Array, Flags, Indices, Mesh
from gearcoupling.solve.assembly import incidence, stiffness
from gearcoupling.solve.cholesky import factorise
from gearcoupling.solve.dissection import dissect
from gearcoupling.solve.errors import PrecisionError
from gearcoupling.solve.factor import Factor
from gearcoupling.solve.fronts import Blocks, subtract_product
from gearcoupling.solve.kernels import kernel
from gearcoupling.solve.lapack import Precision
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.symmetry import Reduction, reduce
from gearcoupling.solve.threads import in_parallel, thread_count

_SETTLED = 1e-8  # of the largest displacement
_SLOWEST = 0.2  # a step. Slower than this, a new factor in double precision is quicker.
_MOST_STEPS = 12


@dataclass(frozen=True)
class Body:
    """Displacements are u = Σ q·mode + u_elastic, with u_elastic = 0 where `fixed`.

    With no modes the supports stand still. With modes they move together as a rigid part, and the
    amplitudes q are unknowns of the contact problem. A body held by contact alone gets just enough
    supports to stop its rigid motions, and those motions as modes.
    """

    mesh: Mesh
    material: Elastic
    fixed: Flags  # (nodes, 3)
    modes: Sequence[Array] = ()  # rigid motions, each (nodes, 3)

    @property
    def unknowns(self) -> int:
        return int((~self.fixed).sum())


@dataclass(frozen=True)
class AssembledBody:
    body: Body
    reduction: Reduction
    matrix: bsr_array  # of the reduced mesh

    def nodal_forces(self, displacements: Array, nodes: Indices | None = None) -> Array:
        """K·u for one field (nodes, 3): the applied forces and the reactions. Only at `nodes`, if given."""
        reduction, matrix = self.reduction, self.matrix
        parts = np.concatenate(reduction.split(displacements[None], forces=False))
        fields, every = parts.reshape(len(parts), -1, 3), np.ones(len(reduction.points), dtype=bool)
        rows = np.unique(reduction.image if nodes is None else reduction.image[nodes])
        forces = np.zeros_like(fields)
        subtract_product(Blocks(matrix.indptr, matrix.indices, matrix.data), rows, every, fields, forces)
        return reduction.join(list(-forces[:, None]), forces=True)[0]


@dataclass(frozen=True)
class CondensedBody:
    assembled: AssembledBody
    factors: Sequence[Factor]  # one for each part of the reduction
    nodes: Indices
    compliance: Array  # (3·nodes, 3·nodes) in mm/N, the supports held; as precise as the factors

    @property
    def body(self) -> Body:
        return self.assembled.body

    def deflect(self, forces: Array) -> Array:
        """Elastic displacements under nodal forces, both (loads, all nodes, 3).

        To double precision, whatever the factors' own. Raises PrecisionError if they cannot be refined.
        """
        fields, changes = np.zeros_like(forces), list[float]()
        while not changes or (self.factors[0].is_single and not has_settled(changes)):
            changes.append(improve(self, forces, fields))
        return fields


def assemble(body: Body) -> AssembledBody:
    reduction = reduce(body.mesh, body.fixed)
    return AssembledBody(body, reduction, stiffness(reduction.points, reduction.cells, body.material))


def improve(body: CondensedBody, forces: Array, fields: Array) -> float:
    """One step of iterative refinement, u += K⁻¹·(f − K·u), in place. Returns the largest relative change."""
    reduction = body.assembled.reduction

    def correction(part: tuple[Factor, Array, Array]) -> Array:
        factor, force, field = part
        return factor.solve(factor.residual(force, field))

    parts = zip(
        body.factors, reduction.split(forces, forces=True), reduction.split(fields, forces=False), strict=True
    )
    change = reduction.join(in_parallel(correction, parts), forces=False)
    fields += change
    return float((np.abs(change).max(axis=(1, 2)) / np.abs(fields).max(axis=(1, 2), initial=1e-300)).max())


def has_settled(changes: Sequence[float]) -> bool:
    """Whether a refinement with these changes is done. Raises PrecisionError if it converges too slowly."""
    if len(changes) > _MOST_STEPS or not changes[-1] < 2 * _SLOWEST ** (len(changes) - 1):  # NaN too
        raise PrecisionError(f"refinement does not converge: step {len(changes)} changes {changes[-1]:.0e}")
    # The second change is the error of one solve, and so the rate at which the later ones fall.
    return len(changes) > 1 and changes[1] * changes[-1] < _SETTLED


def condense(
    assembled: AssembledBody, nodes: Indices, precision: Precision = np.float64, threads: int | None = None
) -> CondensedBody:
    """Factorise, and find the compliance among `nodes` on the way. By default on all threads."""
    reduction = assembled.reduction
    owners, held = incidence(reduction.cells, len(reduction.points)), np.all(reduction.supports, axis=(0, 2))
    dissection = dissect(
        owners, reduction.layout, held, np.unique(reduction.image[nodes]), as_multipliers=True
    )
    factors, inverses = zip(
        *factorise(assembled.matrix, dissection, reduction.supports, precision, threads or thread_count()),
        strict=True,
    )
    compliance: Array = np.zeros((3 * len(nodes),) * 2, dtype=precision)
    for part, inverse in enumerate(inverses):
        place = np.full(3 * len(reduction.points), -1, dtype=np.int64)
        place[inverse.unknowns] = np.arange(len(inverse.unknowns))
        places = place.reshape(-1, 3)[reduction.image[nodes]].ravel()
        signs, share = reduction.signs(part, nodes).ravel(), inverse.scale / len(factors)
        _gather(inverse.triangle, len(inverse.unknowns), places, signs, share, compliance)
    if not np.array_equal(reduction.axes, np.eye(3)):
        compliance = turn(compliance, np.tile(reduction.axes.T, (len(nodes), 1, 1)))
    return CondensedBody(assembled, factors, nodes, compliance)


def condense_in_turn(
    first: tuple[Body, Indices], second: tuple[Body, Indices], precision: Precision
) -> tuple[CondensedBody, CondensedBody]:
    """Two large bodies. The first one's matrix makes room for the second's work, and is assembled again."""

    def on(matrix: bsr_array, body: CondensedBody) -> CondensedBody:
        blocks = Blocks(matrix.indptr, matrix.indices, matrix.data)
        factors = [replace(factor, matrix=blocks) for factor in body.factors]
        return replace(body, assembled=replace(body.assembled, matrix=matrix), factors=factors)

    waiting = on(bsr_array((3, 3)), condense(assemble(first[0]), first[1], precision))
    other = condense(assemble(second[0]), second[1], precision)
    return on(assemble(first[0]).matrix, waiting), other


def pressure_forces(mesh: Mesh, surface: str, pressure: float) -> Array:
    """The nodal forces (nodes, 3) of a uniform pressure on a surface."""
    facets = mesh.surfaces[surface]
    cell = facet_element(facets)
    tangents = np.einsum("qnd,fnx->dfqx", cell.gradients, mesh.points[facets])
    shares = np.einsum("q,qn,fqx->fnx", cell.weights, cell.shape(cell.points)[0], np.cross(*tangents))
    forces = np.zeros_like(mesh.points)
    np.add.at(forces, facets, -pressure * shares)
    return forces


@kernel
def _gather(triangle: Array, order: int, places: Indices, signs: Array, share: float, out: Array) -> None:
    for i in range(len(places)):
        for j in range(len(places)):
            low, high = min(places[i], places[j]), max(places[i], places[j])
            if low >= 0:
                out[i, j] += share * signs[i] * signs[j] * triangle[low * order - low * (low + 1) // 2 + high]


@kernel
def turn(matrix: Array, frames: Array) -> Array:
    """Each 3 × 3 block becomes F_i·C_ij·F_jᵀ, in place."""
    half = np.empty((3, 3))
    for i in range(len(frames)):
        for j in range(len(frames)):
            for a in range(3):
                for b in range(3):
                    half[a, b] = (
                        frames[i, a, 0] * matrix[3 * i, 3 * j + b]
                        + frames[i, a, 1] * matrix[3 * i + 1, 3 * j + b]
                        + frames[i, a, 2] * matrix[3 * i + 2, 3 * j + b]
                    )
            for a in range(3):
                for b in range(3):
                    matrix[3 * i + a, 3 * j + b] = (
                        half[a, 0] * frames[j, b, 0]
                        + half[a, 1] * frames[j, b, 1]
                        + half[a, 2] * frames[j, b, 2]
                    )
    return matrix
