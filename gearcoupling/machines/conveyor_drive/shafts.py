"""The forces on a conveyor drive's shafts, without their weight, and the stress at each seat."""

import math
from collections.abc import Iterator

from gearcoupling.analytic import shafts
from gearcoupling.analytic.beam import Force
from gearcoupling.analytic.formula import formula
from gearcoupling.geometry.gears import GEARS
from gearcoupling.machines.conveyor_drive.case import ConveyorDrive
from gearcoupling.machines.conveyor_drive.teeth import tooth_forces
from gearcoupling.machines.drives.case import Mounted
from gearcoupling.machines.drives.flow import (
    Balance,
    Turning,
    balance,
    flow,
    joint_loads,
    tooth_force,
    torque_at,
)
from gearcoupling.machines.drives.parts import allowable_shear, check_parts, missing_joints
from gearcoupling.machines.drives.records import ShaftRecord
from gearcoupling.machines.drives.tables import Load
from gearcoupling.machines.lines import Lines
from gearcoupling.strength.record import Check, Line, Unchecked, stated


def balances(case: ConveyorDrive, load: Load) -> list[Balance]:
    turnings = flow(case, load)
    return [
        balance(case, index, [_on_gear(case, gear, turnings[gear.stage]) for gear in case.gears_on(index)])
        for index in range(len(case.shaft))
    ]


def check_shaft(
    case: ConveyorDrive, index: int, turning: Turning, loaded: Balance, lines: Lines
) -> tuple[list[Line], ShaftRecord]:
    shaft = case.shaft[index]

    def loads_at(position: float) -> tuple[float, float]:
        return loaded.diagram.moment_at(position), torque_at(case, index, turning, position)

    # Each seat's diameter, bending moment and torque.
    seats = {
        f"key {number}": (key.diameter, *joint_loads(case, index, turning, loaded, key.position))
        for number, key in enumerate(shaft.key, 1)
    }
    for number, bearing in enumerate(shaft.bearing, 1):
        seats[f"bearing {number}"] = bearing.diameter, *loads_at(bearing.position)
    stresses, found = [], list[Line]()
    for gear in (gear for gear in case.gears_on(index) if not shaft.joint_within(*gear.ends)):
        name = f"the {GEARS[gear.member]}"
        if bore := case.bore(gear.stage, gear.member):
            seats[name] = bore, *loads_at(gear.position)
        else:  # the largest moment may be there, so the shaft cannot pass without it
            cure = f"give it a [[shaft.key]], or stage.{gear.stage}.bore_diameter"
            found.append(Unchecked(f"the seat of {name} on {lines.part}", cure))
    for name, seat in seats.items():
        checks = list(_seat(case, index, f"seat of {name}", *seat, lines))
        stresses.append(checks[0].value)
        found += checks
    found += missing_joints(case, index, lines.part)
    parts, shared = check_parts(case, shaft, turning, loaded, lines)
    return [*found, *parts], ShaftRecord(**shared, max_stress=max(stresses))


def _on_gear(case: ConveyorDrive, gear: Mounted, pinion: Turning) -> Force:
    """A bevel gear is pushed away from its apex."""
    stage, member = case.stage[gear.stage], gear.member
    force, radial, axial = tooth_forces(stage, pinion.torque)
    thrust = -stage.apex[member] * axial[member] if stage.apex else 0.0
    return tooth_force(
        stage, member, pinion.sense, stage.force_diameters[member], (force, radial[member], thrust)
    )


def _seat(
    case: ConveyorDrive, index: int, name: str, diameter: float, moment: float, torque: float, lines: Lines
) -> Iterator[Check]:
    """Its reduced stress comes first."""
    shaft = case.shaft[index]
    reduced = math.sqrt(moment**2 + 0.75 * (shaft.torque_factor * torque) ** 2)
    numbers = {"M": round(moment, 3), "α_B": shaft.torque_factor, "T": torque, "d": diameter}
    value = shafts.bending_stress(reduced, diameter).value
    stress = formula("σ = 32·√({M}² + 0.75·({α_B}·{T})²)/(π·{d}³)", value, "MPa", **numbers)
    yield lines.judged(f"{name}, stress", stress, stated("σ_d", shaft.allowable_bending, "MPa"))
    if torque:
        shear = shafts.shaft_shear(torque, diameter)
        yield lines.judged(f"{name}, shear", shear, allowable_shear(case, shaft.yield_strength))
