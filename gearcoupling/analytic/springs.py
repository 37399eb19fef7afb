"""Coils of round wire: as a compression spring, and as a flat ring loaded across its plane."""

import math

import numpy as np

from gearcoupling.analytic.formula import Formula, formula
from gearcoupling.geometry.profile import Array

_GAUSS = np.polynomial.legendre.leggauss(12)


def spring_rate(modulus: float, wire: float, coil: float, turns: float) -> Formula:
    value = modulus * wire**4 / (8 * turns * coil**3)
    return formula("c = {G}·{d}⁴/(8·{n_s}·{D}³)", value, "N/mm", G=modulus, d=wire, n_s=turns, D=coil)


def curvature_factor(coil: float, wire: float) -> Formula:
    """Bergsträsser's: the stress on the inside of a coil over that in a straight wire."""
    index = coil / wire
    return formula("K = ({w} + 0.5)/({w} − 0.75)", (index + 0.5) / (index - 0.75), "", w=index)


def spring_shear(force: float, wire: float, coil: float) -> Formula:
    factor = curvature_factor(coil, wire).value
    value = 8 * factor * force * coil / (math.pi * wire**3)
    return formula("τ = 8·{K}·{P}·{D}/(π·{d}³)", value, "MPa", K=factor, P=force, D=coil, d=wire)


def ring_moments(angles: Array, contact: float, poisson_ratio: float) -> tuple[Array, Array]:
    """Bending and twisting over F·R, in a ring that is clamped at β = π and has F/2 at β = ±`contact`.

    The moment at the crown, β = 0, is the one that leaves the least energy (Castigliano).
    """
    crown = (1 + poisson_ratio) * (1 + math.cos(contact)) / (math.pi * (2 + poisson_ratio))
    crown -= (math.pi - contact) * math.sin(contact) / (2 * math.pi)
    beyond = np.maximum(angles - contact, 0)
    return crown * np.cos(angles) - np.sin(beyond) / 2, crown * np.sin(angles) - (1 - np.cos(beyond)) / 2


def ring_stress(coil: float, wire: float, contact: float, poisson_ratio: float) -> Formula:
    """Tresca's stress per newton, at the clamp, where it is largest."""
    bending, twisting = (abs(float(m)) for m in ring_moments(np.array(math.pi), contact, poisson_ratio))
    value = 16 * coil * math.hypot(bending, twisting) / (math.pi * wire**3)
    numbers = {"R": coil / 2, "m_b": bending, "m_t": twisting, "d": wire}
    return formula("q = 32·{R}·√({m_b}² + {m_t}²)/(π·{d}³)", value, "MPa/N", **numbers)


def ring_compliance(
    coil: float, wire: float, contact: float, modulus: float, poisson_ratio: float
) -> Formula:
    """The deflection per newton. U is the integral of m_b² + (1 + ν)·m_t² from the crown to the clamp."""
    integral = 0.0
    for start, end in ((0.0, contact), (contact, math.pi)):
        bending, twisting = ring_moments(start + (end - start) * (_GAUSS[0] + 1) / 2, contact, poisson_ratio)
        integral += (end - start) / 2 * float(_GAUSS[1] @ (bending**2 + (1 + poisson_ratio) * twisting**2))
    value = 16 * coil**3 * integral / (modulus * math.pi * wire**4)
    numbers = {"R": coil / 2, "U": integral, "E": modulus, "d": wire}
    return formula("c = 128·{R}³·{U}/({E}·π·{d}⁴)", value, "mm/N", **numbers)
