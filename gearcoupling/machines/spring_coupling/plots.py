"""The plots of a spring coupling's run."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from gearcoupling.analytic.springs import ring_moments
from gearcoupling.machines.spring_coupling.case import SpringCoupling
from gearcoupling.machines.spring_coupling.coils import beam_turn
from gearcoupling.machines.spring_coupling.meshing import TurnPlan
from gearcoupling.machines.spring_coupling.records import SpringRecord
from gearcoupling.machines.spring_coupling.wreaths import SPRINGS
from gearcoupling.postprocess.fields import BodyField
from gearcoupling.postprocess.figures import BLANK, BLUE, INK, ORANGE, RED, WIDTH
from gearcoupling.postprocess.series import add_legend
from gearcoupling.postprocess.solid_plots import draw_solids
from gearcoupling.quantities.units import shown_unit, shown_value
from gearcoupling.solve.stress import tresca


def stress_figure(case: SpringCoupling, record: SpringRecord, fields: Sequence[BodyField]) -> Figure:
    figure, steel = Figure(figsize=(WIDTH, 3.0), layout="constrained"), case.spring_coupling
    for axes, name, wreath, solved in zip(
        figure.subplots(1, 2), SPRINGS, case.wreaths.both, fields, strict=True
    ):
        angles, _ = TurnPlan(wreath, case.mesh.size).stations()
        beam, force = beam_turn(steel, case.wreaths, wreath), record.coil_force
        ring = np.hypot(*ring_moments(np.abs(angles), wreath.contact, steel.poisson_ratio))
        curves = {
            "Solid": (angles, tresca(solved.stress).reshape(len(angles), -1).max(axis=1), BLUE, "-"),
            "Curved beam": (beam.angles, force * beam.stresses(record.beam.contact_share), ORANGE, "-"),
            "Flat ring": (angles, force * 16 * wreath.coil * ring / (np.pi * wreath.wire**3), INK, "--"),
            "Allowable": (angles, np.full_like(angles, steel.allowable), RED, ":"),
        }
        entries = [
            (axes.plot(np.degrees(x), shown_value(y, "MPa"), color=colour, linestyle=style)[0], label)
            for label, (x, y, colour, style) in curves.items()
        ]
        for end in (-180, 180):
            axes.axvspan(
                end, end - np.sign(end) * np.degrees(2 * wreath.wire / wreath.coil), color=BLANK, zorder=0
            )
        axes.set(title=f"{name.capitalize()} spring", xlabel="From the crown, °", ylabel=shown_unit("MPa"))
        axes.set(xlim=(-180, 180), ylim=(0, None), xticks=range(-180, 181, 90))
    add_legend(figure, entries)
    return figure


def solid_figure(record: SpringRecord, fields: Sequence[BodyField]) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.2), layout="constrained")
    for axes, name, solved in zip(figure.subplots(1, 2), SPRINGS, fields, strict=True):
        top, eye = getattr(record.fem, name).surface_stress, np.array([1, 0.2, 0.7])
        draw_solids(
            axes, [(solved.mesh, tresca(solved.stress))], top, "Tresca's stress", eye, np.array([0, 1, 0])
        )
        axes.set_title(f"{name.capitalize()} spring")
    return figure
