"""The main job: every form under every load, by finite elements and by Hertz."""

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from gearcoupling.analytic.verdict import judgement, objections_of, placed
from gearcoupling.case import Case
from gearcoupling.case.ratings import with_unsolved_tilts
from gearcoupling.formulas.fit import misfits
from gearcoupling.formulas.job import hertz
from gearcoupling.formulas.result import HertzResult
from gearcoupling.geometry.forms import teeth_of
from gearcoupling.main_job.findings import RunRecord, tilt_left_out
from gearcoupling.main_job.result import RunResult
from gearcoupling.runtime.progress import Progress, part_of, silent
from gearcoupling.runtime.stopwatch import Timings
from gearcoupling.tooth_pair.mesh_error import mesh_warnings
from gearcoupling.tooth_pair.record import ToothRecord
from gearcoupling.tooth_pair.solving import SolvedPair, solve_pairs
from gearcoupling.whole_ring.conditions import graded_errors
from gearcoupling.whole_ring.record import RingRecord
from gearcoupling.whole_ring.solving import RingPlan, solve_rings, tooth_pair_work


def run(case: Case, *, aligned: bool = False, progress: Progress = silent) -> RunResult:
    """The coupling's share of the public `run`."""
    return run_together([case], aligned=aligned, progress=progress)[0]


def run_together(
    cases: Sequence[Case], *, aligned: bool = False, progress: Progress = silent, keep_fields: bool = True
) -> list[RunResult]:
    """Run several cases. Those that differ only in load, friction or tilt share one tooth's factors.

    Every result has the one-tooth timings of the whole group.
    """
    plans = [
        RingPlan(case, [case.teeth.misalignment], graded_errors(case))
        if case.needs_ring and not aligned
        else None
        for case in cases
    ]
    done = max(map(tooth_pair_work, cases))
    whole = done + sum(plan.work for plan in plans if plan)
    by_formula = cache(lambda: [hertz(case) for case in cases])
    solved, timings = solve_pairs(cases, part_of(progress, "", 0, done, whole), keep_fields, by_formula)
    results = []
    for formulas, pairs, plan in zip(by_formula(), solved, plans, strict=True):
        work = plan.work if plan else 0
        results.append(
            _result(formulas, pairs, timings, plan, part_of(progress, "tilted", done, work, whole))
        )
        done += work
    return results


def run_record(case: Case, single: ToothRecord, tilted: RingRecord | None) -> RunRecord:
    """The aligned tooth with the ring at the case's tilt, under one verdict."""
    objections, tilt = list(objections_of(single)), case.teeth.misalignment
    if tilted:
        where = f"at {tilt:g}°" + " with pitch errors" * bool(tilted.spread)
        objections += placed(where, (x for x in objections_of(tilted) if x not in objections))
    elif case.needs_ring:
        objections += [*misfits(teeth_of(case.dimensions, single.form), tilt), tilt_left_out(case)]
    return RunRecord(**{**vars(single), **judgement(objections)}, tilted=tilted)


def _result(
    formulas: HertzResult,
    pairs: Sequence[SolvedPair],
    timings: Timings,
    plan: RingPlan | None,
    progress: Progress,
) -> RunResult:
    case, start = formulas.case, time.perf_counter()
    rings = solve_rings(plan, progress) if plan else []
    seconds = time.perf_counter() - start if plan else 0.0
    tilted = {(one.record.form, one.record.load): one.record for one in rings}
    by_key = {(pair.record.form, pair.record.load): pair for pair in pairs}
    warnings = [*formulas.warnings, *mesh_warnings(case)]
    warnings += [text for pair in pairs for text in pair.warnings]
    warnings += [text for one in rings for text in one.warnings]
    if case.needs_ring and not plan:
        warnings.append(tilt_left_out(case).reason)
    return RunResult(
        case,
        tuple(warnings),
        with_unsolved_tilts(case, (run_record(case, x.record, tilted.get(key)) for key, x in by_key.items())),
        formulas.forms,
        replace(timings, ring=seconds, total=timings.total + seconds),
        _fields={key: pair.fields for key, pair in by_key.items() if pair.fields},
    )
