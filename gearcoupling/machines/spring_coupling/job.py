"""The check of a whole spring coupling."""

from collections.abc import Iterator
from dataclasses import replace

from gearcoupling.analytic.safety import safety_factor
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.spring_coupling import coils, joints, rating
from gearcoupling.machines.spring_coupling.case import SpringCoupling
from gearcoupling.machines.spring_coupling.checked import SpringCheck
from gearcoupling.machines.spring_coupling.loading import Loaded
from gearcoupling.machines.spring_coupling.solved import SpringRun
from gearcoupling.runtime.progress import Progress
from gearcoupling.strength.record import NOT_IN_CASE, Line, Unchecked


def run(case: SpringCoupling, progress: Progress) -> SpringRun:
    from gearcoupling.machines.spring_coupling.solving import solve_coils

    return solve_coils(check(case), progress)


def check(case: SpringCoupling) -> SpringCheck:
    steel, wreaths = case.spring_coupling, case.wreaths
    rated = rating.ratings(steel, wreaths)
    stiffness = rating.torsional_stiffness(wreaths, *(coils.compliance(steel, x).value for x in wreaths.both))
    turns = [coils.beam_turn(steel, wreaths, wreath) for wreath in wreaths.both]
    lines: list[Line] = [*rating.geometry_lines(wreaths), *rating.spring_lines(steel, wreaths)]
    lines += (
        Lines("rating").informing(*line) for line in (rated | {"torsional stiffness": stiffness}).items()
    )
    lines += (
        line for load in case.load for line in Loaded(case, wreaths, load).lines(turns, stiffness.value)
    )
    lines += joints.shaft_lines(case, case.shaft) if case.shaft else ()
    lines += joints.fit_lines(case, case.shrink_fit) if case.shrink_fit else ()
    lines += joints.key_lines(case, case.key) if case.key else ()
    optional = "weld", "resonance", "circlips", "shaft", "shrink_fit", "key"
    lines += (Unchecked(part, NOT_IN_CASE) for part in optional if not getattr(case, part))

    worst, torque = Loaded(case, wreaths, case.heaviest), case.heaviest.design_torque
    shaft = case.shaft.diameter if case.shaft else 0.0
    result = SpringCheck.of(
        case,
        lines,
        coils=wreaths.coils,
        contact_diameter=wreaths.contact_diameter,
        housing_diameter=wreaths.both[1].seat,
        rated_torque=rated["rating"].value,
        rated_torque_lever=rated["rating by the lever rule"].value,
        rated_torque_thesis=2 * rated["rating by the lever rule"].value,
        wire_stress=worst.wire_stress.value,
        wire_safety=safety_factor(steel.allowable, worst.wire_stress.value),
        torsional_stiffness=stiffness.value,
        backlash_angle=rating.backlash_angle(wreaths),
        axial_force=worst.axial_force.value,
        smallest_wire=coils.smallest_wire(steel, wreaths, torque) if torque else None,
        smallest_disc=coils.smallest_disc(steel, wreaths, torque, shaft) if torque else None,
    )
    return replace(
        result,
        warnings=(
            *result.warnings,
            *_warnings(worst, rating.true_stiffness(wreaths, turns, stiffness.value)),
        ),
    )


def _warnings(worst: Loaded, true_stiffness: float | None) -> Iterator[str]:
    if true_stiffness:
        yield (
            "the flat ring misses the stiffness here: true turns, as curved beams, give "
            f"{true_stiffness:.4g} N·m/rad"
        )
    stress = worst.weld_stress(worst.force.value).value
    if not worst.case.weld and stress > worst.case.spring_coupling.allowable:
        yield (
            f"the welds are not checked, and one as wide as the wire would see {stress:.4g} MPa, more than "
            "the wire may: add a [weld] table"
        )
