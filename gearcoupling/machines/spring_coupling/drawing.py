"""A spring coupling along its axis, and in a section through two coils that mesh."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Annulus, Circle, Rectangle

from gearcoupling.geometry.profile import Array
from gearcoupling.machines.spring_coupling.case import SpringCoupling
from gearcoupling.machines.spring_coupling.wreaths import SPRINGS, Wreath, Wreaths
from gearcoupling.meshing.transform import rotation
from gearcoupling.postprocess.figures import BLANK, BLUE, GREY, INK, ORANGE, RED, WIDTH
from gearcoupling.quantities.units import shown_figure, shown_unit, shown_value

COLOURS = BLUE, ORANGE
_STEEL: dict[str, Any] = {"facecolor": BLANK, "edgecolor": GREY, "linewidth": 0.6}
_WALL = 0.05  # of the bore


def coupling_figure(case: SpringCoupling) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.9), layout="constrained")
    end, section = figure.subplots(1, 2, width_ratios=(1.1, 1))
    _along_axis(end, case.wreaths, case.shaft.diameter if case.shaft else 0.0)
    _section(section, case.wreaths)
    for axes in (end, section):
        axes.set_aspect("equal")
        axes.autoscale_view()
        axes.grid(False)
        axes.set_xlabel(shown_unit("mm"))
    return figure


def _along_axis(axes: Axes, wreaths: Wreaths, shaft: float) -> None:
    scale, (inner, outer) = shown_value(1.0, "mm"), wreaths.both
    axes.add_patch(Annulus((0, 0), scale * outer.seat * (0.5 + _WALL), scale * outer.seat * _WALL, **_STEEL))
    axes.add_patch(Circle((0, 0), scale * inner.seat / 2, **_STEEL))
    axes.add_patch(Circle((0, 0), scale * shaft / 2, facecolor="white", edgecolor=GREY, linewidth=0.6))
    # The far half of every coil first, and paler.
    for start, alpha in ((0.0, 0.35), (-math.pi, 1.0)):
        for wreath, colour in zip(wreaths.both, COLOURS, strict=True):
            outline = scale * _outline(wreath, start)
            turns = 2 * math.pi * np.arange(wreath.coils) / wreath.coils
            shapes = [outline @ rotation(turn)[:2, :2].T for turn in turns]
            axes.add_collection(PolyCollection(shapes, facecolors=colour, alpha=alpha, linewidths=0))
    axes.set_title(f"Along the axis: {wreaths.coils} coils each")


def _outline(wreath: Wreath, start: float) -> Array:
    """Of half a turn, seen along the axis."""
    line = wreath.centre_line(start + np.linspace(0, math.pi, 13))[:, :2]
    across = wreath.wire / 2 * line[:, ::-1] * [1, -1] / np.linalg.norm(line, axis=1, keepdims=True)
    return np.concatenate([line + across, (line - across)[::-1]])


def _section(axes: Axes, wreaths: Wreaths) -> None:
    scale, (inner, outer) = shown_value(1.0, "mm"), wreaths.both
    half, wall = 0.7 * scale * max(wreaths.coil_diameters), 0.2 * scale * max(wreaths.coil_diameters)
    for name, wreath, colour in zip(SPRINGS, wreaths.both, COLOURS, strict=True):
        seat = scale * wreath.seat / 2
        axes.add_patch(Rectangle((-half, seat), 2 * half, -wreath.sense * wall, **_STEEL))
        size = scale * (wreath.coil + wreath.wire) / 2
        axes.add_patch(
            Annulus((0, scale * wreath.centre / 2), size, scale * wreath.wire, facecolor=colour, alpha=0.85)
        )
        axes.plot(0, seat, "s", color=INK)
        words = f"{name}, {shown_figure(wreath.coil, 'mm', 4)} × {shown_figure(wreath.wire, 'mm', 4)}"
        axes.text(0, seat - wreath.sense * wall * 0.55, words, color=colour, ha="center", va="center")
    axes.plot(
        scale * wreaths.contact_width * np.array([-0.5, 0.5]),
        [scale * wreaths.contact_diameter / 2] * 2,
        "o",
        color=RED,
    )
    circles = {"disc": inner.seat, "contact": wreaths.contact_diameter, "bore": outer.seat}
    for name, diameter in circles.items():
        axes.plot([0, 1.1 * half], [scale * diameter / 2] * 2, color=INK, linewidth=0.4, linestyle="-.")
        axes.text(
            1.15 * half, scale * diameter / 2, f"{name}\nØ {shown_figure(diameter, 'mm', 4)}", va="center"
        )
    axes.set(title="Two coils that mesh", xlim=(-1.05 * half, 1.75 * half), ylabel="Radius")
