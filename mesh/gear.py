"""Half the face of a spur gear in bricks: five teeth under a crust, on the whole blank down to its bore.

The crust's layers follow the outline. gmsh fills the rest with cells of twice the size, and splits each
into quadrilaterals, which leaves no triangle. The section is then swept along z.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import accumulate
from typing import Any

import numpy as np
from scipy.ndimage import gaussian_filter1d

from gearcoupling.geometry.profile import angle_of, from_polar, radius_of
from gearcoupling.geometry.rack_cut import RackCut
from gearcoupling.meshing.gear_outline import GearOutline, GearSizing, Piece
from gearcoupling.meshing.grading import with_middles
from gearcoupling.meshing.model import Array, Indices, Mesh, MeshError
from gearcoupling.meshing.section import SectionMesh, anticlockwise
from gearcoupling.meshing.session import with_gmsh
from gearcoupling.meshing.sweep import Sweep, facets
from gearcoupling.meshing.untangling import untangled

CRUST = 0.15  # modules
_LARGEST_TURN = math.radians(15)  # of a cell on the bore or the blank
_QUADRANGLE = 3  # gmsh's element type
_OPTIONS = {
    "Mesh.Algorithm": 6,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.RecombineAll": 1,
    # Only triangles that make a good quadrilateral are joined. Joining them all leaves flat corners.
    "Mesh.RecombinationAlgorithm": 0,
    "Mesh.RecombineOptimizeTopology": 0,
    "Mesh.SubdivisionAlgorithm": 1,
    "Mesh.Smoothing": 5,
}
_GRIDS = {"back_flank": "back_flank", "root": "fillet_tension", "back_root": "fillet_compression"}


def flank_name(tooth: int) -> str:
    return f"flank{tooth:+d}" if tooth else "flank"


def gear_mesh(cut: RackCut, bore: float, face_width: float, sizing: GearSizing) -> Mesh:
    """It lies at z ≥ 0. Its node sets are `bore`, and grids (planes, nodes) that run from tip to root.

    Those are each tooth's `flank_name`, and the middle tooth's `back_flank`, `fillet_tension` and
    `fillet_compression`.
    """
    gear, outline = cut.gear, GearOutline(cut, sizing)
    pieces, rim = outline.pieces(), (gear.root_diameter - bore) / 2
    depth = min(CRUST * gear.rack.module, gear.tip_thickness / 2.5, rim / 3)
    rows = _crust_rows(np.concatenate([pieces[0].points[:1], *(x.points[1:] for x in pieces)]), depth, sizing)
    start, end = angle_of(rows[-1, [-1, 0]]).tolist()
    blank = _arc(outline, float(radius_of(rows[-1, -1])), start, end + 2 * math.pi, rim)
    circles = [blank, _arc(outline, bore / 2, -math.pi, math.pi, rim)]
    section, chains = _section(outline, rows, circles)

    planes = face_width / 2 * _planes(sizing.coarseness)
    sweep = Sweep(section, sizing.order, len(planes) - 1)
    straight, step = sweep.straight @ section.points, 3 - sizing.order
    curved, nodes = straight.copy(), [sweep.chain(chain.tolist()) for chain in chains]
    for chain, exact in zip(nodes, [*rows, *circles], strict=True):
        curved[chain] = exact[::step]
    flat, levels = sweep.bend(straight, curved), with_middles(planes, sizing.order)
    points = np.column_stack([np.tile(flat, (len(levels), 1)), levels.repeat(len(flat))])
    sets = {name: sweep.grid(along) for name, along in _named(pieces, nodes[0], sizing.order).items()}
    sets["bore"] = sweep.grid(nodes[-1][1:]).ravel()
    surfaces = {"fillet_tension": facets(sets["fillet_tension"], sizing.order)}
    surfaces["fillet_compression"] = facets(sets["fillet_compression"][:, ::-1], sizing.order)
    cells, in_crust = sweep.cells()
    x, y, z = points.T
    layout = np.column_stack([np.arctan2(x, y), np.hypot(x, y), x + y, x - y, z])
    return Mesh(points, cells, surfaces, sets, in_crust, layout=layout)


def _planes(coarseness: float) -> Array:
    """From 0 in the middle of the face to 1 at its end, where the stress turns from plane strain."""
    layers = int(np.clip(round(3 / coarseness), 2, 5))
    return 1 - np.linspace(1, 0, layers + 1) ** 2


def _crust_rows(outline: Array, depth: float, sizing: GearSizing) -> Array:
    """(rows, points, 2), from the outline inwards. Each layer is twice as thick as the one outside it.

    The normals are smoothed over the crust's depth, so that they do not cross under the tip's corners.
    """
    lengths = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(outline, axis=0), axis=1))])
    even = np.linspace(0, lengths[-1], math.ceil(8 * lengths[-1] / depth))
    along_x, along_y = (np.gradient(np.interp(even, lengths, values), even) for values in outline.T)
    inwards = [np.interp(lengths, even, gaussian_filter1d(x, 8, mode="nearest")) for x in (along_y, -along_x)]
    layers = max(round(math.log2(depth / sizing.patch_size + 1)), 3)
    shares = (2.0 ** np.arange(layers + 1) - 1) / (2**layers - 1)
    inner = outline + depth * np.column_stack(inwards)
    inner[1::2] = (inner[:-1:2] + inner[2::2]) / 2  # so that the core's cells have straight edges
    return outline + np.multiply.outer(shares, inner - outline)


def _arc(outline: GearOutline, radius: float, start: float, end: float, rim: float) -> Array:
    """The vertices of an even number of cells, and their middles. A cell stays flat beside the rim."""
    angles = np.linspace(start, end, 2000)
    largest = min(_LARGEST_TURN * radius, math.sqrt(0.3 * radius * rim), 2 * rim)
    sizes = np.minimum(outline.size_at(from_polar(radius, angles)), largest)
    cells = np.concatenate([[0], np.cumsum(radius * np.diff(angles) / sizes[1:])])
    vertices = np.interp(np.linspace(0, cells[-1], 2 * math.ceil(cells[-1] / 2) + 1), cells, angles)
    return from_polar(radius, with_middles(vertices, 2))


def _section(
    outline: GearOutline, rows: Array, circles: Sequence[Array]
) -> tuple[SectionMesh, list[Indices]]:
    """With the vertices along each row of the crust, along the blank, and round the bore."""
    crust, blank, bore = rows[:, ::2], circles[0][2:-1:2], circles[1][:-1:2]
    grid = np.arange(crust.size // 2).reshape(crust.shape[:2])
    on_blank, on_bore = grid.size + np.arange(len(blank)), grid.size + len(blank) + np.arange(len(bore))
    given = np.concatenate([crust.reshape(-1, 2), blank, bore])
    loops = [np.concatenate([grid[-1], on_blank]), on_bore]
    module = outline.cut.gear.rack.module  # gmsh works in modules, so that similar gears get similar meshes
    largest = float(np.linalg.norm(np.diff(circles[0][::2], axis=0), axis=1).max())
    inside, core = with_gmsh(
        _fill, given / module, loops, _CoreSize(outline, module, largest, bore), options=_OPTIONS
    )
    points = np.concatenate([given, module * inside])
    core = anticlockwise(points, [core])
    points = untangled(points, core, len(given))
    quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4)
    chains = [*grid, np.r_[grid[-1, -1], on_blank, grid[-1, 0]], np.r_[on_bore, on_bore[0]]]
    return SectionMesh(points, anticlockwise(points, [quads]), core, {}), chains


class _CoreSize:
    """gmsh's question and its answer, in modules. It is a class so that it can go to another process."""

    def __init__(self, outline: GearOutline, module: float, largest: float, bore: Array) -> None:
        self.outline, self.module, self.largest = outline, module, largest
        self.bore, self.on_bore = (
            float(radius_of(bore[0])),
            float(np.linalg.norm(bore[len(bore) // 4] - bore[len(bore) // 4 + 1])),
        )

    def __call__(self, dimension: int, tag: int, x: float, y: float, *_: float) -> float:
        point = self.module * np.array([[x, y]])
        by_bore = self.on_bore * max(float(radius_of(point[0])) / self.bore, 1) ** 1.3
        return 2 * min(float(self.outline.size_at(point)[0]), by_bore, 1.5 * self.largest) / self.module


def _fill(
    gmsh: Any, points: Array, loops: list[Indices], size: Callable[..., float]
) -> tuple[Array, Indices]:
    """Quadrilaterals within closed loops of vertices. The new points are numbered after the given ones."""
    geo, mesh = gmsh.model.geo, gmsh.model.mesh
    entities: dict[tuple[int, int], int] = {}  # gmsh's point or line that holds each given vertex
    boundaries = []
    for loop in loops:
        corners = [geo.addPoint(*points[vertex], 0) for vertex in loop[::2]]
        lines = [geo.addLine(start, end) for start, end in zip(corners, np.roll(corners, -1), strict=True)]
        for corner, line, pair in zip(corners, lines, loop.reshape(-1, 2), strict=True):
            geo.mesh.setTransfiniteCurve(line, 2)
            entities[0, corner], entities[1, line] = pair
        boundaries.append(geo.addCurveLoop(lines))
    geo.addPlaneSurface(boundaries)
    geo.synchronize()
    with suppress(Exception):  # an old gmsh lacks it, and then leaves more cells to be mended
        gmsh.option.setNumber("Mesh.RecombineMinimumQuality", 0.35)
    mesh.setSizeCallback(size)
    try:
        mesh.generate(2)
    except Exception as error:  # gmsh raises nothing narrower
        raise MeshError(f"gmsh could not mesh the gear's section: {error}") from error
    finally:
        mesh.removeSizeCallback()
    tags, inside, _ = mesh.getNodes(2)
    numbers = {int(tag): len(points) + index for index, tag in enumerate(tags)}
    on_entities = {vertex: mesh.getNodes(*entity)[0] for entity, vertex in entities.items()}
    types, _, nodes = mesh.getElements(2)
    if list(types) != [_QUADRANGLE] or any(len(found) != 1 for found in on_entities.values()):
        raise MeshError("gmsh left cells of the wrong shape in the gear's section")
    numbers |= {int(found[0]): vertex for vertex, found in on_entities.items()}
    return inside.reshape(-1, 3)[:, :2], np.array([numbers[tag] for tag in nodes[0].tolist()]).reshape(-1, 4)


def _named(pieces: Sequence[Piece], outline: Indices, order: int) -> dict[str, Indices]:
    """The section's nodes along each piece that has a name, from the tip towards the root."""
    counts, found = [order * (len(piece.points) // 2) for piece in pieces], {}
    for piece, count, end in zip(pieces, counts, accumulate(counts), strict=True):
        nodes = outline[end - count : end + 1]
        if piece.name == "flank":
            found[flank_name(piece.tooth)] = nodes
        elif piece.tooth == 0 and piece.name in _GRIDS:
            found[_GRIDS[piece.name]] = nodes[::-1] if piece.name.startswith("back") else nodes
    return found
