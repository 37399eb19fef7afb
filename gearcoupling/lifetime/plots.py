"""The plots of fatigue: Haigh's diagram, the S–N curve with the duty on it, and the usage of the fillets."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gearcoupling.analytic.fatigue import pulsating_stress
from gearcoupling.lifetime.record import CycleClass, RootFatigue
from gearcoupling.lifetime.strength import RootStrength
from gearcoupling.meshing.model import Array
from gearcoupling.postprocess import figures
from gearcoupling.postprocess.figures import GREY, INK, SERIES
from gearcoupling.postprocess.series import shortened
from gearcoupling.quantities.units import shown_unit, shown_value
from gearcoupling.storage.text import printable

_MARKERS = {"turns": "o", "starts": "s", "reversals": "D", "torque cycles": "^"}
_SLIGHT = 0.02  # of the largest amplitude. Smaller cycles are left out of the plots.
_LINES: dict[str, dict[str, Any]] = {
    "limit at 3·10⁶ cycles; S–N curve": {"color": INK},
    "limit at 10³ and 10¹⁰ cycles": {"color": GREY, "linestyle": ":", "linewidth": 1},
    "the duty times its safety": {"color": GREY, "linestyle": "--", "linewidth": 1},
}
_KNEE, _OTHERS, _RAISED = _LINES.values()


def fatigue_figure(roots: Mapping[str, RootFatigue]) -> Figure:
    """A row for each body's worst point."""
    figure = Figure(figsize=(figures.WIDTH, 0.5 + 2.3 * len(roots)), layout="constrained")
    shown = {body: _worth_showing(root.cycles) for body, root in roots.items()}
    loads = list(dict.fromkeys(one.load for cycles in shown.values() for one in cycles))
    colours = {load: SERIES[k] if k < len(SERIES) else GREY for k, load in enumerate(loads)}
    for (haigh, woehler), (body, root) in zip(
        figure.subplots(len(roots), 2, squeeze=False), roots.items(), strict=True
    ):
        assert root.strength and root.safety
        _haigh(haigh, root.strength, shown[body], colours)
        _woehler(woehler, root.strength, shown[body], colours, root.safety)
        haigh.set_title(f"{body.title()} root: Haigh diagram")
        woehler.set_title(f"{body.title()} root: S–N curve and the duty")
    keys = {
        shortened(printable(x)): Line2D([], [], color=colours[x], linewidth=5) for x in loads[: len(SERIES)]
    }
    kinds = {one.kind for cycles in shown.values() for one in cycles}
    entries = [*keys.items()]
    entries += [(x, Line2D([], [], color=INK, marker=m, ls="")) for x, m in _MARKERS.items() if x in kinds]
    entries += [(words, Line2D([], [], **style)) for words, style in _LINES.items()]
    labels, handles = zip(*entries, strict=True)
    figure.legend(handles, labels, loc="outside lower center", ncols=3)
    return figure


def usage_figure(fillets: Mapping[str, tuple[Array, Array]]) -> Figure:
    """For each body its fillet (planes, points, 3), and the usage (2, planes, points) of its worst tooth."""
    figure = Figure(figsize=(figures.WIDTH, 0.5 + 1.0 * len(fillets)), layout="constrained")
    grid = figure.subplots(len(fillets), 2, squeeze=False, sharey="row")
    levels = figures.levels(max(float(usage.max()) for _, usage in fillets.values()))
    for row, (body, (points, usage)) in zip(grid, fillets.items(), strict=True):
        middle = points[len(points) // 2]
        along = np.pad(np.linalg.norm(np.diff(middle, axis=0), axis=1).cumsum(), (1, 0))
        for axes, side, values in zip(row, ("driving", "back"), usage, strict=True):
            lengths = shown_value(points[:, 0, 2], "mm"), shown_value(along, "mm")
            painted = axes.contourf(*lengths, values.T, levels, colors=figures.shades(len(levels) - 1))
            axes.set_title(f"{body.title()}, {side} side")
            axes.grid(False)
        row[0].set_ylabel(f"From the\nflank, {shown_unit('mm')}")
        row[0].invert_yaxis()
    for axes in grid[-1]:
        axes.set_xlabel(f"z, {shown_unit('mm')}")
    figure.colorbar(painted, ax=grid, label="1 / safety", aspect=12 * len(fillets))
    return figure


def _worth_showing(cycles: Sequence[CycleClass]) -> list[CycleClass]:
    largest = max(one.amplitude for one in cycles)
    return [one for one in cycles if one.amplitude >= _SLIGHT * largest or one.share > _SLIGHT]


def _haigh(
    axes: Axes, strength: RootStrength, cycles: Sequence[CycleClass], colours: Mapping[str, str]
) -> None:
    limit, sensitivity = shown_value(strength.endurance_limit, "MPa"), strength.sensitivity
    means = shown_value(np.array([one.mean for one in cycles]), "MPa")
    ends = min(1.1 * means.min(), -0.4 * limit), max(1.1 * means.max(), 1.1 * limit)
    # The line's corners lie on the rays of these means, for an amplitude of 1. Its last stretch is straight.
    rays = np.array([-1e3, -1.0, 1.0, 1e3])
    for factor, style in zip(
        strength.curve.life_factor([3e6, 1e3, 1e10]), (_KNEE, _OTHERS, _OTHERS), strict=True
    ):
        amplitudes = factor * limit / pulsating_stress(np.ones(4), rays, sensitivity)
        axes.plot(rays * amplitudes, amplitudes, **style)
    for one, mean in zip(cycles, means, strict=True):
        axes.plot(mean, shown_value(one.amplitude, "MPa"), _MARKERS[one.kind], color=colours[one.load])
    unit = shown_unit("MPa")
    axes.set(xlim=ends, ylim=(0, None), xlabel=f"Mean stress, {unit}", ylabel=f"Amplitude, {unit}")


def _woehler(
    axes: Axes,
    strength: RootStrength,
    cycles: Sequence[CycleClass],
    colours: Mapping[str, str],
    safety: float,
) -> None:
    """The duty as a stair: so many cycles are at least as high."""
    ordered = sorted(cycles, key=lambda one: -one.equivalent_stress)
    counts = np.cumsum([one.count for one in ordered])
    stresses = shown_value(np.array([one.equivalent_stress for one in ordered]), "MPa")
    least, most = 0.5 * min(counts[0], 100), max(1e10, 3 * counts[-1])
    corners = np.array([least, strength.curve.static_cycles, 3e6, most])
    corners = np.union1d(corners, np.geomspace(least, most, 80))
    axes.plot(
        corners, shown_value(strength.endurance_limit, "MPa") * strength.curve.life_factor(corners), **_KNEE
    )
    stair = np.concatenate([[least], np.repeat(counts, 2)]), np.append(np.repeat(stresses, 2), 0)
    axes.fill_between(*stair, color=figures.BLANK)
    axes.plot(stair[0], safety * stair[1], **_RAISED)
    for one, count, stress in zip(ordered, counts, stresses, strict=True):
        axes.plot(count, stress, _MARKERS[one.kind], color=colours[one.load])
    axes.set(xscale="log", xlim=(least, most), ylim=(0, None), xlabel="Cycles")
    axes.set_ylabel(f"Equivalent stress, {shown_unit('MPa')}")
    _plain_powers(axes)


def _plain_powers(axes: Axes) -> None:
    """On a logarithmic x axis, since the house style typesets no formulas."""
    raised = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    axes.xaxis.set_major_formatter(lambda value, _: "10" + str(round(np.log10(value))).translate(raised))
    axes.minorticks_off()
