"""What the teeth must do: a case without the dimensions that the search chooses."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gearcoupling.analytic.tooth import ToothFormulas
from gearcoupling.case import Case, Load, case_data
from gearcoupling.case.design_limits import DesignLimits
from gearcoupling.case.overrides import canonical, overridden
from gearcoupling.case.resolve import place_of
from gearcoupling.case.systems import not_a_coupling, system_of
from gearcoupling.formulas.records import tooth_formulas
from gearcoupling.geometry.dimensions import Dimensions, Form
from gearcoupling.geometry.forms import RADIUS_KEYS
from gearcoupling.lifetime.spectrum import Spectrum, has_hours, spectrum_of

# Preferred modules: those of ISO 54's first choice, with the whole numbers of its second.
MODULES = (0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, *range(3, 12), *range(12, 23, 2), 25, 28, 32, 36, 40, 45, 50)

# Keys that the search sets, or that follow from those it sets. The values stand in until it has.
_CHOSEN: dict[str, Any] = {
    "teeth.module": 10,
    "teeth.count": 56,
    "hub.face_width": 80,
    "hub.sweep_radius": 2000,
    "hub.crown_radius": 6000,
    "hub.hob_path_radius": 2000,
    "hub.tip_radius": None,
    **dict.fromkeys(("teeth.backlash", "hub.bore_diameter", "sleeve.face_width", "sleeve.outer_diameter")),
    **dict.fromkeys(("hub.tip_diameter", "hub.root_diameter", "sleeve.tip_diameter", "sleeve.root_diameter")),
    **dict.fromkeys(("teeth.standard", "teeth.over_pins", "teeth.between_pins")),
    **dict.fromkeys(("teeth.pin_diameter", "teeth.sleeve_pin_diameter")),
    "mesh.size": None,
}
_FACTORS = (
    *("hub_addendum", "hub_tip_chamfer", "hub_dedendum", "hub_root_radius"),
    *("sleeve_addendum", "sleeve_dedendum", "sleeve_root_radius"),
    *("hub_tip_relief", "hub_relief_length", "sleeve_tip_relief", "sleeve_relief_length"),
)


@dataclass(frozen=True)
class Duty:
    """`case` has the user's loads, tilt, materials and limits, and teeth that only stand in."""

    case: Case

    @classmethod
    def of(cls, source: Case | Mapping[str, Any]) -> "Duty":
        data = source if isinstance(source, Mapping) else source.given
        return cls(Case.from_data(data, _stand_ins(data)))

    def with_values(self, values: Mapping[str, Any]) -> "Duty":
        return Duty(self.case.with_values(values))

    @property
    def tilt(self) -> float:
        """The largest of any load. The teeth are shaped for it."""
        return max(self.case.teeth.misalignment, *map(self.case.tilt_of, self.case.loads))

    @cached_property
    def spectrum(self) -> Spectrum | None:
        """If the loads have hours, and so ask for a life."""
        return spectrum_of(self.case) if has_hours(self.case) else None

    @cached_property
    def limits(self) -> DesignLimits:
        shaft = self.case.shaft.diameter if self.case.shaft else None
        return (self.case.design or DesignLimits()).with_defaults(bore_diameter=shaft, modules=MODULES)

    @property
    def form(self) -> Form:
        """The first barrelled form that the case names, or else the first that there is."""
        return min(RADIUS_KEYS, key=lambda form: form not in self.case.hub.forms)

    @cached_property
    def formulas(self) -> ToothFormulas:
        """The search puts its own teeth in them."""
        return replace(tooth_formulas(self.case, self.form), tilt=self.tilt)

    @cached_property
    def loads(self) -> tuple[Load, ...]:
        """The loads that matter: none that another equals or exceeds in torque and in both safeties."""

        def demands(load: Load) -> tuple[float, ...]:
            return abs(load.design_torque), load.required_safety, load.required_root_safety

        kept: list[Load] = []
        for load in sorted(self.case.loads, key=demands, reverse=True):
            covered = any(all(a >= b for a, b in zip(demands(k), demands(load), strict=True)) for k in kept)
            if load.design_torque and not covered:
                kept.append(load)
        return tuple(kept)

    @cached_property
    def fixed(self) -> dict[str, float]:
        """The fields of `Dimensions` that the user has settled: angle, shift, bore and profile factors."""
        size, given = self.case.dimensions, self.case.given
        factors = [field for field in _FACTORS if place_of(field)[1] in given.get(place_of(field)[0], ())]
        bore = {"hub_bore_diameter": self.limits.bore_diameter} if self.limits.bore_diameter else {}
        return {
            field: getattr(size, field)
            for field in ("pressure_angle", "profile_shift", "backlash_share", *factors)
        } | bore

    def case_with(self, size: Dimensions) -> Case:
        """The duty with these teeth."""
        radii = {f"hub.{key}": getattr(size, f"hub_{key}") for key in RADIUS_KEYS.values()}
        tilts = {}
        if self.tilt > self.case.teeth.misalignment:  # so that `run` judges it, while each load keeps its own
            tilts = {f"load.{load.name}.misalignment": self.case.tilt_of(load) for load in self.case.loads}
            tilts["teeth.misalignment"] = self.tilt
        return self.case.with_values(
            {
                "teeth.module": size.module,
                "teeth.count": size.count,
                "teeth.backlash": size.backlash,
                "hub.forms": [self.form],
                "hub.face_width": size.hub_face_width,
                "hub.bore_diameter": size.hub_bore_diameter,
                "sleeve.outer_diameter": size.sleeve_outer_diameter,
                "sleeve.dedendum": size.sleeve_dedendum,
                **radii,
                **tilts,
            }
        )


def load_duty(path: str | os.PathLike[str] | None, overrides: Mapping[str, Any] | None = None) -> Duty:
    """Read a case file that need not have teeth yet.

    Args:
        path: A TOML file with loads, and perhaps a tilt, a material and limits. None is the reference case.
        overrides: Values to replace, by dotted key. A bare number is in mm, MPa, degrees or N·m.

    Returns:
        What `design` takes. Raises InputError with every mistake in it.

    Example:
        >>> gc.load_duty("my.toml", {"teeth.misalignment": 0.5}).tilt
        0.5
    """
    data, problems = case_data(path)
    data = overridden(data, overrides or {}, problems)
    if (system := system_of(data)) != Case.system:
        raise not_a_coupling(system, "design")
    return Duty(Case.from_data(data, _stand_ins(data), problems))


def _stand_ins(data: Mapping[str, Any]) -> dict[str, Any]:
    """They give every radius, so the forms that the case names only by their radii are spelt out."""
    hub = canonical(data, []).get("hub")
    given = hub if isinstance(hub, dict) else {}
    forms = [form for form, key in RADIUS_KEYS.items() if key in given]
    return _CHOSEN | ({"hub.forms": forms} if forms and "forms" not in given else {})
