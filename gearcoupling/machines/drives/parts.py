"""The checks of what sits on any drive's shaft: bearings, keys and a coupling."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gearcoupling.analytic import bearings, shafts
from gearcoupling.analytic.beam import Force
from gearcoupling.analytic.formula import Formula, formula
from gearcoupling.analytic.safety import safety_factor
from gearcoupling.case.parts import Key, Spline
from gearcoupling.geometry.gears import GEARS
from gearcoupling.machines.drives.case import Drive
from gearcoupling.machines.drives.flow import Balance, Turning
from gearcoupling.machines.drives.records import BearingRecord
from gearcoupling.machines.drives.tables import Bearing, Shaft
from gearcoupling.machines.lines import Lines
from gearcoupling.storage.text import printable
from gearcoupling.strength.record import NOT_IN_CASE, Check, Line, Unchecked, stated

_LONGEST_NAME = 24  # of a bearing, in the name of a line


def check_parts(
    case: Drive, shaft: Shaft, turning: Turning, balance: Balance, lines: Lines
) -> tuple[list[Line], dict[str, Any]]:
    """The lines, and the fields of a `ShaftRecord` but for its stress."""
    found: list[Line] = []
    records, pressures = [], []
    for index, reaction in enumerate(balance.reactions):
        checks, record = _bearing(
            case, shaft.bearing[index], f"bearing {index + 1}", reaction, turning, lines
        )
        found += checks
        records.append(record)
    for index in range(len(shaft.key)):
        checks = list(_key(case, shaft, index, turning.torque, lines))
        found += checks
        pressures.append(checks[0].value)
    found += _coupling(shaft, turning, lines)
    rated = shaft.coupling and shaft.coupling.rated_torque
    return found, {
        "speed": turning.speed,
        "torque": turning.torque / 1000,
        "max_moment": float(np.linalg.norm(balance.diagram.moments, axis=2).max()) / 1000,
        "key_pressure": tuple(pressures),
        "coupling_safety": 1000 * rated / turning.torque if rated else None,
        "bearings": tuple(records),
    }


def pressure_line(
    case: Drive, shaft: Shaft, joint: Key | Spline, name: str, pressure: Formula, lines: Lines
) -> Check:
    limits = (joint.allowable_pressure, case.allowables.pressure)
    strengths = (shaft.yield_strength, joint.yield_strength)
    return lines.joint_pressure(f"{name}, pressure", pressure, *limits, strengths)


def allowable_shear(case: Drive, yield_strength: float) -> Formula:
    ratio, safety = case.allowables.shear_ratio, case.allowables.safety
    value = ratio * yield_strength / safety
    return formula("τ_d = {c}·{R_e}/{k}", value, "MPa", c=ratio, R_e=yield_strength, k=safety)


def _bearing(
    case: Drive, bearing: Bearing, name: str, reaction: Force, turning: Turning, lines: Lines
) -> tuple[list[Check], BearingRecord]:
    radial, axial = reaction.radial, abs(reaction.axial)
    factors = bearing.axial_factors(axial)
    load = bearings.dynamic_load(radial, axial, factors)
    at_rest, required = bearings.static_load(radial, axial, factors), case.allowables.static_safety
    is_unknown = axial > 1e-9 * radial and not bearing.knows_axial_load
    beyond = ["it has an axial load: give the bearing its catalogue's e, x2 and y2"] * is_unknown
    # Without y0 the static load leaves the thrust out. In ISO 76 no Y_0 is larger than the Y of ISO 281.
    most = radial + (bearing.y2 or 0.0) * axial if bearing.y0 is None else 0.0
    may_fall_short = at_rest.value <= bearing.static_rating / required < most
    unsure = [
        "its axial load may use up the safety: give the bearing its catalogue's x0 and y0"
    ] * may_fall_short
    needed = bearings.rating_needed(load.value, turning.speed, case.gearing.life, bearing.kind)
    dynamic, static = stated("C", bearing.dynamic_rating, "N"), stated("C_0", bearing.static_rating, "N")
    checks = [
        lines.informing(f"{name}, {printable(bearing.name or 'load')[:_LONGEST_NAME]}", load),
        lines.judged(f"{name}, life", needed, dynamic, beyond_method=beyond),
        lines.judged(f"{name}, static load", at_rest, static, required, beyond + unsure),
    ]
    life = bearings.rating_life(load.value, turning.speed, bearing.dynamic_rating, bearing.kind)
    return checks, BearingRecord(
        radial, axial, life, safety_factor(static.value, at_rest.value), reaction.across
    )


def _key(case: Drive, shaft: Shaft, index: int, torque: float, lines: Lines) -> Iterator[Check]:
    """Its pressure comes first. Its shear is judged if it has an allowable for that, or a steel."""
    key, name = shaft.key[index], f"key {index + 1}"
    pressure = shafts.key_pressure(torque, key.diameter, key.height, key.bearing_length, key.bearing_height)
    yield pressure_line(case, shaft, key, name, pressure, lines)
    limit = allowable_shear(case, key.yield_strength) if key.yield_strength else None
    limit = stated("τ_d", key.allowable_shear, "MPa") if key.allowable_shear else limit
    yield lines.judged(
        f"{name}, shear", shafts.key_shear(torque, key.diameter, key.width, key.bearing_length), limit
    )


def _coupling(shaft: Shaft, turning: Turning, lines: Lines) -> Iterator[Line]:
    if not (coupling := shaft.coupling):
        return
    if coupling.rated_torque:
        torque = stated("T", turning.torque / 1000, "N·m")
        yield lines.judged("coupling, torque", torque, stated("T_d", coupling.rated_torque, "N·m"))
    else:
        yield Unchecked(f"the coupling on {lines.part}", NOT_IN_CASE)
    if coupling.max_speed:
        speed = stated("n", turning.speed, "rpm")
        yield lines.judged("coupling, speed", speed, stated("n_d", coupling.max_speed, "rpm"))


def missing_joints(case: Drive, index: int, part: str) -> Iterator[Unchecked]:
    """A hub without a key or a spline may be one piece with its shaft, or shrunk on."""
    shaft = case.shaft[index]
    seats = {GEARS[gear.member]: gear.ends for gear in case.gears_on(index)}
    if shaft.coupling:
        middle = shaft.coupling.position
        others = [
            *(bearing.position for bearing in shaft.bearing),
            *(y for ends in seats.values() for y in ends),
        ]
        reach = min(abs(middle - position) for position in others)
        seats["coupling"] = middle - reach, middle + reach
    for name, ends in seats.items():
        if shaft.joint_within(*ends) is None:
            yield Unchecked(f"the joint of the {name} on {part}", NOT_IN_CASE)


def deviation_line(
    lines: Lines, name: str, symbol: str, actual: float, wanted: float, tolerance: float
) -> Check:
    """Of a ratio or a speed from what is wanted."""
    equation = f"Δ = 100·|{{{symbol}}}/{{{symbol}_d}} − 1|"
    numbers = {symbol: actual, f"{symbol}_d": wanted}
    deviation = formula(equation, round(100 * abs(actual / wanted - 1), 10), "%", **numbers)
    return lines.judged(name, deviation, stated("Δ_d", 100 * tolerance, "%"))
