"""The verdict of `life`. docs/verdicts.md has a row for each condition."""

import math
from collections.abc import Iterator, Mapping, Sequence
from types import SimpleNamespace

from gearcoupling.analytic.safety import meets, safety_factor
from gearcoupling.analytic.verdict import (
    Objection,
    failure,
    not_assessed,
    objections_of,
    placed,
    shortfall,
)
from gearcoupling.case import Case
from gearcoupling.case.ratings import Margin
from gearcoupling.geometry.dimensions import BODIES, BodyName
from gearcoupling.lifetime.lacking import lacking_data
from gearcoupling.lifetime.record import CoreStress, LoadRecord, WearRecord
from gearcoupling.lifetime.solving import LifePlan, RatedState, SolvedLife
from gearcoupling.lifetime.spectrum import Point, StaticLoad
from gearcoupling.lifetime.strength import material_of, required_safety
from gearcoupling.quantities.numerals import number
from gearcoupling.tooth_pair.mesh_error import singular_root, within_mesh_error
from gearcoupling.whole_ring.assessment import assess
from gearcoupling.whole_ring.instant import Extremes
from gearcoupling.whole_ring.problem import COARSENING

Topic = tuple[str, ...]  # what an objection is about, so that round rims need not repeat one


def life_objections(
    solved: SolvedLife, wear: Mapping[bool, WearRecord], loads: Sequence[LoadRecord]
) -> Iterator[Objection]:
    """How round a real rim stays is not known, so what fails only when kept round is not assessed."""
    case = solved.plan.case
    found = {is_round: list(_of_rims(solved, record)) for is_round, record in wear.items()}
    yield from (objection for _, objection in found[False])
    failed = {topic for topic, objection in found[False] if objection.verdict == "fail"}
    further = [
        x for topic, x in found.get(True, ()) if topic not in failed and (topic, x) not in found[False]
    ]
    yield from placed("if a flange keeps the rim round", (not_assessed(x.reason) for x in further))
    yield from _of_sliding(loads)
    for body in BODIES:
        yield from _in_doubt(solved, body)
        yield from _of_core(case, body, solved.core[body]) if body in solved.core else ()
    yield from lacking_data(case, solved.plan.spectrum)


def worst_state(states: Sequence[RatedState], body: BodyName) -> RatedState | None:
    """None if the body's root is not rated. The first wins a tie."""
    rated = [state for state in states if body in state.roots]
    return min(rated, key=lambda x: round(x.roots[body].record.safety or math.inf, 4), default=None)


def _of_rims(solved: SolvedLife, wear: WearRecord) -> Iterator[tuple[Topic, Objection]]:
    plan, case = solved.plan, solved.plan.case
    states = [state for state in solved.states if state.kept_round == wear.kept_round]
    for body in BODIES:
        if state := worst_state(states, body):
            what = f"the {'worn ' * state.worn}{body}'s root in fatigue"
            found = shortfall(what, state.roots[body].record.safety, required_safety(case))
            yield from ((("fatigue", body), x) for x in found)
    yield from ((("wear",), x) for x in _of_wear(plan, wear))
    for state in states:
        for static in plan.spectrum.static:
            name, found = static.load.name, _static(plan, state, static)
            yield from ((("static", name), x) for x in placed(f"under {name}", found))


def _solves(state: RatedState, points: Sequence[Point]) -> list[Extremes]:
    return [solve for point in points for solve in state.extremes[point]]


def _static(plan: LifePlan, state: RatedState, static: StaticLoad) -> Iterator[Objection]:
    """New teeth must pass `ring` at each load's own tilt. Of worn ones only the roots are asked."""
    case, load, solves = plan.case, static.load, _solves(state, static.points)
    if not state.worn:
        judged = assess(case, plan.problem.teeth, load, load.misalignment or 0.0, solves)[1]
        yield from objections_of(SimpleNamespace(**judged))
        return
    for body in BODIES:
        stress = max(getattr(solve, f"root_stress_{body}") for solve in solves)
        safety = safety_factor(material_of(case, body).yield_strength, stress)
        margin = Margin(f"the worn {body}'s root", safety, load.required_root_safety)
        yield from shortfall(margin.what, margin.safety, margin.required)
        yield from within_mesh_error(case, [margin], COARSENING)


def _of_wear(plan: LifePlan, wear: WearRecord) -> Iterator[Objection]:
    hours, allowable = plan.spectrum.hours, plan.wear.allowable
    if wear.hours_to_limit is not None and wear.hours_to_limit < hours:
        yield failure(
            f"the flanks wear to the allowable {allowable:g} mm in {number(wear.hours_to_limit, 3)} of the "
            f"{hours:g} hours"
        )
    elif plan.wear.coefficient and wear.depth is None:
        yield failure(f"the flanks wear away: {wear.steps[-1].depth:.2g} mm deep before the duty ends")
    for body in BODIES:
        if (wear.depth or 0.0) > (material_of(plan.case, body).case_depth or math.inf):
            yield not_assessed(f"the wear goes through the {body}'s case, to a core that wears otherwise")


def _of_sliding(loads: Sequence[LoadRecord]) -> Iterator[Objection]:
    for load in loads:
        if load.sliding_speed is not None and load.sliding_speed > load.sliding_limit:
            yield failure(
                f"under {load.name}, the flanks slide at {load.sliding_speed:.3g} m/s, "
                f"where {load.sliding_limit:g} is the limit"
            )


def _in_doubt(solved: SolvedLife, body: BodyName) -> Iterator[Objection]:
    """Why a root that meets its safety in fatigue may yet not."""
    case, state = solved.plan.case, worst_state(solved.states, body)
    required, what = required_safety(case), f"the {body}'s root in fatigue"
    if state is None or not (found := state.roots[body].record).safety or not meets(found.safety, required):
        return
    counted, endless = _unevenly_shared(solved, body)
    for safety in (found.safety, assured_safety(solved, body)):
        yield from within_mesh_error(case, [Margin(what, safety, required)], COARSENING)
    yield from singular_root(case.dimensions, body, state.roots[body].along)
    for name, safety in endless.items():
        if safety < required:
            yield not_assessed(f"the starts of {name} are not given, and many could crack the {body}'s root")
    if counted < required:
        yield not_assessed(
            f"{what} meets its safety only if the teeth share the load better than "
            "teeth.engaged_fraction says: give their pitch errors"
        )


def assured_safety(solved: SolvedLife, body: BodyName) -> float:
    """Of a rated root in fatigue, if its teeth share unevenly and it starts as often as the case allows."""
    counted, endless = _unevenly_shared(solved, body)
    return min([counted, *endless.values()])


def _unevenly_shared(solved: SolvedLife, body: BodyName) -> tuple[float, dict[str, float]]:
    """The safety under the duty; and for each load whose starts are not given, under starts without end.

    Each load has a margin of its own, so one that does little harm to perfect teeth may do the most.
    """
    rated = [state.roots[body] for state in solved.states]
    safeties = [item for roots in rated for item in roots.alone.items()]
    safeties += [(x.record.load, x.record.safety) for x in rated if x.record.load and x.record.safety]
    endless = {
        name: min(roots.uncounted.get(name, math.inf) for roots in rated) / _sharing_margin(solved, name)
        for name in dict.fromkeys(swing.load for swing in solved.plan.spectrum.uncounted)
    }
    return min(safety / _sharing_margin(solved, name) for name, safety in safeties), endless


def _sharing_margin(solved: SolvedLife, name: str) -> float:
    """How much more a perfect tooth would carry under a load, were only the case's share of them engaged."""
    if not solved.plan.turning.is_perfect:
        return 1.0
    points = next(static.points for static in solved.plan.spectrum.static if static.load.name == name)
    solves = [solve for state in solved.states for solve in _solves(state, points)]
    heaviest = max(solves, key=lambda solve: solve.largest_tooth_force)
    return max((heaviest.engaged_fraction or 0.0) / solved.plan.case.teeth.engaged_fraction, 1.0)


def _of_core(case: Case, body: BodyName, core: CoreStress) -> Iterator[Objection]:
    material, what = material_of(case, body), f"the {body}'s core, under its case,"
    if meets(core.safety, 1.0):
        yield from within_mesh_error(case, [Margin(what, core.safety, 1.0)], COARSENING)
    elif material.case_depth is None:
        yield not_assessed(f"{what} may yield: give material.case_depth")
    elif core.aligned_stress > material.yield_strength:
        yield from shortfall(what, core.safety, 1.0)
    else:
        yield not_assessed(f"{what} may yield where the tilt gathers the pressure")
