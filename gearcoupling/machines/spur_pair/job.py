"""Every stage of a drive under every load, by finite elements and by formula."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from gearcoupling.analytic.verdict import judgement
from gearcoupling.machines.checked import line_objections
from gearcoupling.machines.drives.case import Drive
from gearcoupling.machines.drives.records import stage_name
from gearcoupling.machines.drives.result import DriveCheck
from gearcoupling.machines.drives.teeth import overrun_flanks
from gearcoupling.machines.solved import require_free_memory
from gearcoupling.machines.spur_pair.fields import gear_fields
from gearcoupling.machines.spur_pair.files import FieldKey, kept_loads
from gearcoupling.machines.spur_pair.measuring import elements, formulas
from gearcoupling.machines.spur_pair.model import pair_model, solve_position
from gearcoupling.machines.spur_pair.problem import PLACES, PairProblem, nominal_forces, pair_problems
from gearcoupling.machines.spur_pair.record import Elements, Formulas, PairRecord
from gearcoupling.machines.spur_pair.result import DriveRun
from gearcoupling.machines.spur_pair.verdict import pair_objections
from gearcoupling.postprocess.fields import BodyField
from gearcoupling.runtime.progress import Progress
from gearcoupling.runtime.stopwatch import Stopwatch
from gearcoupling.solve.threads import sharing_cores, side_by_side
from gearcoupling.strength.record import Check


@dataclass(frozen=True)
class _Solved:
    """One force on one pair."""

    analytic: Formulas
    fem: Elements
    fields: dict[str, tuple[BodyField, BodyField]]  # by place


def run_drive(checked: DriveCheck, progress: Progress) -> DriveRun:
    """The loads are taken without their service factors, so those that differ only there are solved once."""
    case = checked.case
    problems = [
        (index, problem) for index in range(len(case.stage)) for problem in pair_problems(case, index)
    ]
    require_free_memory(DriveRun.memory_needed(case))
    forces, kept = [nominal_forces(case, index) for index in range(len(case.stage))], kept_loads(case)
    watch, solved = Stopwatch(), dict[tuple[int, float], _Solved]()

    def announce(done: int, step: str) -> None:
        progress(f"{stage_name(problems[done][0])}: {step}", done, len(problems))

    with sharing_cores():
        for done, (index, problem) in enumerate(problems):
            watch.announce = partial(announce, done)
            found = _solve(problem, {forces[index][name] for name in kept}, watch)
            solved |= {(index, force): one for force, one in found.items()}

    records, fields = [], dict[FieldKey, tuple[BodyField, BodyField]]()
    for index, by_load in enumerate(forces):
        for name, force in by_load.items():
            one = solved[index, force]
            records.append(_record(checked, index, name, force, one))
            fields |= {
                (index + 1, name, place): both for place, both in one.fields.items() if kept.get(name) == name
            }
    warnings = (*checked.warnings, *_warnings(checked))
    return DriveRun(case, warnings, watch.timings(), tuple(records), _fields=fields)


def _solve(problem: PairProblem, with_fields: set[float], watch: Stopwatch) -> dict[float, _Solved]:
    model, found = pair_model(problem, watch), {}
    for force in problem.forces:
        with watch.stage("contact"):
            alone = {place: solve_position(model, position, force) for place, position in model.alone.items()}
            cycle = [solve_position(model, position, force) for position in model.cycle]
        with watch.stage("postprocess"):
            states, fields = list(alone.values()), {}
            if force in with_fields:
                pinion, wheel = side_by_side(partial(gear_fields, model, states), (0, 1))
                fields = dict(zip(PLACES, zip(pinion, wheel, strict=True), strict=True))
            found[force] = _Solved(formulas(problem, force), elements(model, force, alone, cycle), fields)
    return found


def _record(checked: DriveCheck, index: int, load: str, force: float, solved: _Solved) -> PairRecord:
    own = [line for line in checked.lines if line.part == stage_name(index)]
    lines = [line for line in own if not isinstance(line, Check) or line.load == load]
    kind = checked.case.stage[index].stands_for
    model = f"virtual spur pair of a {kind} pair" if kind else "spur pair"
    judged = judgement(pair_objections(lines, solved.analytic, solved.fem))
    return PairRecord(index + 1, load, model, force, solved.analytic, solved.fem, **judged)


def _warnings(checked: DriveCheck) -> Iterator[str]:
    case: Drive = checked.case
    for index, stage in enumerate(case.stage):
        if stage.stands_for:
            yield f"{stage_name(index)} is {stage.stands_for}, so its virtual spur pair was solved"
        for name in overrun_flanks(stage.pair):
            yield f"in {stage_name(index)}, a tip reaches the {name}'s fillet, where no contact is solved"
    stages = set(map(stage_name, range(len(case.stage))))
    others = [line for line in checked.lines if line.part not in stages]
    if (found := judgement(line_objections(others))["verdict"]) != "pass":
        yield f"this verdict is on the teeth alone. On the other parts, that of `check` is: {found}"
