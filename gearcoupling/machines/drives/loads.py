"""Every stage and shaft of a drive, under each of its loads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from gearcoupling.analytic.verdict import judgement
from gearcoupling.machines.checked import line_objections
from gearcoupling.machines.drives.case import Drive
from gearcoupling.machines.drives.flow import Balance, Turning, flow
from gearcoupling.machines.drives.records import LoadRecord, shaft_name
from gearcoupling.machines.lines import Lines
from gearcoupling.strength.record import NOT_IN_CASE, Line, Unchecked

Rated = tuple[Sequence[Line], Any]  # a stage's or a shaft's lines, and its record


@dataclass(frozen=True)
class Method:
    """How one kind of drive is checked. Each function takes first a case of that kind."""

    of_drive: Callable[[Any, Any, Turning], Sequence[Line]]  # then a load, and the output under it
    of_stage: Callable[[Any, int, Any, Turning], Rated]  # then its index, a load, and its pinion's shaft
    balances: Callable[[Any, Any], Sequence[Balance]]  # then a load; one for each shaft
    of_shaft: Callable[[Any, int, Turning, Balance, Lines], Rated]


def check_loads(case: Drive, method: Method) -> tuple[tuple[LoadRecord, ...], list[Line]]:
    """A record for each load, and the lines of them all."""
    records = []
    lines: list[Line] = [] if case.shaft else [Unchecked("shafts", NOT_IN_CASE)]
    for load in case.loads:
        turnings = flow(case, load)
        stages = [method.of_stage(case, index, load, turnings[index]) for index in range(len(case.stage))]
        shafts = [
            method.of_shaft(case, index, turnings[index], balance, Lines(shaft_name(index), load.name))
            for index, balance in enumerate(method.balances(case, load))
        ]
        output = turnings[-1]
        own = [*method.of_drive(case, load, output), *(x for found, _ in (*stages, *shafts) for x in found)]
        records.append(
            LoadRecord(
                name=load.name,
                output_speed=output.speed,
                output_torque=output.torque / 1000,
                output_power=output.power,
                stages=tuple(record for _, record in stages),
                shafts=tuple(record for _, record in shafts),
                **judgement(line_objections(own)),
            )
        )
        lines += own
    return tuple(records), lines
