"""The units that a mechanical engineer would mean, by their names in lower case. No other is known."""

import math
from dataclasses import dataclass

INCH, POUND, GRAVITY = 0.0254, 0.45359237, 9.80665  # m, kg and m/s², by definition
_POUND_FORCE = POUND * GRAVITY
_DIMENSIONS = ("length", "force", "mass", "time", "angle", "temperature")


@dataclass(frozen=True)
class Unit:
    """Force is a dimension of its own, so that no mass passes for one, and so is angle."""

    size: float = 1.0  # in m, N, kg, s, rad and K
    powers: tuple[int, ...] = (0,) * len(_DIMENSIONS)

    def __mul__(self, other: "Unit") -> "Unit":
        powers = tuple(a + b for a, b in zip(self.powers, other.powers, strict=True))
        return Unit(self.size * other.size, powers)

    def __pow__(self, power: int) -> "Unit":
        return Unit(self.size**power, tuple(power * own for own in self.powers))


Names = dict[str, Unit]


def _family(sizes: dict[str, float], **dimension: int) -> Names:
    """Names are given between spaces. One of three letters or more may have an s after it."""
    powers = tuple(dimension.get(name, 0) for name in _DIMENSIONS)
    units = {name: Unit(size, powers) for names, size in sizes.items() for name in names.split()}
    return {f"{name}s": unit for name, unit in units.items() if len(name) > 2} | units


LENGTHS = _family(
    {
        "μm um μ micron micrometer micrometre mikrometer мкм": 1e-6,
        "mm millimeter millimetre мм": 1e-3,
        "cm centimeter centimetre": 1e-2,
        "dm decimeter decimetre": 0.1,
        "m meter metre": 1.0,
        "μin uin microinch microinches": 1e-6 * INCH,
        "thou mil": 1e-3 * INCH,
        'in ins inch inches zoll "': INCH,
        "ft foot feet": 12 * INCH,
        "yd yard": 36 * INCH,
    },
    length=1,
)
# Where the letter case is all that tells milli from mega, it is kept.
FORCES = _family(
    {
        "mN millinewton": 1e-3,
        "cn centinewton": 1e-2,
        "n newton": 1.0,
        "dan decanewton": 10.0,
        "kn kilonewton": 1e3,
        "MN meganewton": 1e6,
        "gn giganewton": 1e9,
        "gf gram_force force_gram": 1e-3 * GRAVITY,
        "kgf kp kilopond kilogram_force force_kilogram": GRAVITY,
        "tf metric_ton_force force_metric_ton": 1e3 * GRAVITY,
        "oz ozf ounce ounce_force force_ounce": _POUND_FORCE / 16,
        "lb lbs lbf pound pound_force force_pound": _POUND_FORCE,
        "kip klbf": 1e3 * _POUND_FORCE,
    },
    force=1,
)
TORQUES = {
    joined: FORCES[force] * LENGTHS[length]
    for force in ("cn", "n", "dan", "kn", "kgf", "kp", "oz", "ozf", "lb", "lbs", "lbf", "pound", "kip")
    for length in ("mm", "cm", "m", "in", "ft", "foot")
    for joined in (force + length, length + force, f"{force}_{length}", f"{length}_{force}")
    if joined != "mn"
} | _family({"mNm": 1e-3, "newtonmeter newtonmetre": 1.0, "MNm": 1e6}, force=1, length=1)
_PSI = _POUND_FORCE / INCH**2
STRESSES = _family(
    {
        "pa pascal": 1.0,
        "kpa kilopascal": 1e3,
        "bar": 1e5,
        "mpa megapascal": 1e6,
        "kbar kilobar": 1e8,
        "gpa gigapascal": 1e9,
        "psi pound_force_per_square_inch": _PSI,
        "ksi kpsi kip_per_square_inch": 1e3 * _PSI,
        "msi mpsi": 1e6 * _PSI,
    },
    force=1,
    length=-2,
)
ENERGIES = _family(
    {"j joule": 1.0, "kj kilojoule": 1e3, "MJ megajoule": 1e6, "kwh": 3.6e6}, force=1, length=1
)
POWERS = _family(
    {
        "mW milliwatt": 1e-3,
        "w watt": 1.0,
        "kw kilowatt": 1e3,
        "MW megawatt": 1e6,
        "gw gigawatt": 1e9,
        "hp bhp horsepower": 550 * 12 * INCH * _POUND_FORCE,
        "ps cv metric_horsepower": 75 * GRAVITY,
    },
    force=1,
    length=1,
    time=-1,
)
ANGLES = _family(
    {
        "° o deg degree": math.pi / 180,
        "' arcmin arcminute arc_minute": math.pi / 180 / 60,
        '" arcsec arcsecond arc_second': math.pi / 180 / 3600,
        "μrad urad microradian": 1e-6,
        "mrad milliradian": 1e-3,
        "rad radian": 1.0,
        "gon": math.pi / 200,
    },
    angle=1,
)
TURNS = _family({"rev r u ot tr turn revolution": 2 * math.pi}, angle=1)
TIMES = _family({"s sec second": 1.0, "min minute": 60.0, "h hr hour": 3600.0}, time=1)
# A year of service has no agreed number of hours.
DURATIONS = _family({"ms millisecond": 1e-3, "hrs": 3600.0, "day": 86400.0}, time=1)
SPEEDS = _family(
    {
        "rpm revolutions_per_minute": math.pi / 30,
        "krpm": 1e3 * math.pi / 30,
        "rps hz hertz revolutions_per_second": 2 * math.pi,
    },
    angle=1,
    time=-1,
)
_US_GALLON, _UK_GALLON = 231 * INCH**3, 4.54609e-3
VOLUMES = _family(
    {
        "ml cc ccm milliliter millilitre cubic_centimeter": 1e-6,
        "cl centiliter centilitre": 1e-5,
        "dl deciliter decilitre": 1e-4,
        "l liter litre": 1e-3,
        "cu_in cubic_inch": INCH**3,
        "cu_ft cubic_foot": (12 * INCH) ** 3,
        "us_gal us_gallon us_liquid_gallon": _US_GALLON,
        "us_qt us_quart us_liquid_quart": _US_GALLON / 4,
        "us_pt us_pint": _US_GALLON / 8,
        "us_floz us_fluid_ounce": _US_GALLON / 128,
        "uk_gal uk_gallon imperial_gallon": _UK_GALLON,
        "uk_qt uk_quart imperial_quart": _UK_GALLON / 4,
        "uk_pt uk_pint imperial_pint": _UK_GALLON / 8,
        "uk_floz uk_fluid_ounce imperial_fluid_ounce": _UK_GALLON / 160,
    },
    length=3,
)
FLOWS = _family({"cfm": (12 * INCH) ** 3 / 60}, length=3, time=-1)
MASSES = _family(
    {
        "mg milligram": 1e-6,
        "g gram gramme": 1e-3,
        "kg kgs kilogram kilogramme": 1.0,
        "t Mg tonne metric_ton": 1e3,
        "oz ounce": POUND / 16,
        "lb lbs lbm pound": POUND,
    },
    mass=1,
)
# Every temperature in a case is a difference.
WARMINGS = _family(
    {
        "k °k kelvin c °c degc celsius delta_degc degree_celsius delta_degree_celsius": 1.0,
        "f °f degf fahrenheit delta_degf degree_fahrenheit delta_degree_fahrenheit °r degr rankine": 5 / 9,
    },
    temperature=1,
)
SHARES = _family({"dimensionless": 1.0, "% percent": 1e-2, "‰ permille": 1e-3, "ppm": 1e-6})
