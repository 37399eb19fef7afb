"""What comes back from a worker, and how a worker arrives at it."""

import time
import tomllib
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache
from typing import cast

from pydantic import TypeAdapter

from gearcoupling.batch import summary
from gearcoupling.batch.jobs import CHECK, LIFE, Job, SweptRecord
from gearcoupling.case import Case
from gearcoupling.case.machine import Machine
from gearcoupling.errors import COMPUTATION_ERRORS, InputError
from gearcoupling.runtime.progress import Progress, silent
from gearcoupling.storage.document import to_json
from gearcoupling.systems.loading import case_from


@dataclass(frozen=True)
class Outcome:
    """The numbers of one case, or the reason why it has none."""

    results: tuple[SweptRecord, ...] = ()
    warnings: tuple[str, ...] = ()
    seconds: float = 0.0  # its share, where cases were solved together
    error: str | None = None
    code: str = ""  # the fingerprint of the source that solved it

    def to_json(self) -> str:
        records = [x.to_dict() if isinstance(x, summary.Summary) else asdict(x) for x in self.results]
        return to_json(vars(self) | {"results": records})

    @staticmethod
    def from_json(text: str | bytes) -> "Outcome":
        return _reader().validate_json(text)


@cache
def _reader() -> TypeAdapter[Outcome]:
    return TypeAdapter(Outcome)


def as_sent(case: Case | Machine) -> str:
    """Without its defaults, since warnings and reasons tell which values the user left out."""
    return case.to_toml(defaults=False)


def solve_cases(job: Job, cases: Sequence[str], code: str, progress: Progress = silent) -> list[str]:
    """Each case's outcome as JSON. They share what they can, but none fails for another's sake."""
    try:
        outcomes = _outcomes(job, [case_from(tomllib.loads(text)) for text in cases], progress)
        return [replace(outcome, code=code).to_json() for outcome in outcomes]
    except Exception as error:  # even a bug must not cost the rest of a night's sweep
        if len(cases) == 1:
            return [Outcome(error=reason(error)).to_json()]
    # Out here, the traceback no longer holds the factors.
    half = len(cases) // 2
    return solve_cases(job, cases[:half], code, progress) + solve_cases(job, cases[half:], code, progress)


def _outcomes(job: Job, cases: Sequence[Case | Machine], progress: Progress) -> list[Outcome]:
    couplings = [case for case in cases if isinstance(case, Case)]
    if job == CHECK or not couplings:
        return [_summed_up(job, case, progress) for case in cases]
    alone = _life if job == LIFE else _ring
    return _run(job, couplings, progress) if job.has_tooth_pair else [alone(x, progress) for x in couplings]


def _summed_up(job: Job, case: Case | Machine, progress: Progress) -> Outcome:
    start = time.perf_counter()
    is_run = isinstance(case, Machine) and job != CHECK
    records, warnings = summary.solved(cast(Machine, case), progress) if is_run else summary.checked(case)
    return Outcome(tuple(records), warnings, time.perf_counter() - start)


def _run(job: Job, cases: Sequence[Case], progress: Progress) -> list[Outcome]:
    from gearcoupling.main_job.job import run_together

    return [
        Outcome(
            one.results, one.warnings, (one.timings.total - one.timings.ring) / len(cases) + one.timings.ring
        )
        for one in run_together(cases, aligned=not job.has_tilt, progress=progress, keep_fields=False)
    ]


def _ring(case: Case, progress: Progress) -> Outcome:
    from gearcoupling.whole_ring.conditions import graded_errors
    from gearcoupling.whole_ring.solving import RingPlan, ring_warnings, solve_rings

    start = time.perf_counter()
    rings = solve_rings(RingPlan(case, [case.teeth.misalignment], graded_errors(case)), progress)
    return Outcome(
        tuple(one.record for one in rings), ring_warnings(case, rings), time.perf_counter() - start
    )


def _life(case: Case, progress: Progress) -> Outcome:
    from gearcoupling.lifetime.job import life

    result = life(case, progress=progress)
    return Outcome(result.results, result.warnings, result.seconds)


def reason(error: BaseException) -> str:
    if isinstance(error, InputError):
        return "; ".join(error.problems)
    if isinstance(error, MemoryError):
        return "out of memory"
    return str(error) if isinstance(error, COMPUTATION_ERRORS) and str(error) else repr(error)
