"""What one newton does to a coil, as a flat ring and as a curved beam, and how the coils share a torque."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearcoupling.analytic.curved_beam import Rod
from gearcoupling.analytic.formula import Formula
from gearcoupling.analytic.springs import ring_compliance, ring_stress
from gearcoupling.geometry.profile import Array
from gearcoupling.machines.spring_coupling.case import Coupling
from gearcoupling.machines.spring_coupling.wreaths import Wreath, Wreaths

_BEAM_STRETCHES = 720


@dataclass(frozen=True)
class Turn:
    """A coil's true turn, under one newton at either of its two contacts in turn."""

    wreath: Wreath
    angles: Array
    flexibility: Array  # (2, 2), mm/N
    moments: Array  # (2, angles, 3), N·mm

    @property
    def compliance(self) -> float:
        """With half of the force on each contact."""
        return float(self.flexibility.mean())

    def stresses(self, first: float = 0.5) -> Array:
        """Tresca's, from the moments of each section, with this share of the force on the first contact."""
        moments = first * self.moments[0] + (1 - first) * self.moments[1]
        return 32 * np.linalg.norm(moments, axis=1) / (math.pi * self.wreath.wire**3)


def stress_per_newton(steel: Coupling, wreath: Wreath) -> Formula:
    return ring_stress(wreath.coil, wreath.wire, wreath.contact, steel.poisson_ratio)


def compliance(steel: Coupling, wreath: Wreath) -> Formula:
    return ring_compliance(
        wreath.coil, wreath.wire, wreath.contact, steel.youngs_modulus, steel.poisson_ratio
    )


def rated_torque(steel: Coupling, wreaths: Wreaths) -> float:
    """In N·m. The weaker spring governs."""
    return steel.allowable / max(stress_per_newton(steel, x).value for x in wreaths.both) * wreaths.arm / 1000


def contact_forces(wreaths: Wreaths, wreath: Wreath) -> Array:
    """(2, 3): at either contact, for one newton round the axis. The inner wreath drives, about +z."""
    turns = wreath.start + np.array([-1, 1]) * wreath.contact / wreath.coils
    return wreath.sense * np.column_stack([np.cos(turns), np.sin(turns), np.full(2, -wreaths.axial_share)])


def beam_turn(steel: Coupling, wreaths: Wreaths, wreath: Wreath) -> Turn:
    angles, contacts = wreath.stations(math.pi * wreath.coil / _BEAM_STRETCHES)
    rod = Rod(wreath.centre_line(angles), wreath.wire, steel.youngs_modulus, steel.poisson_ratio)
    return Turn(wreath, angles, *rod.loaded(contacts, contact_forces(wreaths, wreath)))


def larger_share(wreaths: Wreaths, turns: Sequence[Turn], force: float) -> float:
    """Of a coil's force, on the contact that closes first. The two springs must bend to close the other."""
    (first, between), (_, second) = turns[0].flexibility + turns[1].flexibility
    closing = force * (first - 2 * between + second)
    if not (force and wreaths.contact_lag):
        return 0.5
    return 1.0 if closing <= 2 * wreaths.contact_lag else float(0.5 + wreaths.contact_lag / closing)


def offset_coils(steel: Coupling, wreaths: Wreaths, torque: float) -> list[tuple[float, float]]:
    """With the shafts held at their offset: for each coil, its signed force and its stress per newton.

    The offset a changes a coil's overlap by a·cos φ, and opens or closes its contact by a·sin φ. The torque
    is in N·mm, and a coil whose play is used up bears on its other side.
    """
    places = 2 * math.pi * np.arange(wreaths.coils) / wreaths.coils + math.pi / 2
    pairs = [_crossing(wreaths, wreaths.centre_distance - steel.offset * math.cos(x)) for x in places]
    stiffness = 1 / np.array([sum(compliance(steel, wreath).value for wreath in pair) for pair in pairs])
    radii = np.array([(inner.centre + inner.coil * math.cos(inner.contact)) / 2 for inner, _ in pairs])

    def forces(twist: float) -> Array:
        closed = twist * radii + steel.offset * np.sin(places)
        return stiffness * (np.maximum(closed, 0) + np.minimum(closed + wreaths.play, 0))

    low, high = -steel.offset / radii.min(), steel.offset / radii.min() + torque / (stiffness @ radii**2)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if forces(middle) @ radii < torque else (low, middle)
    stresses = [max(stress_per_newton(steel, wreath).value for wreath in pair) for pair in pairs]
    return list(zip(forces(low).tolist(), stresses, strict=True))


def _crossing(wreaths: Wreaths, distance: float) -> tuple[Wreath, Wreath]:
    """The two coils with their centres so far apart."""

    def placed(own: Wreath, other: Wreath) -> Wreath:
        cosine = (4 * distance**2 + own.coil**2 - other.coil**2) / (4 * distance * own.coil)
        return replace(own, contact=math.acos(min(max(cosine, -1), 1)))

    inner, outer = wreaths.both
    return placed(inner, outer), placed(outer, inner)


def smallest_wire(steel: Coupling, wreaths: Wreaths, torque: float) -> float | None:
    """The inner wire that carries a torque in N·m, the outer one growing in proportion. None if none fits."""
    inner, outer = wreaths.wire_diameters
    thickest = inner * min(wreath.coil / wreath.wire for wreath in wreaths.both) / 2
    for wire in _round_sizes(thickest / 100, thickest):
        if _carries(steel, replace(wreaths, wire_diameters=(wire, wire * outer / inner)), torque):
            return wire
    return None


def smallest_disc(steel: Coupling, wreaths: Wreaths, torque: float, least: float) -> float | None:
    sizes = _round_sizes(max(least, wreaths.disc / 20), 50 * wreaths.disc)
    return next((disc for disc in sizes if _carries(steel, replace(wreaths, disc=disc), torque)), None)


def _carries(steel: Coupling, wreaths: Wreaths, torque: float) -> bool:
    return not any(wreaths.misfits()) and rated_torque(steel, wreaths) >= torque


def _round_sizes(low: float, high: float) -> Iterator[float]:
    """Every number of three digits between these. The count of coils jumps, so no size may be skipped."""
    for power in range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1):
        sizes = (float(f"{digits}e{power - 2}") for digits in range(100, 1000))
        yield from (size for size in sizes if low < size <= high)
