"""What the press needs, what the clutch passes, and the springs that release it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from gearcoupling.analytic.formula import Formula, formula
from gearcoupling.analytic.springs import spring_shear
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.machines.press_clutch.tables import Press
from gearcoupling.strength.record import Line, stated

STEEL_DENSITY, GRAVITY = 7850.0, 9.81  # kg/m³ and m/s²


def crank_arm(press: Press, angle: float) -> float:
    """The torque in N·mm of one newton on the slide, at an angle in degrees before bottom dead centre."""
    turn, rubbing = math.radians(angle), press.journal_radius + press.eccentric_radius
    return press.crank_radius * math.sin(turn) + press.friction * (
        rubbing + press.crank_radius * math.cos(turn)
    )


def allowed_force(press: Press, torque: float, angle: float) -> float:
    """On the slide, for a clutch that passes this torque in N·m."""
    return min(1000 * torque / (press.slip_safety * crank_arm(press, angle)), press.force)


@dataclass(frozen=True)
class Clutch:
    """Its formulas. Those of the other parts build on them, with their symbols."""

    case: PressClutch

    @cached_property
    def numbers(self) -> dict[str, float]:
        case, press, piston, lining = self.case, self.case.press, self.case.piston, self.case.lining
        inner, outer = lining.radii
        return {
            "F": press.force, "R": press.crank_radius, "α": press.nominal_angle, "μ": press.friction,
            "r_1": press.journal_radius, "r_2": press.eccentric_radius, "n_c": press.speed,
            "ω": math.pi * press.speed / 30,
            "z": press.engagements, "M": press.force * crank_arm(press, press.nominal_angle) / 1000,
            "p": piston.pressure, "p_max": piston.max_pressure, "A_p": piston.area, "s": piston.stroke,
            "i_s": case.springs.count, "c": case.spring_rate.value, "x": case.springs.precompression,
            "F_r": case.spring_force(piston.stroke), "F_w": case.spring_force(case.worn_stroke),
            "n": case.plates.lined_count, "i": case.faces, "f": lining.friction, "y": lining.allowable_wear,
            "R_i": inner, "R_o": outer, "A": lining.area,
            "R_f": 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2),
            "m_o": lining.area * lining.thickness * lining.density / 1e9,
            "m_l": lining.area * case.plates.lined_thickness * STEEL_DENSITY / 1e9,
        }  # fmt: skip

    def formula(self, equation: str, value: float, unit: str, **more: float) -> Formula:
        return formula(equation, value, unit, **self.numbers | more)

    @property
    def required_torque(self) -> Formula:
        equation = "M = {F}·({R}·sin({α}°) + {μ}·({r_1} + {r_2} + {R}·cos({α}°)))/1000"
        return self.formula(equation, self.numbers["M"], "N·m")

    @property
    def clamp_force(self) -> Formula:
        n = self.numbers
        return self.formula("F_s = {p}·{A_p} − {F_r}", n["p"] * n["A_p"] - n["F_r"], "N")

    @property
    def torque(self) -> Formula:
        n, force = self.numbers, self.clamp_force.value
        return self.formula(
            "M_s = {F_s}·{f}·{i}·{R_f}/1000", force * n["f"] * n["i"] * n["R_f"] / 1000, "N·m", F_s=force
        )

    @property
    def lining_pressure(self) -> Formula:
        return self.formula(
            "p_o = ({p_max}·{A_p} − {F_r})/{A}", self.case.largest_clamp_force / self.numbers["A"], "MPa"
        )

    def press_lines(self) -> Iterator[Line]:
        n, turn = self.numbers, math.radians(self.case.press.nominal_angle)
        force, rubbing = n["F"] / 1000, n["μ"] * n["F"] / 1000
        for name, equation, value, unit in (
            ("torque of the force", "M_1 = {F}·{R}·sin({α}°)/1000", force * n["R"] * math.sin(turn), "N·m"),
            ("friction in the journals", "M_2 = {μ}·{F}·{r_1}/1000", rubbing * n["r_1"], "N·m"),
            ("friction on the eccentric", "M_3 = {μ}·{F}·{r_2}/1000", rubbing * n["r_2"], "N·m"),
            (
                "friction in the yoke",
                "M_4 = {μ}·{F}·{R}·cos({α}°)/1000",
                rubbing * n["R"] * math.cos(turn),
                "N·m",
            ),
            ("angular speed", "ω = π·{n_c}/30", n["ω"], "rad/s"),
            ("power", "P = {M}·{ω}/1000", n["M"] * n["ω"] / 1000, "kW"),
        ):
            yield Lines("press").informing(name, self.formula(equation, value, unit))

    def clutch_lines(self) -> Iterator[Line]:
        n, lines, required = self.numbers, Lines("clutch"), self.case.press.slip_safety
        yield lines.informing("piston force", self.formula("F_p = {p}·{A_p}", n["p"] * n["A_p"], "N"))
        yield lines.informing("clamp force", self.clamp_force)
        yield lines.informing(
            "friction radius", self.formula("R_f = 2·({R_o}³ − {R_i}³)/(3·({R_o}² − {R_i}²))", n["R_f"], "mm")
        )
        yield lines.informing("torque", self.torque)
        yield lines.judged("torque required", self.required_torque, self.torque, required)
        worn = max(n["p"] * n["A_p"] - n["F_w"], 0) * n["f"] * n["i"] * (n["R_o"] + n["R_i"]) / 2000
        run_in = self.formula("M_w = ({p}·{A_p} − {F_w})·{f}·{i}·({R_o} + {R_i})/2/1000", worn, "N·m")
        yield lines.judged("torque required, run in and worn", stated("M", n["M"], "N·m"), run_in, required)
        slipping = n["f"] * n["M"] / self.torque.value
        yield lines.informing(
            "friction at which it slips",
            self.formula("f_0 = {f}·{M}/{M_s}", slipping, "", M_s=self.torque.value),
        )

    def pressure_lines(self) -> Iterator[Line]:
        n, lines = self.numbers, Lines("lining")
        limit = stated("p_d", self.case.lining.allowable_pressure, "MPa")
        yield lines.informing(
            "area", self.formula("A_o = {i}·π·({R_o}² − {R_i}²)/1e6", n["i"] * n["A"] / 1e6, "m²")
        )
        yield lines.judged("pressure", self.lining_pressure, limit)
        at_least = self.formula("p_o = ({p}·{A_p} − {F_r})/{A}", self.clamp_force.value / n["A"], "MPa")
        yield lines.informing("pressure at the least air pressure", at_least)
        inside = self.case.largest_clamp_force / (2 * math.pi * n["R_i"] * (n["R_o"] - n["R_i"]))
        run_in = self.formula("p_i = ({p_max}·{A_p} − {F_r})/(2·π·{R_i}·({R_o} − {R_i}))", inside, "MPa")
        yield lines.judged("pressure at the inner edge, run in", run_in, limit)

    def spring_lines(self) -> Iterator[Line]:
        case, n, lines = self.case, self.numbers, Lines("springs")
        opened = self.formula("F_0 = {i_s}·{c}·{x}", case.spring_force(0), "N")
        shut = self.formula("F_r = {i_s}·{c}·({x} + {s})", n["F_r"], "N")
        yield lines.informing("rate of one", case.spring_rate)
        yield lines.informing("force, open", opened)
        yield lines.informing("force, shut", shut)
        yield lines.informing(
            "force, worn", self.formula("F_w = {i_s}·{c}·({x} + {s} + {i}·{y})", n["F_w"], "N")
        )
        own, plain = case.springs, case.plates.area * case.plates.plain_thickness * STEEL_DENSITY / 1e9
        mass = case.piston.mass + n["i"] * n["m_o"] + n["n"] * (n["m_l"] + plain)
        equation = "m = {m_k} + {i}·{m_o} + {n}·({m_l} + {m_p})"
        yield lines.informing(
            "mass to move", self.formula(equation, mass, "kg", m_k=case.piston.mass, m_p=plain)
        )
        release = formula(
            "F_v = {a}·{f_v}·{m}",
            GRAVITY * own.guide_friction * mass,
            "N",
            a=GRAVITY,
            f_v=own.guide_friction,
            m=mass,
        )
        yield lines.judged("force to release", release, opened)
        if release.value:
            margin = formula(
                "k = {F_r}/{F_v}", shut.value / release.value, "", F_r=shut.value, F_v=release.value
            )
            yield lines.informing("safety of release by the thesis, with the shut springs", margin)
        shear = spring_shear(n["F_w"] / own.count, own.wire_diameter, own.coil_diameter)
        yield from lines.limited("stress of a worn spring", shear, "τ_d", own.allowable_shear)
