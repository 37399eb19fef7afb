"""The tables that the cases of all geared drives have."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from gearcoupling.analytic.bearings import AxialFactors, deep_groove_factors
from gearcoupling.case import parts
from gearcoupling.case.reading import units
from gearcoupling.case.reading.fields import (
    Flag,
    Force,
    Length,
    Multiplier,
    Name,
    Share,
    Stress,
    Torque,
    choice,
    quantity,
    whole,
)
from gearcoupling.case.reading.table import DERIVED, Table
from gearcoupling.case.tooth_size import Module, module_of
from gearcoupling.geometry.gears import GearPair
from gearcoupling.machines.drives.fields import (
    Coefficient,
    Counts,
    Diameters,
    Life,
    Position,
    Positions,
    Speed,
)

BearingKind = Annotated[Literal["ball", "roller"], choice(("ball", "roller"))]


class Load(Table):
    """On the first shaft. A negative torque loads the other flanks, and a negative speed turns it back."""

    name: Name
    torque: Torque | None = None
    power: Annotated[float, quantity(units.POWER, -1e8, 1e8)] | None = None
    speed: Annotated[float, quantity(units.SPEED, -1e6, 1e6)]
    service_factor: Multiplier = 1.0  # K_A

    @property
    def nominal_torque(self) -> float:
        """Signed, in N·m, without the service factor."""
        return self.torque or 1000 * (self.power or 0.0) / (self.speed * math.pi / 30)

    @property
    def nominal_power(self) -> float:
        """In kW. Negative if the output drives."""
        return self.power or self.nominal_torque * self.speed * math.pi / 30_000

    def problems(self) -> Iterator[str]:
        if self.torque is None and self.power is None:
            yield "power: missing: give power or torque"
        elif self.torque is not None and self.power is not None:
            yield "power: the load has a torque too: keep one of them"
        elif abs(self.speed) < 1e-6:
            yield "speed = 0: a drive is rated while it turns: give its speed in rpm"
        elif abs(self.nominal_torque) < 1e-9:
            yield f"{'torque' if self.power is None else 'power'} = 0: there is nothing to rate: give a load"


class Gearing(Table):
    life: Life  # under each load by itself
    ratio_tolerance: Annotated[float, quantity(units.NUMBER, 1e-6, 1)] = 0.02


class Allowables(Table):
    safety: Multiplier = 3.0
    shear_ratio: Share = 0.6
    pressure: Stress = 200.0
    static_safety: Multiplier = 1.5  # of the bearings


class MeshSettings(Table):
    size: Length | None = None  # in the contact patch; by default it follows from each patch's width
    order: Annotated[int, whole(1, 2)] = 2
    positions: Annotated[int, whole(4, 96)] = 24  # in one mesh cycle


class Stage(Table):
    """A pair of values is [pinion, wheel]."""

    name: Name | None = None
    module: Module = DERIVED
    diametral_pitch: Annotated[float, quantity(units.DIAMETRAL_PITCH, 0.03, 500)] | None = None
    count: Counts
    face_width: Length
    pressure_angle: Annotated[float, quantity(units.ANGLE, 10, 35)] = 20.0
    efficiency: Share = 1.0
    position: Positions | None = None  # of each gear's middle, on its own shaft
    direction: Annotated[float, quantity(units.ANGLE, -360, 360)] = 0.0  # from the pinion's axis to the mesh
    bore_diameter: Diameters | None = None  # by default that of each gear's seat

    @property
    def pair(self) -> GearPair:
        """The cylindrical gears that are rated."""
        raise NotImplementedError

    @property
    def ratio(self) -> float:
        return self.count[1] / self.count[0]

    @property
    def force_diameters(self) -> tuple[float, float]:
        """Those on which the tangential force is taken."""
        return self.pair.pinion.diameter, self.pair.wheel.diameter

    @property
    def pitch_diameters(self) -> tuple[float, float]:
        """Those that roll on each other."""
        return self.force_diameters

    @property
    def apexes(self) -> tuple[int, int] | None:
        """For a bevel pair: +1 for a gear whose cone points towards rising position, and else −1."""
        return None

    @property
    def root_diameters(self) -> tuple[float, float]:
        """In the middle of the face."""
        return self.pair.pinion.root_diameter, self.pair.wheel.root_diameter

    @property
    def outline(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """For each gear: its length along its shaft, and its largest diameter."""
        pinion, wheel = self.pair.gears
        return (self.face_width, pinion.tip_diameter), (self.face_width, wheel.tip_diameter)

    @property
    def stands_for(self) -> str:
        """The kind of pair whose virtual spur pair is solved; empty for a spur pair."""
        return ""

    def problems(self) -> Iterator[str]:
        if self.module is None and self.diametral_pitch is None:
            yield "module: missing: add it, or a diametral_pitch"
        elif self.diametral_pitch and not math.isclose(self._sized().module, module_of(self.diametral_pitch)):
            yield f"module = {self.module:g}: diametral_pitch gives another: keep one of them"
        elif self.count[0] > self.count[1]:
            yield f"count = {list(self.count)}: the pinion comes first, and has no more teeth than the wheel"
        else:
            yield from self._sized()._faults()

    def completed(self) -> Self:
        return self._sized()

    def _faults(self) -> Iterator[str]:
        """Why the gears cannot exist."""
        raise NotImplementedError

    def _sized(self) -> Self:
        return self.with_defaults(module=self.diametral_pitch and module_of(self.diametral_pitch))


class Bearing(Table):
    name: Name | None = None
    kind: BearingKind
    position: Position
    locating: Flag = False
    dynamic_rating: Force
    static_rating: Force
    e: Coefficient | None = None
    y1: Coefficient | None = None
    x2: Coefficient | None = None
    y2: Coefficient | None = None
    x0: Coefficient | None = None
    y0: Coefficient | None = None

    @property
    def knows_axial_load(self) -> bool:
        return self.e is not None

    def axial_factors(self, axial: float) -> AxialFactors:
        """What the case leaves out of a ball bearing without `e` is that of a deep-groove one."""
        given = {key: x for key in AxialFactors.__annotations__ if (x := getattr(self, key)) is not None}
        is_plain = self.kind == "ball" and self.e is None
        usual = deep_groove_factors(axial, self.static_rating) if is_plain else AxialFactors()
        return AxialFactors(**vars(usual) | given)

    def problems(self) -> Iterator[str]:
        missing = [key for key in ("e", "x2", "y2") if getattr(self, key) is None]
        for key in missing if len(missing) < 3 else ():
            yield f"{key}: missing: an axial load needs all of e, x2 and y2"


class Key(parts.Key):
    position: Position
    bearing_height: Length | None = None  # in the hub; by default half its height
    allowable_shear: Stress | None = None

    def problems(self) -> Iterator[str]:
        yield from super().problems()
        yield from parts.out_of_order(self, "bearing_height", "height")


class Coupling(Table):
    """Where the torque enters or leaves."""

    name: Name | None = None
    position: Position
    rated_torque: Annotated[float, quantity(units.TORQUE, 1e-6, 1e12)] | None = None
    max_speed: Speed | None = None


class Shaft(parts.SteelPart):
    name: Name | None = None
    coupling: Coupling | None = None
    bearing: tuple[Bearing, ...]
    key: tuple[Key, ...] = ()

    @property
    def locating(self) -> int | None:
        """Which bearing takes the axial force."""
        return next((index for index, bearing in enumerate(self.bearing) if bearing.locating), None)

    @property
    def outline(self) -> list[tuple[float, float, float]]:
        """The start, the end and the diameter of each length that is known."""
        raise NotImplementedError

    def diameter_at(self, position: float) -> float | None:
        """At a step, the smaller."""
        near = (size for start, end, size in self.outline if start - 1e-6 <= position <= end + 1e-6)
        return min(near, default=None)

    def joint_within(self, start: float, end: float) -> float | None:
        """The bore of a hub that a key or a spline holds there."""
        return max((key.diameter for key in self.key if start <= key.position <= end), default=None)

    def problems(self) -> Iterator[str]:
        yield from self._needs_strength()
        if len(self.bearing) != 2:
            yield f"bearing: a shaft runs in two bearings, and this has {len(self.bearing)}"
        elif abs(self.bearing[0].position - self.bearing[1].position) < 1e-3:
            yield f"bearing.1.position = {self.bearing[1].position:g}: the other bearing is there too"
        elif all(bearing.locating for bearing in self.bearing):
            yield "bearing.1.locating = true: only one bearing of a shaft can take the axial force"
