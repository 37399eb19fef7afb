"""Gears and shafts that would run into each other. Bearings and the housing are not known well enough."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from gearcoupling.analytic.verdict import failure
from gearcoupling.geometry.gears import GEARS
from gearcoupling.machines.drives.records import shaft_name, stage_name
from gearcoupling.machines.gearbox.case import Gearbox
from gearcoupling.strength.record import Check, check_line, stated


@dataclass(frozen=True)
class _Cylinder:
    name: str
    shaft: int
    stage: int | None  # of a gear
    axis: tuple[float, float]  # X and Z, from the first shaft's
    ends: tuple[float, float]  # as positions on the first shaft
    diameter: float


def clashes(case: Gearbox) -> Iterator[Check]:
    """A failing line for each two parts, with the least move that would part them."""
    depths: dict[tuple[str, str], float] = {}
    for one, other in combinations(_cylinders(case), 2):
        if one.shaft != other.shaft and (one.stage is None or one.stage != other.stage):
            radial = (one.diameter + other.diameter) / 2 - math.dist(one.axis, other.axis)
            axial = min(one.ends[1] - other.ends[0], other.ends[1] - one.ends[0])
            names = one.name, other.name
            depths[names] = max(depths.get(names, 0.0), min(radial, axial))
    for (first, second), depth in depths.items():
        if depth > 1e-6:
            clash = failure("they run into each other: change a position, a direction or a section")
            yield check_line(
                "layout", f"{first} and {second}", None, stated("overlap", depth, "mm"), objections=[clash]
            )


def _cylinders(case: Gearbox) -> Iterator[_Cylinder]:
    """Each shaft is placed so that its wheel faces the pinion on the shaft before."""
    x = z = offset = 0.0
    for index, shaft in enumerate(case.shaft):
        for start, end, size in shaft.outline:
            yield _Cylinder(shaft_name(index), index, None, (x, z), (offset + start, offset + end), size)
        for gear in case.gears_on(index):
            name, (start, end) = f"the {GEARS[gear.member]} of {stage_name(gear.stage)}", gear.ends
            _, size = case.stage[gear.stage].outline[gear.member]
            yield _Cylinder(name, index, gear.stage, (x, z), (offset + start, offset + end), size)
        for stage in case.stage[index : index + 1]:
            assert stage.position
            turn, distance = math.radians(stage.direction), stage.centre_distance
            x, z = x + distance * math.cos(turn), z + distance * math.sin(turn)
            offset += stage.position[0] - stage.position[1]
