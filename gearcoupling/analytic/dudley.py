"""Dudley's rating of flexible splines (1957), which industry still quotes. Units: mm, MPa and N·m.

His allowables belong to his formulas, and never to a finite-element stress. The tables were read at second
hand. The formula of the crowned tooth is Hertz's for steel.
"""

import math

import numpy as np

from gearcoupling.geometry.dimensions import Dimensions

PSI, INCH = 0.45359237 * 9.80665 / 25.4**2, 25.4
# S_s and S_c in psi, from the hardness in HV at which each class begins: 160, 230, 302 HB; 48, 58 HRC.
_CLASSES = {168: (20e3, 1500), 242: (30e3, 2000), 318: (40e3, 3000), 484: (40e3, 4000), 653: (50e3, 5000)}
CROWNED_ALLOWANCE = 4
# K_m, with a row for each face width in inches and a column for each tilt in radians.
_FACES, _TILTS = (0.5, 1, 2, 4), (0.001, 0.002, 0.004, 0.008)
_SPREAD = ((1, 1, 1, 1.5), (1, 1, 1.5, 2), (1, 1.5, 2, 2.5), (1.5, 2, 2.5, 3))


def allowables(hardness: float) -> tuple[float, float] | None:
    """S_s and S_c of the hardest class that a hardness in HV reaches."""
    reached = [found for least, found in _CLASSES.items() if hardness >= least]
    return (reached[-1][0] * PSI, reached[-1][1] * PSI) if reached else None


def distribution_factor(face_width: float, tilt: float) -> float:
    """K_m, for a tilt in degrees. Beyond the table it keeps its last value."""
    rows = [np.interp(math.radians(tilt), _TILTS, row) for row in _SPREAD]
    return float(np.interp(face_width / INCH, _FACES, rows))


def fatigue_life_factor(cycles: float, is_reversed: bool) -> float:
    """L_f, for so many cycles of torque."""
    factors = (1.8, 1, 0.4, 0.3, 0.2) if is_reversed else (1.8, 1, 0.5, 0.4, 0.3)
    return float(np.interp(math.log10(max(cycles, 1)), range(3, 8), factors))


def wear_life_factor(turns: float) -> float:
    """L_w."""
    return float(np.interp(math.log10(max(turns, 1)), range(4, 11), (4, 2.8, 2, 1.4, 1, 0.7, 0.5)))


def tooth_shear(size: Dimensions, torque: float, spread: float) -> float:
    """4·T·K_m/(D·N·F·t): half of the teeth carry the load."""
    return 2 * _tangential_force(size, torque) * spread / (size.contact_width * size.hub.thickness)


def flank_pressure(size: Dimensions, torque: float, spread: float) -> float:
    """2·T·K_m/(D·N·F·h), of a straight tooth."""
    return _tangential_force(size, torque) * spread / (size.contact_width * size.band_height)


def crowned_pressure(size: Dimensions, torque: float, radius: float) -> float:
    """2290·√(2·T/(D·N·h·r)) in psi, lbf and inches."""
    return PSI * 2290 * math.sqrt(_tangential_force(size, torque) / (size.band_height * radius) / PSI)


def _tangential_force(size: Dimensions, torque: float) -> float:
    """2·T/(D·N), in N."""
    return 1000 * abs(torque) / (size.pitch_radius * size.count)
