"""Where the formulas hold and how low they can read, from the finite-element map in docs/validity.md.

These figures decide what may pass. No reported stress or safety is corrected by them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import cycle
from typing import Literal

from gearcoupling.analytic.pair import LoadedTooth
from gearcoupling.analytic.tooth import ToothFormulas
from gearcoupling.analytic.uneven import beyond_bound, worst_teeth
from gearcoupling.geometry.dimensions import BODIES

State = Literal["straight", "barrelled", "tilted"]
Kind = Literal["ordinary", "other", "special", "relieved"]

# Teeth are ordinary up to this pressure angle, from this count, and if their moduli differ by less than this.
ORDINARY_ANGLE, ORDINARY_COUNT, LIKE_MODULI = 22.5, 30, 1.25
# They are special with a profile shift, under this count, or with less room between a fillet and the band.
FEW_TEETH, LITTLE_ROOM = 10, 0.025
# Finite elements over the formula, at most: the pressure, the hub's root and the sleeve's. Each is at least
# the largest ratio on the map times RESERVE.
ERRORS: dict[tuple[State, Kind], tuple[float, float, float]] = {
    ("straight", "ordinary"): (1.7, 1.4, 1.4),
    ("straight", "other"): (1.65, 1.6, 1.55),
    ("straight", "special"): (1.65, 1.8, 1.6),
    ("straight", "relieved"): (1.65, 1.8, 1.6),
    ("barrelled", "ordinary"): (1.2, 1.3, 1.5),
    ("barrelled", "other"): (1.35, 1.45, 1.6),
    ("barrelled", "special"): (1.35, 1.65, 1.65),
    ("barrelled", "relieved"): (1.45, 1.65, 1.65),
    ("tilted", "ordinary"): (1.35, 1.25, 1.35),
    ("tilted", "other"): (1.45, 1.35, 1.45),
    ("tilted", "special"): (1.5, 1.45, 1.5),
    ("tilted", "relieved"): (1.5, 1.45, 1.5),
}
# For the map's coarse mesh, and for the couplings that it did not happen to draw.
RESERVE = (1.05, 1.15, 1.15)

# 2a/L. A trochoid runs on up to the band, and beside a narrow patch the formulas read far too low on it.
NARROWEST_PATCH, NARROWEST_BESIDE_TROCHOID = 0.02, 0.3
# What the map covers. More of what has no upper end changes less and less, and the formulas follow that.
RANGES = {
    "pressure angle": (14.5, 45.0),
    "tooth count": (6, 200),
    "profile shift": (-0.5, 1.2),
    "working pressure angle of shifted teeth": (14.5, 50.0),
    "pressure angle, under 10 teeth,": (25.0, 45.0),
    "friction": (0.0, 0.3),
    "face width in modules": (1.9, 74.0),
    "face width over the diameter, for straight teeth,": (0.0, 1.0),
    "sleeve's width over the hub's": (0.7, 3.0),
    "band's height in modules": (0.4, 2.1),
    "backlash in modules": (0.0, 0.2),
    "stiffer modulus over the softer": (1.0, 90.0),
    # A stiff straight tooth presses into a soft one with the ends of its face, as a punch does.
    "stiffer modulus over the softer, for straight teeth,": (1.0, 3.5),
    # A rim that stands out beyond straight teeth does not swell there, and so draws their load to the ends.
    "face width over √(R·t) of a wider, free rim, for straight teeth,": (0.0, 1.0),
    "notch parameter": (1.9, 100.0),
    "room between fillet and band, over the band": (0.015, 0.6),
    "root land in modules": (0.01, math.inf),
    "wall in modules": (1.0, math.inf),
    "patch's width over the band's height": (0.0, 11.0),
    "tooth count, under a tilt,": (12, 150),
    "tilt": (0.0, 2.0),
    "largest force over the mean": (0.0, 5.0),
    # Once the band lifts, its edge bears alone, with several times the pressure that the formula gives.
    "slant of the load along the band": (0.0, 1.0),
    "patch's reach over half the face": (0.0, 1.0),
}


@dataclass(frozen=True)
class Stress:
    """In MPa. The worse of aligned and tilted, and for a root with its rim."""

    estimate: float
    most: float  # that finite elements would give, by the map
    is_uneven: bool = False  # whether that is with pitch errors


@dataclass(frozen=True)
class Stresses:
    pressure: Stress
    roots: tuple[Stress, Stress]  # the hub's and the sleeve's
    unmapped: tuple[str, ...]  # why `most` cannot be relied upon


def stresses(model: ToothFormulas, torque: float) -> Stresses:
    """What a verdict by formula rests on, for a torque in N·m. Pitch errors raise `most` alone."""
    states = model.states(torque)
    # The map has no patch as narrow as a very light load's, but every stress grows with the torque.
    least = max(abs(torque), lightest_mapped(model)) if torque else 0.0
    bounded = model.states(least) if least > abs(torque) else states
    uneven = worst_teeth(model, least, bounded)
    errors = [ERRORS[state_of(model, index > 0), kind_of(model)] for index in range(len(states))]

    def stress(which: int) -> Stress:
        estimate = max(judged(tooth)[which] for tooth in states)
        pairs = zip((*bounded, *uneven), cycle(errors))
        most = max(error[which] * mapped(tooth)[which] for tooth, error in pairs)
        return Stress(estimate, max(estimate, most), bool(uneven))

    unmapped = list(_unmapped(model, bounded)) if torque else []
    if uneven and not unmapped:
        even = replace(model, engaged_fraction=1.0)
        unmapped += (f"with pitch errors, {reason}" for reason in _unmapped(even, uneven))
    unmapped += beyond_bound(model, torque) if uneven else ()
    return Stresses(stress(0), (stress(1), stress(2)), tuple(unmapped))


def judged(tooth: LoadedTooth) -> tuple[float, float, float]:
    """The pressure and the two roots, as the safeties take them."""
    return tooth.pressure.value, tooth.roots[0].stress, tooth.roots[1].stress


def mapped(tooth: LoadedTooth) -> tuple[float, float, float]:
    """The same, as the map takes them."""
    return tooth.band_pressure, *judged(tooth)[1:]


def state_of(model: ToothFormulas, is_tilted: bool) -> State:
    return "tilted" if is_tilted else "barrelled" if model.teeth.is_barrelled else "straight"


def kind_of(model: ToothFormulas) -> Kind:
    size, room = model.teeth.dimensions, min(root.clearance for root in model.fillets) / model.band_length
    if size.is_relieved:
        return "relieved"
    if size.profile_shift or size.count < FEW_TEETH or room < LITTLE_ROOM:
        return "special"
    is_slender = size.pressure_angle <= ORDINARY_ANGLE and size.count >= ORDINARY_COUNT
    return "ordinary" if is_slender and _moduli(model) <= LIKE_MODULI else "other"


def proportions(model: ToothFormulas, states: tuple[LoadedTooth, ...]) -> Iterator[tuple[str, str, float]]:
    """Whose it is, if it is one body's; its key in RANGES; and its value."""
    size, (aligned, *tilted) = model.teeth.dimensions, (tooth.patch for tooth in states)
    shared = {
        "pressure angle": size.pressure_angle,
        "tooth count": size.count,
        "profile shift": size.profile_shift,
        "friction": model.friction,
        "face width in modules": model.face / size.module,
        "sleeve's width over the hub's": size.sleeve_face_width / size.hub_face_width,
        "band's height in modules": size.band_height / size.module,
        "backlash in modules": size.backlash / size.module,
        "stiffer modulus over the softer": _moduli(model),
    }
    if size.profile_shift:
        shared["working pressure angle of shifted teeth"] = math.degrees(size.working_angle)
    if size.count < FEW_TEETH:
        shared["pressure angle, under 10 teeth,"] = size.pressure_angle
    if model.teeth.is_barrelled:
        shared["patch's width over the band's height"] = 2 * aligned.half_width / size.band_height
    else:
        shared["face width over the diameter, for straight teeth,"] = model.face / (2 * size.pitch_radius)
        shared["stiffer modulus over the softer, for straight teeth,"] = _moduli(model)
        for rim in (rim for rim in model.rims if rim and rim.face > model.face):
            shell = math.sqrt(rim.radius * rim.wall)
            shared["face width over √(R·t) of a wider, free rim, for straight teeth,"] = model.face / shell
    for patch in (patch for patch in tilted if patch.is_hertzian):
        shared["tooth count, under a tilt,"] = size.count
        shared["tilt"] = model.tilt
        shared["largest force over the mean"] = patch.force / (aligned.force * model.engaged_fraction)
        shared["slant of the load along the band"] = states[-1].slant
        shared["patch's reach over half the face"] = 2 * (patch.shift + patch.half_width) / model.face
    yield from (("", name, value) for name, value in shared.items())
    for body, profile, root, wall in zip(
        BODIES, model.teeth.profiles, model.fillets, model.walls, strict=True
    ):
        own = {
            "notch parameter": root.thickness / (2 * root.radius),
            "room between fillet and band, over the band": root.clearance / model.band_length,
            "root land in modules": profile.land_length / size.module,
            "wall in modules": wall / size.module,
        }
        yield from ((f"{body}'s ", name, value) for name, value in own.items())


def _unmapped(model: ToothFormulas, states: tuple[LoadedTooth, ...]) -> Iterator[str]:
    size = model.teeth.dimensions
    for owner, name, value in proportions(model, states):
        low, high = RANGES[name]
        if not low - 1e-9 * abs(low) <= value <= high * (1 + 1e-9):
            limit = f"below {low:g}" if value < low else f"above {high:g}"
            yield f"the {owner}{name} is {value:.3g}, and the formulas are not mapped {limit}"
    if model.teeth.flank_radius(size.sleeve.tip_circle) <= 0:
        yield "the flank is hollow along the face at the foot of the band, so Hertz does not hold"
    if not all(tooth.patch.is_hertzian for tooth in states[1:]):
        yield "the tilted tooth bears on the edge of its face, where the formulas are rough"


def _moduli(model: ToothFormulas) -> float:
    softer, stiffer = sorted(material.youngs_modulus for material in model.materials)
    return stiffer / softer


def lightest_mapped(model: ToothFormulas) -> float:
    """The torque of the narrowest patch on the map. Hertz's grows as the root of the torque."""
    if not model.teeth.is_barrelled:
        return 0.0
    narrowest = NARROWEST_BESIDE_TROCHOID if model.teeth.profiles[0].has_trochoid else NARROWEST_PATCH
    width = narrowest * model.teeth.dimensions.band_height
    return (width / (2 * model.true_contact(1.0).half_width)) ** 2
