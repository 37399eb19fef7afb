"""The bolts of the flange."""

import math
from collections.abc import Iterator

from gearcoupling.analytic import bolts as formulas
from gearcoupling.analytic.formula import Formula, formula
from gearcoupling.analytic.standards import LARGEST_TESTED, thread
from gearcoupling.analytic.verdict import not_assessed
from gearcoupling.case import Case
from gearcoupling.case.parts import Bolts
from gearcoupling.strength import misfits
from gearcoupling.strength.joints import pressure_line
from gearcoupling.strength.record import (
    Line,
    Unchecked,
    allowable_shear,
    allowable_stress,
    check_line,
    stated,
    torque_of,
)


def check_bolts(case: Case, bolts: Bolts) -> Iterator[Line]:
    """Their fit and preload, and the stresses of their kind."""
    yield from misfits.of_bolts(case, bolts)
    screw, preload = thread(bolts.thread), None
    if bolts.property_class and screw.diameter > LARGEST_TESTED:
        name = f"yield strength, assumed above ISO 898-1's M{LARGEST_TESTED:g}"
        yield check_line("bolts", name, None, stated("R_e", bolts.yield_strength, "MPa"))
    if bolts.tightening_torque:
        tightening = (1000 * bolts.tightening_torque, screw, bolts.thread_friction, bolts.nut_friction)
        preload = formulas.preload(*tightening)
        yield check_line("bolts", "preload", None, preload)
        yield check_line("bolts", "preload by the thesis", None, formulas.thesis_preload(*tightening))
    yield from (_fitted if bolts.kind == "fitted" else _by_friction)(case, bolts, preload)


def _fitted(case: Case, bolts: Bolts, preload: Formula | None) -> Iterator[Line]:
    shank, strength = bolts.shank_diameter, bolts.yield_strength
    if preload:
        on_thread = formulas.thread_pressure(preload.value, thread(bolts.thread), bolts.nut_height)
        yield pressure_line(case, "bolts", "thread pressure", None, on_thread, None, strength)
        yield _at_assembly(bolts, preload.value, allowable_stress(case, strength))
    else:
        yield Unchecked("bolts", "preload: give the tightening_torque")
    for load in case.loads:
        force = formulas.bolt_force(torque_of(load), bolts.count, bolts.circle_diameter)
        shear = allowable_shear(case, strength, load.peak)
        yield check_line("bolts", "force on one", load, force)
        needed = formulas.shank_needed(force.value, shear.value)
        yield check_line("bolts", "shank needed", load, needed, stated("d", shank, "mm"))
        yield check_line("bolts", "shear", load, formulas.shank_shear(force.value, shank), shear)
        bearing = formulas.bearing_pressure(force.value, shank, bolts.flange_thickness)
        yield pressure_line(case, "bolts", "bearing pressure", load, bearing, "sleeve", strength)
        if preload:
            stress = formulas.service_stress(preload.value, force.value, shank)
            yield check_line(
                "bolts", "von Mises in service", load, stress, allowable_stress(case, strength, load.peak)
            )


def _by_friction(case: Case, bolts: Bolts, preload: Formula | None) -> Iterator[Line]:
    """Without a tightening torque the grip is unknown, and the stress is for the preload needed."""
    flange = (bolts.count, bolts.circle_diameter, bolts.friction)
    needs = [formulas.preload_needed(torque_of(load), bolts.slip_safety, *flange) for load in case.loads]
    largest = max(needed.value for needed in needs)
    least = formulas.tightening_torque(
        largest, thread(bolts.thread), bolts.thread_friction, bolts.nut_friction
    )
    advice = f"the preload is not known: give bolts.tightening_torque, at least {math.ceil(least / 1000)} N·m"
    for load, needed in zip(case.loads, needs, strict=True):
        objections = [] if preload else [not_assessed(advice)]
        yield check_line("bolts", "preload needed", load, needed, preload, objections=objections)
    share, strength = bolts.utilisation, bolts.yield_strength
    limit = formula("σ_d = {ν}·{R_e}", share * strength, "MPa", ν=share, R_e=strength)
    yield _at_assembly(bolts, preload.value if preload else largest, limit)


def _at_assembly(bolts: Bolts, preload: float, allowable: Formula) -> Line:
    screw = thread(bolts.thread)
    stress = formulas.assembly_stress(
        preload, formulas.thread_torque(preload, screw, bolts.thread_friction), screw
    )
    return check_line("bolts", "von Mises at assembly", None, stress, allowable)
