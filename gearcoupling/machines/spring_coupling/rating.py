"""The lines that no load changes: the wreaths' sizes, their rating and their stiffness."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearcoupling.analytic.formula import Formula, formula, largest
from gearcoupling.analytic.springs import curvature_factor
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.spring_coupling.case import Coupling
from gearcoupling.machines.spring_coupling.coils import Turn, compliance, stress_per_newton
from gearcoupling.machines.spring_coupling.wreaths import SPRINGS, Wreath, Wreaths
from gearcoupling.strength.record import Check

_STEEL_DENSITY = 7.85e-6  # kg/mm³
_NEAR = 0.05


def geometry_lines(wreaths: Wreaths) -> Iterator[Check]:
    inner, outer = wreaths.both
    n = {
        "D_d": wreaths.disc, "D_1": inner.coil, "d_1": inner.wire, "D_2": outer.coil, "d_2": outer.wire,
        "z_1": wreaths.contact_position, "z_2": 1 - outer.lever, "e": wreaths.clearance, "i": wreaths.coils,
        "D_S": wreaths.contact_diameter, "D_S1": inner.centre, "D_S2": outer.centre, "s": wreaths.pitch,
        "β_1": math.degrees(inner.contact), "β_2": math.degrees(outer.contact),
    }  # fmt: skip
    wanted = [("coils wanted", "i = π·{D_S}/({d_1} + {d_2} + {e})", wreaths.wanted_coils, "")]
    for name, equation, value, unit in (
        ("inner centre circle", "D_S1 = {D_d} + {D_1} + {d_1}", inner.centre, "mm"),
        ("contact circle", "D_S = {D_S1} − {D_1} + 2·{D_1}·{z_1}", n["D_S"], "mm"),
        *wanted * (not wreaths.given_coils),
        ("pitch at the contact", "s = π·{D_S}/{i}", wreaths.pitch, "mm"),
        ("inner contact angle", "β_1 = acos(2·{z_1} − 1)·180/π", n["β_1"], "°"),
        ("outer contact angle", "β_2 = asin({D_1}/{D_2}·sin({β_1}°))·180/π", n["β_2"], "°"),
        ("outer contact position", "z_2 = (1 − cos({β_2}°))/2", n["z_2"], ""),
        ("outer centre circle", "D_S2 = {D_S} + {D_2} − 2·{D_2}·{z_2}", outer.centre, "mm"),
        ("housing bore", "D_h = {D_S2} + {D_2} + {d_2}", outer.seat, "mm"),
        ("overlap", "h = ({D_S1} + {D_1} − {D_S2} + {D_2})/2", wreaths.overlap, "mm"),
        ("backlash", "φ = 2·({s} − {d_1} − {d_2})/{D_S}·180/π", backlash_angle(wreaths), "°"),
    ):
        yield Lines("wreaths").informing(name, formula(equation, value, unit, **n))


def backlash_angle(wreaths: Wreaths) -> float:
    return math.degrees(2 * wreaths.play / wreaths.contact_diameter)


def spring_lines(steel: Coupling, wreaths: Wreaths) -> Iterator[Check]:
    """What it takes to wind each spring, and what a newton does to one of its coils."""
    for name, wreath in zip(SPRINGS, wreaths.both, strict=True):
        length = wreath.coils * math.hypot(math.pi * wreath.coil, wreath.pitch)
        mass = _STEEL_DENSITY * math.pi * wreath.wire**2 / 4 * length
        n = {"D_S": wreath.centre, "i": wreath.coils, "D": wreath.coil, "d": wreath.wire, "t": wreath.pitch}
        found = {
            "pitch to wind": formula("t = π·{D_S}/{i}", wreath.pitch, "mm", **n),
            "straight length": formula("L = π·{D_S}", math.pi * wreath.centre, "mm", **n),
            "wire length": formula("l = {i}·√((π·{D})² + {t}²)", length, "mm", **n),
            "mass": formula("m = {ρ}·π·{d}²/4·{l}", mass, "kg", ρ=_STEEL_DENSITY, l=length, **n),
            "stress per newton": stress_per_newton(steel, wreath),
            "stress per newton at the crown": _at_crown(steel, wreath),
            "deflection per newton": compliance(steel, wreath),
            "curvature factor": curvature_factor(wreath.coil, wreath.wire),
        }
        yield from (Lines(f"{name} spring").informing(*line) for line in found.items())


def ratings(steel: Coupling, wreaths: Wreaths) -> dict[str, Formula]:
    """By the name of their lines. Only the one called `rating` is right. The weaker spring governs each."""

    def allowed(symbol: str, stress: Formula) -> Formula:
        return formula(
            symbol + " = {σ_d}/{q}", steel.allowable / stress.value, "N", σ_d=steel.allowable, q=stress.value
        )

    def torque(force: Formula) -> Formula:
        numbers = {force.symbol: force.value, "i": wreaths.coils, "R_S": wreaths.contact_diameter / 2}
        equation = "T = {" + force.symbol + "}·{i}·{R_S}/1000"
        return formula(equation, force.value * wreaths.arm / 1000, "N·m", **numbers)

    def doubled(right: Formula) -> Formula:
        return replace(right, expression=f"2·{right.expression}", value=2 * right.value)

    crowns = [allowed("F", _at_crown(steel, wreath)) for wreath in wreaths.both]
    levers = [
        formula("F_2 = {F}/{z}", crown.value / wreath.lever, "N", F=crown.value, z=wreath.lever)
        for crown, wreath in zip(crowns, wreaths.both, strict=True)
    ]
    crown, lever = (min(forces, key=lambda force: force.value) for forces in (crowns, levers))
    ring = allowed("F_2", worst_stress(steel, wreaths))
    return {
        "allowable stress": allowable_stress(steel),
        "force on a coil": ring,
        "rating": torque(ring),
        "force at the crown": crown,
        "rating with contact at the crowns": torque(crown),
        "force by the lever rule": lever,
        "rating by the lever rule": torque(lever),
        "force at the crown by the thesis, twice too high": doubled(crown),
        "rating by the thesis, twice too high": doubled(torque(lever)),
    }


def allowable_stress(steel: Coupling) -> Formula:
    return formula("σ_d = {R_m}/{k}", steel.allowable, "MPa", R_m=steel.tensile_strength, k=steel.safety)


def worst_stress(steel: Coupling, wreaths: Wreaths) -> Formula:
    """Per newton."""
    return largest(*(stress_per_newton(steel, wreath) for wreath in wreaths.both))


def torsional_stiffness(wreaths: Wreaths, inner: float, outer: float) -> Formula:
    """From the compliance of one coil of each spring."""
    radius = wreaths.contact_diameter / 2
    value = wreaths.arm * radius / (inner + outer) / 1000
    numbers = {"i": wreaths.coils, "R_S": radius, "c_1": inner, "c_2": outer}
    return formula("C = {i}·{R_S}²/({c_1} + {c_2})/1000", value, "N·m/rad", **numbers)


def true_stiffness(wreaths: Wreaths, turns: Sequence[Turn], flat: float) -> float | None:
    """That of the curved beams, if the flat rings' is not near it. Steep wires give along the axis too."""
    true = torsional_stiffness(wreaths, turns[0].compliance, turns[1].compliance).value
    return true if abs(true / flat - 1) > _NEAR else None


def _at_crown(steel: Coupling, wreath: Wreath) -> Formula:
    return stress_per_newton(steel, replace(wreath, contact=0.0))
