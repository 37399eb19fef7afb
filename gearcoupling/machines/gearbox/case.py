"""The case of a gearbox."""

from collections.abc import Iterator
from typing import Self

from gearcoupling.case.reading.fields import Name
from gearcoupling.machines.drives.case import STEEL, Drive
from gearcoupling.machines.gearbox.shaft_tables import Shaft
from gearcoupling.machines.gearbox.tables import Allowables, Gearing, Load, Material, Oil, Stage

_WITHOUT_DEFAULT = ("treatment", "flank_limit", "root_limit", "flank_roughness", "root_roughness")


class Gearbox(Drive):
    system: str = "gearbox"
    name: Name = "Gearbox"
    gearing: Gearing
    allowables: Allowables
    load: tuple[Load, ...]
    stage: tuple[Stage, ...]
    shaft: tuple[Shaft, ...] = ()
    material: Material
    oil: Oil

    @property
    def rotation(self) -> int:
        return -1 if self.gearing.rotation == "clockwise" else 1

    def material_of(self, stage: int) -> Material:
        own = self.stage[stage].material
        return own.with_defaults(**self.material.to_dict()) if own else self.material

    def elasticity(self, stage: int) -> tuple[float, float]:
        material = self.material_of(stage)
        return material.youngs_modulus, material.poisson_ratio

    def tip_relief(self, stage: int) -> float:
        return self.stage[stage].tip_relief or 0.0

    def problems(self) -> Iterator[str]:
        yield from super().problems()
        for key in _WITHOUT_DEFAULT:
            if any(getattr(self.material_of(index), key) is None for index in range(len(self.stage))):
                yield f"material.{key}: missing: add it"

    def completed(self) -> Self:
        material = self.material.with_defaults(youngs_modulus=STEEL[0], poisson_ratio=STEEL[1])
        return self.model_copy(update={"material": material})

    def _shaft_faults(self, index: int) -> Iterator[str]:
        yield from super()._shaft_faults(index)
        for gear in self.gears_on(index):
            stage, shaft, (start, end) = self.stage[gear.stage], self.shaft[index], gear.ends
            entry = f"stage.{gear.stage}.position = {list(stage.position or ())}"
            seat = max(
                (size for a, b, size in shaft.outline if a < gear.position + 1e-6 and gear.position <= b),
                default=0,
            )
            if start < -1e-6 or end > shaft.length + 1e-6:
                yield f"{entry}: {gear.name} overhangs shaft.{index}, which runs from 0 to {shaft.length:g}"
            elif seat > stage.outline[gear.member][1]:
                yield f"{entry}: shaft.{index} is {seat:g} thick there, which is more than {gear.name}"

    def _warnings(self) -> Iterator[str]:
        yield from super()._warnings()
        for number, stage in enumerate(self.stage, 1):
            if stage.pair.pinion.shift < stage.pair.wheel.shift - 0.01:
                yield f"in stage {number}, the wheel has the larger shift, so the stiffness is an estimate"
            if 0 < stage.helix_angle < 1:
                yield f'in stage {number}, the helix_angle is under 1°: if it is in radians, add "rad"'
