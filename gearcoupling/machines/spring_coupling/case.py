"""The case of a wound-spring coupling."""

import math
from collections.abc import Iterator
from typing import Annotated

from gearcoupling.case.machine import Machine
from gearcoupling.case.parts import Allowables, Key, Shaft, ShrinkFit
from gearcoupling.case.reading import units
from gearcoupling.case.reading.fields import (
    Flag,
    Force,
    Inertia,
    Length,
    Multiplier,
    Name,
    Play,
    PoissonRatio,
    QuantityReader,
    Share,
    Stress,
    Torque,
    quantity,
    several,
    whole,
)
from gearcoupling.case.reading.table import Table
from gearcoupling.case.tables import PLAIN_STEEL, torque_problems
from gearcoupling.machines.spring_coupling.wreaths import FEWEST_COILS, MOST_COILS, Wreaths


class Coupling(Table):
    disc_diameter: Length
    contact_position: Annotated[float, quantity(units.NUMBER, 0, 1)] = 0.75
    clearance: Play | None = None
    coils: Annotated[int, whole(FEWEST_COILS, MOST_COILS)] | None = None
    offset: Play = 0.0
    tensile_strength: Stress
    safety: Multiplier = 3.0
    youngs_modulus: Stress = PLAIN_STEEL.youngs_modulus
    poisson_ratio: PoissonRatio = PLAIN_STEEL.poisson_ratio

    @property
    def allowable(self) -> float:
        return self.tensile_strength / self.safety

    def problems(self) -> Iterator[str]:
        if self.contact_position <= 0.5:
            yield (
                f"contact_position = {self.contact_position:g}: must be above 0.5, on the crown's half of "
                "the coil"
            )
        if self.clearance is None and self.coils is None:
            yield "clearance: missing: add it, or give the number of coils"


class Spring(Table):
    coil_diameter: Length
    wire_diameter: Length

    def problems(self) -> Iterator[str]:
        if 2 * self.wire_diameter > self.coil_diameter:
            yield (
                f"wire_diameter = {self.wire_diameter:g}: cannot be wound to a coil_diameter of "
                f"{self.coil_diameter:g}: take at most half of that"
            )


class Load(Table):
    name: Name
    torque: Torque | None = None
    power: Annotated[float, quantity(units.POWER, -1e8, 1e8)] | None = None
    speed: Annotated[float, quantity(units.SPEED, -1e6, 1e6)] | None = None
    torque_amplitude: Annotated[float, quantity(units.TORQUE, 0, 1e12)] = 0.0
    service_factor: Multiplier = 1.0
    peak: Flag = False

    @property
    def mean_torque(self) -> float:
        """In N·m, without its sign or the service factor."""
        return abs(
            1000 * self.power / (self.speed * math.pi / 30)
            if self.power and self.speed
            else self.torque or 0.0
        )

    @property
    def design_torque(self) -> float:
        """The largest, with the service factor."""
        return self.service_factor * (self.mean_torque + self.torque_amplitude)

    def problems(self) -> Iterator[str]:
        return torque_problems(self.torque, self.power, self.speed)


class Weld(Table):
    """The spot that holds each coil."""

    diameter: Length
    allowable_stress: Stress


class Fatigue(Table):
    limit: Stress  # σ_e of the wire, fully reversed
    weld_factor: Share  # what the weld leaves of it
    required_safety: Multiplier = 1.5


class Resonance(Table):
    driving_inertia: Inertia
    driven_inertia: Inertia
    orders: Annotated[tuple[float, ...], several(QuantityReader(units.NUMBER, 0.01, 1000))] = (1.0, 2.0)
    separation: Share = 0.2  # of each order from the natural frequency, over that


class Circlips(Table):
    allowable_force: Force


class MeshSettings(Table):
    size: Length | None = None  # of a cell round the wire


class SpringCoupling(Machine):
    system: str = "spring-coupling"
    name: Name = "Wound-spring coupling"
    spring_coupling: Coupling
    inner_spring: Spring
    outer_spring: Spring
    load: tuple[Load, ...]
    weld: Weld | None = None
    fatigue: Fatigue | None = None
    resonance: Resonance | None = None
    circlips: Circlips | None = None
    allowables: Allowables = Allowables.model_construct()
    shaft: Shaft | None = None
    shrink_fit: ShrinkFit | None = None
    key: Key | None = None
    mesh: MeshSettings = MeshSettings.model_construct()

    @property
    def wreaths(self) -> Wreaths:
        own, inner, outer = self.spring_coupling, self.inner_spring, self.outer_spring
        coils, wires = (inner.coil_diameter, outer.coil_diameter), (inner.wire_diameter, outer.wire_diameter)
        return Wreaths(own.disc_diameter, own.contact_position, coils, wires, own.clearance or 0.0, own.coils)

    @property
    def heaviest(self) -> Load:
        return max(self.load, key=lambda load: load.design_torque)

    def problems(self) -> Iterator[str]:
        own = self.spring_coupling
        yield from self.wreaths.misfits(own.offset)
        if self.shaft and self.shaft.diameter >= own.disc_diameter:
            yield f"shaft.diameter = {self.shaft.diameter:g}: must be less than spring_coupling.disc_diameter"
        pitch = math.pi * own.disc_diameter / max(self.wreaths.coils, 1)
        if self.weld and self.weld.diameter >= pitch:
            yield f"weld.diameter = {self.weld.diameter:g}: those on the disc are only {pitch:.4g} mm apart"
        if self.fatigue and self.fatigue.limit >= own.tensile_strength:
            yield (
                f"fatigue.limit = {self.fatigue.limit:g}: must be less than spring_coupling.tensile_strength"
            )

    def _warnings(self) -> Iterator[str]:
        own = self.spring_coupling
        if own.coils and own.clearance is not None:
            yield "spring_coupling.clearance is not used, since the number of coils is given"
        if self.shrink_fit and self.shrink_fit.hub_diameter > own.disc_diameter:
            yield "shrink_fit.hub_diameter is larger than the disc, so that fit must be the housing's"
