"""What the results of the drives' checks share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from gearcoupling.machines.checked import MachineCheck
from gearcoupling.machines.columns import in_columns
from gearcoupling.machines.drives.case import Drive
from gearcoupling.machines.drives.flow import Balance
from gearcoupling.machines.drives.records import LoadRecord, load_tables, stage_name
from gearcoupling.quantities.definition import Quantity
from gearcoupling.reports.blocks import Section, Table, plot

MOST_PLOTTED = 6  # loads


@dataclass(frozen=True)
class DriveCheck(MachineCheck):
    case: Drive
    ratio: Annotated[float, Quantity("Ratio", digits=5)]
    geometry: tuple[Any, ...]  # of each stage
    loads: tuple[LoadRecord, ...]

    def tables(self) -> list[Table]:
        stages = {stage_name(index): record for index, record in enumerate(self.geometry)}
        return [
            *in_columns("Geometry, as pinion / wheel", stages),
            *load_tables(self.loads),
            *in_columns("Of all loads and parts", {"worst": self}),
        ]


def drawings(case: Drive, balances: Callable[[Any, Any], Sequence[Balance]]) -> list[Section]:
    """`balances(case, load)` has one for each shaft."""
    from gearcoupling.machines.drives.drawing import is_flat, layout_figure, moment_figure

    if not case.shaft:
        return []
    heaviest = sorted(case.loads, key=lambda load: -abs(load.nominal_torque) * load.service_factor)
    found = {load.name: balances(case, load) for load in heaviest[:MOST_PLOTTED]}
    layout = "The layout, to scale." if is_flat(case) else "The layout, to scale, with its axes unfolded."
    layout += " Bearings are symbols, black if they locate the shaft. A diamond marks a coupling."
    moments = "The resultant bending moments. Triangles mark the bearings, and bands the gears."
    blocks = [plot(layout, layout_figure, case), plot(moments, moment_figure, case, found)]
    return [Section("Layout and bending moments", blocks)]
