"""The cover as a flat ring under the largest air pressure, by plate theory."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gearcoupling.analytic.annular_plate import AnnularPlate, clamp_stress, free_edge_stress
from gearcoupling.analytic.formula import Formula
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.machines.press_clutch.records import CoverNumbers
from gearcoupling.machines.press_clutch.tables import Cover
from gearcoupling.strength.record import Line, allowable_stress, stated

# How it may be held, by the key of its results.
SUPPORTS = {
    "cover": "clamped at the piston's edge",
    "cover_at_bolts": "clamped at the bolt circle",
    "cover_hinged": "hinged at the bolt circle",
}


def plates(case: PressClutch) -> dict[str, AnnularPlate]:
    """On each of the supports that the case has the parts for."""
    if not (cover := case.cover):
        return {}
    inner, outer = case.piston.radii
    plain = AnnularPlate(
        inner,
        outer,
        outer,
        cover.thickness,
        case.piston.max_pressure,
        cover.youngs_modulus,
        cover.poisson_ratio,
    )
    wider = [replace(plain, outer=radius, is_hinged=x) for x in (False, True) if (radius := case.bolt_radius)]
    return dict(zip(SUPPORTS, [plain, *wider], strict=False))


def by_theory(plate: AnnularPlate) -> CoverNumbers:
    deflection, radial, hoop = np.abs(plate.solved(np.linspace(plate.inner, plate.outer, 201)))
    at_clamp = None if plate.is_hinged else float(radial[-1])
    return CoverNumbers(float(deflection[0]), at_clamp, float(hoop[0]), float(max(radial.max(), hoop.max())))


def stresses(case: PressClutch, cover: Cover) -> tuple[Formula, Formula]:
    """At the clamp, and at the free edge."""
    inner, outer = case.piston.radii
    ring = outer, inner, cover.thickness, case.piston.max_pressure, cover.poisson_ratio
    return clamp_stress(*ring), free_edge_stress(*ring)


def cover_lines(case: PressClutch, cover: Cover) -> Iterator[Line]:
    lines, limit = Lines("cover"), allowable_stress(case, cover.yield_strength)
    (radial, hoop) = stresses(case, cover)
    yield lines.judged("radial stress at the clamp", radial, limit)
    yield lines.judged("hoop stress at the inner edge", hoop, limit)
    for key, plate in plates(case).items():
        found = by_theory(plate)
        if key == "cover":
            yield lines.informing("deflection", stated("w", found.deflection, "mm"))
        else:
            yield lines.informing(f"largest stress, {SUPPORTS[key]}", stated("σ", found.stress, "MPa"))


def cover_warnings(case: PressClutch, cover: Cover) -> Iterator[str]:
    plate = plates(case).get("cover_at_bolts")
    if plate and (stress := by_theory(plate).stress) > allowable_stress(case, cover.yield_strength).value:
        yield (
            f"clamped at its bolts the cover has {stress:.4g} MPa, more than is allowed. `run` judges that, "
            "and `check` only the cover clamped at the piston's edge"
        )
