"""The air that the clutch uses, and its receiver and compressor."""

import math
from collections.abc import Iterator

from gearcoupling.analytic.formula import Formula, formula
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.press_clutch.tables import Air
from gearcoupling.machines.press_clutch.torque import Clutch
from gearcoupling.strength.record import Line, stated

ATMOSPHERE = 0.1013  # MPa
_GAS_CONSTANT, _ROOM = 287.0, 293.0  # J/(kg·K) and K
_RECEIVER = 15, 20  # times the volume that it fills: the least, and ample


def free_air(clutch: Clutch, air: Air, stroke: float) -> Formula:
    """As it is drawn in, which is how a compressor's delivery is given."""
    used = _used(clutch, air, stroke).value
    value = used * (clutch.numbers["p"] + ATMOSPHERE) / ATMOSPHERE
    return clutch.formula("Q_0 = {Q_p}·({p} + {p_0})/{p_0}", value, "l/min", Q_p=used, p_0=ATMOSPHERE)


def air_lines(clutch: Clutch, air: Air) -> Iterator[Line]:
    case, lines, n = clutch.case, Lines("air"), clutch.numbers
    volume = _volume(clutch, case.piston.stroke).value
    mass = 1000 * (n["p"] + ATMOSPHERE) * volume / (_GAS_CONSTANT * _ROOM)
    gas = {"p_0": ATMOSPHERE, "V": volume, "r": _GAS_CONSTANT, "T": _ROOM}
    yield lines.informing(
        "mass in the cylinder", clutch.formula("m = 1000·({p} + {p_0})·{V}/({r}·{T})", mass, "kg", **gas)
    )
    bore = math.sqrt(4000 * volume / (math.pi * air.fill_time * air.pipe_velocity))
    yield lines.informing(
        "pipe bore needed",
        formula(
            "d = √(4000·{V}/(π·{t_f}·{u}))", bore, "mm", V=volume, t_f=air.fill_time, u=air.pipe_velocity
        ),
    )
    for state, stroke in (("new", case.piston.stroke), ("worn", case.worn_stroke)):
        filled, used = _volume(clutch, stroke), _used(clutch, air, stroke)
        free = free_air(clutch, air, stroke)
        least, ample = (
            formula(
                "V_r = {k}·({V} + {V_p})",
                k * (filled.value + air.pipe_volume),
                "l",
                k=k,
                V=filled.value,
                V_p=air.pipe_volume,
            )
            for k in _RECEIVER
        )
        yield lines.informing(f"cylinder volume, {state}", filled)
        yield lines.judged(f"receiver needed, {state}", least, stated("V_d", air.receiver_volume, "l"))
        yield lines.informing(f"ample receiver, {state}", ample)
        yield lines.informing(f"air used at pressure, {state}", used)
        yield lines.informing(f"free air, {state}", free)
        yield lines.judged(
            f"compressor duty, {state}", _duty(free, air), stated("u_d", air.allowable_duty, "")
        )
        yield lines.informing(f"duty by the thesis, from air at pressure, {state}", _duty(used, air))


def _volume(clutch: Clutch, stroke: float) -> Formula:
    return clutch.formula("V = {A_p}·{s}/1e6", clutch.numbers["A_p"] * stroke / 1e6, "l", s=stroke)


def _used(clutch: Clutch, air: Air, stroke: float) -> Formula:
    volume = _volume(clutch, stroke).value
    value = volume * clutch.numbers["z"] * air.leakage_factor
    return clutch.formula("Q_p = {V}·{z}·{k_l}", value, "l/min", V=volume, k_l=air.leakage_factor)


def _duty(flow: Formula, air: Air) -> Formula:
    numbers = {flow.symbol: flow.value, "Q_c": air.compressor_delivery}
    return formula("u = {" + flow.symbol + "}/{Q_c}", flow.value / air.compressor_delivery, "", **numbers)
