"""The gearbox's tables for its loads, its teeth and its oil."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator

from gearcoupling.analytic.fatigue import GEAR_STEELS
from gearcoupling.case.reading import unit_names, units
from gearcoupling.case.reading.fields import (
    Length,
    Multiplier,
    PoissonRatio,
    QuantityReader,
    Stress,
    choice,
    quantity,
    to_choice,
)
from gearcoupling.case.reading.quantity import number_and_unit
from gearcoupling.case.reading.table import DERIVED, Table
from gearcoupling.case.service import Density, Roughness
from gearcoupling.geometry.gears import GearPair, Rack, gear_pair
from gearcoupling.machines.drives import tables as shared
from gearcoupling.machines.drives.teeth import mesh_faults, rack_faults

DIN, ISO = "DIN 3990", "ISO 6336"

_CENTISTOKES = unit_names.LENGTHS["mm"] ** 2 * unit_names.TIMES["s"] ** -1
VISCOSITY = units.Kind(
    "a kinematic viscosity",
    "mm^2/s",
    '"220 cSt"',
    unit_names.LENGTHS | unit_names.TIMES | {"cst": _CENTISTOKES},
)
CELSIUS = units.Kind("a temperature", "°C", '"158 °F"')
# By the letter of a scale: where 0 °C lies on it.
_FREEZING = {"c": 0.0, "k": 273.15, "f": 32.0}


class _TemperatureReader(QuantityReader):
    """Elsewhere a temperature is a difference. This one has a zero."""

    def __call__(self, value: Any) -> float:
        number, unit = (isinstance(value, str) and number_and_unit(value)) or (0.0, "")
        if scale := re.fullmatch(
            r"(?:°|deg(?:rees?)?)? ?(c(?:elsius)?|k(?:elvin)?|f(?:ahrenheit)?)", unit.lower()
        ):
            letter = scale[1][0]
            value = round((number - _FREEZING[letter]) * (5 / 9 if letter == "f" else 1), 10)
        return super().__call__(value)


def _to_standard(value: Any) -> str:
    return to_choice(re.sub(r"(?i)^\s*(din|iso)\s*", r"\1 ", str(value)), (DIN, ISO))


Viscosity = Annotated[float, BeforeValidator(QuantityReader(VISCOSITY, 2, 10_000))]
Deviation = Annotated[float, quantity(units.LENGTH, 0, 1)]
Factor = Annotated[float, quantity(units.NUMBER, 1, 20)]
Height = Annotated[float, quantity(units.FACTOR, 0.1, 2)]


class Load(shared.Load):
    required_safety: Multiplier = 1.0  # S_Hmin
    required_root_safety: Multiplier = 1.4  # S_Fmin


class Gearing(shared.Gearing):
    standard: Annotated[str, BeforeValidator(_to_standard)] = DIN
    ratio: Annotated[float, quantity(units.NUMBER, 1, 1e9)] | None = None  # that is wanted
    # Of the first shaft, looking towards rising position.
    rotation: Annotated[str, choice(("clockwise", "counterclockwise", "anticlockwise"))] = "clockwise"


class Allowables(shared.Allowables):
    deflection_ratio: Annotated[float, quantity(units.NUMBER, 1e-6, 10)] = 0.01  # of the smallest module
    fatigue_safety: Multiplier = 1.2


class Material(Table):
    """Of both gears of a stage."""

    treatment: Annotated[str, choice(GEAR_STEELS)] | None = None
    flank_limit: Annotated[float, quantity(units.STRESS, 10, 3000)] = DERIVED  # σ_Hlim
    root_limit: Annotated[float, quantity(units.STRESS, 5, 1500)] = DERIVED  # σ_Flim
    flank_roughness: Roughness = DERIVED  # Rz
    root_roughness: Roughness = DERIVED
    youngs_modulus: Stress = DERIVED
    poisson_ratio: PoissonRatio = DERIVED


class Oil(Table):
    viscosity_40: Viscosity
    viscosity_100: Viscosity | None = None
    density: Density = 0.895  # at 15 °C
    temperature: Annotated[float, BeforeValidator(_TemperatureReader(CELSIUS, 0, 150))] | None = None
    fzg_torque: Annotated[float, quantity(units.TORQUE, 1, 2000)] | None = None  # of the stage that scuffs

    def problems(self) -> Iterator[str]:
        for key in ("viscosity_100", "temperature") if self.fzg_torque else ():
            if getattr(self, key) is None:
                yield f"{key}: missing: the check of scuffing, which fzg_torque asks for, needs it"
        if self.viscosity_100 and self.viscosity_100 >= self.viscosity_40:
            yield f"viscosity_100 = {self.viscosity_100:g}: must be less than viscosity_40"
        if not 0.6 <= self.density <= 2:
            yield f"density = {self.density:g}: an oil's is from 0.6 to 2 g/ml"


class FixedFactors(Table):
    """Load factors that are known from elsewhere."""

    k_v: Factor | None = None
    k_hbeta: Factor | None = None
    k_fbeta: Factor | None = None
    k_halpha: Factor | None = None
    k_falpha: Factor | None = None


class Stage(shared.Stage):
    helix_angle: Annotated[float, quantity(units.ANGLE, 0, 45)] = 0.0
    hand: Annotated[Literal["right", "left"], choice(("right", "left"))] = "right"  # the pinion's
    centre_distance: Length = DERIVED
    profile_shift: Annotated[float, quantity(units.FACTOR, -3, 3)] = DERIVED  # the pinion's
    addendum: Height = 1.0
    dedendum: Height = 1.25
    root_radius: Annotated[float, quantity(units.FACTOR, 0.01, 1)] = 0.38
    pitch_error: Deviation | None = None  # f_pe
    profile_error: Deviation | None = None  # f_f
    helix_mismatch: Deviation | None = None  # F_βx
    tip_relief: Deviation | None = None  # C_a; without it, only that of running in
    factors: FixedFactors | None = None
    material: Material | None = None

    @property
    def rack(self) -> Rack:
        angle = math.radians(self.pressure_angle)
        return Rack(self.module, angle, self.addendum, self.dedendum, self.root_radius)

    @property
    def pair(self) -> GearPair:
        helix = math.radians(self.helix_angle)
        return _pair(self.rack, self.count, self.face_width, helix, self.centre_distance, self.profile_shift)

    @property
    def fixed(self) -> FixedFactors:
        return self.factors or FixedFactors()

    @property
    def pitch_diameters(self) -> tuple[float, float]:
        return self.pair.working_diameters

    @property
    def stands_for(self) -> str:
        return "helical" if self.helix_angle else ""

    def problems(self) -> Iterator[str]:
        yield from super().problems()
        fixed = self.fixed
        needs = {"helix_mismatch": {"K_Hbeta": fixed.k_hbeta}}
        for key in ("pitch_error", "profile_error"):
            needs[key] = {"K_V": fixed.k_v, "K_Halpha": fixed.k_halpha, "K_Falpha": fixed.k_falpha}
        for key, factors in needs.items():
            if getattr(self, key) is None and None in factors.values():
                yield f"{key}: missing: add it, in mm, or give {', '.join(factors)} under [stage.factors]"

    def completed(self) -> Self:
        stage = super().completed()
        return stage.with_defaults(
            centre_distance=stage.pair.centre_distance, profile_shift=stage.pair.pinion.shift
        )

    def _faults(self) -> Iterator[str]:
        if faults := list(rack_faults(self.rack)):
            yield from faults
            return
        plain = gear_pair(self.rack, self.count, self.face_width, math.radians(self.helix_angle), None, 0.0)
        reference, distance = plain.centre_distance, self.centre_distance or plain.centre_distance
        # The base circles would meet, or the tips would have to be cut down to the roots.
        if not reference * math.cos(plain.pinion.transverse_angle) < distance < reference + 5 * self.module:
            yield f"centre_distance = {distance:g}: these teeth mesh near {reference:.6g}"
            return
        entries = [f"count = {list(self.count)}"]
        entries += [f"centre_distance = {distance:g}"] * (abs(distance - reference) > 0.5 * self.module)
        shifted = [f"profile_shift = {self.profile_shift:g}"] if self.profile_shift is not None else []
        shortened = [f"addendum = {self.addendum:g}"] * (self.addendum != 1)
        yield from mesh_faults(self.pair, [*entries, *shifted][-1], [*entries, *shortened][-1])


_pair = lru_cache(maxsize=64)(gear_pair)
