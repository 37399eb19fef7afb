"""The shaft, the joints that fix the hub to it, and the butt weld of the spacer tube."""

from collections.abc import Iterator, Sequence

from gearcoupling.analytic import shafts
from gearcoupling.analytic.formula import Formula
from gearcoupling.analytic.verdict import Objection, not_assessed
from gearcoupling.case import Case
from gearcoupling.case.parts import Key, Shaft, ShrinkFit, Spline, Weld
from gearcoupling.case.ratings import SAME_MODULUS, unrated_root
from gearcoupling.case.tables import PLAIN_STEEL
from gearcoupling.strength import misfits
from gearcoupling.strength.joints import pressure_line
from gearcoupling.strength.record import (
    AnyLoad,
    Line,
    Rated,
    Unchecked,
    allowable_shear,
    allowable_stress,
    check_line,
    stated,
    torque_of,
)

_NO_STRENGTH = "shear: give the part a steel or a yield_strength"


def check_shaft(case: Case, shaft: Shaft) -> Iterator[Line]:
    """Its fit, and its shear as a plain bar."""
    yield from misfits.of_shaft(case, shaft)
    for load in case.loads:
        shear = shafts.shaft_shear(torque_of(load), shaft.diameter)
        yield shear_line(case, "shaft", load, shear, shaft.yield_strength)


def check_spline(case: Case, spline: Spline) -> Iterator[Line]:
    """It is cut in the shaft, and so has that steel unless it names its own."""
    yield from misfits.of_spline(case, spline)
    strength = spline.yield_strength or (case.shaft.yield_strength if case.shaft else None)
    for load in case.loads:
        pressure = shafts.spline_pressure(torque_of(load), spline.load_factor, *spline.flanks)
        yield pressure_line(case, "spline", "pressure", load, pressure, "hub", strength)
        shear = shafts.spline_shear(torque_of(load), spline.load_factor, spline.root_diameter)
        yield shear_line(case, "spline", load, shear, strength)
    if not strength:
        yield Unchecked("spline", _NO_STRENGTH)


def check_key(case: Case, key: Key) -> Iterator[Line]:
    """It presses on both the hub and the shaft."""
    yield from misfits.of_key(case, key)
    strengths = [part.yield_strength for part in (key, case.shaft) if part and part.yield_strength]
    weakest = min(strengths, default=None)
    for load in case.loads:
        pressure = shafts.key_pressure(torque_of(load), key.diameter, key.height, key.bearing_length)
        yield pressure_line(case, "key", "pressure", load, pressure, "hub", weakest)
        shear = shafts.key_shear(torque_of(load), key.diameter, key.width, key.bearing_length)
        yield shear_line(case, "key", load, shear, key.yield_strength)
    if not key.yield_strength:
        yield Unchecked("key", _NO_STRENGTH)


def check_shrink_fit(case: Case, fit: ShrinkFit) -> Iterator[Line]:
    yield from misfits.of_shrink_fit(case, fit)
    hub, unknown = case.hub_material, [] if fit.yield_strength else list(unrated_root(case, "hub"))
    whole = fit.with_defaults(youngs_modulus=hub.youngs_modulus, yield_strength=hub.yield_strength)
    yield from shrink_fit_lines(case, case.loads, whole, unknown)


def shrink_fit_lines(
    case: Rated, loads: Sequence[AnyLoad], fit: ShrinkFit, unknown: Sequence[Objection]
) -> Iterator[Line]:
    """The loosest fit must grip, and the tightest must neither yield the hub nor need too much heat.

    `unknown` says why the hub's strength is not known, if so.
    """
    radius, hub_radius = fit.diameter / 2, fit.hub_diameter / 2
    modulus = fit.youngs_modulus or PLAIN_STEEL.youngs_modulus
    if abs(modulus / PLAIN_STEEL.youngs_modulus - 1) > SAME_MODULUS:
        yield Unchecked("shrink_fit", "a hub that is not steel: the formulas give the shaft the same modulus")
    ring = (radius, hub_radius, modulus)
    least = shafts.fit_pressure(fit.interference / 2, *ring)
    for load in loads:
        needed = shafts.grip_pressure(torque_of(load), fit.slip_safety, radius, fit.length, fit.friction)
        yield check_line("shrink_fit", "pressure needed", load, needed, least)
        interference = shafts.fit_interference(needed.value, *ring)
        given = stated("δ", fit.interference / 2, "mm")
        yield check_line("shrink_fit", "radial interference needed", load, interference, given)
    most = shafts.fit_pressure(fit.max_interference / 2, *ring)
    yield check_line("shrink_fit", "largest pressure", None, most)
    # This stress never alternates, so it is held against the same limit as a peak.
    limit = None if unknown else allowable_stress(case, fit.yield_strength, peak=True)
    stress = shafts.fit_stress(most.value, radius, hub_radius)
    yield check_line("shrink_fit", "hub stress", None, stress, limit, objections=unknown)
    heating = shafts.fit_heating(fit.max_interference, fit.clearance, fit.diameter, fit.expansion)
    yield check_line("shrink_fit", "heating", None, heating, stated("Δt_d", fit.allowable_heating, "K"))


def check_weld(case: Case, weld: Weld) -> Iterator[Line]:
    """The tube in shear, and its seam."""
    yield from misfits.of_weld(case, weld)
    for load in case.loads:
        shear = shafts.tube_shear(torque_of(load), weld.outer_diameter, weld.inner_diameter)
        yield shear_line(case, "weld", load, shear, weld.yield_strength)
        stress = shafts.weld_stress(shear.value, weld.factor)
        yield check_line(
            "weld", "von Mises", load, stress, allowable_stress(case, weld.yield_strength, load.peak)
        )


def shear_line(case: Rated, part: str, load: AnyLoad, shear: Formula, strength: float | None) -> Line:
    if strength:
        return check_line(part, "shear", load, shear, allowable_shear(case, strength, load.peak))
    reason = f"it has no allowable: give {part}.steel or {part}.yield_strength"
    return check_line(part, "shear", load, shear, objections=[not_assessed(reason)])
