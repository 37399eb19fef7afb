"""Stresses at the nodes, from displacements.

Components are in VTK's order: xx, yy, zz, xy, yz, xz.
"""

from collections.abc import Sequence

import numpy as np

from gearcoupling.meshing.elements import element, facet_element
from gearcoupling.meshing.model import Array, Indices, Mesh
from gearcoupling.solve.assembly import spatial_gradients
from gearcoupling.solve.kernels import kernel
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.threads import in_parallel, slices

_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


def nodal_stresses(mesh: Mesh, material: Elastic, displacements: Array, free: Sequence[str] = ()) -> Array:
    """(loads, nodes, 3) → (loads, nodes, 6) in MPa: each cell's stress at its nodes, averaged.

    On the surfaces named `free` the traction is known to vanish, so the stress follows from the
    stretch of the surface alone. That avoids the least accurate derivative, the one across it.
    """
    displacements = np.ascontiguousarray(displacements)
    moduli = material.lame_lambda, material.shear_modulus
    stresses = np.zeros((*displacements.shape[:2], 6))
    shares = np.zeros(len(mesh.points))

    def add(rows: slice) -> None:
        for name, block in mesh.cells.items():
            gradients = element(name).nodal_gradients
            _add_cells(
                mesh.points, block, gradients, displacements, *moduli, rows.start, rows.stop, stresses, shares
            )

    in_parallel(add, slices(len(mesh.points)))
    stresses /= np.maximum(shares, 1)[:, None]
    for name in free:
        nodes, on_surface = surface_stresses(mesh.points, mesh.surfaces[name], material, displacements)
        stresses[:, nodes] = on_surface
    return stresses


def surface_stresses(
    points: Array, facets: Indices, material: Elastic, displacements: Array
) -> tuple[Indices, Array]:
    """The nodes of a traction-free surface, and the plane stress there: (loads, those nodes, 6)."""
    gradients = facet_element(facets).nodal_gradients
    tangents = np.einsum("pnd,fnx->fpdx", gradients, points[facets])
    duals = np.linalg.solve(tangents @ tangents.swapaxes(2, 3), tangents)
    plane = tangents.swapaxes(2, 3) @ duals
    stretch = plane @ np.einsum("pnd,lfnx->lfpxd", gradients, displacements[:, facets], optimize=True) @ duals
    dilation = np.trace(stretch, axis1=3, axis2=4)[..., None, None]
    ratio = material.poisson_ratio / (1 - material.poisson_ratio)
    tensors = material.shear_modulus * (stretch + stretch.swapaxes(3, 4) + 2 * ratio * dilation * plane)
    nodes, where, shares = np.unique(facets.ravel(), return_inverse=True, return_counts=True)
    summed = np.zeros((len(displacements), len(nodes), 6))
    listed = tensors[..., _ROWS, _COLUMNS].reshape(len(displacements), -1, 6)
    np.add.at(summed.swapaxes(0, 1), where, listed.swapaxes(0, 1))
    return nodes, summed / shares[:, None]


def von_mises(stresses: Array) -> Array:
    """Of stresses (..., 6) in the order xx, yy, zz, xy, yz, xz."""
    normal, shear = stresses[..., :3], stresses[..., 3:]
    return np.sqrt(
        ((normal - np.roll(normal, 1, axis=-1)) ** 2).sum(axis=-1) / 2 + 3 * (shear**2).sum(axis=-1)
    )


def tresca(stresses: Array) -> Array:
    """The largest principal stress less the smallest."""
    return np.ptp(principal_stresses(stresses), axis=-1)


def principal_stresses(stresses: Array) -> Array:
    """(..., 3), largest first, by the trigonometric solution of the cubic."""
    mean = stresses[..., :3].mean(axis=-1)
    radius = 2 / 3 * von_mises(stresses)
    scale = np.where(radius > 0, radius, 1.0)
    xx, yy, zz = ((stresses[..., k] - mean) / scale for k in range(3))
    xy, yz, xz = (stresses[..., k] / scale for k in range(3, 6))
    det = xx * yy * zz + 2 * xy * yz * xz - xx * yz**2 - yy * xz**2 - zz * xy**2
    angle = np.arccos(np.clip(4 * det, -1, 1)) / 3
    return mean[..., None] + radius[..., None] * np.cos(angle[..., None] - 2 * np.pi / 3 * np.arange(3))


@kernel
def _add_cells(
    points: Array,
    cells: Indices,
    reference: Array,
    displacements: Array,
    lame: float,
    shear: float,
    first_node: int,
    end_node: int,
    stresses: Array,
    shares: Array,
) -> None:
    gradients = np.empty((3, cells.shape[1]))
    for cell in range(len(cells)):
        nodes = cells[cell]
        for at in range(len(nodes)):
            node = nodes[at]
            if not first_node <= node < end_node:
                continue
            spatial_gradients(points, nodes, reference[at], gradients)
            shares[node] += 1
            for load in range(len(displacements)):
                field = displacements[load]
                xx = yy = zz = xy = yz = xz = 0.0
                for n in range(len(nodes)):
                    u, v, w = field[nodes[n], 0], field[nodes[n], 1], field[nodes[n], 2]
                    x, y, z = gradients[0, n], gradients[1, n], gradients[2, n]
                    xx, yy, zz = xx + u * x, yy + v * y, zz + w * z
                    xy, yz, xz = xy + u * y + v * x, yz + v * z + w * y, xz + u * z + w * x
                for k, strain in enumerate((xx, yy, zz)):
                    stresses[load, node, k] += lame * (xx + yy + zz) + 2 * shear * strain
                for k, strain in enumerate((xy, yz, xz)):
                    stresses[load, node, 3 + k] += shear * strain
