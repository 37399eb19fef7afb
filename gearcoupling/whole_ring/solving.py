"""Every form of a case as a whole ring, under every load and tilt."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from gearcoupling.case import Case, Load
from gearcoupling.formulas.fit import misfits
from gearcoupling.geometry.forms import teeth_of
from gearcoupling.meshing.grading import PATCH, Sizing
from gearcoupling.meshing.model import Array
from gearcoupling.meshing.tooth import mesh_teeth
from gearcoupling.runtime.progress import Progress, part_of
from gearcoupling.solve.threads import in_parallel
from gearcoupling.tooth_pair.mesh_error import mesh_warnings
from gearcoupling.tooth_pair.problem import ToothProblem
from gearcoupling.whole_ring.assessment import NARROW_BAND, with_bound
from gearcoupling.whole_ring.conditions import PitchErrors
from gearcoupling.whole_ring.fields import RingFields
from gearcoupling.whole_ring.instant import Extremes, Instant, instant
from gearcoupling.whole_ring.loading import heaviest, record
from gearcoupling.whole_ring.memory import SOLVES_AT_ONCE
from gearcoupling.whole_ring.model import RingModel, kept_round, ring_model
from gearcoupling.whole_ring.problem import require_ring_memory, ring_problem, ring_sizing
from gearcoupling.whole_ring.record import RingRecord

# With listed pitch errors the teeth differ, so a revolution is followed through this many positions.
POSITIONS = 12
NO_ERRORS = PitchErrors(None, 0.0, 0, 0)


def tooth_pair_work(case: Case) -> float:
    """For the progress only, in solves of the ring. A factorisation grows faster with the mesh than those."""
    return 8 * _refinement(case) ** 1.5


def _condensing_work(case: Case) -> float:
    """Likewise."""
    return 30 * _refinement(case) ** 2.5


def _refinement(case: Case) -> float:
    return max(PATCH * case.teeth.module / case.mesh.size, 1.0)


@dataclass(frozen=True)
class SolvedRing:
    """One form under one load at one tilt."""

    record: RingRecord
    warnings: tuple[str, ...]
    fields: RingFields


@dataclass(frozen=True)
class RingPlan:
    """What is to be solved. Making one raises InputError if a ring will not fit in memory."""

    case: Case
    tilts: Sequence[float]
    errors: PitchErrors = NO_ERRORS
    approach: Sequence[float] = ()  # smaller tilts, which are solved without the draws

    def __post_init__(self) -> None:
        for problem in self.problems():
            require_ring_memory(problem, ring_sizing(problem, max(self.tilts)))

    def problems(self) -> list[ToothProblem]:
        return [ring_problem(self.case, form) for form in self.case.hub.forms]

    def turns(self, tilt: float) -> list[float]:
        count = POSITIONS if tilt and any(self.errors.listed or ()) else 1
        return [360 * k / POSITIONS for k in range(count)]

    def is_uneven(self, tilt: float) -> bool:
        return bool(tilt or any(self.errors.listed or ()) or self.errors.draws)

    @property
    def has_bound(self) -> bool:
        """Whether a free rim could go oval, and must be solved kept round too."""
        return any(self.case.free_rims) and self.is_uneven(max(self.tilts))

    @property
    def work(self) -> float:
        """For one form."""
        solves = sum(len(self.turns(tilt)) for tilt in (*self.approach, *self.tilts))
        solves = len(self.case.loads) * (solves + self.errors.draws * len(self.tilts))
        return _condensing_work(self.case) + solves * (1 + self.has_bound)


class _Setting(NamedTuple):
    load: Load
    tilt: float
    is_round: bool  # kept so


class _OutgrownError(Exception):
    """A patch has reached the end of the zone that may touch, short of the end of the face."""


def solve_rings(plan: RingPlan, progress: Progress) -> list[SolvedRing]:
    """By form, then by load, then by tilt, those of the approach first."""
    found: list[SolvedRing] = []
    problems = plan.problems()
    for index, problem in enumerate(problems):
        part = part_of(progress, problem.teeth.form, index, 1, len(problems))
        sizing = ring_sizing(problem, max(plan.tilts))
        try:
            found += _solve_form(plan, problem, sizing, part)
        except _OutgrownError:
            sizing = replace(sizing, patch_travel=plan.case.dimensions.contact_width)
            require_ring_memory(problem, sizing)
            found += _solve_form(plan, problem, sizing, part)
    return found


def ring_warnings(case: Case, rings: Sequence[SolvedRing]) -> tuple[str, ...]:
    found = [*case.warnings, *mesh_warnings(case)]
    for one in rings:
        unfit = misfits(teeth_of(case.dimensions, one.record.form), one.record.angle)
        found += [*(f"{_place(one.record)}: {objection.reason}" for objection in unfit), *one.warnings]
    return tuple(found)


def _place(found: RingRecord) -> str:
    return f"{found.form}, {found.load}, {found.angle:g}°"


def _solve_form(
    plan: RingPlan, problem: ToothProblem, sizing: Sizing, progress: Progress
) -> list[SolvedRing]:
    case, errors, done = plan.case, plan.errors, _condensing_work(plan.case)
    progress("condensing the ring", 0, plan.work)
    meshes = mesh_teeth(problem.teeth, sizing)
    model = ring_model(meshes, problem.materials, problem.free_rims)
    models = [model, kept_round(model)] if plan.has_bound else [model]
    dofs = meshes.hub.points.size + meshes.sleeve.points.size
    listed = np.array(errors.listed or np.zeros(case.teeth.count))
    # Every form, load and angle meets the same draws.
    random = errors.drawn(case.teeth.count)
    settings = [
        _Setting(load, tilt, is_round)
        for load, tilt, is_round in product(case.loads, (*plan.approach, *plan.tilts), (False, True))
        if not is_round or (plan.has_bound and plan.is_uneven(tilt))
    ]

    def announce(setting: _Setting, solves: int) -> None:
        nonlocal done
        progress(f"{setting.load.name} at {setting.tilt:g}°", done, plan.work)
        done += solves

    def solve(setting: _Setting, offsets: Array, turn: float = 0.0) -> Instant:
        at = instant(models[setting.is_round], setting.load.design_torque, setting.tilt, offsets, turn)
        if at.state.forces[:, :, [0, -1]].any() and not _reaches_face_end(model):
            raise _OutgrownError
        return at

    def solved(task: tuple[_Setting, list[Extremes]]) -> SolvedRing:
        setting, draws = task
        instants = [solve(setting, listed, turn) for turn in plan.turns(setting.tilt)]
        found = record(case, setting.load, setting.tilt, models[setting.is_round], instants, draws, dofs)
        worst = heaviest(instants)
        arrays = (worst.pressure.pressure, worst.roots[0][0], worst.roots[1][0])
        fields = RingFields(model.hub.skin, model.sleeve.skin, *(x.astype(np.float32) for x in arrays))
        warnings = tuple(f"{_place(found)}: {text}" for text in _warnings(found, instants, model))
        return SolvedRing(found, warnings, fields)

    offsets = [listed + random if setting.tilt in plan.tilts else random[:0] for setting in settings]
    drawn = iter(
        in_parallel(
            lambda task: solve(*task).extremes,
            [(setting, row) for setting, rows in zip(settings, offsets, strict=True) for row in rows],
            most=SOLVES_AT_ONCE,
            awaiting=lambda task: announce(task[0], 1),
        )
    )
    each = in_parallel(
        solved,
        [(setting, [next(drawn) for _ in rows]) for setting, rows in zip(settings, offsets, strict=True)],
        most=SOLVES_AT_ONCE,
        awaiting=lambda task: announce(task[0], len(plan.turns(task[0].tilt))),
    )
    rings: list[SolvedRing] = []
    for setting, one in zip(settings, each, strict=True):
        if setting.is_round:
            rings[-1] = replace(rings[-1], record=with_bound(rings[-1].record, one.record))
        else:
            rings.append(one)
    return rings


def _warnings(found: RingRecord, instants: list[Instant], model: RingModel) -> Iterator[str]:
    if 0 < found.band_share < NARROW_BAND:
        yield (
            f"the most loaded tooth bears on only {100 * found.band_share:.0f} % of the band's height, "
            "so the pressure there is higher than the means over the band that are reported"
        )
    back = max(float(at.flank_forces[1].max()) for at in instants)
    if back > 0:
        yield f"the back flanks touch, with up to {back:.0f} N on a tooth"
    expected = not model.teeth.is_barrelled and found.angle == 0
    if not expected and any(at.state.forces[:, :, [0, -1]].any() for at in instants):
        yield (
            f"the patch reaches the end of the face (mean pressure {found.pressure_end:.4g} MPa on its "
            "outer tenth); the pressure at the edge itself is higher"
        )
    place = found.places["pressure_line"]
    at = next(at for at in instants if at.turn == place.turn)
    planes = (
        at.state.forces[place.tooth, at.driving if place.flank == "driving" else 1 - at.driving]
        .any(axis=1)
        .sum()
    )
    if 0 < planes < 5 and model.teeth.is_barrelled:
        yield f"the patch covers only {planes} planes of nodes, so the pressure is mesh-dependent"


def _reaches_face_end(model: RingModel) -> bool:
    return bool(model.flank[-1, 0, 2] > model.teeth.dimensions.contact_width / 2 * (1 - 1e-5))
