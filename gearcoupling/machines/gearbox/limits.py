"""What the flanks and roots of case-hardened gears bear, after parts 2 and 3 of DIN 3990 and ISO 6336."""

import math

import numpy as np

from gearcoupling.analytic.fatigue import GEAR_STEELS, KNEE, LONG_LIFE, LONG_LIFE_FACTOR, TEST_GEAR_NOTCH
from gearcoupling.analytic.formula import Formula, product
from gearcoupling.case.service import CASE_HARDENED
from gearcoupling.geometry.gears import GearPair
from gearcoupling.machines.gearbox.tables import ISO, Material

_STEEL = GEAR_STEELS[CASE_HARDENED]
_STATIC_FLANK = 1.6  # Z_NT


def root_limit(pair: GearPair, material: Material, standard: str, notch: float, cycles: float) -> Formula:
    """σ_FG, for the notch parameter q_s."""
    factors = {
        "σ_Flim": material.root_limit,
        "Y_ST": TEST_GEAR_NOTCH,
        "Y_δrelT": _STEEL.notch_factor(notch, math.nan),
        "Y_RrelT": _STEEL.roughness_factor(material.root_roughness),
        "Y_X": _STEEL.size_factor(pair.module),
        "Y_NT": _life_factor(standard, cycles, KNEE, 0.115, _STEEL.curve.static_factor),
    }
    return product("σ_FG", "MPa", factors)


def flank_limit(
    pair: GearPair, material: Material, standard: str, viscosity: float, speed: float, cycles: float
) -> Formula:
    """σ_HG, for an oil's viscosity at 40 °C in mm²/s, and the speed on the reference circle in m/s."""
    limit = material.flank_limit
    film = float(np.clip(0.83 + 0.08 * (limit - 850) / 350, 0.83, 0.91))
    size = 10 / pair.relative_radius(pair.rolls["C"]) if standard == ISO else 100 / pair.centre_distance
    roughness = 1000 * material.flank_roughness * size ** (1 / 3)
    factors = {
        "σ_Hlim": limit,
        "Z_L": film + 4 * (1 - film) / (1.2 + 134 / viscosity) ** 2,
        "Z_V": film + 0.02 + 2 * (0.98 - film) / math.sqrt(0.8 + 32 / speed),
        "Z_R": (3 / roughness) ** float(np.clip(0.32 - 0.0002 * limit, 0.08, 0.15)),
        "Z_X": 1.0 if standard == ISO else float(np.clip(1.05 - 0.005 * pair.module, 0.9, 1)),
        "Z_NT": _life_factor(standard, cycles, 5e7, 0.0756, _STATIC_FLANK),
    }
    return product("σ_HG", "MPa", factors)


def faded_flank_limit(limit: Formula) -> float:
    """Before the knee the standards go, straight on log scales, to 1.6·σ_Hlim with no other factor."""
    life = limit.numbers["Z_NT"]
    others = limit.value / (limit.numbers["σ_Hlim"] * life)
    return float(limit.value / others ** max(math.log(life, _STATIC_FLANK), 0.0))


def helix_factor(pair: GearPair, standard: str) -> float:
    """Z_β, which the ISO standard has turned over."""
    return math.sqrt(math.cos(pair.pinion.helix)) ** (-1 if standard == ISO else 1)


def _life_factor(standard: str, cycles: float, knee: float, exponent: float, most: float) -> float:
    """Beyond the knee it stays at 1 in DIN 3990, and falls in ISO 6336."""
    if cycles < knee:
        return float(min((knee / cycles) ** exponent, most))
    way = math.log(min(cycles, LONG_LIFE) / knee) / math.log(LONG_LIFE / knee)
    return float(LONG_LIFE_FACTOR**way) if standard == ISO else 1.0
