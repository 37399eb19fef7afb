"""A proposal solved as `run` and `life` solve it: its verdict, and how much of each safety it uses."""

from collections.abc import Iterator
from dataclasses import dataclass

from gearcoupling.analytic.verdict import Judgement, judgement, objections_of
from gearcoupling.case import Case
from gearcoupling.case.ratings import load_named, unrated
from gearcoupling.designing.estimate import UNDER_TILT, Usage, usage_of, worst_of
from gearcoupling.designing.lasting import CORE, FATIGUE, WEAR, allowed_depth
from gearcoupling.geometry.dimensions import BODIES
from gearcoupling.lifetime.assessment import assured_safety
from gearcoupling.lifetime.job import turning_of
from gearcoupling.lifetime.lacking import lacking_data
from gearcoupling.lifetime.record import LifeRecord
from gearcoupling.lifetime.solving import LifePlan, SolvedLife, solve_life
from gearcoupling.lifetime.spectrum import has_hours, spectrum_of
from gearcoupling.lifetime.strength import required_safety, strength_warnings
from gearcoupling.lifetime.summing import life_record
from gearcoupling.main_job.findings import RunRecord
from gearcoupling.main_job.job import run_together
from gearcoupling.runtime.progress import Progress, part_of
from gearcoupling.tooth_pair.mesh_error import reads_low
from gearcoupling.whole_ring.assessment import NARROW_BAND
from gearcoupling.whole_ring.problem import COARSENING

LIFE_WORK = 3  # for the progress only, in runs


@dataclass(frozen=True)
class Confirmation:
    usage: Usage
    judged: Judgement  # but for the data that are not known, which no choice of teeth can cure
    warnings: tuple[str, ...]


def confirmed(case: Case, progress: Progress) -> Confirmation:
    parts = 1 + LIFE_WORK * has_hours(case)
    (result,) = run_together([case], progress=part_of(progress, "", 0, 1, parts), keep_fields=False)
    usages = [found for record in result.results for found in _usages(case, record)]
    objections, incurable, warnings = list(objections_of(result)), list(unrated(case)), result.warnings
    if has_hours(case):
        spectrum = spectrum_of(case)
        has_wear = bool(case.wear and case.wear.coefficient)
        plan = LifePlan(case, case.hub.forms[0], spectrum, turning_of(case, spectrum), has_wear)
        solved = solve_life(plan, part_of(progress, "life", 1, LIFE_WORK, parts))
        record = life_record(solved)
        usages.append(dict(_life_usage(solved, record)))
        objections += objections_of(record)
        incurable += lacking_data(case, spectrum)
        warnings += tuple(strength_warnings(case))
    curable = (x for x in objections if not any(x.reason.endswith(known.reason) for known in incurable))
    return Confirmation(worst_of(usages), judgement(curable), warnings)


def _life_usage(solved: SolvedLife, record: LifeRecord) -> Iterator[tuple[str, float]]:
    case, wear = solved.plan.case, record.wear
    pressure, root = reads_low(case, COARSENING)
    for body in BODIES:
        if getattr(record.fatigue, body).safety:
            yield FATIGUE.format(body), root * required_safety(case) / assured_safety(solved, body)
        if body in solved.core:
            yield CORE.format(body), pressure / solved.core[body].safety
    if (allowed := allowed_depth(case)) and wear.steps:
        # Teeth that wore away would have gone on, as a crown does, with the power 2/3 of the time.
        last = wear.steps[-1]
        beyond = last.depth * (solved.plan.spectrum.hours / last.hours) ** (2 / 3) if last.hours else 0.0
        yield WEAR, (wear.depth or beyond) / allowed


def _usages(case: Case, record: RunRecord) -> Iterator[Usage]:
    """With every margin that the verdict asks for, so that the next search allows for them."""
    load, safety = load_named(case, record.load), record.safety

    def usage(state: str, safeties: tuple[float | None, ...], errors: tuple[float, float]) -> Usage:
        shares = usage_of(load, state, safeties)
        return {name: share * errors["root" in name] for name, share in shares.items()}

    yield usage_of(load, "", (safety.pressure_analytic, None, None))
    yield usage("", (safety.pressure_fem, safety.root_hub, safety.root_sleeve), reads_low(case))
    for ring in filter(None, (record.tilted, record.tilted and record.tilted.kept_round)):
        pressure, root = reads_low(case, COARSENING)
        is_narrow = 0 < ring.band_share < NARROW_BAND and ring.pressure_relieved is None
        on_part = 1 / ring.band_share if is_narrow else 1.0
        safeties = ring.safety.pressure, ring.safety.root_hub, ring.safety.root_sleeve
        yield usage(UNDER_TILT if ring.angle else "", safeties, (max(pressure, on_part), root))
