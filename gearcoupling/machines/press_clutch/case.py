"""The case of a press clutch, and what its parts must be to go together."""

import math
from collections.abc import Iterator

from gearcoupling.analytic.formula import Formula
from gearcoupling.analytic.springs import spring_rate
from gearcoupling.case.machine import Machine
from gearcoupling.case.parts import Allowables, Shaft
from gearcoupling.case.reading.fields import Name
from gearcoupling.machines.press_clutch.tables import (
    Air,
    Bolts,
    Cover,
    Heat,
    Lining,
    MeshSettings,
    Pins,
    Piston,
    Plates,
    Press,
    Spline,
    Springs,
)

_DEAD_COILS = 2  # of a compression spring


class PressClutch(Machine):
    system: str = "press-clutch"
    name: Name = "Press clutch"
    press: Press
    piston: Piston
    springs: Springs
    lining: Lining
    plates: Plates
    heat: Heat = Heat.model_construct()
    cover: Cover | None = None
    bolts: Bolts | None = None
    shaft: Shaft | None = None
    pins: Pins | None = None
    spline: Spline | None = None
    air: Air | None = None
    allowables: Allowables = Allowables.model_construct()
    mesh: MeshSettings = MeshSettings.model_construct()

    @property
    def faces(self) -> int:
        """That rub."""
        return 2 * self.plates.lined_count

    @property
    def worn_stroke(self) -> float:
        return self.piston.stroke + self.faces * self.lining.allowable_wear

    @property
    def spring_rate(self) -> Formula:
        own = self.springs
        return spring_rate(own.shear_modulus, own.wire_diameter, own.coil_diameter, own.active_coils)

    def spring_force(self, stroke: float) -> float:
        """Of all springs."""
        return self.springs.count * self.spring_rate.value * (self.springs.precompression + stroke)

    @property
    def largest_clamp_force(self) -> float:
        return self.piston.max_pressure * self.piston.area - self.spring_force(self.piston.stroke)

    @property
    def bolt_radius(self) -> float | None:
        """If there are bolts, and they stand outside the piston."""
        is_clear = self.bolts and self.bolts.circle_diameter - self.bolts.hole > self.piston.outer_diameter
        return self.bolts.circle_diameter / 2 if self.bolts and is_clear else None

    def problems(self) -> Iterator[str]:
        yield from self._beyond("lining.outer_diameter", "plates.outer_diameter", may_equal=True)
        yield from self._beyond("plates.inner_diameter", "lining.inner_diameter", may_equal=True)
        yield from self._beyond("spline.outer_diameter", "plates.inner_diameter")
        yield from self._beyond(
            "shaft.diameter", "spline.root_diameter" if self.spline else "plates.inner_diameter"
        )
        yield from self._beyond("lining.youngs_modulus", "plates.youngs_modulus")
        yield from self._beyond("piston.inner_diameter", "lining.outer_diameter")
        yield from self._beyond("lining.inner_diameter", "piston.outer_diameter")
        count, width = self.piston.rib_count, self.piston.rib_width
        if count and width and width >= self.lining.inner_diameter * math.sin(math.pi / count):
            yield f"piston.rib_width = {width:g}: {count} such ribs run into each other on the lining"
        yield from self._spring_problems()
        yield from self._pin_problems()

    def _spring_problems(self) -> Iterator[str]:
        piston, own = self.piston, self.springs
        if (force := self.spring_force(piston.stroke)) >= piston.pressure * piston.area:
            yield f"piston.pressure = {piston.pressure:g}: it does not overcome the springs' {force:.4g} N"
        if own.count * (own.coil_diameter + own.wire_diameter) > math.pi * self.plates.outer_diameter:
            yield f"springs.count = {own.count}: so many do not fit round the plates"
        solid = (own.active_coils + _DEAD_COILS) * own.wire_diameter
        needed = solid + own.precompression + self.worn_stroke
        if own.free_length and own.free_length < needed:
            yield (
                f"springs.free_length = {own.free_length:g}: they go solid as the lining wears: "
                f"take at least {needed:.4g}"
            )

    def _pin_problems(self) -> Iterator[str]:
        if not (pins := self.pins):
            return
        if not self.shaft:
            yield "shaft: missing: the pins lie along it: add a [shaft] table"
            return
        shaft = self.shaft.diameter
        hub = self.spline.root_diameter if self.spline else self.plates.inner_diameter
        if pins.count * pins.diameter >= math.pi * shaft:
            yield (
                f"pins.count = {pins.count}: so many of pins.diameter = {pins.diameter:g} do not fit round "
                "the shaft"
            )
        elif shaft < hub and pins.diameter >= min(shaft, hub - shaft):
            yield f"pins.diameter = {pins.diameter:g}: a pin would cut through the shaft or the hub"

    def _beyond(self, smaller: str, larger: str, may_equal: bool = False) -> Iterator[str]:
        """Keys of two tables, either of which may be absent."""
        small, large = (
            getattr(getattr(self, key.split(".")[0]), key.split(".")[1], None) for key in (smaller, larger)
        )
        if small and large and (small > large or (small == large and not may_equal)):
            yield (
                f"{smaller} = {small:g}: must be {'at most' if may_equal else 'less than'} {larger}, which "
                f"is {large:g}"
            )

    def _warnings(self) -> Iterator[str]:
        together = self.plates.lined_count * self.plates.lined_thickness
        if self.spline and self.spline.length and self.spline.length != together:
            yield (
                f"spline.length is {self.spline.length:g} mm, and the lined plates are {together:g} mm thick "
                "together: the less is taken. Leave it out to follow the plates"
            )
