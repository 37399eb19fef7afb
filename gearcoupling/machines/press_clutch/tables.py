"""The tables of a press clutch."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from gearcoupling.analytic.standards import BOLT_CLASSES, tensile_strength, thread
from gearcoupling.case import parts
from gearcoupling.case.parts import BoltClass, Count, Friction, SteelPart, ThreadName, out_of_order
from gearcoupling.case.reading import units
from gearcoupling.case.reading.fields import (
    Force,
    Inertia,
    Length,
    Multiplier,
    Play,
    PoissonRatio,
    Share,
    Stress,
    choice,
    quantity,
    whole,
)
from gearcoupling.case.reading.table import DERIVED, Table
from gearcoupling.case.tables import PLAIN_STEEL

Litres = Annotated[float, quantity(units.AIR_VOLUME, 0, 1e9)]
AirPressure = Annotated[float, quantity(units.STRESS, 0.001, 100)]
Factor = Annotated[float, quantity(units.NUMBER, 1, 100)]


class Ring(Table):
    outer_diameter: Length
    inner_diameter: Length

    @property
    def radii(self) -> tuple[float, float]:
        """The inner and the outer."""
        return self.inner_diameter / 2, self.outer_diameter / 2

    @property
    def area(self) -> float:
        return math.pi / 4 * (self.outer_diameter**2 - self.inner_diameter**2)

    def problems(self) -> Iterator[str]:
        return out_of_order(self, "inner_diameter", "outer_diameter")


class Press(Table):
    force: Force
    crank_radius: Length
    nominal_angle: Annotated[float, quantity(units.ANGLE, 0.01, 90)]
    journal_radius: Length
    eccentric_radius: Length
    friction: Friction
    speed: Annotated[float, quantity(units.SPEED, 0.01, 1e5)]
    engagements: Annotated[float, quantity(units.RATE, 1e-6, 1e5)]
    hours_per_year: Annotated[float, quantity(units.DURATION, 0.01, 8784)]
    inertia: Inertia
    thesis_inertia: Inertia | None = None
    slip_safety: Multiplier = 1.0

    def problems(self) -> Iterator[str]:
        if self.engagements > self.speed:
            yield (
                f"engagements = {self.engagements:g}: each takes a turn, and the speed is {self.speed:g} rpm"
            )


class Piston(Ring):
    pressure: AirPressure
    max_pressure: AirPressure = DERIVED
    stroke: Length
    mass: Annotated[float, quantity(units.HEAVY_MASS, 0, 1e9)]
    rib_count: Annotated[int, whole(3, 200)] | None = None
    rib_width: Length | None = None

    def problems(self) -> Iterator[str]:
        yield from super().problems()
        if self.max_pressure is not None and self.max_pressure < self.pressure:
            yield f"max_pressure = {self.max_pressure:g}: must be at least pressure, or be left out"

    def completed(self) -> Self:
        return self.with_defaults(max_pressure=round(self.pressure + 0.1, 12))


class Springs(Table):
    count: Count
    coil_diameter: Length
    wire_diameter: Length
    active_coils: Multiplier
    precompression: Play
    free_length: Length | None = None
    shear_modulus: Stress = 78_500.0
    guide_friction: Friction = 0.15
    allowable_shear: Stress | None = None

    def problems(self) -> Iterator[str]:
        return out_of_order(self, "wire_diameter", "coil_diameter")


class Lining(Ring):
    thickness: Length
    density: Annotated[float, quantity(units.SOLID_DENSITY, 100, 25_000)]
    friction: Share
    allowable_pressure: Stress
    allowable_wear: Length
    specific_wear: Annotated[float, quantity(units.SPECIFIC_WEAR, 1e-6, 1e9)]
    required_years: Multiplier | None = None
    youngs_modulus: Stress | None = None
    poisson_ratio: PoissonRatio = 0.25

    def problems(self) -> Iterator[str]:
        yield from super().problems()
        if self.allowable_wear > self.thickness:
            yield (
                f"allowable_wear = {self.allowable_wear:g}: the lining's thickness is only {self.thickness:g}"
            )


class Plates(Ring):
    """The diameters are the plain plates'. A lined one is taken to be as large as its lining."""

    lined_count: Annotated[int, whole(1, 20)]
    lined_thickness: Length
    plain_thickness: Length
    pitch_diameter: Length = DERIVED
    pressure_angle: Annotated[float, quantity(units.ANGLE, 1, 60)] = 20.0
    backlash: Play
    youngs_modulus: Stress = PLAIN_STEEL.youngs_modulus

    def completed(self) -> Self:
        return self.with_defaults(pitch_diameter=self.outer_diameter)


class Heat(Table):
    loss_factor: Factor = 1.15
    ventilation: Multiplier = 0.8
    film_coefficient: Annotated[float, quantity(units.FILM, 0.01, 1e5)] | None = None
    allowable_rise: Annotated[float, quantity(units.WARMING, 1, 1000)] | None = None


class Cover(SteelPart):
    thickness: Length
    youngs_modulus: Stress = PLAIN_STEEL.youngs_modulus
    poisson_ratio: PoissonRatio = PLAIN_STEEL.poisson_ratio

    def problems(self) -> Iterator[str]:
        return self._needs_strength()


class Bolts(Table):
    kind: Annotated[Literal["fitted", "friction"], choice(("fitted", "friction"))] = "friction"
    count: Count
    circle_diameter: Length
    thread: ThreadName
    property_class: BoltClass | None = None
    yield_strength: Stress = DERIVED
    tensile_strength: Stress = DERIVED
    preload: Force
    stress_concentration: Factor  # K_t
    notch_factor: Factor  # K_f
    surface_factor: Share  # ε_p
    size_factor: Share  # ε_m
    friction: Share = 0.15
    slip_safety: Multiplier = 1.0  # on the most that the clutch passes
    shank_diameter: Length | None = None
    flange_thickness: Length | None = None
    allowable_pressure: Stress | None = None

    @property
    def hole(self) -> float:
        return max(self.shank_diameter or 0.0, thread(self.thread).diameter)

    def problems(self) -> Iterator[str]:
        whole = self.completed()
        if whole.yield_strength is None or whole.tensile_strength is None:
            yield 'property_class: missing: add it, as "8.8", or give yield_strength and tensile_strength'
        elif whole.yield_strength > whole.tensile_strength:
            yield f"yield_strength = {whole.yield_strength:g}: must be at most tensile_strength"
        if self.kind == "fitted" and self.flange_thickness is None:
            yield "flange_thickness: missing: fitted bolts bear on it"
        if self.shank_diameter and self.shank_diameter < thread(self.thread).diameter:
            yield (
                f"shank_diameter = {self.shank_diameter:g}: the thread {self.thread} would not pass its hole"
            )
        yield from parts.crowded_bolts(self.count, self.hole, self.circle_diameter)

    def completed(self) -> Self:
        if not (name := self.property_class):
            return self
        return self.with_defaults(yield_strength=BOLT_CLASSES[name], tensile_strength=tensile_strength(name))


class Pins(SteelPart):
    count: Count
    diameter: Length
    length: Length
    allowable_pressure: Stress | None = None


class Spline(parts.Spline):
    length: Length = DERIVED  # of all lined plates together, which is the default and the most that bears


class Air(Table):
    fill_time: Annotated[float, quantity(units.SHORT_TIME, 1e-4, 1000)]
    pipe_velocity: Annotated[float, quantity(units.VELOCITY, 0.01, 340)] = 25.0
    pipe_volume: Litres = 0.0
    leakage_factor: Factor = 1.4
    receiver_volume: Litres
    compressor_delivery: Annotated[float, quantity(units.FLOW, 1e-3, 1e9)]
    allowable_duty: Share = 0.4


class MeshSettings(Table):
    size: Length | None = None  # of a cell in the lining, beside a rib
