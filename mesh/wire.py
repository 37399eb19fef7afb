"""A round wire along a curve. gmsh meshes its section, which is then swept into quadratic bricks."""

import math
from typing import Any

import numpy as np

from gearcoupling.meshing.elements import element
from gearcoupling.meshing.model import Array, Indices, Mesh
from gearcoupling.meshing.session import with_gmsh

_QUAD9 = 10  # gmsh's element type, whose nodes are in VTK's order
_CORE = 0.6  # the radius of the square core's corners, over the wire's


def rings_for(side: int) -> int:
    """The layers of cells between a core of so many each way and the surface."""
    return math.ceil(side / 2)


def section_nodes(side: int) -> int:
    return (2 * side + 1) ** 2 + 16 * side * rings_for(side)


def mesh_wire(centres: Array, normals: Array, binormals: Array, diameter: float, side: int) -> Mesh:
    """The three arrays are (planes, 3), with the middle planes too; normal × binormal points onwards.

    A quarter of the circumference has `side` cells. The node set `planes` is (planes, nodes of a section),
    and the surface `start` is the first section.
    """
    section, quads = with_gmsh(_disc, side, options={"Mesh.ElementOrder": 2})
    points = centres[:, None] + diameter / 2 * section @ np.stack([normals, binormals], axis=1)
    brick, quad = element("hexahedron27"), element("quad9")
    in_quad = np.abs(brick.nodes[:, None, :2] - quad.nodes).sum(axis=2).argmin(axis=1)
    layer = quads[:, in_quad] + len(section) * (2 * brick.nodes[:, 2]).astype(np.int64)
    cells = np.concatenate([layer + len(section) * plane for plane in range(0, len(centres) - 1, 2)])
    planes = np.arange(points[..., 0].size).reshape(len(centres), -1)
    layout = np.column_stack([np.tile(section, (len(centres), 1)), planes.ravel() // len(section)])
    surfaces = {"start": quads[:, quad.reflection]}
    return Mesh(points.reshape(-1, 3), {brick.name: cells}, surfaces, {"planes": planes}, layout=layout)


def _disc(gmsh: Any, side: int) -> tuple[Array, Indices]:
    """The nodes and the anticlockwise cells of a disc of radius 1: a square, and four blocks round it."""
    geo, corners = gmsh.model.geo, [(1, 0), (0, 1), (-1, 0), (0, -1)]
    centre = geo.addPoint(0, 0, 0)
    inner, outer = ([geo.addPoint(r * x, r * y, 0) for x, y in corners] for r in (_CORE, 1))
    sides = [geo.addLine(inner[k - 1], inner[k]) for k in range(4)]
    arcs = [geo.addCircleArc(outer[k - 1], centre, outer[k]) for k in range(4)]
    spokes = [geo.addLine(*ends) for ends in zip(inner, outer, strict=True)]
    for curve in (*sides, *arcs, *spokes):
        geo.mesh.setTransfiniteCurve(curve, 1 + (rings_for(side) if curve in spokes else side))
    for loop in (sides, *([spokes[k - 1], arcs[k], -spokes[k], -sides[k]] for k in range(4))):
        surface = geo.addPlaneSurface([geo.addCurveLoop(loop)])
        geo.mesh.setTransfiniteSurface(surface)
        geo.mesh.setRecombine(2, surface)
    geo.synchronize()
    gmsh.model.mesh.generate(2)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    used, quads = np.unique(gmsh.model.mesh.getElementsByType(_QUAD9)[1], return_inverse=True)
    order = np.argsort(tags)
    points = coordinates.reshape(-1, 3)[order[np.searchsorted(tags, used, sorter=order)], :2]
    return points, quads.reshape(-1, 9).astype(np.int64)
