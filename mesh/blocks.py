"""Brick meshes from structured blocks of nodes.

A patch is a plane grid of nodes (i, j, 2) and a block is a solid one (i, j, k, 3). At order 2 they hold
the middle nodes too.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from gearcoupling.meshing.elements import cell_type, element
from gearcoupling.meshing.grading import with_middles
from gearcoupling.meshing.model import Array, Flags, Indices, Mesh

# x, y and z of the nodes → whether each lies on a surface.
Where = Callable[[Array, Array, Array], Flags]

_OUTWARD_FACES = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]


def line(start: float, end: float, cells: int, growth: float = 1.0, order: int = 2) -> Array:
    """Nodes from start to end. The cells grow geometrically, by the factor `growth` over the whole line."""
    shares = np.linspace(0, 1, cells + 1)
    if growth != 1:
        shares = (growth**shares - 1) / (growth - 1)
    return with_middles(start + (end - start) * shares, order)


def chained(*lines: Array) -> Array:
    """Lines or curves end to end, each starting where the last one stops."""
    return np.concatenate([lines[0], *(nodes[1:] for nodes in lines[1:])])


def arc(radius: float, angles: Array) -> Array:
    """Points (angles, 2) on a circle about the origin."""
    return radius * np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def rectangle(xs: Array, ys: Array) -> Array:
    """The patch whose nodes lie at every x and y."""
    return np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1)


def ruled(inner: Array, outer: Array, shares: Array) -> Array:
    """The patch between two curves."""
    return inner[:, None] + shares[:, None] * (outer - inner)[:, None]


def framed(xs: Array, ys: Array, outline: Array, shares: Array) -> list[Array]:
    """A rectangle, and a frame from its two far sides to an outline that starts opposite (xs[-1], ys[0])."""
    core = rectangle(xs, ys)
    return [core, ruled(chained(core[-1], core[::-1, -1]), outline, shares)]


def quarter_disc(side: Array, radius: float, shares: Array) -> list[Array]:
    """A square with these nodes along each side, framed out to the circle."""
    angles = np.linspace(0, np.pi / 2, 2 * len(side) - 1)
    return framed(side, side, arc(radius, angles), shares)


def extruded(patches: Sequence[Array], heights: Array) -> list[Array]:
    """Patches in x and y, drawn out along z."""
    return [np.stack(np.broadcast_arrays(p[..., :1], p[..., 1:], heights), axis=-1) for p in patches]


def revolved(patches: Sequence[Array], angles: Array) -> list[Array]:
    """Patches in r and z, turned about the z axis."""
    cos, sin = np.cos(angles), np.sin(angles)
    return [
        np.stack(np.broadcast_arrays(p[..., :1] * cos, p[..., :1] * sin, p[..., 1:]), -1) for p in patches
    ]


def merged(blocks: Sequence[Array], order: int = 2, **surfaces: Where) -> Mesh:
    """One mesh, with coincident nodes joined and the named surfaces picked out."""
    name = cell_type("hexahedron", order)
    steps = (element(name).nodes * order).astype(int)
    cells, count = [], 0
    for block in blocks:
        numbers = count + np.arange(block[..., 0].size).reshape(block.shape[:3])
        origins = order * np.indices(block[1::order, 1::order, 1::order].shape[:3]).reshape(3, -1, 1)
        bricks = numbers[tuple(origins + steps.T[:, None])]
        # Whole blocks are turned, so that a folded cell is still seen as inverted.
        edges = np.array([block[1, 0, 0], block[0, 1, 0], block[0, 0, 1]]) - block[0, 0, 0]
        cells.append(bricks if np.linalg.det(edges) > 0 else bricks[:, element(name).reflection])
        count += numbers.size
    points = np.concatenate([block.reshape(-1, 3) for block in blocks])
    first = np.arange(count)
    low, high = KDTree(points).query_pairs(1e-10 * np.ptp(points), output_type="ndarray").T
    np.minimum.at(first, high, low)
    kept, number = np.unique(first, return_inverse=True)
    return with_surfaces(Mesh(points[kept], {name: number[np.concatenate(cells)]}), surfaces)


def with_surfaces(mesh: Mesh, surfaces: Mapping[str, Where]) -> Mesh:
    """Each surface is the faces whose nodes all lie on it."""
    faces = _faces(mesh)
    found = {key: faces[where(*mesh.points.T)[faces].all(axis=1)] for key, where in surfaces.items()}
    return replace(mesh, surfaces=found)


def outer_faces(mesh: Mesh) -> Indices:
    """Those that only one brick has."""
    faces = _faces(mesh)
    _, first, counts = np.unique(np.sort(faces[:, :4]), axis=0, return_index=True, return_counts=True)
    return faces[first[counts == 1]]


def _faces(mesh: Mesh) -> Indices:
    """All six of every brick, facing outwards."""
    ((name, bricks),) = mesh.cells.items()
    brick = element(name)
    quad = element("quad" if name == "hexahedron" else "quad9")
    node_of = {frozenset(among): node for node, among in enumerate(brick.parents)}
    local = [
        [node_of[frozenset(face[k] for k in among)] for among in quad.parents] for face in _OUTWARD_FACES
    ]
    return bricks[:, local].reshape(-1, len(quad.parents))


def near(values: Array, target: float | Array) -> Flags:
    """Which values equal the target, but for round-off."""
    return np.abs(values - target) < 1e-8
