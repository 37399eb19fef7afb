"""The kinds of quantity, and the units in which each may be written."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from gearcoupling.case.reading import unit_names as names
from gearcoupling.case.reading.unit_names import Names, Unit
from gearcoupling.case.reading.written import TwoMeaningsError

LONGEST_TEXT = 80  # of a quantity; it also bounds the work of the patterns that read one


@dataclass(frozen=True)
class Kind:
    """A kind of quantity. Each has its own names, so `lb` is a force in a torque and a mass in a density."""

    name: str
    symbol: str  # the unit of a bare number
    example: str
    units: Names = field(default_factory=dict, compare=False)
    # Names that have several meanings, and what to write for each.
    doubtful: dict[str, tuple[str, ...]] = field(default_factory=dict, compare=False)

    @property
    def expected(self) -> str:
        if not self.symbol:
            return f"expected {self.name}, such as {self.example}"
        return f"expected {self.name}: a number in {self.symbol}, or text such as {self.example}"


def _doubtful(meanings: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    return {name: cures for several, cures in meanings.items() for name in several.split()}


_ANGLES = _doubtful(
    {
        "grad grads grade grades gradian gradians grd": ("deg for the German Grad", "gon for 0.9°"),
        "mil mils": ("mrad for mils per inch", "the angle in deg for mils of 6400 to the turn"),
    }
)
_FORCES = _doubtful(
    {
        "ton tons tonf ton_force": ("tf for 1000 kgf", "the force in kip for short or long tons"),
        "mn": ("MN for mega", "mN for milli"),
        "mnm": ("MNm for mega", "mNm for milli"),
    }
)
_VOLUMES = _doubtful(
    {
        "gal gallon gallons": ("US gal for 3.785 l", "UK gal for 4.546 l"),
        "qt quart quarts": ("US qt for 946 ml", "UK qt for 1137 ml"),
        "pt pint pints": ("US pt for 473 ml", "UK pt for 568 ml"),
        "floz fluid_ounce": ("US fl oz for 29.6 ml", "UK fl oz for 28.4 ml"),
    }
)
_MASSES = _doubtful({"ton tons": ("t for 1000 kg", "the mass in lb for short or long tons")})
_POWERS = _doubtful({"mw": ("MW for mega", "mW for milli")})
_MECHANICAL = names.LENGTHS | names.FORCES
_ROTATION = names.ANGLES | names.TURNS | names.TIMES | names.SPEEDS

NUMBER = Kind("a plain number", "", "0.7", names.SHARES)
FACTOR = Kind("a multiple of the module, without a unit", "", "0.8")
DIAMETRAL_PITCH = Kind("teeth per inch of pitch diameter", "", '8 or "8/16"')
LENGTH = Kind("a length", "mm", '"0.25 in"', names.LENGTHS)
ANGLE = Kind("an angle", "°", '"20 deg"', names.ANGLES | names.TURNS, _ANGLES)
STRESS = Kind("a stress", "MPa", '"206 GPa"', _MECHANICAL | names.STRESSES, _FORCES)
INDEX = Kind("a torque over a diameter", "kN", '"714 kN"', _MECHANICAL | names.TORQUES, _FORCES)
TORQUE = Kind("a torque", "N·m", '"480 kN·m"', _MECHANICAL | names.TORQUES, _FORCES)
POWER = Kind("a power", "kW", '"75 hp"', TORQUE.units | names.TIMES | names.POWERS, _POWERS)
SPEED = Kind("a speed of rotation", "rpm", '"1450 rpm"', _ROTATION)
VOLUME = Kind("a volume", "ml", '"1.5 l"', names.LENGTHS | names.VOLUMES, _VOLUMES)
MASS = Kind("a mass", "g", '"65 kg"', names.MASSES, _MASSES)
DENSITY = Kind("a density", "g/ml", '"920 kg/m^3"', VOLUME.units | names.MASSES, _VOLUMES | _MASSES)
WARMING = Kind("a difference in temperature", "K", '"40 K"', names.WARMINGS)
EXPANSION = Kind("a thermal expansion", "1/K", '"11.5e-6 /K"', names.LENGTHS | names.WARMINGS | names.SHARES)
DURATION = Kind("a time", "h", '"30 min"', names.TIMES | names.DURATIONS)
WEAR = Kind("a volume per force and distance", "mm^2/N", '"1e-8 mm^3/(N·m)"', STRESS.units | names.TORQUES)
HARDNESS = Kind("a Vickers hardness", "HV", '"350 HV"', {"hv": Unit()})
FORCE = Kind("a force", "N", '"98.5 kN"', names.FORCES, _FORCES)
HEAVY_MASS = Kind("a mass", "kg", '"1.15 t"', names.MASSES, _MASSES)
INERTIA = Kind("a moment of inertia", "kg·m²", '"58 lb·ft^2"', names.MASSES | names.LENGTHS, _MASSES)
SOLID_DENSITY = Kind("a density", "kg/m³", '"5.15 g/cm^3"', DENSITY.units, DENSITY.doubtful)
SHORT_TIME = Kind("a time", "s", '"200 ms"', DURATION.units)
RATE = Kind("a number in a time", "1/min", '"960 /h"', names.TIMES)
VELOCITY = Kind("a velocity", "m/s", '"80 ft/s"', names.LENGTHS | names.TIMES)
AIR_VOLUME = Kind("a volume", "l", '"0.2 m^3"', VOLUME.units, _VOLUMES)
FLOW = Kind("a volume in a time", "l/min", '"56 m^3/h"', VOLUME.units | names.TIMES | names.FLOWS, _VOLUMES)
SPECIFIC_WEAR = Kind("a volume per energy", "mm³/MJ", '"0.016 cm^3/kWh"', names.LENGTHS | names.ENERGIES)
FILM = Kind("a film coefficient", "W/(m²·K)", '"0.02 kW/(m^2·K)"', names.POWERS | EXPANSION.units, _POWERS)
KINDS = (
    NUMBER,
    LENGTH,
    ANGLE,
    STRESS,
    INDEX,
    TORQUE,
    POWER,
    SPEED,
    VOLUME,
    MASS,
    DENSITY,
    WARMING,
    EXPANSION,
    DURATION,
    INERTIA,
    VELOCITY,
    FLOW,
    SPECIFIC_WEAR,
    FILM,
)

_SIGNS = str.maketrans(
    dict.fromkeys("º˚", "°")
    | dict.fromkeys("′’´", "'")
    | dict.fromkeys("″”", '"')
    | dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("⋅∙•‧・･", "·")
    | dict.fromkeys("\u200b\ufeff")
    | {"⁄": "/"}
)
_TERM = re.compile(
    r"""\s*([/*·.×-]?)\s*(°[CFKRcfkr]?|[^\W\d]+|[%‰"'])(?:(?:\s*(?:\^|\*\*)\s*)?(-?\d))?(?:\.$)?"""
)
# Names of several words become one, and other ways to write a quotient become the usual one.
_PHRASES = {
    r"^1\s*(?=/)": "",
    r" per ": "/",
    r"/\s*\((.*)\)$": r"/\1",
    r"\bfl\.? ?oz": "floz",
    r"\b(us|uk|cu)\.? ": r"\1_",
    r"(?<=[a-z])[ -]force": "_force",
    r"\bdeg(?:rees?)? (?=[cf]\b)": "°",
    r"(?<=\w) x (?=\w)": "·",
}


def normalised(text: str) -> str:
    """With plain signs, spaces and digits. A raised or a fractional digit stays apart from its number."""
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+[/⁄])", " ", text.translate(_SIGNS))
    text = re.sub(r"(?<=\d)(?=[⁻⁺⁰¹²³⁴-⁹])", "^", text)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("''", '"').split())


@lru_cache(maxsize=1000)
def scale_of(unit: str, kind: Kind) -> float:
    """How many of the kind's own unit make one of a `normalised` unit. Raises ValueError with the cure."""
    if not kind.units:
        raise ValueError(kind.expected)
    written, own = _product(unit, kind), _product(normalised(kind.symbol), kind)
    if kind is SPEED and written.powers != own.powers:
        written *= names.TURNS["rev"]  # "1450 /min" counts turns
    if written.powers != own.powers:
        raise ValueError(f"{unit} is the wrong kind of unit; {kind.expected}")
    return written.size / own.size


@lru_cache(maxsize=1000)
def scales_of(text: str) -> Mapping[Kind, float]:
    """For each kind that the text is a unit of, its `scale_of`."""
    scales, unit = {}, normalised(text)
    for kind in KINDS if len(unit) <= LONGEST_TEXT and _TERM.search(unit) else ():
        try:
            scales[kind] = scale_of(unit, kind)
        except ValueError:
            continue
    return scales


def _product(unit: str, kind: Kind) -> Unit:
    """All that follows a solidus divides, as in µm/m·K."""
    for phrase, plain in _PHRASES.items():
        unit = re.sub(phrase, plain, unit, flags=re.IGNORECASE)
    if _TERM.sub("", unit).strip():
        raise ValueError(kind.expected)
    product, sense = Unit(), 1
    for operator, word, power in _TERM.findall(unit):
        sense = -1 if operator == "/" else sense
        product *= _named(word, kind) ** (sense * int(power or 1))
    return product


def _named(word: str, kind: Kind) -> Unit:
    lower = word.lower()
    mega = word[:2].upper() + lower[2:] if word.startswith("M") else word
    for spelling in (word, mega, lower):
        if spelling in kind.units:
            return kind.units[spelling]
    if lower in kind.doubtful:
        raise TwoMeaningsError(*kind.doubtful[lower], cause=f"the unit {word} may mean two things")
    if any(word in other.units or lower in other.units for other in KINDS):
        raise ValueError(f"{word} is the wrong kind of unit; {kind.expected}")
    raise ValueError(f"{word} is not a known unit; {kind.expected}")
