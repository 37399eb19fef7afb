"""The springs under every load: as flat rings, as curved beams and as solids."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from gearcoupling.analytic.verdict import Objection, judgement, not_assessed
from gearcoupling.machines.checked import line_objections
from gearcoupling.machines.solved import require_free_memory
from gearcoupling.machines.spring_coupling import coils
from gearcoupling.machines.spring_coupling.case import SpringCoupling
from gearcoupling.machines.spring_coupling.checked import SpringCheck
from gearcoupling.machines.spring_coupling.meshing import SIDE, TurnPlan
from gearcoupling.machines.spring_coupling.rating import torsional_stiffness
from gearcoupling.machines.spring_coupling.records import Coil, SolidCoil, SolidSprings, SpringRecord, Springs
from gearcoupling.machines.spring_coupling.solid import SolidTurn, solve_turn
from gearcoupling.machines.spring_coupling.solved import SpringRun
from gearcoupling.machines.spring_coupling.wreaths import SPRINGS
from gearcoupling.runtime.progress import Progress
from gearcoupling.runtime.stopwatch import Stopwatch
from gearcoupling.solve.stress import tresca
from gearcoupling.strength.record import torque_of


def solve_coils(checked: SpringCheck, progress: Progress) -> SpringRun:
    """Each turn is solved once, since the model is linear. The heaviest load keeps its fields."""
    case, watch = checked.case, Stopwatch()
    steel, wreaths = case.spring_coupling, case.wreaths
    require_free_memory(SpringRun.memory_needed(case))
    plans, solids = [TurnPlan(wreath, case.mesh.size) for wreath in wreaths.both], list[SolidTurn]()

    def announce(done: int, stage: str) -> None:
        progress(f"{SPRINGS[done]} spring: {stage}", done, len(plans))

    for done, plan in enumerate(plans):
        watch.announce = partial(announce, done)
        solids.append(solve_turn(steel, wreaths, plan, watch))
    beams = [coils.beam_turn(steel, wreaths, wreath) for wreath in wreaths.both]
    rings = [
        Coil(coils.compliance(steel, x).value, coils.stress_per_newton(steel, x).value) for x in wreaths.both
    ]
    records, fields = [], {}
    for load in case.load:
        force = torque_of(load) / wreaths.arm
        flat = _springs(case, rings, 0.5, force * max(ring.stress_per_newton for ring in rings))
        fem = _solid_springs(case, solids, force)
        lines = [line for line in checked.lines if getattr(line, "load", None) in (None, load.name)]
        doubts = _doubts(case, flat, fem, min(plan.side for plan in plans) < SIDE)
        judged = judgement([*line_objections(lines), *doubts])
        records.append(SpringRecord(load.name, force, flat, _of_turns(case, beams, force), fem, **judged))
        if load is case.heaviest:
            fields[load.name] = [solid.field(force, fem.contact_share) for solid in solids]
    return SpringRun(case, checked.warnings, watch.timings(), tuple(records), _fields=fields)


def _springs(case: SpringCoupling, both: Sequence[Coil], share: float, stress: float) -> Springs:
    stiffness = torsional_stiffness(case.wreaths, both[0].compliance, both[1].compliance).value
    allowed = case.spring_coupling.allowable / max(coil.stress_per_newton for coil in both)
    return Springs(both[0], both[1], stiffness, allowed * case.wreaths.arm / 1000, share, stress)


def _of_turns(case: SpringCoupling, turns: Sequence[coils.Turn], force: float) -> Springs:
    share = coils.larger_share(case.wreaths, turns, force)
    both = [Coil(turn.compliance, float(turn.stresses().max())) for turn in turns]
    return _springs(case, both, share, force * max(float(turn.stresses(share).max()) for turn in turns))


def _solid_springs(case: SpringCoupling, solids: Sequence[SolidTurn], force: float) -> SolidSprings:
    found, both = _of_turns(case, [solid.turn for solid in solids], force), {}
    for name, solid in zip(SPRINGS, solids, strict=True):
        wreath, angles = solid.turn.wreath, solid.turn.angles
        by_plane = tresca(solid.field(force, found.contact_share).stress).reshape(len(angles), -1).max(axis=1)
        clear = np.pi - 2 * wreath.wire / wreath.coil
        between = np.interp([-clear, clear], angles, by_plane)  # so that it does not jump with the mesh
        surface = max(between.max(), by_plane[np.abs(angles) < clear].max())
        stresses = {"surface_stress": float(surface), "peak_stress": float(by_plane.max())}
        both[name] = SolidCoil(**vars(getattr(found, name)) | stresses, nodes=len(solid.mesh.points))
    singular = tuple(f"{name}.peak_stress" for name in SPRINGS)
    return SolidSprings(**{**vars(found), **both}, mesh_dependent=singular)


def _doubts(case: SpringCoupling, flat: Springs, fem: SolidSprings, is_coarse: bool) -> Iterator[Objection]:
    """The allowable goes with the nominal stress. So more in the solid proves no failure, but is no pass."""
    found = max(fem.wire_stress, fem.inner.surface_stress, fem.outer.surface_stress)
    if flat.wire_stress <= case.spring_coupling.allowable < found:
        yield not_assessed(
            f"the finite elements find {100 * (found / flat.wire_stress - 1):.1f} % more stress in the wire "
            "than the flat ring, which is more than the allowable"
        )
    if is_coarse:
        yield not_assessed("the mesh is coarser than the default, so its stresses are mesh-dependent")
