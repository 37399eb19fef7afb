"""The checks of one shaft under one load: stress, deflection, fatigue and what sits on it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from gearcoupling.analytic import shaft_fatigue, shafts
from gearcoupling.analytic.beam import deflection
from gearcoupling.analytic.formula import Formula, formula
from gearcoupling.analytic.shaft_fatigue import Notch, ShaftSteel
from gearcoupling.machines.drives import records
from gearcoupling.machines.drives.case import STEEL
from gearcoupling.machines.drives.flow import Balance, Turning, joint_loads, torque_at
from gearcoupling.machines.drives.parts import allowable_shear, check_parts, missing_joints, pressure_line
from gearcoupling.machines.gearbox.case import Gearbox
from gearcoupling.machines.gearbox.shaft_tables import Shaft
from gearcoupling.machines.gearbox.statics import masses, thickened
from gearcoupling.machines.lines import Lines
from gearcoupling.quantities.definition import Quantity
from gearcoupling.strength.record import NOT_IN_CASE, Check, Line, Unchecked, stated

_MODULI = STEEL[0], STEEL[0] / (2 + 2 * STEEL[1])  # E and G


@dataclass(frozen=True)
class ShaftRecord(records.ShaftRecord):
    max_stress_position: Annotated[float, Quantity("Position of the largest stress", "mm")]
    max_deflection: Annotated[float, Quantity("Largest deflection", "mm", digits=3)]
    max_deflection_position: Annotated[float, Quantity("Position of the largest deflection", "mm")]
    twist: Annotated[float, Quantity("Twist", "°", digits=3)]
    fatigue_safety: Annotated[float | None, Quantity("Least safety in fatigue")]
    spline_pressure: Annotated[tuple[float, ...], Quantity("Pressure on each spline", "MPa")]
    mass: Annotated[float, Quantity("Mass of the beam", "kg")]


def check_shaft(
    case: Gearbox, index: int, turning: Turning, balance: Balance, lines: Lines
) -> tuple[list[Line], ShaftRecord]:
    shaft, diagram, safety = case.shaft[index], balance.diagram, case.allowables.safety
    sizes = np.array([shaft.diameter_at(middle) for middle in diagram.middles], dtype=float)
    stiffened = np.array(
        [next(d for _, end, d in thickened(case, index) if y < end) for y in diagram.middles]
    )
    torques = np.array([torque_at(case, index, turning, middle) for middle in diagram.middles])

    stress, stress_position = _largest_stress(balance, sizes, torques)
    strength = formula(
        "σ_d = {R_e}/{k}", shaft.yield_strength / safety, "MPa", R_e=shaft.yield_strength, k=safety
    )
    sag, sag_position = _largest_deflection(shaft, balance, stiffened)
    module = min(case.stage[gear.stage].module for gear in case.gears_on(index))
    ratio = case.allowables.deflection_ratio
    allowed = formula("w_d = {c}·{m}", ratio * module, "mm", c=ratio, m=module)
    needed = shafts.diameter_for_shear(turning.torque, 0.3 * shaft.tensile_strength / safety)
    found: list[Line] = [
        lines.judged("stress", stress, strength),
        lines.judged("deflection", Formula("w", "max √(w_X² + w_Z²)", sag, "mm", {}), allowed),
        lines.judged(
            "diameter for the torque", needed, stated("d_min", float(sizes[torques > 0].min()), "mm")
        ),
    ]
    fatigue = list(_fatigue(case, index, turning, balance, lines))
    splines = list(_splines(case, shaft, turning.torque, lines))
    parts, shared = check_parts(case, shaft, turning, balance, lines)
    found += [*fatigue, *parts, *splines, *missing_joints(case, index, lines.part)]
    lengths = np.ptp(diagram.positions, axis=1)
    return found, ShaftRecord(
        **shared,
        max_stress=stress.value,
        max_stress_position=stress_position,
        max_deflection=sag,
        max_deflection_position=sag_position,
        twist=math.degrees((32 * torques * lengths / (math.pi * _MODULI[1] * stiffened**4)).sum()),
        fatigue_safety=records.least(line.safety for line in fatigue if isinstance(line, Check)),
        spline_pressure=tuple(line.value for line in splines if line.name.endswith("pressure")),
        mass=sum(masses(case, index)),
    )


def _largest_stress(balance: Balance, sizes: np.ndarray, torques: np.ndarray) -> tuple[Formula, float]:
    """Von Mises, of bending, torsion and shear. `sizes` and `torques` are those of the diagram's spans."""
    diagram, sizes = balance.diagram, sizes[:, None]
    moments, shears = (np.linalg.norm(values, axis=2) for values in (diagram.moments, diagram.shears))
    bending = 32 * moments / (math.pi * sizes**3)
    torsion = np.broadcast_to(16 * torques[:, None] / (math.pi * sizes**3), bending.shape)
    shear = 16 * shears / (3 * math.pi * sizes**2)
    stresses = np.sqrt(bending**2 + 3 * (torsion + shear) ** 2)
    worst = stresses.argmax()
    numbers = {"σ_b": bending.flat[worst], "τ_t": torsion.flat[worst], "τ_s": shear.flat[worst]}
    stress = formula("σ = √({σ_b}² + 3·({τ_t} + {τ_s})²)", float(stresses.max()), "MPa", **numbers)
    return stress, float(diagram.positions.flat[worst])


def _largest_deflection(shaft: Shaft, balance: Balance, diameters: np.ndarray) -> tuple[float, float]:
    """Each journal first crosses half of its bearing's clearance, against the reaction."""
    journals = [
        np.multiply(reaction.across, -bearing.clearance / (2 * reaction.radial or math.inf))
        for bearing, reaction in zip(shaft.bearing, balance.reactions, strict=True)
    ]
    pins = [bearing.position for bearing in shaft.bearing]
    sags = np.linalg.norm(deflection(balance.diagram, diameters, _MODULI, pins, np.array(journals)), axis=2)
    return float(sags.max()), float(balance.diagram.positions.flat[sags.argmax()])


def _splines(case: Gearbox, shaft: Shaft, torque: float, lines: Lines) -> Iterator[Check]:
    """The beam's stress covers the shear, unless the spline's core is thinner or has a steel of its own."""
    for number, spline in enumerate(shaft.spline, 1):
        pressure = shafts.spline_pressure(torque, spline.load_factor, *spline.flanks)
        yield pressure_line(case, shaft, spline, f"spline {number}", pressure, lines)
        if spline.yield_strength or spline.root_diameter < (shaft.diameter_at(spline.position) or 0.0):
            shear = shafts.spline_shear(torque, spline.load_factor, spline.root_diameter)
            limit = allowable_shear(case, spline.yield_strength or shaft.yield_strength)
            yield lines.judged(f"spline {number}, shear", shear, limit)


def _fatigue(case: Gearbox, index: int, turning: Turning, balance: Balance, lines: Lines) -> Iterator[Line]:
    shaft = case.shaft[index]
    steel = ShaftSteel.sized(
        shaft.tensile_strength, shaft.yield_strength, max(size for _, size in shaft.sections)
    )

    def judged(name: str, notch: Notch, loads: tuple[float, float], beyond: list[str]) -> Check:
        used, limit = _utilisation(notch, steel, *loads)
        return lines.judged(f"{name}, fatigue", used, limit, case.allowables.fatigue_safety, beyond)

    for number, key in enumerate(shaft.key, 1):
        loads = joint_loads(case, index, turning, balance, key.position)
        yield judged(f"key {number}", shaft_fatigue.keyway(key.diameter, steel), loads, [])
    for number, spline in enumerate(shaft.spline, 1):
        notch = shaft_fatigue.straight_spline(spline.root_diameter, steel)
        loads = joint_loads(case, index, turning, balance, spline.position)
        beyond = ["the notch factors are those of a straight-sided spline"] * (spline.kind == "involute")
        yield judged(f"spline {number}", notch, loads, beyond)
    for number, shoulder in enumerate(shaft.shoulder, 1):
        position = shaft.step_at(shoulder.position) or 0.0
        notch = shaft_fatigue.shoulder(*shaft.steps[position], shoulder.radius, shaft.roughness or 0.0, steel)
        loads = balance.diagram.moment_at(position), torque_at(case, index, turning, position)
        beyond = ["its radius is too sharp for the formula of the notch factor"] * (not notch.is_in_range)
        yield judged(f"shoulder {number}", notch, loads, beyond)
    if left := len(shaft.steps.keys() - {shaft.step_at(shoulder.position) for shoulder in shaft.shoulder}):
        yield Unchecked(f"the fatigue of {left} step{'s' * (left > 1)} of {lines.part}", NOT_IN_CASE)


def _utilisation(notch: Notch, steel: ShaftSteel, moment: float, torque: float) -> tuple[Formula, Formula]:
    """How much of a notch's fatigue strength is used, and the limit of that."""
    bending = shafts.bending_stress(moment, notch.diameter).value
    shear = shafts.shaft_shear(torque, notch.diameter).value / 2  # the amplitude, and the mean too
    bearable = shaft_fatigue.bearable_amplitudes(notch, steel, shear)
    if min(bearable) <= 0:  # the mean stress alone yields it
        return stated("τ_a", shear, "MPa"), stated("τ_ADK", 0, "MPa")
    numbers = {"σ_a": bending, "σ_ADK": bearable[0], "τ_a": shear, "τ_ADK": bearable[1]}
    used = 100 * math.hypot(bending / bearable[0], shear / bearable[1])
    equation = "u = 100·√(({σ_a}/{σ_ADK})² + ({τ_a}/{τ_ADK})²)"
    return formula(equation, used, "%", **numbers), stated("u_d", 100, "%")
