"""The kinds of value that only a drive's case has."""

import re
from collections.abc import Callable
from typing import Annotated, Any

from pydantic import BeforeValidator

from gearcoupling.case.reading import units
from gearcoupling.case.reading.fields import QuantityReader, quantity, whole
from gearcoupling.case.reading.lists import to_list

LONGEST = 1e6  # mm


def two(value: Any, read: Callable[[Any], Any], form: str = "[pinion, wheel]") -> tuple[Any, Any]:
    items = to_list(value, may_repeat=True)
    if len(items) != 2:
        raise ValueError(f"must be two values: write {form}")
    return read(items[0]), read(items[1])


class PairReader(QuantityReader):
    def __call__(self, value: Any) -> Any:
        return two(value, super().__call__)


def _to_counts(value: Any) -> tuple[int, int]:
    """Also as "29/85", which suits a list of several pairs."""
    read: Any = whole(6, 1000).func
    return two(re.split(r"[\s/,;]+", value.strip(" []")) if isinstance(value, str) else value, read)


Counts = Annotated[tuple[int, int], BeforeValidator(_to_counts)]
Position = Annotated[float, quantity(units.LENGTH, -LONGEST, LONGEST)]
Positions = Annotated[tuple[float, float], BeforeValidator(PairReader(units.LENGTH, -LONGEST, LONGEST))]
Diameters = Annotated[tuple[float, float], BeforeValidator(PairReader(units.LENGTH, 0.001, LONGEST))]
Coefficient = Annotated[float, quantity(units.NUMBER, 0, 100)]
Life = Annotated[float, quantity(units.DURATION, 1e-3, 1e9)]
Speed = Annotated[float, quantity(units.SPEED, 1e-6, 1e6)]
