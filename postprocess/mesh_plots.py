"""The mesh in the middle of the face."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from gearcoupling.meshing.model import Array, Mesh
from gearcoupling.postprocess import figures
from gearcoupling.quantities.units import shown_unit, shown_value


def section_figure(meshes: Sequence[Mesh]) -> Figure:
    """Hub and sleeve in the plane z = 0: all of both, and the teeth enlarged."""
    figure = Figure(figsize=(figures.WIDTH, 3.5))
    grid = figure.add_gridspec(1, 2, left=0.07, right=0.99, top=0.93, bottom=0.12, width_ratios=(2, 5))
    whole, near = figure.add_subplot(grid[0]), figure.add_subplot(grid[1])
    faces, crust = zip(*(face for mesh in meshes for face in mid_faces(mesh)), strict=True)
    outlines = [shown_value(face, "mm") for face in faces]
    fills = [figures.CRUST if flag else figures.BLANK for flag in crust]
    for axes, width, title in ((whole, 0.15, "The model"), (near, 0.3, "The teeth")):
        axes.add_collection(
            PolyCollection(outlines, facecolors=fills, edgecolors=figures.INK, linewidths=width)
        )
        axes.set(title=title, xlabel=f"x, {shown_unit('mm')}")
        axes.set_aspect("equal")
        axes.autoscale_view()
        axes.grid(False)
    whole.set_ylabel(f"y, {shown_unit('mm')}")
    teeth = np.concatenate([outline for outline, flag in zip(outlines, crust, strict=True) if flag])
    low, high = teeth.min(axis=0), teeth.max(axis=0)
    near.set(xlim=(low[0], high[0]), ylim=(1.1 * low[1] - 0.1 * high[1], 1.1 * high[1] - 0.1 * low[1]))
    kinds = [Patch(color=figures.CRUST, label="Crust"), Patch(color=figures.BLANK, label="Core")]
    near.legend(handles=kinds, loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
    return figure


def mid_faces(mesh: Mesh) -> Iterator[tuple[Array, bool]]:
    """The outline of each cell's face at z = 0, and whether the cell is in the crust."""
    for name, block in mesh.cells.items():
        on_plane = mesh.points[block, 2] == 0
        for cell in np.flatnonzero(on_plane.any(axis=1)):
            points = mesh.points[block[cell, on_plane[cell]], :2]
            offsets = points - points.mean(axis=0)
            spread = np.linalg.svd(offsets, compute_uv=False)
            if len(points) < 3 or spread[-1] < 1e-9 * spread[0] or (len(points) == 3 and name[-1].isdigit()):
                continue  # the cell only touches the plane
            if len(points) == 9:  # the node in the middle of the face
                middle = np.linalg.norm(offsets, axis=1).argmin()
                offsets, points = (np.delete(rows, middle, 0) for rows in (points - points[middle], points))
            yield points[np.arctan2(*offsets.T).argsort()], bool(mesh.crust[name][cell])
