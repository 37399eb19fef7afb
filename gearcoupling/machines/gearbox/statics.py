"""The forces on a gearbox's shafts: those of the teeth, and their weight."""

import math
from itertools import pairwise

from gearcoupling.analytic.beam import Force
from gearcoupling.machines.drives.case import Mounted
from gearcoupling.machines.drives.flow import Balance, Turning, balance, flow, tangential_force, tooth_force
from gearcoupling.machines.gearbox.case import Gearbox
from gearcoupling.machines.gearbox.load_factors import DENSITY
from gearcoupling.machines.gearbox.tables import Load

GRAVITY = 9.81  # m/s²


def thickened(case: Gearbox, index: int) -> list[tuple[float, float, float]]:
    """The outline for weight and stiffness. A gear's body counts up to halfway to its pitch circle."""
    shaft, gears = case.shaft[index], case.gears_on(index)
    edges = {round(y, 7) for start, end, _ in shaft.outline for y in (start, end)}
    outline = []
    for start, end in pairwise(sorted(edges | {round(y, 7) for gear in gears for y in gear.ends})):
        middle = (start + end) / 2
        size = shaft.diameter_at(middle) or 0.0
        for gear in gears:
            if gear.ends[0] < middle < gear.ends[1]:
                size = (size + case.stage[gear.stage].pitch_diameters[gear.member]) / 2
        outline.append((start, end, size))
    return outline


def masses(case: Gearbox, index: int) -> list[float]:
    """In kg, of each length of that outline."""
    return [DENSITY * math.pi / 4 * size**2 * (end - start) for start, end, size in thickened(case, index)]


def balances(case: Gearbox, load: Load) -> list[Balance]:
    turnings, found = flow(case, load), []
    for index, shaft in enumerate(case.shaft):
        forces = [_on_gear(case, gear, turnings[gear.stage]) for gear in case.gears_on(index)]
        forces += [
            Force((start + end) / 2, (0.0, -GRAVITY * mass), length=end - start)
            for (start, end, _), mass in zip(thickened(case, index), masses(case, index), strict=True)
        ]
        found.append(balance(case, index, forces, [spline.position for spline in shaft.spline]))
    return found


def _on_gear(case: Gearbox, gear: Mounted, pinion: Turning) -> Force:
    stage = case.stage[gear.stage]
    diameters = stage.pitch_diameters
    tangential = 2 * pinion.torque / diameters[0]
    axial = tangential_force(stage, pinion.torque) * math.tan(stage.pair.pinion.helix)
    axial *= pinion.sense * (-1 if stage.hand == "right" else 1) * (-1 if gear.member else 1)
    components = tangential, tangential * math.tan(stage.pair.working_angle), axial
    return tooth_force(stage, gear.member, pinion.sense, diameters[gear.member], components)
