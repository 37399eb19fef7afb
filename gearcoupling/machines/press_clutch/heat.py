"""The energy that each start turns into heat, and the temperature and the wear that follow."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gearcoupling.analytic.formula import Formula, formula
from gearcoupling.case.parts import STEEL_EXPANSION
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.press_clutch.torque import STEEL_DENSITY, Clutch
from gearcoupling.strength.record import NOT_IN_CASE, Line, Unchecked, stated

# In W/(m²·K), by the speed at the friction radius in m/s (Kliment, 2022).
FILM = {0: 3.9, 5: 20.3, 10: 39.6, 15: 43.9, 20: 53.4, 25: 62.0}
_SEALS_BEAR = 80.0  # K, from a room at 20 °C


@dataclass(frozen=True)
class Heating:
    clutch: Clutch

    @property
    def plate_inertia(self) -> Formula:
        """Of the lined plates, as rings."""
        n = self.clutch.numbers
        value = (n["i"] * n["m_o"] + n["n"] * n["m_l"]) * (n["R_o"] ** 2 + n["R_i"] ** 2) / 2e6
        return self.clutch.formula("J_l = ({i}·{m_o} + {n}·{m_l})·({R_o}² + {R_i}²)/2/1e6", value, "kg·m²")

    @property
    def inertia(self) -> Formula:
        rest, plates = self.clutch.case.press.inertia, self.plate_inertia.value
        return formula("J = {J_0} + {J_l}", rest + plates, "kg·m²", J_0=rest, J_l=plates)

    @property
    def energy(self) -> Formula:
        inertia = self.inertia.value
        return self.clutch.formula(
            "E_k = {J}·{ω}²/2", inertia * self.clutch.numbers["ω"] ** 2 / 2, "J", J=inertia
        )

    @property
    def speed(self) -> Formula:
        n = self.clutch.numbers
        return self.clutch.formula("v = {ω}·{R_f}/1000", n["ω"] * n["R_f"] / 1000, "m/s")

    @property
    def film(self) -> float:
        given = self.clutch.case.heat.film_coefficient
        return given or float(np.interp(self.speed.value, list(FILM), list(FILM.values())))

    @property
    def cooling_area(self) -> Formula:
        plates = self.clutch.case.plates
        value = 2 * (plates.lined_count + 1) * plates.area / 1e6
        sizes = {"D_p": plates.outer_diameter, "d_p": plates.inner_diameter}
        return self.clutch.formula("A_q = 2·({n} + 1)·π·({D_p}² − {d_p}²)/4/1e6", value, "m²", **sizes)

    def flow(self, energy: float) -> Formula:
        factor = self.clutch.case.heat.loss_factor
        value = factor * energy * self.clutch.numbers["z"] / 60_000
        return self.clutch.formula("Q = {k_q}·{E_k}·{z}/60/1000", value, "kW", k_q=factor, E_k=energy)

    def rise(self, energy: float) -> Formula:
        n = {
            "Q": self.flow(energy).value,
            "k_v": self.clutch.case.heat.ventilation,
            "α_q": self.film,
            "A_q": self.cooling_area.value,
        }
        return formula(
            "ΔT = 1000·{Q}/({k_v}·{α_q}·{A_q})", 1000 * n["Q"] / (n["k_v"] * n["α_q"] * n["A_q"]), "K", **n
        )

    def life(self, energy: float) -> Formula:
        case, n = self.clutch.case, self.clutch.numbers
        wear, hours = case.lining.specific_wear, case.press.hours_per_year
        value = n["y"] * n["i"] * n["A"] / (wear * energy / 1e6 * 60 * n["z"] * hours)
        return self.clutch.formula(
            "L = {y}·{i}·{A}/({w}·{E_k}/1e6·60·{z}·{H})", value, "years", w=wear, E_k=energy, H=hours
        )

    def lines(self) -> Iterator[Line]:
        clutch, case, n, lines = self.clutch, self.clutch.case, self.clutch.numbers, Lines("heat")
        energy, area, plates = self.energy.value, n["i"] * n["A"], case.plates
        flow, lost = self.flow(energy), case.heat.loss_factor * energy
        informing = {
            "mass of a lining": clutch.formula(
                "m_o = {A}·{t}·{ρ}/1e9", n["m_o"], "kg", t=case.lining.thickness, ρ=case.lining.density
            ),
            "mass of a lined plate's steel": clutch.formula(
                "m_l = {A}·{t_l}·{ρ}/1e9", n["m_l"], "kg", t_l=plates.lined_thickness, ρ=STEEL_DENSITY
            ),
            "inertia of the lined plates": self.plate_inertia,
            "inertia started": self.inertia,
            "energy of a start": self.energy,
            "heat of a start on the lining": clutch.formula(
                "e = {k_q}·{E_k}/({i}·{A})", lost / area, "J/mm²", k_q=case.heat.loss_factor, E_k=energy
            ),
            **({"slip time": self._slip_time(case.air.fill_time)} if case.air else {}),
            "heat flow": flow,
            "heat flow on the lining": clutch.formula(
                "q = 1e6·{Q}/({i}·{A})", 1e6 * flow.value / area, "kW/m²", Q=flow.value
            ),
            "cooling area": self.cooling_area,
            "speed at the friction radius": self.speed,
            "film coefficient": stated("α_q", self.film, "W/(m²·K)"),
        }
        yield from (lines.informing(*line) for line in informing.items())
        rise = self.rise(energy)
        yield from lines.limited("temperature rise", rise, "ΔT_d", case.heat.allowable_rise)
        teeth = {
            "j": plates.backlash,
            "α_z": plates.pressure_angle,
            "α_th": STEEL_EXPANSION,
            "d_r": plates.pitch_diameter,
        }
        jamming = plates.backlash / (
            math.sin(math.radians(plates.pressure_angle)) * STEEL_EXPANSION * plates.pitch_diameter
        )
        yield lines.judged(
            "plates over their ring, against jamming",
            formula("ΔT_r = {ΔT}/2", rise.value / 2, "K", ΔT=rise.value),
            formula("ΔT_j = {j}/(sin({α_z}°)·{α_th}·{d_r})", jamming, "K", **teeth),
        )
        yield Lines("lining").informing("life", life := self.life(energy))
        years = case.lining.required_years
        yield (
            Lines("lining").judged("life required", stated("L_d", years, "years"), life)
            if years
            else Unchecked("a required life of the lining", NOT_IN_CASE)
        )
        yield from self._by_thesis()

    def warnings(self) -> Iterator[str]:
        heat, rise = self.clutch.case.heat, self.rise(self.energy.value).value
        if heat.allowable_rise is None and rise > _SEALS_BEAR:
            yield (
                f"the clutch runs {rise:.0f} K hot, more than common seals bear, and the verdict does not "
                "cover that: give heat.allowable_rise"
            )
        if heat.film_coefficient is None and self.speed.value > max(FILM):
            yield (
                f"the table of film coefficients ends at {max(FILM)} m/s, and its last value is taken: give "
                "heat.film_coefficient"
            )

    def _slip_time(self, fill_time: float) -> Formula:
        """The torque rises evenly while the cylinder fills, and then stays."""
        n = {"J": self.inertia.value, "t_f": fill_time, "M_s": self.clutch.torque.value}
        at_once = n["J"] * self.clutch.numbers["ω"] / n["M_s"]
        if 2 * at_once <= fill_time:
            return self.clutch.formula(
                "t = √(2·{J}·{ω}·{t_f}/{M_s})", math.sqrt(2 * at_once * fill_time), "s", **n
            )
        return self.clutch.formula("t = {t_f}/2 + {J}·{ω}/{M_s}", fill_time / 2 + at_once, "s", **n)

    def _by_thesis(self) -> Iterator[Line]:
        """It doubles the plates' energy, and so takes too much from a known total to find the rest."""
        lines, plates, speed = Lines("heat"), self.plate_inertia.value, self.clutch.numbers["ω"]
        doubled = self.clutch.formula("E_l = {J_l}·{ω}²", plates * speed**2, "J", J_l=plates)
        yield lines.informing("energy of the plates by the thesis, twice too high", doubled)
        if rest := self.clutch.case.press.thesis_inertia:
            energy = rest * speed**2 / 2 + doubled.value
            whole = self.clutch.formula(
                "E_k = {J_0}·{ω}²/2 + {E_l}", energy, "J", J_0=rest, E_l=doubled.value
            )
            yield lines.informing("energy of a start by the thesis", whole)
            yield lines.informing("temperature rise by the thesis", self.rise(energy))
            yield Lines("lining").informing("life by the thesis", self.life(energy))
