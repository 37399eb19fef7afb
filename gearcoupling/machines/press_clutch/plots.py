"""The plots of a press clutch's run."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.machines.press_clutch.cover import SUPPORTS, plates
from gearcoupling.machines.press_clutch.meshing import PackPlan
from gearcoupling.machines.press_clutch.records import ClutchRecord, SolidCover
from gearcoupling.postprocess.fields import BodyField
from gearcoupling.postprocess.figures import BLANK, INK, RED, SERIES, WIDTH
from gearcoupling.postprocess.series import add_legend
from gearcoupling.postprocess.solid_plots import draw_solids
from gearcoupling.quantities.units import shown_unit, shown_value

_EYE, _UP = np.array([0.35, -1.0, 0.75]), np.array([0.0, 0.0, 1.0])
_PROFILE = ("Deflection", "mm"), ("Radial stress, air side", "MPa"), ("Hoop stress, air side", "MPa")


def cover_figure(case: PressClutch, record: ClutchRecord) -> Figure:
    figure, entries = Figure(figsize=(WIDTH, 2.9), layout="constrained"), []
    panels = figure.subplots(1, 3)
    for (key, plate), colour in zip(plates(case).items(), SERIES, strict=False):
        radii, *solved = np.transpose(getattr(record.fem, key).profile)
        for axes, (title, unit), solid, thin in zip(
            panels, _PROFILE, solved, plate.solved(radii), strict=True
        ):
            [line] = axes.plot(shown_value(radii, "mm"), shown_value(solid, unit), color=colour)
            axes.plot(shown_value(radii, "mm"), shown_value(thin, unit), "--", color=colour, linewidth=0.9)
            axes.set(title=f"{title}, {shown_unit(unit)}", xlabel=f"Radius, {shown_unit('mm')}")
        entries.append((line, SUPPORTS[key]))
    add_legend(figure, entries)
    return figure


def pressure_figure(case: PressClutch, record: ClutchRecord) -> Figure:
    figure = Figure(figsize=(WIDTH, 2.5), layout="constrained")
    axes, (arcs, pressures) = figure.subplots(), np.transpose(record.fem.pack.profile)
    pitch, rib = shown_value(2 * arcs[-1], "mm"), shown_value(float(PackPlan(case).arcs()[1][0]), "mm")
    along = np.append(shown_value(arcs, "mm"), pitch - shown_value(arcs[::-1], "mm"))
    axes.plot(along, shown_value(np.append(pressures, pressures[::-1]), "MPa"), label="Finite elements")
    axes.axhline(
        shown_value(record.analytic.pack.mean_pressure, "MPa"), color=INK, linestyle="--", label="If even"
    )
    axes.axhline(
        shown_value(case.lining.allowable_pressure, "MPa"), color=RED, linestyle=":", label="Allowable"
    )
    axes.axvspan(0, rib, color=BLANK, zorder=0, label="Rib")
    axes.axvspan(pitch - rib, pitch, color=BLANK, zorder=0)
    axes.set(xlabel=f"Round the mean radius, {shown_unit('mm')}", ylabel=f"Pressure, {shown_unit('MPa')}")
    axes.set(xlim=(0, pitch), ylim=(0, 1.3 * axes.get_ylim()[1]))
    axes.legend(loc="upper center", ncols=4)
    return figure


def pack_figure(record: ClutchRecord, fields: Sequence[BodyField]) -> Figure:
    figure, (stack, plate) = Figure(figsize=(WIDTH, 2.8), layout="constrained"), fields
    left, right = figure.subplots(1, 2)
    draw_solids(left, [(stack.mesh, stack.pressure)], record.fem.pack.peak_pressure, "Pressure", _EYE, _UP)
    usual = float(np.percentile(plate.von_mises, 99))  # the rib's edges are singular
    draw_solids(right, [(plate.mesh, plate.von_mises)], usual, "Von Mises stress", _EYE, _UP)
    return figure


def wedge_figure(cover: SolidCover, field: BodyField) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.0), layout="constrained")
    draw_solids(
        figure.subplots(), [(field.mesh, field.von_mises)], cover.stress, "Von Mises stress", _EYE, _UP
    )
    return figure
