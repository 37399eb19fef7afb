"""The tables that describe the teeth, their material, the loads and the mesh."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from gearcoupling.analytic.accuracy import Accuracy
from gearcoupling.analytic.safety import ALLOWABLE_PRESSURE, NOMINAL_SAFETY, PEAK_SAFETY
from gearcoupling.analytic.standards import STEELS
from gearcoupling.case import service
from gearcoupling.case.designation import Designation, designation_in, to_standard
from gearcoupling.case.grade import to_grade
from gearcoupling.case.reading import units
from gearcoupling.case.reading.fields import (
    Flag,
    Length,
    Multiplier,
    Name,
    Play,
    PoissonRatio,
    Share,
    Steel,
    Stress,
    Torque,
    choice,
    quantity,
    several,
    to_choice,
    whole,
)
from gearcoupling.case.reading.table import DERIVED, UNREADABLE, Table
from gearcoupling.case.splines import profile_shift
from gearcoupling.case.tooth_size import Module, module_of, to_diametral_pitch
from gearcoupling.geometry.dimensions import Form
from gearcoupling.geometry.forms import FORMS, RADIUS_KEYS
from gearcoupling.geometry.forms.straight import StraightTeeth
from gearcoupling.geometry.limits import MOST_SHIFT

MOST_DEPTH = 4  # modules

Depth = Annotated[float, quantity(units.FACTOR, 0, MOST_DEPTH)]
# A held rim's far cylinder is rigid. A free one carries the torque as an even shear, and can swell.
Support = Annotated[Literal["held", "free"], choice(("held", "free"))]
RootRadius = Annotated[float, quantity(units.FACTOR, 0.001, 4)]


class Material(Table):
    """Stresses in MPa. A case's `hub_material` and `sleeve_material` have every number."""

    youngs_modulus: Stress = DERIVED
    poisson_ratio: PoissonRatio = DERIVED
    steel: Steel | None = None
    yield_strength: Stress = DERIVED
    treatment: Annotated[str, choice((*ALLOWABLE_PRESSURE, service.CASE_HARDENED))] | None = None
    allowable_pressure: Stress = DERIVED
    root_limit: Stress | None = None  # σ_Flim
    root_roughness: service.Roughness | None = None  # Rz
    quality: service.Quality | None = None
    hardness: service.Hardness | None = None
    case_depth: Length | None = None
    density: service.Density | None = None

    def problems(self) -> Iterator[str]:
        if self.treatment == service.CASE_HARDENED and self.allowable_pressure is None:
            yield f"allowable_pressure: missing: none is known for {self.treatment} flanks"

    def completed(self) -> Self:
        pressure = ALLOWABLE_PRESSURE.get(self.treatment or "")
        return self.with_defaults(yield_strength=STEELS.get(self.steel or ""), allowable_pressure=pressure)

    def over(self, base: "Material") -> Self:
        """This material, with what it leaves out taken from another."""
        withheld: set[str] = set()
        if self.treatment not in (None, base.treatment):
            withheld.update(service.OF_TREATMENT)
        if self.allowable_pressure is not None:
            withheld.add("treatment")
        if self.yield_strength is not None:
            withheld.add("steel")
            if self.yield_strength < base.yield_strength:
                withheld.update(service.OF_STRENGTH)
        return self.with_defaults(**{key: x for key, x in base.to_dict().items() if key not in withheld})


# What a case gets if it says nothing: steel, and a weak one.
PLAIN_STEEL = Material.model_construct(
    youngs_modulus=206000.0,
    poisson_ratio=0.3,
    yield_strength=345.0,
    treatment="through-hardened",
    allowable_pressure=ALLOWABLE_PRESSURE["through-hardened"],
)


class Toothing(Table):
    """The [teeth] table: what hub and sleeve have in common."""

    module: Module
    diametral_pitch: Annotated[float | str, BeforeValidator(to_diametral_pitch)] | None = None
    count: Annotated[int, whole(6, 1000)]
    pressure_angle: Annotated[float, quantity(units.ANGLE, 10, 45)] = 20.0
    backlash: Play = 0.0
    engaged_fraction: Share = 0.7
    friction: Annotated[float, quantity(units.NUMBER, 0, 1)] = 0.1
    misalignment: Annotated[float, quantity(units.ANGLE, 0, 15)] = 0.0
    profile_shift: Annotated[float, quantity(units.FACTOR, -MOST_SHIFT, MOST_SHIFT)] = 0.0
    standard: Annotated[str, BeforeValidator(to_standard)] | None = None
    backlash_share: Annotated[float, quantity(units.NUMBER, 0, 1)] | None = None
    pin_diameter: Length | None = None
    sleeve_pin_diameter: Length | None = None
    over_pins: Length | None = None
    between_pins: Length | None = None
    accuracy_grade: Annotated[int, BeforeValidator(to_grade)] | None = None

    @property
    def accuracy(self) -> Accuracy | None:
        return Accuracy(self.accuracy_grade, self.module, self.count) if self.accuracy_grade else None

    @model_validator(mode="before")
    @classmethod
    def _with_module(cls, values: dict[str, Any]) -> dict[str, Any]:
        values = _designated(values) | values
        if "module" in values or "diametral_pitch" not in values:
            return values
        try:
            return values | {"module": module_of(to_diametral_pitch(values["diametral_pitch"]))}
        except ValueError:  # which is reported under the key that was written
            return values | {"module": UNREADABLE}

    def problems(self) -> Iterator[str]:
        """A saved case has both sizes, so both may stand if they agree."""
        if self.diametral_pitch and not math.isclose(other := module_of(self.diametral_pitch), self.module):
            yield f"module = {self.module:g}: diametral_pitch makes it {other:g}: keep one of them"
        if self.over_pins and not self.pin_diameter:
            yield "pin_diameter: missing: over_pins needs it"
        if self.between_pins and not (self.sleeve_pin_diameter or self.pin_diameter):
            yield "sleeve_pin_diameter: missing: between_pins needs it"
        spline = self._shifting_standard()
        if spline and (misfit := spline.misfit(self.count)):
            yield f"count = {self.count}: {misfit}"

    def completed(self) -> Self:
        spline = self._shifting_standard()
        return (
            self.model_copy(update={"profile_shift": profile_shift(spline, self.count)}) if spline else self
        )

    def _shifting_standard(self) -> Designation | None:
        is_open = self.standard and "profile_shift" not in self.model_fields_set
        return designation_in(self.standard) if is_open else None


def _designated(teeth: dict[str, Any]) -> dict[str, Any]:
    """The keys that `standard` spells out, but for a size of tooth that the table gives in either way."""
    if "standard" not in teeth:
        return {}
    spline = designation_in(teeth["standard"])
    named = spline.named if spline else dict.fromkeys(("module", "count"), UNREADABLE)
    sizes = {"module", "diametral_pitch"}
    return {key: value for key, value in named.items() if key not in sizes or not sizes & {*teeth}}


class Hub(Table):
    forms: Annotated[tuple[Form, ...], several(lambda form: to_choice(form, FORMS))] = DERIVED
    face_width: Length
    sweep_radius: Length | None = None
    crown_radius: Length | None = None
    addendum: Depth = DERIVED
    tip_chamfer: Depth = DERIVED
    dedendum: Depth = DERIVED
    tip_diameter: Length | None = None
    root_diameter: Length | None = None
    root_radius: RootRadius = DERIVED
    bore_diameter: Length = DERIVED
    support: Support = "held"
    material: Material | None = None
    length: Length | None = None  # of the whole part
    hob_path_radius: Length | None = None
    tip_radius: Length | None = None
    tip_relief: Play = 0.0
    relief_length: Length | None = None

    def problems(self) -> Iterator[str]:
        for form, key in RADIUS_KEYS.items():
            if form in (self.forms or ()) and getattr(self, key) is None:
                yield f"{key}: missing: the {form} form needs it"

    def completed(self) -> Self:
        barrelled = tuple(form for form, key in RADIUS_KEYS.items() if getattr(self, key) is not None)
        return self.with_defaults(forms=barrelled or (StraightTeeth.form,))


class Sleeve(Table):
    face_width: Length = DERIVED
    addendum: Depth = DERIVED
    dedendum: Depth = DERIVED
    tip_diameter: Length | None = None
    root_diameter: Length | None = None
    root_radius: RootRadius = DERIVED
    outer_diameter: Length = DERIVED
    support: Support = "free"
    material: Material | None = None
    length: Length | None = None  # of the whole part
    tip_relief: Play = 0.0
    relief_length: Length | None = None


def torque_problems(torque: float | None, power: float | None, speed: float | None) -> Iterator[str]:
    """Of a load that is given by its torque, or by its power and speed."""
    if torque is None and power is None:
        yield "torque: missing: give torque, or power and speed"
    elif torque is not None and power is not None:
        yield "power: the load has a torque too: keep one of them"
    elif power is not None and abs(speed or 0.0) < 1e-6:
        yield "speed: a load given by its power needs a speed other than zero, in rpm"


class Load(Table):
    """`torque`, `power` and `speed` are as written. Calculations use `design_torque`."""

    name: Name = DERIVED
    torque: Torque | None = None
    power: Annotated[float, quantity(units.POWER, -1e8, 1e8)] | None = None
    speed: Annotated[float, quantity(units.SPEED, -1e6, 1e6)] | None = None
    service_factor: Multiplier = 1.0
    peak: Flag = False
    required_safety: Multiplier = DERIVED
    required_root_safety: Multiplier = 1.0
    hours: service.Hours | None = None
    starts: service.Starts | None = None
    reversing: Flag = False
    misalignment: Annotated[float, quantity(units.ANGLE, 0, 15)] | None = None  # or that of [teeth]

    @property
    def design_torque(self) -> float:
        """Signed, in N·m, with the service factor."""
        if self.power is not None and self.speed:
            return self.service_factor * 1000 * self.power / (self.speed * math.pi / 30)
        return self.service_factor * (self.torque or 0.0)

    def problems(self) -> Iterator[str]:
        return torque_problems(self.torque, self.power, self.speed)

    def completed(self) -> Self:
        return self.with_defaults(required_safety=PEAK_SAFETY if self.peak else NOMINAL_SAFETY)


class MeshSettings(Table):
    size: Length = DERIVED
    order: Annotated[int, whole(1, 2)] = 2
    crust_layers: Annotated[int, whole(3, 20)] = 3
    core: Annotated[Literal["brick", "tet"], choice(("brick", "tet"))] = "brick"
