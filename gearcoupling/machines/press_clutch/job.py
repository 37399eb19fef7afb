"""The check of a whole press clutch."""

from dataclasses import replace

from gearcoupling.analytic.formula import largest
from gearcoupling.machines.press_clutch import joints
from gearcoupling.machines.press_clutch.air import air_lines, free_air
from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.machines.press_clutch.checked import ClutchCheck
from gearcoupling.machines.press_clutch.cover import cover_lines, cover_warnings, stresses
from gearcoupling.machines.press_clutch.heat import Heating
from gearcoupling.machines.press_clutch.solved import ClutchRun
from gearcoupling.machines.press_clutch.torque import Clutch, allowed_force
from gearcoupling.runtime.progress import Progress
from gearcoupling.strength.record import NOT_IN_CASE, Line, Unchecked

_ANGLES = 5.0, 10.0, 15.0, 20.0, 30.0, 45.0, 60.0, 90.0


def run(case: PressClutch, progress: Progress) -> ClutchRun:
    from gearcoupling.machines.press_clutch.solving import solve_clutch

    return solve_clutch(check(case), progress)


def check(case: PressClutch) -> ClutchCheck:
    clutch, cover, bolts, shaft, pins = Clutch(case), case.cover, case.bolts, case.shaft, case.pins
    air = case.air
    heating, torque = Heating(clutch), clutch.torque.value
    energy, free = heating.energy.value, free_air(clutch, air, case.piston.stroke).value if air else None
    result = ClutchCheck.of(
        case,
        _lines(clutch),
        required_torque=clutch.required_torque.value,
        clamp_force=clutch.clamp_force.value,
        clutch_torque=torque,
        slip_safety=torque / clutch.required_torque.value,
        lining_pressure=clutch.lining_pressure.value,
        start_energy=energy,
        temperature_rise=heating.rise(energy).value,
        lining_life=heating.life(energy).value,
        cover_stress=largest(*stresses(case, cover)).value if cover else None,
        bolt_fatigue_safety=1 / joints.fatigue_usage(clutch, bolts).value if bolts else None,
        pin_pressure=joints.pin_pressure(clutch.torque, shaft, pins).value if shaft and pins else None,
        free_air=free,
        compressor_duty=free / air.compressor_delivery if air and free else None,
        allowed_forces=tuple(
            (x, allowed_force(case.press, torque, x)) for x in sorted({*_ANGLES, case.press.nominal_angle})
        ),
    )
    warnings = [*result.warnings, *heating.warnings()]
    warnings += cover_warnings(case, cover) if cover else ()
    warnings += joints.bolt_warnings(clutch, bolts) if bolts else ()
    return replace(result, warnings=tuple(warnings))


def _lines(clutch: Clutch) -> list[Line]:
    case = clutch.case
    lines = [
        *clutch.press_lines(),
        *clutch.clutch_lines(),
        *clutch.pressure_lines(),
        *Heating(clutch).lines(),
    ]
    lines += [*clutch.spring_lines(), *joints.misfit_lines(case)]
    lines += cover_lines(case, case.cover) if case.cover else ()
    lines += joints.bolt_lines(clutch, case.bolts) if case.bolts else ()
    lines += joints.shaft_lines(clutch, case.shaft) if case.shaft else ()
    lines += joints.pin_lines(clutch, case.shaft, case.pins) if case.shaft and case.pins else ()
    lines += joints.spline_lines(clutch, case.spline) if case.spline else ()
    lines += air_lines(clutch, case.air) if case.air else ()
    optional = "cover", "bolts", "shaft", "pins", "spline", "air"
    return [*lines, *(Unchecked(part, NOT_IN_CASE) for part in optional if not getattr(case, part))]
