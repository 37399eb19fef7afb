"""What a body's root can bear in fatigue, from its material and its notch."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from gearcoupling.analytic import fatigue
from gearcoupling.analytic.fatigue import GEAR_STEELS, Woehler
from gearcoupling.analytic.root import NOTCH_RANGE, Cantilever
from gearcoupling.analytic.verdict import Objection, not_assessed
from gearcoupling.case import Case, Material
from gearcoupling.case.ratings import is_steel
from gearcoupling.geometry.dimensions import BODIES, BodyName

DEFAULT_QUALITY = "ML"  # the lowest, which needs no proof
WEAKEST_ALLOY = 500.0  # MPa of yield strength. The limits by hardness are not for structural steels.


@dataclass(frozen=True)
class RootStrength:
    """The terms of σ_FG, in MPa."""

    root_limit: float  # σ_Flim
    notch_factor: float  # Y_δrelT
    roughness_factor: float  # Y_RrelT
    size_factor: float  # Y_X
    sensitivity: float  # M, to the mean stress
    curve: Woehler

    @property
    def endurance_limit(self) -> float:
        """σ_FG at the knee, where Y_NT = 1."""
        factors = fatigue.TEST_GEAR_NOTCH, self.notch_factor, self.roughness_factor, self.size_factor
        return self.root_limit * math.prod(factors)


def root_strength(case: Case, body: BodyName, beam: Cantilever) -> RootStrength | None:
    """None if `unknown_strength` objects."""
    if any(unknown_strength(case, body)):
        return None
    material = material_of(case, body)
    steel = GEAR_STEELS[material.treatment or ""]
    hardness = material.hardness or (steel.hardness[0] if steel.hardness else 0.0)
    return RootStrength(
        material.root_limit or steel.root_limit(material.quality or DEFAULT_QUALITY, hardness),
        steel.notch_factor(min(beam.notch, NOTCH_RANGE[1]), material.yield_strength),
        steel.roughness_factor(material.root_roughness or fatigue.TEST_GEAR_ROUGHNESS),
        steel.size_factor(case.teeth.module),
        steel.mean_stress_sensitivity(beam.stress_correction),
        steel.curve,
    )


def unknown_strength(case: Case, body: BodyName) -> Iterator[Objection]:
    material, start = material_of(case, body), f"the fatigue of the {body}'s root is not rated"
    steel = GEAR_STEELS.get(material.treatment or "")
    if not is_steel(material):
        yield not_assessed(f"{start}: the method is for steel")
    elif steel is None:
        yield not_assessed(f"{start}: give material.treatment, as one of {', '.join(GEAR_STEELS)}")
    elif (material.root_roughness or 0.0) > fatigue.ROUGHEST:
        yield not_assessed(f"{start}: the method ends at a material.root_roughness of 40 µm")
    elif material.root_limit or not steel.hardness:
        return
    elif not steel.is_surface_hardened and material.yield_strength < WEAKEST_ALLOY:
        yield not_assessed(f"{start}: no limit is known for so soft a steel: give material.root_limit")
    elif material.hardness is None and not steel.is_surface_hardened:
        yield not_assessed(f"{start}: give material.hardness, or material.root_limit")
    elif (material.hardness or math.inf) < steel.hardness[0]:
        yield not_assessed(
            f"{start}: no limit is known under {steel.hardness[0]} HV: give material.root_limit"
        )


def strength_warnings(case: Case) -> Iterator[str]:
    """What was assumed."""
    for body in BODIES:
        if any(unknown_strength(case, body)):
            continue
        material = material_of(case, body)
        steel = GEAR_STEELS[material.treatment or ""]
        if material.root_limit is None and material.quality is None:
            yield f"material.root_limit and quality are not given: the lowest, {DEFAULT_QUALITY}, is assumed"
        if material.root_limit is None and material.hardness is None and steel.hardness:
            yield f"material.hardness is not given: a low {steel.hardness[0]} HV is assumed"
        if material.root_roughness is None:
            yield "material.root_roughness is not given: the test gear's Rz of 10 µm is assumed"


def required_safety(case: Case) -> float:
    """In fatigue."""
    given = case.fatigue.required_safety if case.fatigue else None
    return given or max(load.required_root_safety for load in case.loads)


def is_hardened(case: Case, body: BodyName) -> bool:
    """Whether it has a hardened one."""
    material = material_of(case, body)
    steel = GEAR_STEELS.get(material.treatment or "")
    return bool(material.case_depth or (steel and steel.is_surface_hardened))


def material_of(case: Case, body: BodyName) -> Material:
    return case.hub_material if body == "hub" else case.sleeve_material
