"""The optional tables that describe the rest of the coupling, for the strength checks."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator

from gearcoupling.analytic.standards import BOLT_CLASSES, STEELS, thread
from gearcoupling.case.reading import units
from gearcoupling.case.reading.fields import (
    Flag,
    Length,
    Multiplier,
    Play,
    Share,
    Steel,
    Stress,
    choice,
    quantity,
    to_choice,
    whole,
)
from gearcoupling.case.reading.table import DERIVED, Table

STEEL_EXPANSION = 11.5e-6

Count = Annotated[int, whole(1, 1000)]
Expansion = Annotated[float, quantity(units.EXPANSION, 1e-7, 1e-3)]
Warming = Annotated[float, quantity(units.WARMING, 0, 1000)]
Friction = Annotated[float, quantity(units.NUMBER, 0, 1)]


class Allowables(Table):
    """σ_d = R_e/safety and τ_d = shear_ratio·σ_d. The pressure is for joints that do not slide."""

    safety: Multiplier = 3.0
    peak_safety: Multiplier = 1.0
    shear_ratio: Share = 0.6
    pressure: Stress = 200.0


class SteelPart(Table):
    """A part whose strength is given as a number, or by the name of its steel."""

    steel: Steel | None = None
    yield_strength: Stress = DERIVED

    def completed(self) -> Self:
        return self.with_defaults(yield_strength=STEELS.get(self.steel or ""))

    def _needs_strength(self) -> Iterator[str]:
        if self.steel is None and self.yield_strength is None:
            yield f"yield_strength: missing: add it, or name a steel: {', '.join(STEELS)}"


def out_of_order(table: Table, smaller: str, larger: str) -> Iterator[str]:
    """The mistake, unless the first of two keys is the less."""
    small, large = getattr(table, smaller), getattr(table, larger)
    if small is not None and large is not None and small >= large:
        yield f"{smaller} = {small:g}: must be less than {larger}, which is {large:g}"


class Shaft(SteelPart):
    diameter: Length

    def problems(self) -> Iterator[str]:
        return self._needs_strength()


class Spline(SteelPart):
    kind: Annotated[Literal["involute", "straight-sided"], choice(("involute", "straight-sided"))] = (
        "involute"
    )
    count: Count
    outer_diameter: Length  # the tips of the shaft's teeth
    inner_diameter: Length  # the tips of the hub's
    root_diameter: Length = DERIVED  # of the shaft
    length: Length
    load_factor: Multiplier = 1.0  # K_s
    engaged_fraction: Share = 0.75  # K_L
    allowable_pressure: Stress | None = None

    def problems(self) -> Iterator[str]:
        yield from out_of_order(self, "inner_diameter", "outer_diameter")
        if self.root_diameter is None and self.kind == "involute":
            yield "root_diameter: missing: an involute spline needs that of its shaft"
        elif self.root_diameter is not None and self.root_diameter > self.inner_diameter:
            yield f"root_diameter = {self.root_diameter:g}: must be at most inner_diameter"

    def completed(self) -> Self:
        return super().completed().with_defaults(root_diameter=self.inner_diameter)

    @property
    def flanks(self) -> tuple[float, float, int, float, float]:
        """What bears, in the order that `spline_pressure` takes it."""
        return self.outer_diameter, self.inner_diameter, self.count, self.engaged_fraction, self.length


class Key(SteelPart):
    diameter: Length  # of the shaft
    width: Length
    height: Length
    length: Length
    round_ends: Flag = True
    allowable_pressure: Stress | None = None

    @property
    def bearing_length(self) -> float:
        return self.length - (self.width if self.round_ends else 0.0)

    def problems(self) -> Iterator[str]:
        yield from out_of_order(self, "width", "diameter")
        yield from out_of_order(self, "height", "diameter")
        if self.round_ends:
            yield from out_of_order(self, "width", "length")


class ShrinkFit(SteelPart):
    """Interference and clearance are on the diameter. The steel is the hub's."""

    diameter: Length
    hub_diameter: Length
    length: Length
    interference: Play  # the least that the tolerances allow
    max_interference: Play = DERIVED
    friction: Share = 0.12
    slip_safety: Multiplier = 1.5
    youngs_modulus: Stress | None = None
    clearance: Play = DERIVED  # for sliding the hot hub on
    expansion: Expansion = STEEL_EXPANSION
    allowable_heating: Warming = 200.0

    def problems(self) -> Iterator[str]:
        yield from out_of_order(self, "diameter", "hub_diameter")
        if self.max_interference is not None and self.max_interference < self.interference:
            yield f"max_interference = {self.max_interference:g}: must be at least interference"

    def completed(self) -> Self:
        return (
            super()
            .completed()
            .with_defaults(max_interference=self.interference, clearance=self.diameter / 1000)
        )


class Weld(SteelPart):
    outer_diameter: Length
    inner_diameter: Annotated[float, quantity(units.LENGTH, 0, 1e9)]
    factor: Share = 0.7

    def problems(self) -> Iterator[str]:
        yield from self._needs_strength()
        yield from out_of_order(self, "inner_diameter", "outer_diameter")


def _to_class(value: Any) -> str:
    return to_choice(str(value).replace(",", "."), BOLT_CLASSES)


ThreadName = Annotated[str, BeforeValidator(lambda name: thread(str(name)).name)]
BoltClass = Annotated[str, BeforeValidator(_to_class)]


def crowded_bolts(count: int, hole: float, circle: float) -> Iterator[str]:
    if count * hole >= math.pi * circle:
        yield f"count = {count}: so many bolts of {hole:g} mm do not fit on the circle_diameter"


class Bolts(Table):
    kind: Annotated[Literal["fitted", "friction"], choice(("fitted", "friction"))] = "fitted"
    count: Count
    circle_diameter: Length
    thread: ThreadName
    property_class: BoltClass | None = None
    yield_strength: Stress = DERIVED
    tightening_torque: Annotated[float, quantity(units.TORQUE, 1e-3, 1e7)] | None = None
    thread_friction: Friction = 0.14
    nut_friction: Friction = DERIVED
    # Fitted bolts.
    shank_diameter: Length = DERIVED
    flange_thickness: Length = DERIVED
    nut_height: Length = DERIVED
    allowable_pressure: Stress | None = None
    # Bolts that hold by friction.
    friction: Share = DERIVED  # between the flanges
    slip_safety: Multiplier = DERIVED
    utilisation: Share = DERIVED  # of the yield strength, while tightening

    def problems(self) -> Iterator[str]:
        if self.property_class is None and self.yield_strength is None:
            yield 'property_class: missing: add it, as "10.9", or give yield_strength'
        if self.kind == "fitted" and self.flange_thickness is None:
            yield "flange_thickness: missing: fitted bolts bear on it"
        if self.kind == "fitted" and self.friction is not None:
            yield 'friction: fitted bolts do not use it: write kind = "friction", or thread_friction'
        yield from crowded_bolts(
            self.count, self.shank_diameter or thread(self.thread).diameter, self.circle_diameter
        )

    def completed(self) -> Self:
        table = self.with_defaults(yield_strength=BOLT_CLASSES.get(self.property_class or ""))
        size = thread(self.thread).diameter
        # The nut's friction gives each kind its worse preload: a fitted bolt more, a friction bolt less.
        if self.kind == "fitted":
            return table.with_defaults(nut_friction=0.0, shank_diameter=size, nut_height=round(0.8 * size, 3))
        return table.with_defaults(
            nut_friction=self.thread_friction, friction=0.15, slip_safety=1.5, utilisation=0.9
        )


class Grease(Table):
    volume: Annotated[float, quantity(units.VOLUME, 1e-3, 1e8)]
    density: Annotated[float, quantity(units.DENSITY, 0.1, 5)] = 0.92
    charge: Annotated[float, quantity(units.MASS, 0, 1e9)] | None = None  # what is to be filled in


class Thermal(Table):
    temperature_difference: Warming  # of the hub above the sleeve
    expansion: Expansion = STEEL_EXPANSION


class Rating(Table):
    outer_diameter: Length  # of the whole coupling, flanges included
    allowable_index: Annotated[float, quantity(units.INDEX, 1e-6, 1e9)] | None = None


class Layout(Table):
    """Sizes of the whole coupling that no other table has. Those left out are proposed."""

    gap: Length | None = None  # between the two hubs
    barrel_diameter: Length | None = None  # of a hub, beside its teeth
    teeth_position: Length | None = None  # from a hub's inner face to the middle of its teeth
    seal_cord: Length | None = None  # the O-ring's
