"""Cases gathered into tasks, within each of which they share their factorisations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from gearcoupling.batch.jobs import CHECK, LIFE, Job
from gearcoupling.batch.outcome import Outcome
from gearcoupling.case import Case
from gearcoupling.case.machine import Machine
from gearcoupling.meshing.grading import Sizing
from gearcoupling.runtime.memory import GB
from gearcoupling.runtime.progress import Progress
from gearcoupling.systems.running import run_result
from gearcoupling.tooth_pair.memory import memory_needed, require_memory
from gearcoupling.tooth_pair.problem import ToothProblem, tooth_problem
from gearcoupling.whole_ring.problem import require_ring_memory, ring_memory, ring_problem, ring_sizing

# A longer task would save little more, and an interruption would lose more.
CASES_PER_TASK = 16


@dataclass(frozen=True, eq=False)
class Task:
    job: Job
    cases: tuple[Case | Machine, ...]
    memory: float  # bytes, at its peak
    work: float  # roughly in proportion to its time


class Pool(Protocol):
    def solve(self, tasks: Sequence[Task], progress: Progress) -> Iterator[tuple[Task, list[Outcome]]]:
        """Each task as it finishes. `progress` has the latest stage, and the work done in running tasks."""


def problems_of(case: Case) -> list[ToothProblem]:
    return [tooth_problem(case, form) for form in case.hub.forms]


def gathered(job: Job, cases: Mapping[Case, Sequence[ToothProblem]]) -> list[Task]:
    """Tasks for the cases, given the problem of each of their forms. A ring shares nothing worth a wait."""
    groups: dict[object, list[Case]] = {}
    for case, problems in cases.items():
        shared = case if job.has_ring(case) else tuple(replace(x, tooth_loads=()) for x in problems)
        groups.setdefault(shared, []).append(case)
    return [
        _task(job, {case: cases[case] for case in group[start : start + CASES_PER_TASK]})
        for group in groups.values()
        for start in range(0, len(group), CASES_PER_TASK)
    ]


def lone_task(job: Job, case: Case | Machine) -> Task:
    """For a check, or the run of another machine. They share nothing."""
    memory = 0.1 * GB if job == CHECK else run_result(case.system).memory_needed(case)
    return Task(job, (case,), memory, memory / GB)


def task_for(job: Job, case: Case) -> Task:
    return _task(job, {case: problems_of(case)})


def require_room(job: Job, case: Case) -> None:
    """Raise InputError if the case will not fit in memory, naming a mesh size that would."""
    for problem in problems_of(case) if job.has_tooth_pair else ():
        require_memory(problem.teeth, problem.sizing)
    for ring in _rings(job, case):
        require_ring_memory(*ring)


def _task(job: Job, cases: Mapping[Case, Sequence[ToothProblem]]) -> Task:
    solves = [(ring_memory(*ring), len(case.loads)) for case in cases for ring in _rings(job, case)]
    for alike in zip(*cases.values(), strict=True) if job.has_tooth_pair else ():
        shared = replace(alike[0], tooth_loads=[load for problem in alike for load in problem.tooth_loads])
        solves.append((memory_needed(shared.teeth, shared.sizing), len(shared.tooth_loads)))
    # Factorising grows as n² where memory grows as n^(4/3), and a load adds about a tenth.
    work = sum((needed / GB) ** 1.5 * (1 + 0.1 * loads) for needed, loads in solves)
    return Task(job, tuple(cases), max(needed for needed, _ in solves), work)


def _rings(job: Job, case: Case) -> list[tuple[ToothProblem, Sizing]]:
    problems = [ring_problem(case, form) for form in case.hub.forms] if job.has_ring(case) else []
    tilt = max(map(case.tilt_of, case.loads)) if job == LIFE else case.teeth.misalignment
    rings = [(problem, ring_sizing(problem, tilt)) for problem in problems]
    if job == LIFE and case.wear and tilt:  # worn flanks may bear anywhere
        return [(problem, replace(x, patch_travel=case.dimensions.contact_width)) for problem, x in rings]
    return rings


def failed(task: Task, error: str) -> list[Outcome]:
    return [Outcome(error=error)] * len(task.cases)
