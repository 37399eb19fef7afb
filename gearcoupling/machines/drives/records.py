"""The numbers that the checks of all drives report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from gearcoupling.analytic.verdict import Verdict
from gearcoupling.machines.columns import in_columns
from gearcoupling.quantities.definition import Quantity
from gearcoupling.reports.blocks import Table

Pair = tuple[float, float]  # pinion and wheel

# The names of the lines that rate the teeth by their stresses, for the pinion and the wheel.
ROOT_LINES = "pinion root", "wheel root"
FLANK_LINES = "pinion flank", "wheel flank"


@dataclass(frozen=True)
class BearingRecord:
    radial_load: Annotated[float, Quantity("Radial load", "N", noise=1e-6)]
    axial_load: Annotated[float, Quantity("Axial load", "N", noise=1e-6)]
    life: Annotated[float | None, Quantity("Life", "h")]
    static_safety: Annotated[float | None, Quantity("Static safety")]
    reaction: Annotated[Pair, Quantity("On the shaft, along X / Z", "N", noise=1e-6)]


@dataclass(frozen=True)
class ShaftRecord:
    speed: Annotated[float, Quantity("Speed", "rpm")]
    torque: Annotated[float, Quantity("Torque", "N·m")]
    max_moment: Annotated[float, Quantity("Largest bending moment", "N·m")]
    max_stress: Annotated[float, Quantity("Largest stress", "MPa")]
    key_pressure: Annotated[tuple[float, ...], Quantity("Pressure on each key", "MPa")]
    coupling_safety: Annotated[float | None, Quantity("Coupling's safety")]
    bearings: tuple[BearingRecord, ...]


@dataclass(frozen=True)
class LoadRecord:
    """Torques and forces have the service factor, and the power has not."""

    name: str
    output_speed: Annotated[float, Quantity("Output speed", "rpm")]
    output_torque: Annotated[float, Quantity("Output torque", "N·m")]
    output_power: Annotated[float, Quantity("Output power", "kW")]
    stages: tuple[Any, ...]
    shafts: tuple[Any, ...]
    passed: bool
    verdict: Verdict
    reasons: tuple[str, ...]


def stage_name(index: int) -> str:
    """People count from 1, and keys from 0."""
    return f"stage {index + 1}"


def shaft_name(index: int) -> str:
    return f"shaft {index + 1}"


def least(values: Iterable[float | None]) -> float | None:
    return min((value for value in values if value is not None), default=None)


def least_life(loads: Sequence[LoadRecord]) -> float | None:
    return least(bearing.life for load in loads for shaft in load.shafts for bearing in shaft.bearings)


def load_tables(loads: Sequence[LoadRecord]) -> list[Table]:
    tables = in_columns("Loads", {load.name: load for load in loads})
    for k in range(len(loads[0].stages)):
        stages = {load.name: load.stages[k] for load in loads}
        tables += in_columns(f"{stage_name(k).capitalize()}, as pinion / wheel", stages)
    for k in range(len(loads[0].shafts)):
        shafts = {load.name: load.shafts[k] for load in loads}
        tables += in_columns(shaft_name(k).capitalize(), shafts)
        for j in (0, 1):
            bearings = {name: shaft.bearings[j] for name, shaft in shafts.items()}
            tables += in_columns(f"{shaft_name(k).capitalize()}, bearing {j + 1}", bearings)
    return tables
