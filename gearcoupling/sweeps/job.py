"""A grid or a table of cases, each solved as `run`, `ring`, `life` or `check` would."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from gearcoupling.batch.cache import Cache
from gearcoupling.batch.cluster import ClusterPool
from gearcoupling.batch.jobs import CHECK, LIFE, RING, RUN, SWEPT, Job, job_named
from gearcoupling.batch.local import MEMORY_SHARE, InlinePool, LocalPool, worker_count
from gearcoupling.batch.outcome import Outcome, reason
from gearcoupling.batch.tasks import Pool, Task, gathered, lone_task, problems_of
from gearcoupling.case import Case
from gearcoupling.case.machine import Machine
from gearcoupling.case.ratings import unsolved_tilts, with_unsolved_tilts
from gearcoupling.case.systems import require_coupling
from gearcoupling.errors import InputError
from gearcoupling.lifetime.spectrum import spectrum_of
from gearcoupling.runtime.cores import usable_cores
from gearcoupling.runtime.memory import memory_available
from gearcoupling.runtime.paths import PathLike
from gearcoupling.runtime.progress import Progress, silent
from gearcoupling.sweeps.findings import SweepRun
from gearcoupling.sweeps.grid import Parameters, as_resolved, combinations
from gearcoupling.sweeps.result import SweepResult
from gearcoupling.sweeps.table import read_table
from gearcoupling.tooth_pair.problem import ToothProblem

MOST_WARNINGS = 10  # of each kind; every run keeps all its own


def sweep(
    case: Case | Machine,
    vary: Mapping[str, Iterable[Any] | str] | None = None,
    *,
    job: str = "run",
    table: PathLike | Iterable[Mapping[str, Any]] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    cache: PathLike | None = None,
    progress: Progress = silent,
) -> SweepResult:
    """Solve variants of the case. One that fails is recorded with its reason, and the rest go on.

    Args:
        case: The base case.
        vary: Values by dotted key, in the key's own unit: a list, or "START:STOP:COUNT". Every combination
            is solved.
        job: "run", "ring" for the whole ring alone, "life" or "check". Each is solved at each variant's own
            tilt. A machine other than the coupling has "run" and "check".
        table: A file or a list of dictionaries, with a row for each variant. Every row is solved with
            every combination of `vary`.
        workers: At most this many local processes. By default one for each core that memory allows.
        scheduler: The address of a Dask cluster to use instead.
        cache: A folder in which each result is kept, to resume from. Without it nothing is written.
        progress: Called as `progress(stage, done, total)` while it works.

    Returns:
        Every variant with its parameters and its results, and the verdict on them all.

    Example:
        >>> vary = {"hub.sweep_radius": [250, 335], "teeth.friction": "0:0.3:4"}
        >>> len(gc.sweep(gc.example_case(), vary).runs)
        8
    """
    if workers is not None and (workers < 1 or scheduler):
        raise InputError("workers counts local processes: give 1 or more, and no scheduler")
    rows = read_table(table, type(case)) if isinstance(table, str | os.PathLike) else list(table or ())
    chosen = job_named(job, SWEPT)
    if chosen not in (RUN, CHECK):
        require_coupling(case, chosen.name)
    grid, store = combinations(vary or {}, rows, type(case)), Cache(cache, chosen)
    progress("checking the cases", 0, 0)
    variants, problems = _variants(case, grid, chosen)
    earlier = {variant: outcome for variant in problems if (outcome := store.get(variant))}
    left = {variant: found for variant, found in problems.items() if variant not in earlier}
    tasks = gathered(chosen, {x: found for x, found in left.items() if found and isinstance(x, Case)})
    tasks += [lone_task(chosen, variant) for variant, found in left.items() if not found]
    outcomes = dict(earlier)
    if tasks:
        with _pool(tasks, workers, scheduler, store.code) as pool:
            outcomes |= _solved(pool, tasks, store, progress, len(earlier))

    runs = [
        SweepRun(parameters, error=reason(variant))
        if isinstance(variant, InputError)
        else _run(chosen, parameters, variant, outcomes[variant], variant in earlier)
        for parameters, variant in zip(grid, variants, strict=True)
    ]
    return SweepResult(case, tuple(_warnings(runs)), tuple(runs), chosen.name)


def _run(job: Job, parameters: Parameters, case: Case | Machine, found: Outcome, resumed: bool) -> SweepRun:
    records, unjudged = tuple(found.results), tuple[str, ...]()
    if isinstance(case, Case) and job in (RUN, RING):
        records, unjudged = with_unsolved_tilts(case, records), tuple(x.reason for x in unsolved_tilts(case))
    return SweepRun(as_resolved(parameters, case), records, found.warnings, found.error, resumed, unjudged)


def _variants(
    case: Case | Machine, grid: Sequence[Parameters], job: Job
) -> tuple[list[Case | Machine | InputError], dict[Case | Machine, list[ToothProblem]]]:
    """Each case or its mistakes, and the tooth problems, if any, of those that are sound and distinct."""
    variants: list[Case | Machine | InputError] = []
    problems: dict[Case | Machine, list[ToothProblem]] = {}
    for parameters in grid:
        try:
            variant = case.with_values({key: v for key, v in parameters.items() if v is not None})
            if job == LIFE and isinstance(variant, Case):
                spectrum_of(variant)  # which raises for a duty that is not whole
            elif isinstance(variant, Machine):
                lone_task(job, variant)  # which raises for a machine that has no model
            problems[variant] = problems_of(variant) if isinstance(variant, Case) and job != CHECK else []
            variants.append(variant)
        except InputError as error:
            variants.append(error)
    if not problems:  # a misspelt key, most likely
        mistakes = Counter(text for v in variants if isinstance(v, InputError) for text in v.problems)
        raise InputError(text for text, _ in mistakes.most_common(MOST_WARNINGS))
    return variants, problems


def _pool(
    tasks: Sequence[Task], workers: int | None, scheduler: str | None, code: str
) -> AbstractContextManager[Pool]:
    if scheduler:
        return ClusterPool(scheduler, code)
    if tasks[0].job == CHECK:
        return nullcontext(InlinePool(code))
    needs = [task.memory for task in tasks]
    return LocalPool(worker_count(needs, workers or usable_cores(), MEMORY_SHARE * memory_available()))


def _solved(
    pool: Pool, tasks: Sequence[Task], store: Cache, progress: Progress, earlier: int
) -> dict[Case | Machine, Outcome]:
    outcomes: dict[Case | Machine, Outcome] = {}
    count = earlier + sum(len(task.cases) for task in tasks)
    # Only what is left counts as work, or the time left would be too short after a resume.
    done, total = 0.0, sum(task.work for task in tasks)

    def report(stage: str = "", begun: float = 0.0, _: float = 0.0) -> None:
        note = f", {stage}" if stage and not begun and done == 0 else ""
        progress(f"{earlier + len(outcomes)} of {count} cases done{note}", done + begun, total)

    report()
    for task, found in pool.solve(tasks, report):
        for variant, outcome in zip(task.cases, found, strict=True):
            store.put(variant, outcome)
            outcomes[variant] = outcome
        done += task.work
        report()
    return outcomes


def _warnings(runs: Sequence[SweepRun]) -> Iterator[str]:
    failures = [f"case {number} failed: {run.error}" for number, run in enumerate(runs, 1) if run.error]
    cases_with: dict[str, list[int]] = {}
    for number, run in enumerate(runs, 1):
        for text in run.warnings:
            cases_with.setdefault(text, []).append(number)
    solved = len(runs) - len(failures)
    warnings = [
        text if len(numbers) == solved else f"{_cases(numbers)}: {text}"
        for text, numbers in cases_with.items()
    ]
    for kind, texts in (("failures", failures), ("warnings", warnings)):
        yield from texts[:MOST_WARNINGS]
        if len(texts) > MOST_WARNINGS:
            yield f"{len(texts) - MOST_WARNINGS} more {kind} are listed with their cases, in sweep.json"


def _cases(numbers: Sequence[int]) -> str:
    more = f" and {len(numbers) - 5} more" if len(numbers) > 5 else ""
    return f"case{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:5]))}{more}"
