"""A meshed solid in a plot, coloured by a field. It needs no renderer."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap

from gearcoupling.meshing.blocks import outer_faces
from gearcoupling.meshing.model import Array, Mesh
from gearcoupling.postprocess import figures
from gearcoupling.quantities.units import shown_unit, shown_value

_QUARTERS = [[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]]  # of a quadrilateral with nine nodes
_OUTLINE = [0, 4, 1, 5, 2, 6, 3, 7]


def draw_solids(
    axes: Axes, bodies: Sequence[tuple[Mesh, Array]], top: float, title: str, eye: Array, up: Array
) -> None:
    """Quadratic bricks, each mesh with a stress in MPa at its nodes, seen from the direction `eye`."""
    eye = eye / np.linalg.norm(eye)
    right = np.cross(up, eye) / np.linalg.norm(np.cross(up, eye))
    faces = [outer_faces(mesh) for mesh, _ in bodies]
    points = np.concatenate([mesh.points[own] for (mesh, _), own in zip(bodies, faces, strict=True)])
    values = np.concatenate([field[own] for (_, field), own in zip(bodies, faces, strict=True)])
    facing = np.flatnonzero(np.cross(points[:, 2] - points[:, 0], points[:, 3] - points[:, 1]) @ eye > 0)
    order = facing[np.argsort(points[facing, 8] @ eye)]  # the far ones first
    flat = shown_value(points[order] @ np.array([right, np.cross(eye, right)]).T, "mm")

    levels = figures.levels(shown_value(top, "MPa"))
    colours = ListedColormap(figures.shades(len(levels) - 1)).with_extremes(over=figures.BEYOND)
    scale = BoundaryNorm(levels, colours.N)
    fills = colours(scale(shown_value(values[order][:, _QUARTERS].mean(axis=2), "MPa")))
    clear, line = np.zeros((len(order), 1, 4)), np.full((len(order), 1, 4), [0.1, 0.15, 0.2, 0.5])
    painted = PolyCollection(
        [shape for face in flat for shape in (*face[_QUARTERS], face[_OUTLINE])],
        facecolors=np.concatenate([fills, clear], axis=1).reshape(-1, 4),
        edgecolors=np.concatenate([fills, line], axis=1).reshape(-1, 4),
        linewidths=0.3,
        cmap=colours,
        norm=scale,
        rasterized=True,
    )
    axes.add_collection(painted)
    axes.autoscale_view()
    axes.set_aspect("equal")
    axes.set_axis_off()
    bar = axes.figure.colorbar(
        painted, ax=axes, extend="max", shrink=0.8, label=f"{title}, {shown_unit('MPa')}"
    )
    bar.minorticks_off()
