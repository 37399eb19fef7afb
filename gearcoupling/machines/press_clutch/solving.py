"""The cover on each of its supports, and the plate pack, beside their formulas."""

from collections.abc import Iterator, Mapping
from functools import partial

from gearcoupling.analytic.verdict import Objection, failure, judgement, not_assessed
from gearcoupling.machines.checked import line_objections
from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.machines.press_clutch.checked import ClutchCheck
from gearcoupling.machines.press_clutch.cover import SUPPORTS, by_theory, plates
from gearcoupling.machines.press_clutch.meshing import PackPlan
from gearcoupling.machines.press_clutch.records import (
    ClutchRecord,
    Formulas,
    PackNumbers,
    SolidCover,
    SolidPack,
    Solids,
)
from gearcoupling.machines.press_clutch.solids import solve_cover, solve_pack
from gearcoupling.machines.press_clutch.solved import ClutchRun
from gearcoupling.machines.press_clutch.torque import Clutch
from gearcoupling.machines.solved import require_free_memory
from gearcoupling.quantities.numerals import safety_text
from gearcoupling.runtime.progress import Progress
from gearcoupling.runtime.stopwatch import Stopwatch
from gearcoupling.strength.record import allowable_stress

_PACK_WORK = 10  # times a cover's


def solve_clutch(checked: ClutchCheck, progress: Progress) -> ClutchRun:
    case, watch = checked.case, Stopwatch()
    plan, rings = PackPlan(case), plates(case)
    require_free_memory(plan.memory_needed)

    def announce(part: str, done: int, stage: str) -> None:
        progress(f"{part}: {stage}", done, len(rings) + _PACK_WORK)

    covers, fields = {}, {}
    for done, (key, ring) in enumerate(rings.items()):
        watch.announce = partial(announce, key.replace("_", " "), done)
        covers[key], field = solve_cover(ring, plan.fineness, watch)
        fields[key] = [field]
    watch.announce = partial(announce, "pack", len(rings))
    pack, fields["pack"] = solve_pack(plan, watch)

    even = PackNumbers(checked.lining_pressure, checked.lining_pressure, 1.0, Clutch(case).numbers["R_f"])
    analytic = Formulas(even, **{key: by_theory(ring) for key, ring in rings.items()})
    singular = (*(f"{key}.peak_stress" for key in covers if covers[key].peak_stress), "pack.peak_stress")
    fem = Solids(pack, singular, **covers)
    objections = [*line_objections(checked.lines), *_of_cover(case, covers), *_of_pack(checked, plan, pack)]
    record = ClutchRecord(analytic, fem, **judgement(objections))
    assumed = ", ".join(f"{key} = {value:.4g}" for key, value in plan.assumed.items())
    warnings = [*checked.warnings, *[f"the pack's model assumes {assumed}"] * bool(assumed)]
    return ClutchRun(case, tuple(warnings), watch.timings(), (record,), _fields=fields)


def _of_cover(case: PressClutch, covers: Mapping[str, SolidCover]) -> Iterator[Objection]:
    """The bolts hold the cover's slope in part, so it lies between the clamp and the hinge."""
    if not case.cover:
        return
    allowable = allowable_stress(case, case.cover.yield_strength).value
    if "cover_at_bolts" not in covers:
        yield not_assessed("the cover was not solved on its real support: give [bolts] outside the piston")
    safeties = {key: allowable / cover.stress for key, cover in covers.items() if cover.stress > allowable}
    found = {
        key: f"{SUPPORTS[key]}, the solid cover has a safety of {safety_text(x)}"
        for key, x in safeties.items()
    }
    if "cover_at_bolts" in found:
        yield failure(f"{found['cover_at_bolts']}, where 1 is required")
    else:
        yield from (
            not_assessed(f"{words}, so the verdict depends on how it is held") for words in found.values()
        )


def _of_pack(checked: ClutchCheck, plan: PackPlan, pack: SolidPack) -> Iterator[Objection]:
    case = checked.case
    if plan.assumed:
        yield not_assessed(
            f"the lining's pressure under the ribs rests on assumed values: give {' and '.join(plan.assumed)}"
        )
    elif (safety := case.lining.allowable_pressure / pack.peak_pressure) < 1:
        yield failure(
            f"under a rib, the lining's pressure has a safety of {safety_text(safety)}, where 1 is required"
        )
    slip = checked.slip_safety * pack.friction_radius / Clutch(case).numbers["R_f"]
    if slip < case.press.slip_safety <= checked.slip_safety:
        yield not_assessed(
            f"the first face's friction radius would leave a slip safety of {safety_text(slip)}"
        )
    if plan.fineness < 1:
        yield not_assessed("the mesh is coarser than the default, so its numbers are mesh-dependent")
