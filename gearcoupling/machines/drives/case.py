"""A train of gear stages. Stage k joins shaft k to shaft k + 1, and its pinion is on the first of them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from gearcoupling.case.machine import Machine
from gearcoupling.geometry.gears import GEARS
from gearcoupling.machines.drives.tables import Allowables, Gearing, Load, MeshSettings, Shaft, Stage
from gearcoupling.machines.drives.teeth import tooth_warnings

STEEL = 206_000.0, 0.3  # E and ν


@dataclass(frozen=True)
class Mounted:
    """A gear on its shaft."""

    stage: int  # from 0
    member: int  # 0 for the pinion, 1 for the wheel
    position: float
    length: float

    @property
    def ends(self) -> tuple[float, float]:
        return self.position - self.length / 2, self.position + self.length / 2

    @property
    def name(self) -> str:
        return f"the {GEARS[self.member]} of stage.{self.stage}"


class Drive(Machine):
    gearing: Gearing
    allowables: Allowables
    mesh: MeshSettings
    load: tuple[Load, ...]
    stage: tuple[Stage, ...]
    shaft: tuple[Shaft, ...] = ()

    @property
    def loads(self) -> tuple[Load, ...]:
        return self.load

    @property
    def ratio(self) -> float:
        """Of all the stages together."""
        return math.prod(stage.ratio for stage in self.stage)

    @property
    def rotation(self) -> int:
        """+1 if a positive torque turns the first shaft from X towards Z."""
        return -1

    def elasticity(self, stage: int) -> tuple[float, float]:
        """E and ν of both gears."""
        return STEEL

    def tip_relief(self, stage: int) -> float:
        """As it is made on both gears, in mm."""
        return 0.0

    def gears_on(self, shaft: int) -> list[Mounted]:
        """The wheel that drives it, and the pinion that it drives."""
        return [
            Mounted(index, member, stage.position[member], stage.outline[member][0])
            for index, stage in enumerate(self.stage)
            for member in (0, 1)
            if index + member == shaft and stage.position
        ]

    def torque_path(self, shaft: int) -> tuple[float, float]:
        """The positions between which a shaft carries its torque."""
        places = [gear.position for gear in self.gears_on(shaft)]
        places += [coupling.position] if (coupling := self.shaft[shaft].coupling) else []
        return min(places), max(places)

    def bore(self, stage: int, member: int) -> float | None:
        """None for a gear that is not known to have one, as if it were cut into its shaft."""
        if given := self.stage[stage].bore_diameter:
            return given[member]
        gears = [gear for gear in self.gears_on(stage + member) if gear.stage == stage] if self.shaft else []
        return self.shaft[stage + member].joint_within(*gears[0].ends) if gears else None

    def rim(self, stage: int, member: int) -> float:
        """The steel under a gear's root circle, down to its bore or a keyway. Infinite without a bore."""
        bore, shaft = self.bore(stage, member), stage + member
        seats = [gear.ends for gear in self.gears_on(shaft) if gear.stage == stage and self.shaft]
        keys = [key for start, end in seats for key in self.shaft[shaft].key if start <= key.position <= end]
        keyway = max((key.bearing_height or key.height / 2 for key in keys), default=0.0)
        return (self.stage[stage].root_diameters[member] - bore) / 2 - keyway if bore else math.inf

    def problems(self) -> Iterator[str]:
        unplaced = [index for index, stage in enumerate(self.stage) if stage.position is None]
        if self.shaft and len(self.shaft) != len(self.stage) + 1:
            yield (
                f"shaft: the case has {len(self.shaft)} [[shaft]] tables, and its stages need "
                f"{len(self.stage) + 1}: give them all, or none to rate the teeth alone"
            )
        elif self.shaft and unplaced:
            yield from (f"stage.{k}.position: missing: say where each gear is on its shaft" for k in unplaced)
        else:
            yield from self._bore_faults()
            for index in range(len(self.shaft)):
                yield from self._shaft_faults(index)

    def _has_thrust(self, shaft: int) -> bool:
        return any(self.stage[gear.stage].stands_for for gear in self.gears_on(shaft))

    def _bore_faults(self) -> Iterator[str]:
        for index, stage in enumerate(self.stage):
            for member, root in enumerate(stage.root_diameters):
                if self.rim(index, member) <= 0:
                    key = "bore_diameter" if stage.bore_diameter else "count"
                    yield (
                        f"stage.{index}.{key}: the {GEARS[member]}'s root circle of {root:.5g} mm "
                        f"leaves no rim round its bore of {self.bore(index, member):g} mm, or over a keyway"
                    )

    def _shaft_faults(self, index: int) -> Iterator[str]:
        shaft, gears, path = self.shaft[index], self.gears_on(index), f"shaft.{index}"
        if len(gears) == 1 and not shaft.coupling:
            yield f"{path}.coupling: missing: add a [shaft.coupling] with the position of the torque"
        elif len(gears) == 2 and shaft.coupling:
            yield f"{path}.coupling: torque enters only at the first shaft, and leaves at the last: remove it"
        if shaft.locating is None and self._has_thrust(index):
            yield f"{path}.bearing: its gears push along the shaft: give one bearing locating = true"
        if (
            len(gears) == 2
            and abs(gears[0].position - gears[1].position) < sum(x.length for x in gears) / 2 - 1e-6
        ):
            yield f"stage.{index}.position: its pinion overlaps {gears[0].name}"
        parts = {f"bearing.{k}": bearing.position for k, bearing in enumerate(shaft.bearing)}
        parts |= {"coupling": shaft.coupling.position} if shaft.coupling else {}
        for gear in gears:
            for key, position in parts.items():
                if gear.ends[0] < position < gear.ends[1]:
                    yield f"{path}.{key}.position = {position:g}: {gear.name} is there"

    def _warnings(self) -> Iterator[str]:
        for number, stage in enumerate(self.stage, 1):
            yield from (f"in stage {number}, {text}" for text in tooth_warnings(stage.pair))
        if len({load.nominal_torque > 0 for load in self.load}) > 1:
            yield "the loads bend the teeth both ways, but each is rated as if it were the only one"
