"""Speeds and torques along a drive, and the forces that they put on its shafts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gearcoupling.analytic.beam import Diagram, Force, diagram, reactions
from gearcoupling.machines.drives.case import Drive
from gearcoupling.machines.drives.tables import Load, Stage


@dataclass(frozen=True)
class Turning:
    """One shaft under one load."""

    speed: float  # rpm, without a sign
    nominal_torque: float  # N·mm, without a sign
    service_factor: float
    power: float  # kW, without the service factor
    sense: int  # +1 if the torque that drives it turns X towards Z

    @property
    def torque(self) -> float:
        return self.service_factor * self.nominal_torque


@dataclass(frozen=True)
class Balance:
    """One shaft under one load."""

    reactions: Sequence[Force]
    diagram: Diagram


def flow(case: Drive, load: Load) -> list[Turning]:
    """For each shaft."""
    sense = case.rotation if load.nominal_torque > 0 else -case.rotation
    speed, torque, power = abs(load.speed), 1000 * abs(load.nominal_torque), abs(load.nominal_power)
    shafts = [Turning(speed, torque, load.service_factor, power, sense)]
    for stage in case.stage:
        # If the output drives, it must make up the losses.
        passed = stage.efficiency if load.nominal_power > 0 else 1 / stage.efficiency
        speed, sense = speed / stage.ratio, -sense
        torque, power = torque * stage.ratio * passed, power * passed
        shafts.append(Turning(speed, torque, load.service_factor, power, sense))
    return shafts


def tangential_force(stage: Stage, torque: float) -> float:
    """F_t, from the pinion's torque in N·mm."""
    return 2 * torque / stage.force_diameters[0]


def tooth_force(
    stage: Stage, member: int, sense: int, diameter: float, components: tuple[float, float, float]
) -> Force:
    """On the pinion (0) or the wheel (1), which touches on this diameter.

    `sense` is the pinion's. The components are the tangential and the radial force, and the force along y.
    """
    assert stage.position
    tangential, radial, axial = components
    side = 1 if member else -1
    cos, sin = (side * function(math.radians(stage.direction)) for function in (math.cos, math.sin))
    across = radial * cos - sense * tangential * sin, radial * sin + sense * tangential * cos
    return Force(stage.position[member], across, axial, (-cos * diameter / 2, -sin * diameter / 2))


def balance(case: Drive, index: int, forces: Sequence[Force], stations: Sequence[float] = ()) -> Balance:
    """The diagram has a station at each key, and at both ends of the torque's path."""
    shaft = case.shaft[index]
    found = reactions(forces, [bearing.position for bearing in shaft.bearing], shaft.locating)
    places = [*stations, *case.torque_path(index), *(key.position for key in shaft.key)]
    return Balance(found, diagram([*forces, *found], places))


def torque_at(case: Drive, index: int, turning: Turning, position: float) -> float:
    """In N·mm. Both ends of the path count."""
    start, end = case.torque_path(index)
    return turning.torque if start - 1e-6 <= position <= end + 1e-6 else 0.0


def joint_loads(
    case: Drive, index: int, turning: Turning, loaded: Balance, position: float
) -> tuple[float, float]:
    """The bending moment and the torque at a key or a spline, in N·mm.

    It passes the whole torque, even if its middle lies beside the torque's path. And it reaches under the
    middle of its gear, where the moment may be larger.
    """
    middles = [gear.position for gear in case.gears_on(index) if gear.ends[0] <= position <= gear.ends[1]]
    return max(map(loaded.diagram.moment_at, (position, *middles))), turning.torque
