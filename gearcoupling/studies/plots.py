"""A study's plots: each quantity against element size, and each mesh's error against its time."""

import math

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from gearcoupling.postprocess.series import COLOURS, MARKERS, add_legend, panels
from gearcoupling.quantities.units import shown_text, shown_unit, shown_value
from gearcoupling.storage.text import printable
from gearcoupling.studies.findings import StudyFindings

_DASHES = ("-", "--", ":", "-.")
_ROWS = 3


def study_figures(result: StudyFindings) -> dict[str, Figure]:
    return {"study-size": plot_against_size(result), "study-time": plot_against_time(result)}


def plot_against_size(result: StudyFindings) -> Figure:
    """In per cent from the limit, so that all forms and loads share a panel. Bars are the error bands."""
    names = list(dict.fromkeys(entry.quantity for entry in result.convergence))
    results = list(dict.fromkeys((entry.form, entry.load) for entry in result.convergence))[: len(COLOURS)]
    columns = math.ceil(len(names) / _ROWS)
    figure, grid = panels(_ROWS, columns, (1 + 3 * columns, 8.2), printable(result.case.name))
    for dashes, ladder in zip(_DASHES, result.ladders, strict=False):
        sizes = [shown_value(run.size, "mm") for run in ladder.runs]
        for entry, main in zip(ladder.convergence, result.convergence, strict=True):
            if (entry.form, entry.load) not in results:
                continue
            axes, k = grid[names.index(entry.quantity)], results.index((entry.form, entry.load))
            quantity, limit = ladder.quantities[entry.quantity], main.extrapolated
            values = np.array([run.value(entry.quantity, entry.form, entry.load) for run in ladder.runs])
            if limit is None:
                values = np.array([*map(quantity.shown, values)])
            else:
                values = 100 * (values / limit - 1) if limit else 0 * values
            axes.plot(sizes, values, dashes, marker=MARKERS[k], color=COLOURS[k], ms=4, lw=1.2)
            if entry.error:
                axes.errorbar(sizes[-1], values[-1], 100 * entry.error, color=COLOURS[k], capsize=3, lw=1)
            axes.set_title(quantity.label + " (diverges)" * (limit is None), fontsize=10)
            axes.set_ylabel(quantity.shown_unit if limit is None else "From the limit, %")
    for axes in grid[len(names) :]:
        axes.remove()
    across = f"Element size, {shown_unit('mm')}"
    for place, axes in enumerate(grid[: len(names)]):
        axes.set(xlim=(0, None), xlabel=across * (place + columns >= len(names)))
        axes.axhline(0, color="0.4", lw=0.8, zorder=1)
    entries: list[tuple[Artist, str]] = [
        (Line2D([], [], color=COLOURS[k], marker=MARKERS[k], ms=4), f"{form}, {printable(load)}")
        for k, (form, load) in enumerate(results)
    ]
    if len(result.ladders) > 1:
        entries += [
            (Line2D([], [], color="0.3", ls=_DASHES[k]), x.label) for k, x in enumerate(result.ladders)
        ]
    add_legend(figure, entries)
    return figure


def plot_against_time(result: StudyFindings) -> Figure:
    figure, (axes,) = panels(1, 1, (7, 4.4), printable(result.case.name))
    entries: list[tuple[Artist, str]] = []
    for k, ladder in enumerate(result.ladders):
        points = [(run.seconds, 100 * run.error) for run in ladder.runs]
        (line,) = axes.plot(*zip(*points, strict=True), marker=MARKERS[k], color=COLOURS[k])
        entries.append((line, ladder.label))
        for run, point in zip(ladder.runs, points, strict=True):
            label = shown_text(run.size, "mm", 4)
            axes.annotate(label, point, (5, 5), textcoords="offset points", fontsize=8, color=COLOURS[k])
    entries.append((axes.axhline(100 * result.tolerance, color="0.3", ls="--", lw=1), "tolerance"))
    axes.set(xscale="log", yscale="log", xlabel="Time, s", ylabel="Largest error, %")
    axes.margins(0.15)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())
    add_legend(figure, entries)
    return figure
