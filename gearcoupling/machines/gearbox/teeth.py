"""The rating of one stage under one load."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from gearcoupling.analytic import gear_stress
from gearcoupling.analytic.fatigue import ROUGHEST
from gearcoupling.analytic.formula import formula, product
from gearcoupling.analytic.gear_stiffness import SHIFT_RANGE
from gearcoupling.analytic.hertz import contact_modulus
from gearcoupling.analytic.root import NOTCH_RANGE
from gearcoupling.case.ratings import SAME_MODULUS
from gearcoupling.case.service import CASE_HARDENED
from gearcoupling.machines.drives.case import STEEL
from gearcoupling.machines.drives.flow import Turning, tangential_force
from gearcoupling.machines.drives.records import FLANK_LINES, ROOT_LINES, Pair, stage_name
from gearcoupling.machines.drives.teeth import overrun_flanks
from gearcoupling.machines.gearbox import limits
from gearcoupling.machines.gearbox.case import Gearbox
from gearcoupling.machines.gearbox.load_factors import LoadFactors, load_factors
from gearcoupling.machines.gearbox.scuffing import (
    FLASH_SAFETY,
    INTEGRAL_SAFETY,
    Scuffing,
    beyond_scuffing,
    scuffing,
)
from gearcoupling.machines.gearbox.tables import Load
from gearcoupling.machines.lines import Lines
from gearcoupling.quantities.definition import Quantity
from gearcoupling.strength.record import NOT_IN_CASE, Check, Line, Unchecked, stated

THINNEST_RIM = 1.2  # tooth depths. A thinner rim raises the root stress.
_SIZING = 15.0, 15.0  # Bach's c in MPa, and ψ


@dataclass(frozen=True)
class StageRecord:
    contact_ratio: float  # ε_α
    profile_shift: Pair
    tangential_force: Annotated[float, Quantity("Tangential force K_A·F_t", "N", digits=5)]
    pitch_line_speed: Annotated[float, Quantity("Pitch-line speed", "m/s")]
    factors: LoadFactors
    nominal_contact_stress: Annotated[float, Quantity("Nominal contact stress σ_H0", "MPa")]
    contact_stress: Annotated[Pair, Quantity("Contact stress σ_H", "MPa")]
    flank_safety: Annotated[Pair, Quantity("Flank safety S_H")]
    nominal_root_stress: Annotated[Pair, Quantity("Nominal root stress σ_F0", "MPa")]
    root_stress: Annotated[Pair, Quantity("Root stress σ_F", "MPa")]
    root_safety: Annotated[Pair, Quantity("Root safety S_F")]
    scuffing: Scuffing | None


@dataclass(frozen=True)
class _Running:
    """One stage under one load."""

    case: Gearbox
    index: int
    load: Load
    force: float  # F_t, without K_A
    speed: float  # m/s, on the reference circles
    cycles: Pair  # in the whole life
    factors: LoadFactors
    beyond: list[str]  # why no line of the stage can be assessed
    lines: Lines


def check_stage(case: Gearbox, index: int, load: Load, turning: Turning) -> tuple[list[Line], StageRecord]:
    """`turning` is the pinion's."""
    stage, material, standard = case.stage[index], case.material_of(index), case.gearing.standard
    pair, lines = stage.pair, Lines(stage_name(index), load.name)
    force, turns = tangential_force(stage, turning.nominal_torque), 60 * turning.speed * case.gearing.life
    speed = math.pi * pair.pinion.diameter * turning.speed / 60_000
    factors = load_factors(stage, material, standard, load.service_factor * force, turning.speed)
    beyond = list(_beyond_method(case, index, factors))
    running = _Running(case, index, load, force, speed, (turns, turns / pair.ratio), factors, beyond, lines)

    modulus = contact_modulus(*case.elasticity(index), *case.elasticity(index))
    at_pitch = gear_stress.flank_stress(pair, force, modulus, limits.helix_factor(pair, standard))
    nominal, root_limits, roots = zip(*(_root(running, member) for member in (0, 1)), strict=True)
    flank_limits, flanks = zip(*(_flank(running, member, at_pitch.value) for member in (0, 1)), strict=True)
    scuffing_lines, heated = _scuffing(running)
    sized = gear_stress.first_module(turning.nominal_torque, *_SIZING, stage.count[0])
    found: list[Line] = [lines.informing("first module, by Bach", sized), *nominal, *root_limits, *roots]
    found += [lines.informing("flanks, nominal", at_pitch), *flank_limits, *flanks, *scuffing_lines]
    return found, StageRecord(
        contact_ratio=pair.contact_ratio,
        profile_shift=(pair.pinion.shift, pair.wheel.shift),
        tangential_force=load.service_factor * force,
        pitch_line_speed=speed,
        factors=factors,
        nominal_contact_stress=at_pitch.value,
        contact_stress=_both(flanks, "value"),
        flank_safety=_both(flanks, "safety"),
        nominal_root_stress=_both(nominal, "value"),
        root_stress=_both(roots, "value"),
        root_safety=_both(roots, "safety"),
        scuffing=heated,
    )


def _both(lines: Sequence[Check], key: str) -> Pair:
    return getattr(lines[0], key), getattr(lines[1], key)


def _root(running: _Running, member: int) -> tuple[Check, Check, Check]:
    """The nominal stress, the limit, and the stress that is judged."""
    case, index, load, k, lines = running.case, running.index, running.load, running.factors, running.lines
    pair, material, name = case.stage[index].pair, case.material_of(index), ROOT_LINES[member]
    nominal = gear_stress.root_stress(pair.gears[member], pair, running.force)
    raised = {"K_A": load.service_factor, "K_V": k.k_v, "K_Fβ": k.k_fbeta, "K_Fα": k.k_falpha}
    stress = product("σ_F", "MPa", {"σ_F0": nominal.value, **raised})
    notch = gear_stress.critical_section(pair.gears[member], pair).notch
    limit = limits.root_limit(pair, material, case.gearing.standard, notch, running.cycles[member])
    beyond = [*running.beyond, *_beyond_root(case, index, member, notch)]
    return (
        lines.informing(f"{name}, nominal", nominal),
        lines.informing(f"{name}, limit", limit),
        lines.judged(name, stress, limit, load.required_root_safety, beyond),
    )


def _flank(running: _Running, member: int, nominal: float) -> tuple[Check, Check]:
    """The limit, and the stress that is judged. `nominal` is σ_H0."""
    case, index, load, k, lines = running.case, running.index, running.load, running.factors, running.lines
    pair, material, name = case.stage[index].pair, case.material_of(index), FLANK_LINES[member]
    symbol, single = ("Z_B", "Z_D")[member], gear_stress.single_pair_factors(pair)[member]
    raised = {"K_A": load.service_factor, "K_V": k.k_v, "K_Hβ": k.k_hbeta, "K_Hα": k.k_halpha}
    equation = "σ_H = {" + symbol + "}·{σ_H0}·√({K_A}·{K_V}·{K_Hβ}·{K_Hα})"
    value = single * nominal * math.prod(raised.values()) ** 0.5
    stress = formula(equation, value, "MPa", **{symbol: single, "σ_H0": nominal}, **raised)
    limit = limits.flank_limit(
        pair, material, case.gearing.standard, case.oil.viscosity_40, running.speed, running.cycles[member]
    )
    beyond = list(running.beyond)
    if limits.faded_flank_limit(limit) < load.required_safety * value <= limit.value:
        beyond.append("it meets its safety only by factors of the oil film, which fade over so short a life")
    judged = lines.judged(name, stress, limit, load.required_safety, beyond)
    return lines.informing(f"{name}, limit", limit), judged


def _scuffing(running: _Running) -> tuple[list[Line], Scuffing | None]:
    case, index, lines = running.case, running.index, running.lines
    oil, pair = case.oil, case.stage[index].pair
    if not oil.fzg_torque:
        return [Unchecked("scuffing", NOT_IN_CASE)], None
    if reason := next(beyond_scuffing(pair, running.speed, running.load.nominal_power > 0), None):
        return [Unchecked(lines.part, f"scuffing: {reason}")], None
    found = scuffing(pair, running.factors, oil, case.material_of(index).flank_roughness, running.speed)
    return [*_scuffing_lines(found, oil.temperature or 0.0, lines, running.beyond)], found


def _scuffing_lines(found: Scuffing, bath: float, lines: Lines, beyond: list[str]) -> Iterator[Check]:
    numbers = {"θ_M": found.integral_bulk, "θ_fla": found.mean_flash}
    integral = formula("θ_int = {θ_M} + 1.5·{θ_fla}", found.integral_temperature, "°C", **numbers)
    yield lines.judged(
        "scuffing, integral", integral, stated("θ_S", found.limit, "°C"), INTEGRAL_SAFETY, beyond
    )
    numbers = {"θ_M": found.flash_bulk, "θ_fla": found.flash, "θ_oil": bath}
    rise = formula("Δθ = {θ_M} + {θ_fla} − {θ_oil}", found.contact_temperature - bath, "K", **numbers)
    room = formula("Δθ_S = {θ_S} − {θ_oil}", max(found.limit - bath, 0), "K", θ_S=found.limit, θ_oil=bath)
    yield lines.judged("scuffing, flash", rise, room, FLASH_SAFETY, beyond)


def _beyond_method(case: Gearbox, index: int, factors: LoadFactors) -> Iterator[str]:
    """What holds against every line of the stage."""
    stage, material = case.stage[index], case.material_of(index)
    if material.treatment != CASE_HARDENED or abs(material.youngs_modulus / STEEL[0] - 1) > SAME_MODULUS:
        yield "the method's constants are those of case-hardened steel"
    if factors.resonance_ratio > factors.subcritical_limit and not stage.fixed.k_v:
        yield (
            f"the speed is {factors.resonance_ratio:.2f} of resonance, and the formula for K_V ends "
            f"at {factors.subcritical_limit:.2f}: give stage.{index}.factors.K_V"
        )
    total, fixed = stage.pair.pinion.shift + stage.pair.wheel.shift, stage.fixed
    needs_stiffness = None in (fixed.k_v, fixed.k_hbeta, fixed.k_halpha, fixed.k_falpha)
    if needs_stiffness and not SHIFT_RANGE[0] <= total <= SHIFT_RANGE[1]:
        yield (
            f"the shifts add up to {total:.2f}, and the formula for the stiffness holds from "
            f"{SHIFT_RANGE[0]:g} to {SHIFT_RANGE[1]:g}: give stage.{index}.factors"
        )
    for name in overrun_flanks(stage.pair):
        yield f"the mate's tip runs off the {name}'s involute, so the contact ratio does not hold"
    if stage.tip_relief and 1000 * stage.tip_relief > 2 * factors.line_load / factors.single_stiffness:
        yield "the tip relief is over twice the teeth's deflection, so the contact ratio does not hold"


def _beyond_root(case: Gearbox, index: int, member: int, notch: float) -> Iterator[str]:
    pair = case.stage[index].pair
    if not NOTCH_RANGE[0] <= notch < NOTCH_RANGE[1]:
        yield f"the notch's q_s is {notch:.2f}, and Y_S holds from {NOTCH_RANGE[0]:g} to {NOTCH_RANGE[1]:g}"
    if case.material_of(index).root_roughness > ROUGHEST:
        yield f"the formula for Y_RrelT ends at a root_roughness of {ROUGHEST:g} mm"
    if pair.virtual_contact_ratio > 2:
        yield "the virtual contact ratio is over 2, so no pair of teeth carries the load alone"
    if (rim := case.rim(index, member) / pair.gears[member].depth) < THINNEST_RIM:
        yield f"the rim is {rim:.2f} tooth depths thick, and the method needs {THINNEST_RIM:g}"
