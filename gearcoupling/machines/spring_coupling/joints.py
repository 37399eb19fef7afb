"""The shafts, and the shrink fit and the key that hold the coupling on them."""

from collections.abc import Iterator

from gearcoupling.analytic import shafts
from gearcoupling.analytic.formula import formula
from gearcoupling.analytic.verdict import not_assessed
from gearcoupling.case.parts import Key, Shaft, ShrinkFit
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.spring_coupling.case import SpringCoupling
from gearcoupling.strength.record import Check, Line, allowable_shear, torque_of
from gearcoupling.strength.shafts import shear_line, shrink_fit_lines


def shaft_lines(case: SpringCoupling, shaft: Shaft) -> Iterator[Line]:
    """The thinnest of the shaft and its two seats counts."""
    diameter = min(part.diameter for part in (shaft, case.shrink_fit, case.key) if part)
    for load in case.load:
        limit = allowable_shear(case, shaft.yield_strength, load.peak).value
        yield Lines("shaft", load.name).informing(
            "diameter needed", shafts.diameter_for_shear(torque_of(load), limit)
        )
        yield shear_line(
            case, "shaft", load, shafts.shaft_shear(torque_of(load), diameter), shaft.yield_strength
        )


def fit_lines(case: SpringCoupling, fit: ShrinkFit) -> Iterator[Line]:
    unknown = [not_assessed("it has no allowable: give shrink_fit.steel or shrink_fit.yield_strength")]
    for line in shrink_fit_lines(case, case.load, fit, [] if fit.yield_strength else unknown):
        yield line
        if isinstance(line, Check) and line.name == "radial interference needed":
            whole = formula("Δd = 2·{δ}", 2 * line.value, "mm", δ=line.value)
            yield Lines(line.part, line.load).informing("interference needed on the diameter", whole)


def key_lines(case: SpringCoupling, key: Key) -> Iterator[Line]:
    strengths = key.yield_strength, case.shaft.yield_strength if case.shaft else None
    for load in case.load:
        lines, torque = Lines("key", load.name), torque_of(load)
        pressure = shafts.key_pressure(torque, key.diameter, key.height, key.bearing_length)
        yield lines.joint_pressure(
            "pressure", pressure, key.allowable_pressure, case.allowables.pressure, strengths
        )
        limit, ends = key.allowable_pressure or case.allowables.pressure, key.length - key.bearing_length
        yield lines.informing(
            "length needed", shafts.key_length(torque, key.diameter, key.height, limit, ends)
        )
        shear = shafts.key_shear(torque, key.diameter, key.width, key.bearing_length)
        yield shear_line(case, "key", load, shear, key.yield_strength)
