"""The lines of the springs under one load."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gearcoupling.analytic.bolts import shank_shear
from gearcoupling.analytic.formula import Formula, formula, largest
from gearcoupling.analytic.shafts import bending_stress
from gearcoupling.analytic.springs import curvature_factor
from gearcoupling.analytic.verdict import not_assessed
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.spring_coupling import coils, rating
from gearcoupling.machines.spring_coupling.case import Load, SpringCoupling
from gearcoupling.machines.spring_coupling.wreaths import Wreaths
from gearcoupling.strength.record import NOT_IN_CASE, Check, Line, Unchecked, check_line, stated, torque_of

_FLAT_RING_HOLDS = 1.03  # the curved beam's stress over the flat ring's, at most


@dataclass(frozen=True)
class Loaded:
    case: SpringCoupling
    wreaths: Wreaths
    load: Load

    @property
    def force(self) -> Formula:
        """On each coil, if all share alike."""
        numbers = {
            "T": torque_of(self.load),
            "i": self.wreaths.coils,
            "R_S": self.wreaths.contact_diameter / 2,
        }
        return formula("F_2 = {T}/({i}·{R_S})", torque_of(self.load) / self.wreaths.arm, "N", **numbers)

    @property
    def wire_stress(self) -> Formula:
        return _stress(rating.worst_stress(self.case.spring_coupling, self.wreaths).value, self.force.value)

    @property
    def axial_force(self) -> Formula:
        inner, outer = self.wreaths.both
        n = {"T": torque_of(self.load), "R_S": self.wreaths.contact_diameter / 2, "s": self.wreaths.pitch}
        value = n["T"] / n["R_S"] * self.wreaths.axial_share
        equation = "F_a = {T}/{R_S}·2·{s}/(π·({D_S2} − {D_S1}))"
        return formula(equation, value, "N", D_S1=inner.centre, D_S2=outer.centre, **n)

    def lines(self, turns: Sequence[coils.Turn], stiffness: float) -> Iterator[Line]:
        """`turns` are the curved beams, and the stiffness is in N·m/rad."""
        steel, name = self.case.spring_coupling, self.load.name
        wire, limit, force = Lines("wire", name), rating.allowable_stress(steel), self.force.value
        stress = self.wire_stress
        yield wire.informing("force on a coil", self.force)
        yield wire.judged("stress", stress, limit)
        yield wire.informing("stress with curvature", self._curved(stress.value))
        yield self._true_turn(turns)
        if steel.offset:
            shared = coils.offset_coils(steel, self.wreaths, torque_of(self.load))
            force, stress = max(abs(f) for f, _ in shared), largest(*(_stress(q, abs(f)) for f, q in shared))
            yield wire.judged("stress of the worst coil at the offset", stress, limit)
        twist = math.degrees(self.load.design_torque / stiffness)
        yield wire.informing(
            "twist", formula("φ = {T}/{C}·180/π", twist, "°", T=self.load.design_torque, C=stiffness)
        )
        yield from self._weld(force)
        yield from self._fatigue(stress.value)
        yield from self._resonance(stiffness, "")
        if (true := rating.true_stiffness(self.wreaths, turns, stiffness)) is not None:
            yield from self._resonance(true, ", of true turns")
        clips = self.case.circlips
        allowed = stated("F_d", clips.allowable_force, "N") if clips else None
        yield Lines("circlips", name).judged("axial force", self.axial_force, allowed)

    def weld_stress(self, force: float) -> Formula:
        """The worse of the two springs'. Without a [weld], a nugget is as wide as its wire."""
        weld = self.case.weld
        return largest(
            *(
                bending_stress(force * x.lever * x.coil, weld.diameter if weld else x.wire)
                for x in self.wreaths.both
            )
        )

    def _curved(self, stress: float) -> Formula:
        factor = max(curvature_factor(wreath.coil, wreath.wire).value for wreath in self.wreaths.both)
        return formula("σ_K = {K}·{σ}", factor * stress, "MPa", K=factor, σ=stress)

    def _true_turn(self, turns: Sequence[coils.Turn]) -> Check:
        """A steep turn is no flat ring, and unlike coils do not bear alike on their two contacts."""
        share = coils.larger_share(self.wreaths, turns, self.force.value)
        stress = _stress(max(float(turn.stresses(share).max()) for turn in turns), self.force.value)
        flat, allowable = self.wire_stress.value, self.case.spring_coupling.allowable
        is_doubtful = flat <= allowable < stress.value and stress.value > _FLAT_RING_HOLDS * flat
        reason = "the flat ring does not hold here, and the true turn exceeds the allowable stress"
        objections = [not_assessed(reason)] * is_doubtful
        return check_line(
            "wire", "stress in a true turn, as a curved beam", self.load, stress, objections=objections
        )

    def _weld(self, force: float) -> Iterator[Line]:
        weld, lines = self.case.weld, Lines("weld", self.load.name)
        if not weld:
            yield lines.informing("bending, if as wide as the wire", self.weld_stress(force))
            return
        limit, ratio = weld.allowable_stress, self.case.allowables.shear_ratio
        yield lines.judged("bending", self.weld_stress(force), stated("σ_d", limit, "MPa"))
        allowed = formula("τ_d = {c}·{σ_d}", ratio * limit, "MPa", c=ratio, σ_d=limit)
        yield lines.judged("shear", shank_shear(force, weld.diameter), allowed)

    def _fatigue(self, worst: float) -> Iterator[Line]:
        """Goodman's line, with the curvature. An offset swings each coil's stress once in every turn."""
        fatigue, steel, load = self.case.fatigue, self.case.spring_coupling, self.load
        if not fatigue:
            swings = load.torque_amplitude or steel.offset
            yield Unchecked(
                "fatigue", "the stress alternates: add a [fatigue] table" if swings else NOT_IN_CASE
            )
            return
        per_newton = rating.worst_stress(steel, self.wreaths).value
        least = 1000 * load.service_factor * (load.mean_torque - load.torque_amplitude)
        lowest = per_newton * least / self.wreaths.arm
        if steel.offset:
            stresses = [f * q for f, q in coils.offset_coils(steel, self.wreaths, abs(least))]
            lowest = min(stresses) if least >= 0 else -max(stresses)
        swing, mean = (self._curved((worst + sign * lowest) / 2).value for sign in (-1, 1))
        n = {"σ_a": abs(swing), "σ_m": abs(mean), "σ_e": fatigue.limit, "η": fatigue.weld_factor}
        usage = n["σ_a"] / (n["η"] * n["σ_e"]) + n["σ_m"] / steel.tensile_strength
        found = formula("u = {σ_a}/({η}·{σ_e}) + {σ_m}/{R_m}", usage, "", R_m=steel.tensile_strength, **n)
        yield Lines("fatigue", load.name).judged(
            "usage", found, stated("u_d", 1, ""), fatigue.required_safety
        )

    def _resonance(self, stiffness: float, which: str) -> Iterator[Line]:
        if not (own := self.case.resonance):
            return
        first, second = own.driving_inertia, own.driven_inertia
        natural = math.sqrt(stiffness * (first + second) / (first * second)) / (2 * math.pi)
        equation = "f = √({C}·({J_1} + {J_2})/({J_1}·{J_2}))/(2·π)"
        yield Lines("resonance").informing(
            f"natural frequency{which}", formula(equation, natural, "Hz", C=stiffness, J_1=first, J_2=second)
        )
        if self.load.speed is None:
            yield Unchecked("resonance", f"give the load {self.load.name} its speed")
            return
        for order in own.orders:
            n = {"k": order, "n": abs(self.load.speed), "f": natural}
            apart = formula(
                "Δ = 100·|{k}·{n}/(60·{f}) − 1|", 100 * abs(order * n["n"] / (60 * natural) - 1), "%", **n
            )
            needed = stated("Δ_d", 100 * own.separation, "%")
            yield Lines("resonance", self.load.name).judged(
                f"separation needed from order {order:g}{which}", needed, apart
            )


def _stress(per_newton: float, force: float) -> Formula:
    return formula("σ = {q}·{F_2}", per_newton * force, "MPa", q=per_newton, F_2=force)
