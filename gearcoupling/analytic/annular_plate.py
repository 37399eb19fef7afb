"""A thin flat ring under pressure, free inside and held outside (Roark's Formulas, table 11.2)."""

import math
from dataclasses import dataclass

import numpy as np

from gearcoupling.analytic.formula import Formula, formula
from gearcoupling.geometry.profile import Array


@dataclass(frozen=True)
class AnnularPlate:
    inner: float  # radius b, from which the pressure acts
    loaded: float  # a, up to which it does
    outer: float  # where the plate is held
    thickness: float
    pressure: float
    youngs_modulus: float
    poisson_ratio: float
    is_hinged: bool = False  # or else clamped

    def solved(self, radii: Array) -> tuple[Array, Array, Array]:
        """The deflection, and the radial and the hoop stress on the loaded face, at these radii."""
        ν, ends = self.poisson_ratio, self._terms(np.array([self.inner, self.outer]))
        bending = ends[2] + ν * ends[1]
        conditions = np.array([bending[:, 0], ends[0][:, 1], (bending if self.is_hinged else ends[1])[:, 1]])
        weights = np.append(np.linalg.solve(conditions[:, :3], -conditions[:, 3]), 1.0)
        deflection, hoop, radial = self.pressure * weights @ self._terms(radii)
        rigidity = self.youngs_modulus * self.thickness**3 / (12 * (1 - ν**2))
        section = self.thickness**2 / 6
        return deflection / rigidity, (radial + ν * hoop) / section, (hoop + ν * radial) / section

    def _terms(self, r: Array) -> Array:
        """D·w, D·w′/r and D·w″ (3, terms, radii): of 1, r² and ln r, and of a unit pressure."""

        def pressed_from(start: float) -> Array:
            x = np.maximum(r / start, 1.0)
            log = np.log(x)
            deflection = start**2 * (x**4 + 4 * x**2 - 5 - 4 * (2 * x**2 + 1) * log) / 4
            return (
                start**2 / 16 * np.array([deflection, x**2 - 4 * log - x**-2, 3 * x**2 - 4 * log - 4 + x**-2])
            )

        one = np.ones_like(r)
        free = [[one, 0 * one, 0 * one], [r**2, 2 * one, 2 * one], [np.log(r), r**-2.0, -(r**-2.0)]]
        return np.array([*free, pressed_from(self.inner) - pressed_from(self.loaded)]).swapaxes(0, 1)


def clamp_stress(a: float, b: float, thickness: float, pressure: float, ν: float) -> Formula:
    """Radial, in a ring that is clamped at a and loaded all over."""
    n = _shared(a, b, thickness, pressure, ν)
    above = b**4 * (1 - ν) - 4 * b**4 * (1 + ν) * n["L"] + a**2 * b**2 * (1 + ν)
    equation = "σ_r = {K}·({a}² − 2·{b}² + ({b}⁴·(1 − {ν}) − 4·{b}⁴·(1 + {ν})·{L} + {a}²·{b}²·(1 + {ν}))/{B})"
    return formula(equation, n["K"] * (a**2 - 2 * b**2 + above / n["B"]), "MPa", **n)


def free_edge_stress(a: float, b: float, thickness: float, pressure: float, ν: float) -> Formula:
    """Hoop, at b in the same ring."""
    n = _shared(a, b, thickness, pressure, ν)
    value = n["K"] * (1 - ν**2) * (a**4 - b**4 - 4 * a**2 * b**2 * n["L"]) / n["B"]
    return formula("σ_t = {K}·(1 − {ν}²)·({a}⁴ − {b}⁴ − 4·{a}²·{b}²·{L})/{B}", value, "MPa", **n)


def _shared(a: float, b: float, thickness: float, pressure: float, ν: float) -> dict[str, float]:
    stiffness = a**2 * (1 - ν) + b**2 * (1 + ν)
    return {
        "a": a,
        "b": b,
        "ν": ν,
        "K": 3 * pressure / (4 * thickness**2),
        "L": math.log(a / b),
        "B": stiffness,
    }
