"""The kinds of value in a case, each read as people write it or refused with the cure."""

import difflib
import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator

from gearcoupling.analytic.standards import STEELS
from gearcoupling.case.reading import units
from gearcoupling.case.reading.lists import to_list
from gearcoupling.case.reading.quantity import to_quantity
from gearcoupling.case.reading.units import Kind
from gearcoupling.case.reading.written import TwoMeaningsError

LONGEST_NAME = 200


def fold(name: object) -> str:
    """A key or keyword in the one spelling that is compared: `Face-Width` is `face_width`."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", str(name)).strip().casefold())


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for a word that is not one of those known."""
    spelt = {fold(name): name for name in known}
    close = difflib.get_close_matches(fold(word), spelt, n=1, cutoff=0.7)
    return f"did you mean {spelt[close[0]]}?" if close else f"choose from {', '.join(spelt.values())}"


@dataclass(frozen=True)
class QuantityReader:
    kind: Kind
    least: float
    most: float

    def __call__(self, value: Any) -> float:
        return to_quantity(value, self.kind, self.least, self.most)


def quantity(kind: Kind, least: float, most: float) -> BeforeValidator:
    return BeforeValidator(QuantityReader(kind, least, most))


def whole(least: int, most: int) -> BeforeValidator:
    def read(value: Any) -> int:
        try:
            number = to_quantity(value, units.FACTOR, least, most)
        except TwoMeaningsError:
            raise
        except ValueError:
            number = math.nan
        if not number.is_integer():
            raise ValueError(f"must be a whole number from {least} to {most}")
        return int(number)

    return BeforeValidator(read)


def to_choice(value: Any, options: Iterable[str]) -> str:
    options = list(options)
    for option in options:
        if fold(option) == fold(value):
            return option
    raise ValueError(f"not known: {suggestion(str(value), options)}")


def choice(options: Iterable[str]) -> BeforeValidator:
    return BeforeValidator(lambda value: to_choice(value, options))


def several(read: Callable[[Any], Any]) -> BeforeValidator:
    """A list without repeats, which may also be written as one value, or as text."""

    def read_all(value: Any) -> tuple[Any, ...]:
        if not (items := to_list(value)):
            raise ValueError("must name at least one")
        return tuple(dict.fromkeys(read(item) for item in items))

    return BeforeValidator(read_all)


def _to_flag(value: Any) -> bool:
    if fold(value) not in ("true", "yes", "1", "false", "no", "0"):
        raise ValueError("must be true or false")
    return fold(value) in ("true", "yes", "1")


def _to_steel(value: Any) -> str:
    """The state of delivery, +QT, and the suffix of 18CrNiMo7-6 may be written or not."""
    try:
        return to_choice(re.sub(r"\s|-6\b|\+ ?qt", "", str(value), flags=re.IGNORECASE), STEELS)
    except ValueError as error:
        raise ValueError(f"{error} (for any other steel give its yield_strength)") from None


def to_name(value: Any) -> str:
    if isinstance(value, bool | list | tuple | dict):
        raise ValueError("must be text in quotes")
    # Undecodable bytes on a command line arrive as surrogates, which no file can hold.
    name = unicodedata.normalize("NFC", str(value).encode(errors="replace").decode()).strip()
    if not 0 < len(name) <= LONGEST_NAME:
        raise ValueError(f"must have 1 to {LONGEST_NAME} characters")
    return name


Name = Annotated[str, BeforeValidator(to_name)]
Steel = Annotated[str, BeforeValidator(_to_steel)]
Flag = Annotated[bool, BeforeValidator(_to_flag)]
Length = Annotated[float, quantity(units.LENGTH, 0.001, 1e9)]
Play = Annotated[float, quantity(units.LENGTH, 0, 1000)]
Stress = Annotated[float, quantity(units.STRESS, 0.001, 1e12)]
Torque = Annotated[float, quantity(units.TORQUE, -1e12, 1e12)]
Share = Annotated[float, quantity(units.NUMBER, 0.001, 1)]
Multiplier = Annotated[float, quantity(units.NUMBER, 0.01, 1000)]
Force = Annotated[float, quantity(units.FORCE, 1e-3, 1e12)]
Inertia = Annotated[float, quantity(units.INERTIA, 1e-12, 1e9)]
PoissonRatio = Annotated[float, quantity(units.NUMBER, 0, 0.49)]
