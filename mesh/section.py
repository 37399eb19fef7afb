"""gmsh meshes half the mid-section inside its cage; the cage then carries that mesh to other planes."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from gearcoupling.meshing.cage import Cage, CagePlan
from gearcoupling.meshing.model import Array, Indices, MeshError
from gearcoupling.meshing.session import with_gmsh

_TRIANGLE, _QUADRANGLE = 2, 3  # gmsh's element types
_OPTIONS = {
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.RecombineAll": 0,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.Smoothing": 1,
}


@dataclass(frozen=True)
class SectionMesh:
    """First-order cells, anticlockwise."""

    points: Array  # (vertices, 2), in the mid-section
    crust: Indices  # (cells, 4)
    core: Indices  # (cells, 4), or (cells, 3) for a tetrahedral core
    chains: dict[str, Indices]  # the vertices along "outline", "tip", "centre", "rim" and "cut"


def mesh_section(plan: CagePlan) -> SectionMesh:
    cage, sizes = plan.cage(0.0), plan.grading
    layers, core_layers = plan.crust(), sizes.core()
    points: list[Array] = []

    def add(new: Array) -> list[int]:
        points.extend(new)
        return list(range(len(points) - len(new), len(points)))

    def between(start: int, end: int, shares: Array) -> list[int]:
        return [start, *add(points[start] + np.outer(shares[1:-1], points[end] - points[start])), end]

    outer, inner, far = add(cage.outer), add(cage.inner), add(cage.far)
    tip = between(outer[0], inner[0], layers), between(inner[0], far[0], core_layers)
    cut = [between(outer[-1], inner[-1], layers), between(inner[-1], far[-1], core_layers)]
    blocks = [[outer, cut[0], inner[::-1], tip[0][::-1]], [inner, cut[1], far[::-1], tip[1][::-1]]]
    centre, rim = far[: plan.corner + 1], far[plan.corner :]
    if plan.thick_rim:
        arc, rim = rim, add(cage.rim)
        rows = plan.rim_rows()
        below = between(arc[0], rim[0], rows)
        cut.append(between(arc[-1], rim[-1], rows))
        blocks.append([arc, cut[2], rim[::-1], below[::-1]])
        centre = centre + below[1:]

    # gmsh works in modules, so that similar teeth get similar meshes.
    origin = cage.outer[0]
    scaled = (np.array(points) - origin) / sizes.module
    found, cells = with_gmsh(_fill, scaled, blocks, sizes.sizing.core == "tet", options=_OPTIONS)
    vertices = np.concatenate([points, origin + sizes.module * found[len(points) :]])
    chains = {"outline": outer, "tip": _join(tip), "centre": centre, "rim": rim, "cut": _join(cut)}
    crust, core = (anticlockwise(vertices, block) for block in (cells[:1], cells[1:]))
    return SectionMesh(vertices, crust, core, {name: np.array(chain) for name, chain in chains.items()})


def carrier(plan: CagePlan, cage: Cage, points: Array) -> csr_array:
    """Weights (points, cage points) that keep each point at its place in the cage as the cage changes."""
    count = len(cage.inner)
    rows = np.arange(3 * count).reshape(3, count)
    strips = list(pairwise(rows))
    if plan.thick_rim:
        strips.append((rows[2, plan.corner :], 3 * count + np.arange(len(cage.rim))))
    triangles = np.concatenate(
        [np.stack([a[:-1], b[1:], third], axis=1) for a, b in strips for third in (a[1:], b[:-1])]
    )
    corners = cage.points[triangles]
    inverse = np.linalg.inv(corners[:, 1:] - corners[:, :1])
    local = (points[None] - corners[:, :1]) @ inverse
    weights = np.concatenate([1 - local.sum(axis=2, keepdims=True), local], axis=2)
    home = weights.min(axis=2).argmax(axis=0)
    entries = (
        weights[home, np.arange(len(points))].ravel(),
        triangles[home].ravel(),
        3 * np.arange(len(points) + 1),
    )
    return csr_array(entries, shape=(len(points), len(cage.points)))


def _join(chains: Sequence[list[int]]) -> list[int]:
    return [chains[0][0], *(vertex for chain in chains for vertex in chain[1:])]


def _fill(
    gmsh: Any, points: Array, blocks: list[list[list[int]]], triangles: bool
) -> tuple[Array, list[Indices]]:
    """Mesh blocks, each given by the vertices of its four sides. The given vertices keep their numbers."""
    geo, mesh = gmsh.model.geo, gmsh.model.mesh
    for number, (x, y) in enumerate(points):
        geo.addPoint(x, y, 0, tag=number + 1)
    lines: dict[tuple[int, int], int] = {}
    kinds = [_TRIANGLE if triangles and k > 0 else _QUADRANGLE for k in range(len(blocks))]
    for tag, (sides, kind) in enumerate(zip(blocks, kinds, strict=True), start=1):
        loop = list(pairwise(_join(sides)))
        for start, end in loop:
            if (start, end) not in lines:
                lines[start, end] = geo.addLine(start + 1, end + 1)
                lines[end, start] = -lines[start, end]
                geo.mesh.setTransfiniteCurve(lines[start, end], 2)
        geo.addPlaneSurface([geo.addCurveLoop([lines[ends] for ends in loop])], tag)
        # Triangles in the tooth follow the ribs: free ones would fold as the band slides along the flank.
        if kind == _QUADRANGLE or tag == 2:
            geo.mesh.setTransfiniteSurface(tag, "AlternateLeft", [side[0] + 1 for side in sides])
        if kind == _QUADRANGLE:
            geo.mesh.setRecombine(2, tag)
    geo.synchronize()
    try:
        mesh.generate(2)
    except Exception as error:  # gmsh raises nothing narrower
        raise MeshError(f"gmsh could not mesh the tooth's section: {error}") from error
    given, inside = mesh.getNodes(0), mesh.getNodes(2)
    tags = np.concatenate([given[0], inside[0]]).astype(np.int64)
    numbers = np.zeros(tags.max() + 1, dtype=np.int64)
    numbers[tags] = np.arange(len(tags))
    cells = []
    for tag, kind in enumerate(kinds, start=1):
        types, _, nodes = mesh.getElements(2, tag)
        if list(types) != [kind]:
            raise MeshError("gmsh left cells of the wrong shape in the tooth's section")
        cells.append(numbers[nodes[0]].reshape(-1, kind + 1))
    return np.concatenate([given[1], inside[1]]).reshape(-1, 3)[:, :2], cells


def anticlockwise(points: Array, blocks: list[Indices]) -> Indices:
    """Whole blocks are turned, never single cells, so that a folded cell is still seen as inverted."""
    turned = []
    for cells in blocks:
        x, y = (points[cells] - points[cells[:, :1]]).T
        turned.append(cells if (x * np.roll(y, -1, 0) - y * np.roll(x, -1, 0)).sum() > 0 else cells[:, ::-1])
    return np.concatenate(turned)
