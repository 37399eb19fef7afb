"""Scuffing of spur gears in an oil bath, by the integral and the flash temperature, after DIN 3990-4."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from gearcoupling.geometry.gears import GearPair
from gearcoupling.geometry.profile import Array
from gearcoupling.machines.gearbox.load_factors import LoadFactors
from gearcoupling.machines.gearbox.tables import Oil
from gearcoupling.quantities.definition import Quantity

INTEGRAL_SAFETY, FLASH_SAFETY = 1.8, 2.0
_FLASH_FACTOR = 50.058  # X_M, of steel on steel
_FASTEST = 50.0  # m/s, up to which the formula for the friction holds


@dataclass(frozen=True)
class Scuffing:
    """In °C. Each method has its own bulk temperature, to which the heat of the contact adds."""

    limit: Annotated[float, Quantity("Scuffing temperature", "°C")]
    integral_bulk: float
    mean_flash: float
    integral_temperature: Annotated[float, Quantity("Integral temperature", "°C")]
    flash_bulk: float
    flash: float
    contact_temperature: Annotated[float, Quantity("Contact temperature", "°C")]
    integral_safety: Annotated[float, Quantity("Scuffing safety, integral")]
    flash_safety: Annotated[float, Quantity("Scuffing safety, flash")]


def beyond_scuffing(pair: GearPair, speed: float, pinion_drives: bool) -> Iterator[str]:
    """Why the formulas do not hold for a pair."""
    recess, approach = pair.addendum_ratios[:: 1 if pinion_drives else -1]
    if pair.pinion.helix:
        yield "the method is for spur gears"
    elif not 0 < min(recess, approach) <= max(recess, approach) < 1:
        yield "the method needs each addendum's contact ratio between 0 and 1"
    elif approach > 1.5 * recess:
        yield "the method needs a path of approach of at most 1.5 times that of recess"
    elif speed > _FASTEST:
        yield f"the method ends at a pitch-line speed of {_FASTEST:g} m/s"


def scuffing(pair: GearPair, factors: LoadFactors, oil: Oil, roughness: float, speed: float) -> Scuffing:
    """`roughness` is the flanks' Rz in mm, and `speed` that on the reference circle in m/s."""
    assert oil.temperature is not None and oil.fzg_torque
    bath, rolls, length, ratio = oil.temperature, pair.rolls, pair.line_length, pair.ratio
    load = factors.line_load * factors.k_v * factors.k_hbeta * factors.k_halpha  # w_Bt
    working, angle = pair.working_angle, pair.pinion.transverse_angle
    by_angle = (
        1.22 * (math.sin(working) * math.cos(angle)) ** 0.25 / math.sqrt(math.cos(working) * math.cos(angle))
    )
    heat = _FLASH_FACTOR * by_angle * load**0.75 * math.sqrt(speed) / pair.centre_distance**0.25

    def friction(roll: ArrayLike, temperature: float) -> Array:
        own, mate = np.asarray(roll), length - np.asarray(roll)
        entraining = 2 * speed / pair.pinion.diameter * (own + mate / ratio)
        film = dynamic_viscosity(oil, temperature) * entraining * own * mate / length
        return 0.12 * (load * (1000 * roughness / 8) / film) ** 0.25

    def sliding(roll: ArrayLike) -> Array:
        """X_B."""
        own, mate = np.asarray(roll), length - np.asarray(roll)
        return (
            0.51 * math.sqrt(ratio + 1) * np.abs(np.sqrt(own) - np.sqrt(mate / ratio)) / (own * mate) ** 0.25
        )

    first, second = pair.addendum_ratios
    spread = 0.7 * (first**2 + second**2) - 0.22 * pair.contact_ratio + 0.52 - 0.6 * first * second
    # Relief beyond the teeth's deflection gains nothing more.
    relief = min(1000 * factors.tip_relief, factors.line_load / factors.single_stiffness)
    averaging = spread / (2 * pair.contact_ratio * first) / (1 + 0.0155 * max(first, second) ** 4 * relief)
    mean = float(friction(rolls["C"], bath) * heat * sliding(rolls["E"]) * averaging)

    zones = {("A", "B"): (1 / 3, 2 / 3), ("B", "D"): (1, 1), ("D", "E"): (2 / 3, 1 / 3)}  # of the load
    path = np.concatenate([np.linspace(rolls[start], rolls[end], 65) for start, end in zones])
    shares = np.concatenate([np.linspace(*ends, 65) for ends in zones.values()])
    flash = 0.0
    for _ in range(200):
        before = flash
        flash = float((friction(path, bath + 0.47 * before) * heat * sliding(path) * shares).max())
        if abs(flash - before) < 1e-9 * flash:
            break
    else:
        raise ArithmeticError("the teeth's bulk temperature did not settle")

    thin = (100 / oil.viscosity_40) ** (oil.viscosity_40**-0.4)
    limit = 80 + 0.23 * oil.fzg_torque + 0.12 * oil.fzg_torque**1.2 * thin
    integral, contact = bath + 2.2 * mean, bath + 1.47 * flash
    safeties = limit / integral, max(limit - bath, 0) / (contact - bath)
    return Scuffing(limit, bath + 0.7 * mean, mean, integral, bath + 0.47 * flash, flash, contact, *safeties)


def dynamic_viscosity(oil: Oil, temperature: float) -> float:
    """In mPa·s, by Walther's line: lg lg(ν + 0.7) is straight in lg of the absolute temperature."""
    assert oil.viscosity_100
    cool, hot = (math.log10(math.log10(x + 0.7)) for x in (oil.viscosity_40, oil.viscosity_100))
    temperature = min(temperature, 400.0)  # no oil outlasts it, and its density would run out
    share = math.log((temperature + 273.15) / 313.15) / math.log(373.15 / 313.15)
    kinematic = 10**10 ** (cool + share * (hot - cool)) - 0.7
    return float(kinematic * (oil.density - 0.0007 * (temperature - 15)))
