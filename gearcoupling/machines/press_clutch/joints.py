"""The bolts, the shaft, its pins and the hub's spline, under the most torque that the clutch passes."""

import math
from collections.abc import Iterator

from gearcoupling.analytic import bolts as bolting
from gearcoupling.analytic import shafts
from gearcoupling.analytic.formula import Formula, formula
from gearcoupling.analytic.standards import WIDTH_ACROSS_FLATS, thread
from gearcoupling.analytic.verdict import failure
from gearcoupling.case.parts import Shaft
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.machines.press_clutch.tables import Bolts, Pins, Spline
from gearcoupling.machines.press_clutch.torque import Clutch
from gearcoupling.strength.record import Check, Line, allowable_shear, check_line, stated

_ENDURANCE = 0.3  # of the tensile strength
_MEAN_STRENGTH = 2.5  # times the tensile strength, where the source's line meets the axis. Goodman has 1.


def misfit_lines(case: PressClutch) -> Iterator[Check]:
    """Sizes that a variant of the clutch easily outgrows. Such a case loads, and fails by the key."""
    lining, bolts = case.lining.outer_diameter, case.bolts

    def misfit(key: str, value: float, reason: str) -> Check:
        part, _, name = key.partition(".")
        return check_line(
            part, "fit", None, stated(name, value, "mm"), objections=[failure(f"{key} {reason}")]
        )

    if case.plates.pitch_diameter <= lining:
        yield misfit(
            "plates.pitch_diameter", case.plates.pitch_diameter, "puts the plain plates' teeth on the lining"
        )
    if not bolts:
        return
    circle, nut = bolts.circle_diameter, WIDTH_ACROSS_FLATS * thread(bolts.thread).diameter
    if circle - bolts.hole <= max(case.piston.outer_diameter, case.plates.outer_diameter):
        yield misfit("bolts.circle_diameter", circle, "puts the bolts through the piston or the plates")
    elif bolts.count > 1 and circle * math.sin(math.pi / bolts.count) < nut:
        yield misfit("bolts.circle_diameter", circle, "leaves no room for so many nuts")


def bolt_stresses(clutch: Clutch, bolts: Bolts) -> tuple[Formula, Formula]:
    """The least and the largest. A bolt is taken to carry all of its share of the air's force."""
    core = math.pi * thread(bolts.thread).core_diameter ** 2 / 4
    n = {"F_p": bolts.preload, "F_a": _pull(clutch, bolts).value, "A_3": core}
    return (
        formula("σ_min = {F_p}/{A_3}", bolts.preload / core, "MPa", **n),
        formula("σ_max = ({F_p} + {F_a})/{A_3}", (bolts.preload + n["F_a"]) / core, "MPa", **n),
    )


def fatigue_usage(
    clutch: Clutch, bolts: Bolts, limit: float | None = None, mean: float = _MEAN_STRENGTH
) -> Formula:
    """One over the safety. By default against the `_fatigue_limit`."""
    least, most = (stress.value for stress in bolt_stresses(clutch, bolts))
    n = {
        "σ_a": (most - least) / 2,
        "σ_m": (most + least) / 2,
        "σ_c": limit or _fatigue_limit(bolts).value,
        "k": mean,
    }
    value = n["σ_a"] / n["σ_c"] + n["σ_m"] / (mean * bolts.tensile_strength)
    return formula("u = {σ_a}/{σ_c} + {σ_m}/({k}·{R_m})", value, "", R_m=bolts.tensile_strength, **n)


def bolt_lines(clutch: Clutch, bolts: Bolts) -> Iterator[Line]:
    lines, pull, (least, most) = Lines("bolts"), _pull(clutch, bolts), bolt_stresses(clutch, bolts)
    preload, torque = stated("F_p", bolts.preload, "N"), 1000 * clutch.torque.value
    yield lines.informing("least stress", least)
    yield lines.informing("largest stress", most)
    yield lines.informing("fatigue limit", _fatigue_limit(bolts))
    yield lines.judged("fatigue", fatigue_usage(clutch, bolts), stated("u_d", 1, ""))
    unreduced = fatigue_usage(clutch, bolts, _ENDURANCE * bolts.tensile_strength)
    for name, usage in (
        ("by Goodman", fatigue_usage(clutch, bolts, mean=1)),
        ("by the thesis, with no notch", unreduced),
    ):
        safety = formula(f"S = 1/({usage.expression})", 1 / usage.value, "", **usage.numbers)
        yield lines.informing(f"fatigue safety {name}", safety)
    notch = formula(
        "σ = {K_t}·{σ_max}",
        bolts.stress_concentration * most.value,
        "MPa",
        K_t=bolts.stress_concentration,
        σ_max=most.value,
    )
    yield lines.judged("stress in the notch", notch, stated("R_e", bolts.yield_strength, "MPa"))
    yield lines.judged("preload to stay shut", pull, preload)
    if bolts.flange_thickness and bolts.kind == "fitted":
        force, case = bolting.bolt_force(torque, bolts.count, bolts.circle_diameter).value, clutch.case
        yield lines.judged(
            "shear",
            bolting.shank_shear(force, bolts.hole),
            allowable_shear(case, bolts.yield_strength, False),
        )
        bearing = bolting.bearing_pressure(force, bolts.hole, bolts.flange_thickness)
        yield lines.joint_pressure(
            "bearing pressure",
            bearing,
            bolts.allowable_pressure,
            case.allowables.pressure,
            [bolts.yield_strength],
        )
        return
    grip = bolting.preload_needed(
        torque, bolts.slip_safety, bolts.count, bolts.circle_diameter, bolts.friction
    )
    needed = formula(
        f"F_n = {grip.expression} + {{F_a}}", grip.value + pull.value, "N", F_a=pull.value, **grip.numbers
    )
    yield lines.judged("preload to carry the torque by friction", needed, preload)


def bolt_warnings(clutch: Clutch, bolts: Bolts) -> Iterator[str]:
    if fatigue_usage(clutch, bolts).value <= 1 < fatigue_usage(clutch, bolts, mean=1).value:
        yield "the bolts pass in fatigue by the rule of the clutch's source, but not by Goodman's"


def shaft_lines(clutch: Clutch, shaft: Shaft) -> Iterator[Line]:
    shear = shafts.shaft_shear(1000 * clutch.torque.value, shaft.diameter)
    yield Lines("shaft").judged("shear", shear, allowable_shear(clutch.case, shaft.yield_strength, False))


def pin_pressure(torque: Formula, shaft: Shaft, pins: Pins) -> Formula:
    """Half of each pin's diameter bears on the hub."""
    n = {
        "T": 1000 * torque.value,
        "d_s": shaft.diameter,
        "i_k": pins.count,
        "d_k": pins.diameter,
        "l_k": pins.length,
    }
    value = 4 * n["T"] / (shaft.diameter * pins.count * pins.diameter * pins.length)
    return formula("p = 2·{T}/({d_s}·{i_k})/({d_k}·{l_k}/2)", value, "MPa", **n)


def pin_lines(clutch: Clutch, shaft: Shaft, pins: Pins) -> Iterator[Line]:
    case, lines, pressure = clutch.case, Lines("pins"), pin_pressure(clutch.torque, shaft, pins)
    strengths = pins.yield_strength, shaft.yield_strength
    yield lines.joint_pressure(
        "pressure", pressure, pins.allowable_pressure, case.allowables.pressure, strengths
    )
    yield lines.informing(
        "pressure by the thesis, under the torque required", pin_pressure(clutch.required_torque, shaft, pins)
    )
    shear = formula("τ = {p}/2", pressure.value / 2, "MPa", p=pressure.value)
    if pins.yield_strength:
        yield lines.judged("shear", shear, allowable_shear(case, pins.yield_strength, False))
    else:
        yield from lines.limited("shear of the pins", shear, "τ_d", None)


def spline_lines(clutch: Clutch, spline: Spline) -> Iterator[Line]:
    case, lines, torque = clutch.case, Lines("spline"), 1000 * clutch.torque.value
    plates, together = case.plates, case.plates.lined_count * case.plates.lined_thickness
    pressure = shafts.spline_pressure(
        torque, spline.load_factor, *spline.flanks[:-1], min(spline.length or together, together)
    )
    yield lines.joint_pressure(
        "pressure", pressure, spline.allowable_pressure, case.allowables.pressure, [spline.yield_strength]
    )
    angle, mean = math.radians(plates.pressure_angle), (spline.outer_diameter + spline.inner_diameter) / 2
    n = {
        "T": torque,
        "d_m": mean,
        "z_h": spline.count,
        "K_L": spline.engaged_fraction,
        "α_z": plates.pressure_angle,
    }
    force = (
        2 * torque / (mean * plates.lined_count * spline.count * spline.engaged_fraction * math.cos(angle))
    )
    yield lines.informing(
        "tooth force", clutch.formula("F_z = 2·{T}/({d_m}·{n}·{z_h}·{K_L}·cos({α_z}°))", force, "N", **n)
    )
    hertz = 0.418 * math.sqrt(
        plates.youngs_modulus * force / (plates.lined_thickness * mean * math.sin(angle) / 2)
    )
    n |= {"E": plates.youngs_modulus, "F_z": force, "t_l": plates.lined_thickness}
    equation = "p_H = 0.418·√({E}·{F_z}/({t_l}·{d_m}·sin({α_z}°)/2))"
    yield lines.informing(
        "Hertz's pressure by the thesis, though the flanks conform", formula(equation, hertz, "MPa", **n)
    )


def _pull(clutch: Clutch, bolts: Bolts) -> Formula:
    n = clutch.numbers
    return clutch.formula(
        "F_a = {p_max}·{A_p}/{i_b}", n["p_max"] * n["A_p"] / bolts.count, "N", i_b=bolts.count
    )


def _fatigue_limit(bolts: Bolts) -> Formula:
    n = {
        "R_m": bolts.tensile_strength,
        "ε_p": bolts.surface_factor,
        "ε_m": bolts.size_factor,
        "K_f": bolts.notch_factor,
    }
    value = _ENDURANCE * n["R_m"] * n["ε_p"] * n["ε_m"] / n["K_f"]
    return formula("σ_c = {c}·{R_m}·{ε_p}·{ε_m}/{K_f}", value, "MPa", c=_ENDURANCE, **n)
