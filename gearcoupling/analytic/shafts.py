"""Shafts and tubes, and the joints that fix a hub to its shaft. A torque is in N·mm."""

import math

from gearcoupling.analytic.formula import Formula, formula


def shaft_shear(torque: float, diameter: float) -> Formula:
    return formula("τ = 16·{T}/(π·{d}³)", 16 * torque / (math.pi * diameter**3), "MPa", T=torque, d=diameter)


def diameter_for_shear(torque: float, allowable: float) -> Formula:
    value = (shaft_shear(torque, 1.0).value / allowable) ** (1 / 3)
    return formula("d = ∛(16·{T}/(π·{τ_d}))", value, "mm", T=torque, τ_d=allowable)


def bending_stress(moment: float, diameter: float) -> Formula:
    return formula("σ = 32·{M}/(π·{d}³)", 32 * moment / (math.pi * diameter**3), "MPa", M=moment, d=diameter)


def tube_shear(torque: float, outer: float, inner: float) -> Formula:
    value = 16 * torque * outer / (math.pi * (outer**4 - inner**4))
    return formula("τ = 16·{T}·{D}/(π·({D}⁴ − {d}⁴))", value, "MPa", T=torque, D=outer, d=inner)


def weld_stress(shear: float, factor: float) -> Formula:
    """Von Mises stress in a butt weld, whose strength in shear is `factor` times the metal's."""
    return formula("σ = √(3)·{τ}/{α_τ}", math.sqrt(3) * shear / factor, "MPa", τ=shear, α_τ=factor)


def spline_pressure(
    torque: float, load_factor: float, outer: float, inner: float, count: int, share: float, length: float
) -> Formula:
    """On flanks that bear between the shaft's tip diameter `outer` and the hub's `inner`.

    As d_m·h = (D² − d²)/4, this is also 8T/(K_L·l·z·(D² − d²)), the usual form for straight sides.
    """
    mean, height = (outer + inner) / 2, (outer - inner) / 2
    value = 2 * torque * load_factor / (mean * count * share * height * length)
    numbers = {
        "T": torque,
        "K_s": load_factor,
        "d_m": mean,
        "z": count,
        "K_L": share,
        "h": height,
        "l": length,
    }
    return formula("p = 2·{T}·{K_s}/({d_m}·{z}·{K_L}·{h}·{l})", value, "MPa", **numbers)


def spline_shear(torque: float, load_factor: float, root: float) -> Formula:
    value = shaft_shear(torque * load_factor, root).value
    return formula("τ = 16·{T}·{K_s}/(π·{d_f}³)", value, "MPa", T=torque, K_s=load_factor, d_f=root)


def key_shear(torque: float, diameter: float, width: float, length: float) -> Formula:
    value = 2 * torque / (diameter * width * length)
    return formula("τ = 2·{T}/({d}·{b}·{l})", value, "MPa", T=torque, d=diameter, b=width, l=length)


def key_pressure(
    torque: float, diameter: float, height: float, length: float, bearing_height: float | None = None
) -> Formula:
    """Unless a `bearing_height` says otherwise, half of the key's height bears on the hub."""
    if bearing_height:
        value = key_pressure(torque, diameter, 2 * bearing_height, length).value
        return formula(
            "p = 2·{T}/({d}·{l}·{t})", value, "MPa", T=torque, d=diameter, l=length, t=bearing_height
        )
    value = 2 * torque / (diameter * length * height / 2)
    return formula("p = 2·{T}/({d}·{l}·{h}/2)", value, "MPa", T=torque, d=diameter, l=length, h=height)


def grip_pressure(
    torque: float, slip_safety: float, radius: float, length: float, friction: float
) -> Formula:
    """The pressure that a shrink fit needs."""
    value = slip_safety * torque / (2 * math.pi * radius**2 * length * friction)
    numbers = {"k": slip_safety, "T": torque, "r": radius, "l": length, "f": friction}
    return formula("p = {k}·{T}/(2·π·{r}²·{l}·{f})", value, "MPa", **numbers)


def fit_pressure(interference: float, radius: float, hub_radius: float, modulus: float) -> Formula:
    """Lamé's pressure for a radial interference, on a solid shaft of the hub's material."""
    value = interference * modulus * (hub_radius**2 - radius**2) / (2 * radius * hub_radius**2)
    numbers = {"δ": interference, "E": modulus, "r": radius, "R": hub_radius}
    return formula("p = {δ}·{E}·({R}² − {r}²)/(2·{r}·{R}²)", value, "MPa", **numbers)


def fit_interference(pressure: float, radius: float, hub_radius: float, modulus: float) -> Formula:
    """The radial interference that gives a pressure."""
    value = pressure / fit_pressure(1.0, radius, hub_radius, modulus).value
    numbers = {"p": pressure, "E": modulus, "r": radius, "R": hub_radius}
    return formula("δ = 2·{p}·{r}·{R}²/({E}·({R}² − {r}²))", value, "mm", **numbers)


def fit_stress(pressure: float, radius: float, hub_radius: float) -> Formula:
    """Tresca's stress at the hub's bore: the hoop stress plus the pressure."""
    value = 2 * pressure * hub_radius**2 / (hub_radius**2 - radius**2)
    return formula("σ = 2·{p}·{R}²/({R}² − {r}²)", value, "MPa", p=pressure, R=hub_radius, r=radius)


def fit_heating(interference: float, clearance: float, diameter: float, expansion: float) -> Formula:
    """How much hotter than the shaft the hub must be to slide on. Both allowances are on the diameter."""
    value = (interference + clearance) / (expansion * diameter)
    numbers = {"Δd": interference, "c": clearance, "α_th": expansion, "d": diameter}
    return formula("Δt = ({Δd} + {c})/({α_th}·{d})", value, "K", **numbers)


def key_length(torque: float, diameter: float, height: float, pressure: float, ends: float) -> Formula:
    """The shortest key that keeps within a pressure. `ends` is the length that does not bear."""
    value = 4 * torque / (height * pressure * diameter) + ends
    return formula(
        "l = 4·{T}/({h}·{p_d}·{d}) + {b}", value, "mm", T=torque, h=height, p_d=pressure, d=diameter, b=ends
    )
