"""The pressure and the root stresses of one tooth pair, against the formulas."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearcoupling.analytic.tooth import Analytic
from gearcoupling.meshing.model import Array
from gearcoupling.postprocess import figures
from gearcoupling.postprocess.fields import SIDES, BodyField, Fields
from gearcoupling.postprocess.figures import BLUE, INK, ORANGE
from gearcoupling.postprocess.flank import MIDDLE_SHARE, FlankPressure
from gearcoupling.postprocess.numbers import FemNumbers
from gearcoupling.quantities.units import shown_unit, shown_value

_FORMULA: dict[str, Any] = {"color": INK, "linestyle": "--", "linewidth": 1.0}


def tooth_figure(fields: Fields, fem: FemNumbers, analytic: Analytic, reach: float) -> Figure:
    """`reach` is how far from the middle "over the face" extends, in mm."""
    figure = Figure(figsize=(figures.WIDTH, 5.6))
    grid = figure.add_gridspec(
        3,
        2,
        left=0.095,
        right=0.975,
        top=0.96,
        bottom=0.08,
        hspace=0.66,
        wspace=0.25,
        height_ratios=(4, 5, 5),
    )
    flank = _whole(fields.hub.flank())
    touching = flank.z[flank.pressure.max(axis=1) > 0]
    half_width = shown_value(analytic.half_width, "mm")
    span = min(flank.z[-1], 1.7 * max(touching.max(initial=0.0), half_width) or np.inf)
    _pressure_map(figure.add_subplot(grid[0, :]), flank, fem, span)
    _along_face(figure.add_subplot(grid[1, 0]), flank, analytic, span)
    _up_flank(figure.add_subplot(grid[1, 1]), flank, fem, analytic, reach)
    _round_fillets(figure.add_subplot(grid[2, 0]), "Hub", fields.hub, analytic.root_stress_hub)
    _round_fillets(figure.add_subplot(grid[2, 1]), "Sleeve", fields.sleeve, analytic.root_stress_sleeve)
    return figure


def _whole(half: FlankPressure) -> FlankPressure:
    """Over both halves of the face, and in the units that are shown."""
    planes = np.abs(np.arange(1 - len(half.z), len(half.z)))
    z = shown_value(np.concatenate([-half.z[:0:-1], half.z]), "mm")
    points, pressure = shown_value(half.points[planes], "mm"), shown_value(half.pressure[planes], "MPa")
    return FlankPressure(z, points, pressure, half.order)


def _radii(flank: FlankPressure) -> Array:
    return np.linalg.norm(flank.points, axis=2)


def _pressure_map(axes: Any, flank: FlankPressure, fem: FemNumbers, span: float) -> None:
    radii = _radii(flank)
    across = np.broadcast_to(flank.z[:, None], radii.shape)
    levels = figures.pressure_levels(fem.worst_pressure)
    shades = [*figures.shades(len(levels) - 1), figures.BEYOND]
    contours = axes.contourf(across, radii, flank.pressure, levels, colors=shades, extend="max")
    axes.set_facecolor(figures.BLANK)
    axes.grid(False)
    unit = shown_unit("mm")
    part = "" if span == flank.z[-1] else f", the middle {2 * span:.3g} {unit} of {2 * flank.z[-1]:.4g}"
    axes.set(xlim=(-span, span), xlabel=f"Along the face, {unit}", ylabel=f"Radius, {unit}")
    axes.set_title(f"Pressure on the hub's flank{part}")
    figures.pressure_bar(contours, levels, ax=axes, fraction=0.085, pad=0.015, aspect=11)


def _along_face(axes: Any, flank: FlankPressure, analytic: Analytic, span: float) -> None:
    means = flank.averages()
    pressure, half_width = shown_value(analytic.pressure, "MPa"), shown_value(analytic.half_width, "mm")
    axes.plot(flank.z, means, color=BLUE, label="FE, whole band")
    axes.plot(flank.z, flank.averages(MIDDLE_SHARE), color=ORANGE, label="FE, middle 60 %")
    if analytic.flank_radius is None:
        axes.axhline(pressure, label="Force over area", **_FORMULA)
    else:
        turn = np.linspace(0, np.pi, 91)
        axes.plot(half_width * np.cos(turn), pressure * np.sin(turn), label="Hertz", **_FORMULA)
    axes.set(title="Pressure along the face", xlim=(-span, span))
    axes.set(xlabel=f"Along the face, {shown_unit('mm')}", ylabel=shown_unit("MPa"))
    _finish(axes, 1.5 * max(means.max(), flank.averages(MIDDLE_SHARE).max(), pressure))


def _up_flank(axes: Any, flank: FlankPressure, fem: FemNumbers, analytic: Analytic, reach: float) -> None:
    within = (flank.z >= 0) & (flank.z <= shown_value(reach, "mm") * (1 + 1e-9))
    plane, unit = np.where(within, flank.averages(), -1).argmax(), shown_unit("mm")
    mean, pressure = shown_value(fem.pressure_line, "MPa"), shown_value(analytic.pressure, "MPa")
    radii, top = (
        _radii(flank)[plane],
        max(2.4 * max(mean, pressure), 1.5 * shown_value(fem.worst_pressure, "MPa")),
    )
    middle = radii.min() + np.ptp(radii) * (0.5 + MIDDLE_SHARE * np.array([-0.5, 0.5]))
    axes.plot(radii, flank.pressure[plane], ".-", color=BLUE, label="FE")
    axes.axhline(mean, color=BLUE, linewidth=0.8, linestyle=":", label="FE, mean")
    axes.axhline(pressure, label="Hertz" if analytic.flank_radius else "Force over area", **_FORMULA)
    axes.axvspan(*middle, ymax=0.68, color=ORANGE, alpha=0.13, linewidth=0, label="Middle 60 %")
    axes.set(title=f"Pressure up the flank, at z = {flank.z[plane]:.3g} {unit}")
    axes.set(xlabel=f"Radius, {unit}", ylabel=shown_unit("MPa"))
    _finish(axes, top)


def _round_fillets(axes: Any, body: str, field: BodyField, estimate: float) -> None:
    top = estimate
    for side, colour in zip(SIDES, (BLUE, ORANGE), strict=True):
        worst, grid = field.root_maximum(side, np.inf), field.mesh.node_sets[f"fillet_{side}"]
        nodes = grid[np.abs(field.mesh.points[grid[:, 0], 2] - worst.point[2]).argmin()]
        steps = np.linalg.norm(np.diff(field.mesh.points[nodes], axis=0), axis=1)
        along = shown_value(np.concatenate([[0], steps.cumsum()]), "mm")
        stress = shown_value(field.von_mises[nodes], "MPa")
        axes.plot(along, stress, color=colour, label=f"FE, {side} side")
        axes.plot(along[stress.argmax()], stress.max(), "o", color=colour)
        top = max(top, worst.stress)
    axes.axhline(shown_value(estimate, "MPa"), label="Estimate", **_FORMULA)
    axes.set(title=f"{body}: stress round the fillets", ylabel=f"Von Mises, {shown_unit('MPa')}")
    axes.set_xlabel(f"From the flank towards the root, {shown_unit('mm')}")
    _finish(axes, 1.5 * shown_value(top, "MPa"))


def _finish(axes: Any, top: float) -> None:
    axes.set_ylim(0, top or 1.0)
    axes.legend(loc="upper center", ncols=2, borderaxespad=0.1, columnspacing=1.2, labelspacing=0.25)
