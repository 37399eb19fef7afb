"""The shape of the two wreaths, about the shafts' axis z. An angle on a coil runs from its crown."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearcoupling.geometry.profile import Array

SPRINGS = "inner", "outer"
FEWEST_COILS, MOST_COILS = 3, 5000


@dataclass(frozen=True)
class Wreath:
    coil: float  # the mean diameter D
    wire: float  # d
    centre: float  # the diameter D_S1 or D_S2 on which the coils' centres lie
    contact: float  # β₀, in radians
    coils: int
    sense: int  # 1 if the crown points outwards, as on the inner wreath; or −1
    start: float = 0.0  # how far the first turn's crown lies from +y, in radians about z

    @property
    def pitch(self) -> float:
        """Of the straight spring, as it is wound."""
        return math.pi * self.centre / self.coils

    @property
    def lever(self) -> float:
        """From the weld to the contacts, over D."""
        return (1 + math.cos(self.contact)) / 2

    @property
    def seat(self) -> float:
        """The diameter of the disc, or of the housing's bore."""
        return self.centre - self.sense * (self.coil + self.wire)

    @property
    def crown(self) -> float:
        """The diameter over the wire's surface there."""
        return self.centre + self.sense * (self.coil + self.wire)

    def centre_line(self, angles: Array) -> Array:
        """Points (angles, 3). A turn runs from weld to weld, −π to π."""
        radius = (self.centre + self.sense * self.coil * np.cos(angles)) / 2
        turn = self.start + angles / self.coils
        return np.column_stack(
            [-radius * np.sin(turn), radius * np.cos(turn), -self.coil / 2 * np.sin(angles)]
        )

    def stations(self, step: float) -> tuple[Array, list[int]]:
        """Angles along one turn, at most `step` mm apart, and which two of them are the contacts."""
        contact = (
            self.contact if self.contact * self.coil > 0.1 * step else 0.0
        )  # or a cell would be a sliver
        within, beyond = (math.ceil(arc * self.coil / 2 / step) for arc in (contact, math.pi - contact))
        half = np.append(np.linspace(0, contact, within + 1)[:-1], np.linspace(contact, math.pi, beyond + 1))
        return np.append(-half[:0:-1], half), [beyond, beyond + 2 * within]


@dataclass(frozen=True)
class Wreaths:
    """Each pair of values is the inner spring's and the outer's."""

    disc: float
    contact_position: float  # z₁
    coil_diameters: tuple[float, float]
    wire_diameters: tuple[float, float]
    clearance: float
    given_coils: int | None = None

    @property
    def contact_diameter(self) -> float:
        """D_S."""
        return self.disc + self.wire_diameters[0] + 2 * self.coil_diameters[0] * self.contact_position

    @property
    def wanted_coils(self) -> float:
        return math.pi * self.contact_diameter / (sum(self.wire_diameters) + self.clearance)

    @property
    def coils(self) -> int:
        return self.given_coils or math.floor(self.wanted_coils + 0.5)

    @property
    def pitch(self) -> float:
        """s, on the contact circle."""
        return math.pi * self.contact_diameter / self.coils

    @property
    def play(self) -> float:
        return self.pitch - sum(self.wire_diameters)

    @property
    def arm(self) -> float:
        """The torque in N·mm of one newton on every coil."""
        return self.coils * self.contact_diameter / 2

    @property
    def contact_width(self) -> float:
        """Along z, between the two points at which a pair of coils touches."""
        return 2 * self.coil_diameters[0] * math.sqrt(self.contact_position * (1 - self.contact_position))

    @cached_property
    def both(self) -> tuple[Wreath, Wreath]:
        """The two circles must cross, which places the outer one. It is turned until the wires touch."""
        (inner, outer), (thin, other) = self.coil_diameters, self.wire_diameters
        own = math.acos(2 * self.contact_position - 1)
        facing = math.asin(min(self.contact_width / outer, 1.0))
        first = Wreath(inner, thin, self.disc + inner + thin, own, self.coils, 1)
        second = Wreath(
            outer, other, self.contact_diameter + outer * math.cos(facing), facing, self.coils, -1
        )
        slope = 2 * self.pitch / (math.pi * (second.centre - first.centre))
        touching = (thin + other) * math.hypot(1, slope) / self.contact_diameter
        return first, replace(second, start=touching + abs(own - facing) / self.coils)

    @property
    def centre_distance(self) -> float:
        """Of two coils that mesh."""
        return (self.both[1].centre - self.both[0].centre) / 2

    @property
    def overlap(self) -> float:
        """Of the wires' centre lines, along the radius."""
        return sum(self.coil_diameters) / 2 - self.centre_distance

    @property
    def axial_share(self) -> float:
        """The force along z over the tangential one, since the wires slope where they touch."""
        return self.pitch / (math.pi * self.centre_distance)

    @property
    def contact_lag(self) -> float:
        """How far the second contact is open when the first closes, in mm. Like coils close both at once."""
        return self.contact_diameter * abs(self.both[0].contact - self.both[1].contact) / self.coils

    def misfits(self, offset: float = 0.0) -> Iterator[str]:
        """Why they cannot be built, or not run at this offset of the shafts. Each begins with a key."""
        inner, outer = self.coil_diameters
        count = f"spring_coupling.coils = {self.coils}"
        count = count if self.given_coils else f"spring_coupling.clearance = {self.clearance:g}"
        if self.contact_width > outer * (1 + 1e-12):
            yield (
                f"outer_spring.coil_diameter = {outer:g}: the coils cannot cross at this "
                f"spring_coupling.contact_position: take at least {self.contact_width:.4g}"
            )
            return
        if not FEWEST_COILS <= self.coils <= MOST_COILS:
            yield f"{count}: there must be {FEWEST_COILS} to {MOST_COILS} coils, not {self.coils}"
            return
        if self.play <= 0:
            yield (
                f"{count}: {self.coils} coils have a pitch of {self.pitch:.4g} mm, so the two wires cannot "
                "mesh"
            )
        for name, wreath in zip(SPRINGS, self.both, strict=True):
            if math.pi * (wreath.centre - wreath.coil) / self.coils <= wreath.wire:
                yield (
                    f"{count}: {self.coils} coils of {name}_spring.wire_diameter = {wreath.wire:g} run into "
                    "each other on the inside of the wreath: take fewer, or a larger "
                    "spring_coupling.disc_diameter"
                )
        gaps = (self.both[1].seat - self.both[0].crown) / 2, (self.both[1].crown - self.both[0].seat) / 2
        if min(gaps) <= 0:
            which = "inner crown reaches the housing" if gaps[0] <= 0 else "outer crown reaches the disc"
            yield (
                f"spring_coupling.contact_position = {self.contact_position:g}: the {which}: raise it, or "
                "bring inner_spring.coil_diameter and outer_spring.coil_diameter closer"
            )
        elif offset and offset >= (
            most := min(*gaps, self.overlap, self.centre_distance - abs(inner - outer) / 2)
        ):
            yield (
                f"spring_coupling.offset = {offset:g}: from {most:.4g} mm on, a coil leaves the mesh or "
                "reaches the other's seat"
            )
