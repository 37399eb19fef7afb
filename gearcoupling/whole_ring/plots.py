"""The whole ring's load sharing, contact pattern, root stress cycles, and trends with the tilt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from gearcoupling.meshing.model import Array
from gearcoupling.postprocess import figures
from gearcoupling.postprocess.figures import INK, SERIES
from gearcoupling.postprocess.series import shortened
from gearcoupling.quantities.units import shown_unit, shown_value
from gearcoupling.whole_ring.fields import RingFields
from gearcoupling.whole_ring.record import Cycle

_ONE_TOOTH: dict[str, Any] = {"linestyle": "--", "linewidth": 0.9}
_KEPT_ROUND: dict[str, Any] = {"linestyle": ":", "marker": "o", "markerfacecolor": "white"}


@dataclass(frozen=True)
class Tilted:
    """One form under one load at one tilt."""

    name: str
    forces: Sequence[float]  # N, on the driving flanks
    back_forces: Sequence[float]
    cycles: tuple[Cycle, Cycle]  # of the hub's root and the sleeve's


@dataclass(frozen=True)
class Trend:
    """One form under one load, over the tilts. Quantities go by the label of their axis."""

    name: str
    angles: Sequence[float]
    values: Mapping[str, Sequence[float | None]]
    one_tooth: Mapping[str, float]
    kept_round: Mapping[str, Sequence[float]]


def trend_figure(trends: Sequence[Trend]) -> Figure:
    figure = Figure(figsize=(figures.WIDTH, 4.8), layout="constrained")
    for axes, label in zip(figure.subplots(2, 3).flat, trends[0].values, strict=True):
        for trend, colour in zip(trends, SERIES, strict=False):
            axes.plot(
                trend.angles, np.array(trend.values[label], dtype=float), "o-", color=colour, clip_on=False
            )
            if label in trend.kept_round:
                axes.plot(trend.angles, trend.kept_round[label], color=colour, clip_on=False, **_KEPT_ROUND)
            if label in trend.one_tooth:
                shared = len({other.one_tooth[label] for other in trends}) == 1
                axes.axhline(trend.one_tooth[label], color=INK if shared else colour, **_ONE_TOOTH)
        axes.set(title=label, xlabel="Tilt, °", ylim=(0, 1.05 * axes.get_ylim()[1]))
        if len(trends[0].angles) == 1:
            axes.set_xticks(trends[0].angles)
    keys = [Line2D([], [], marker="o", color=colour) for colour in SERIES[: len(trends)]]
    labels = [*(shortened(trend.name) for trend in trends), "one tooth, aligned"]
    columns = 3 if max(map(len, labels)) < 36 else 2
    keys.append(Line2D([], [], color=INK, **_ONE_TOOTH))
    if trends[0].kept_round:
        keys.append(Line2D([], [], color=INK, **_KEPT_ROUND))
        labels.append("rims kept round")
    figure.legend(keys, labels, loc="outside lower center", ncols=columns)
    return figure


def sharing_figure(states: Sequence[Tilted], assumed_force: float) -> Figure:
    """The force on every tooth, and the stress in a root as the coupling turns."""
    figure = Figure(figsize=(figures.WIDTH, 3.4))
    grid = figure.add_gridspec(2, 1, left=0.6, right=0.985, top=0.94, bottom=0.2, hspace=0.5)
    polar: Any = figure.add_axes((0.03, 0.13, 0.44, 0.73), projection="polar")
    roots = [figure.add_subplot(cell) for cell in (grid[0], grid[1])]
    count = len(states[0].forces)
    teeth = np.arange(count + 1)
    around = 2 * np.pi * teeth / count
    for state, colour in zip(states, SERIES, strict=False):
        forces, back = (_kilo(np.array(found)[teeth % count]) for found in (state.forces, state.back_forces))
        polar.plot(around, forces, ".-", color=colour, linewidth=1, markersize=3, label=state.name)
        if back.any():
            polar.fill(around, back, color=colour, alpha=0.25, linewidth=0)
        for axes, cycle in zip(roots, state.cycles, strict=True):
            stresses = shown_value(np.array([*cycle.stresses, cycle.stresses[0]]), "MPa")
            axes.plot([*cycle.turns, 360], stresses, color=colour)
    circle = np.linspace(0, 2 * np.pi, 181)
    polar.plot(circle, _kilo(0 * circle + assumed_force), color=INK, label="one tooth, assumed", **_ONE_TOOTH)
    named = np.unique(np.arange(8) * count // 8)
    polar.set_theta_zero_location("N")
    polar.set_xticks(around[named], map(str, named))
    polar.set_rlabel_position(292)  # a tilt about x loads the teeth at the top and the bottom
    polar.tick_params(axis="x", pad=0)
    polar.set_ylim(0, 1.05 * polar.get_ylim()[1])
    polar.yaxis.set_major_locator(MaxNLocator(4, prune="lower"))
    figure.text(0.25, 0.96, f"Force on each tooth, {shown_unit('kN')}", ha="center", weight="bold", size=8.5)
    for axes, body in zip(roots, ("Hub", "Sleeve"), strict=True):
        axes.set(
            title=f"{body} root over one revolution",
            ylabel=shown_unit("MPa"),
            xlim=(0, 360),
            xticks=range(0, 361, 90),
        )
        low, high = axes.get_ylim()
        axes.set_ylim(min(low, 0), max(1.05 * high, 0))
    roots[1].set_xlabel("Turned through, °")
    figure.legend(loc="lower center", ncols=min(len(states) + 1, 6))
    return figure


def pattern_figure(patterns: Sequence[tuple[str, RingFields, int]], mean: float, width: float) -> Figure:
    """All the flanks side by side. Each pattern has a title, the fields, and which flank of the teeth."""
    height = 0.5 + 0.95 * len(patterns)
    figure = Figure(figsize=(figures.WIDTH, height))
    margins = {
        "left": 0.085,
        "right": 0.875,
        "top": 1 - 0.22 / height,
        "bottom": 0.42 / height,
        "hspace": 0.36,
    }
    rows = figure.subplots(len(patterns), 1, sharex=True, squeeze=False, gridspec_kw=margins)[:, 0]
    levels, end = figures.pressure_levels(mean), shown_value(width / 2, "mm")
    colours = ListedColormap(figures.shades(len(levels) - 1)).with_extremes(
        under=figures.BLANK, over=figures.BEYOND, bad="white"
    )
    for axes, (title, fields, side) in zip(rows, patterns, strict=True):
        image = axes.imshow(
            shown_value(_unrolled(fields, side, width), "MPa"),
            cmap=colours,
            norm=BoundaryNorm(levels, colours.N),
            extent=(-0.5, len(fields.pressure) - 0.5, -end, end),
            origin="lower",
            aspect="auto",
            interpolation="none",
        )
        axes.set(ylabel=f"z, {shown_unit('mm')}")
        axes.set_title(title, pad=3)
        axes.grid(False)
    rows[-1].set_xlabel("Tooth")
    rows[-1].xaxis.set_major_locator(MaxNLocator(integer=True))
    bar = figure.add_axes((0.89, margins["bottom"], 0.014, margins["top"] - margins["bottom"]))
    figures.pressure_bar(image, levels, cax=bar, extend="max")
    return figure


def spread_figure(angles: Sequence[float], draws: Mapping[str, Sequence[Sequence[float]]]) -> Figure:
    """For each quantity, by the label of its axis, the values of the draws at each tilt."""
    figure = Figure(figsize=(figures.WIDTH, 1.75), layout="constrained")
    for axes, (label, values) in zip(figure.subplots(1, len(draws)), draws.items(), strict=True):
        axes.boxplot(values, whis=(0, 100), medianprops={"color": figures.BLUE})
        axes.set_xticks(range(1, len(angles) + 1), [f"{angle:g}" for angle in angles])
        axes.set(title=label.replace(", ", ",\n", 1), xlabel="Tilt, °")
    return figure


def _kilo(forces: Array) -> Array:
    return shown_value(forces / 1000, "kN")


def _unrolled(fields: RingFields, side: int, width: float) -> Array:
    """An image with a strip for each tooth, its tip on the left, and a blank column between teeth."""
    flank, pressure = fields.flank, fields.pressure[:, side]
    lengths = np.linalg.norm(flank[len(flank) // 2] - flank[len(flank) // 2, 0], axis=1)
    columns = max(3, 1400 // len(pressure))

    def weights(wanted: Array, known: Array) -> Array:
        return np.array([np.interp(wanted, known, unit, left=0, right=0) for unit in np.eye(len(known))]).T

    def middles(count: int) -> Array:
        return (np.arange(count) + 0.5) / count

    along = weights(width * (middles(300) - 0.5), flank[:, 0, 2])
    strips = along @ pressure @ weights(lengths[-1] * middles(columns), lengths).T
    gap = max(1, columns // 8)
    strips = np.pad(strips, ((0, 0), (0, 0), (gap // 2, gap - gap // 2)), constant_values=np.nan)
    return np.concatenate(list(strips), axis=1)
