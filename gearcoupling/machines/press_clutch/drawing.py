"""Half a section of the clutch, and the force that it can drive over the stroke."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.machines.press_clutch.torque import allowed_force
from gearcoupling.postprocess.figures import BLANK, BLUE, CRUST, GREY, INK, ORANGE, RED, SERIES, WIDTH
from gearcoupling.postprocess.series import add_legend
from gearcoupling.quantities.units import shown_figure, shown_unit, shown_value

_FILLS = {
    "turns with the gear": BLANK,
    "turns with the shaft": CRUST,
    "plain plates": BLUE,
    "lining": ORANGE,
    "air": SERIES[5],
    "bolts and pins": GREY,
}


def clutch_figure(case: PressClutch) -> Figure:
    """The radius runs to the right, and the piston presses downwards."""
    figure = Figure(figsize=(WIDTH, 3.6), layout="constrained")
    axes, scale = figure.subplots(), shown_value(1.0, "mm")
    plates, lining, piston, bolts = case.plates, case.lining, case.piston, case.bolts

    def part(kind: str, radii: tuple[float, float], low: float, height: float, name: str = "") -> float:
        corner, width = (scale * radii[0], scale * low), scale * (radii[1] - radii[0])
        axes.add_patch(
            Rectangle(corner, width, scale * height, facecolor=_FILLS[kind], edgecolor=INK, linewidth=0.4)
        )
        words: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 7.5}
        axes.text(corner[0] + width / 2, scale * (low + height / 2), name, **words)
        return low + height

    top = part("plain plates", plates.radii, 0, plates.plain_thickness)
    hub = case.spline.inner_diameter / 2 if case.spline else 0.95 * plates.radii[0]
    for _ in range(plates.lined_count):
        top = part("lining", lining.radii, top, lining.thickness)
        top = part("turns with the shaft", (hub, lining.radii[1]), top, plates.lined_thickness)
        top = part("lining", lining.radii, top, lining.thickness)
        top = part("plain plates", plates.radii, top, plates.plain_thickness)
    bore = max(plates.radii[1], piston.radii[1])
    depth = bore / 16
    rim = max(bore + 2 * depth, bolts.circle_diameter / 2 + bolts.hole if bolts else 0)
    shaft = case.shaft.diameter / 2 if case.shaft else hub / 3
    long = max(top, case.pins.length if case.pins else 0)
    part("turns with the gear", (1.1 * shaft, rim), -1.3 * depth, 1.3 * depth, "gear")
    part("turns with the shaft", (0, shaft), -1.3 * depth, 1.3 * depth + long, "shaft")
    part("turns with the shaft", (shaft, hub), 0.05 * depth, long - 0.05 * depth, "hub")
    top = part("turns with the gear", lining.radii, top, 0.6 * depth, "ribs")
    top = part("turns with the gear", piston.radii, top, depth, "piston")
    top = part("air", piston.radii, top, piston.stroke)
    part("turns with the gear", (bore, rim), 0, top)
    top = part(
        "turns with the gear",
        (piston.radii[0], rim),
        top,
        case.cover.thickness if case.cover else depth,
        "cover",
    )
    if bolts:
        middle, half = bolts.circle_diameter / 2, bolts.hole / 2
        part("bolts and pins", (middle - half, middle + half), -depth, top + depth)
        part("bolts and pins", (middle - 1.5 * half, middle + 1.5 * half), top, 1.3 * half)
    if pins := case.pins:
        part(
            "bolts and pins",
            (shaft - pins.diameter / 2, shaft + pins.diameter / 2),
            long - pins.length,
            pins.length,
        )
    axes.axvline(0, color=INK, linewidth=0.6, linestyle="-.")
    sizes = [
        " to ".join(shown_figure(2 * radius, "mm", 4) for radius in ring.radii) for ring in (piston, lining)
    ]
    axes.set(
        title=f"Piston Ø {sizes[0]}, {case.faces} linings Ø {sizes[1]}", xlabel=f"Radius, {shown_unit('mm')}"
    )
    axes.set_aspect("equal")
    axes.autoscale_view()
    axes.grid(False)
    add_legend(
        figure, [(Patch(facecolor=fill, edgecolor=INK, linewidth=0.4), kind) for kind, fill in _FILLS.items()]
    )
    return figure


def force_figure(case: PressClutch, torque: float) -> Figure:
    figure, press = Figure(figsize=(WIDTH, 2.3), layout="constrained"), case.press
    axes, angles = figure.subplots(), np.linspace(0.1, 90, 300)
    forces = np.array([allowed_force(press, torque, angle) for angle in angles])
    axes.plot(angles, shown_value(forces / 1000, "kN"), label="Allowed")
    axes.plot(press.nominal_angle, shown_value(press.force / 1000, "kN"), "o", color=RED, label="Nominal")
    axes.set(xlabel="Crank angle before bottom dead centre, °", ylabel=f"Force, {shown_unit('kN')}")
    axes.set(xlim=(0, 90), ylim=(0, None))
    axes.legend()
    return figure
