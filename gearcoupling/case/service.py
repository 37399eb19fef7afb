"""The keys that `life` reads: a load's time in service, a steel's fatigue data, [fatigue] and [wear]."""

from typing import Annotated, Literal

from gearcoupling.case.reading import units
from gearcoupling.case.reading.fields import Length, Multiplier, choice, quantity, whole
from gearcoupling.case.reading.table import Table

Hours = Annotated[float, quantity(units.DURATION, 0, 1e9)]
Starts = Annotated[int, whole(0, 10**12)]
Hardness = Annotated[float, quantity(units.HARDNESS, 100, 1200)]
Quality = Annotated[Literal["ML", "MQ", "ME"], choice(("ML", "MQ", "ME"))]
Roughness = Annotated[float, quantity(units.LENGTH, 1e-5, 0.2)]
Density = Annotated[float, quantity(units.DENSITY, 0.1, 25)]

# It has a fatigue limit, but no allowable pressure of its own.
CASE_HARDENED = "case-hardened"
# What a heat treatment brings about, so that a body with another cannot inherit it.
OF_TREATMENT = ("root_limit", "hardness", "case_depth")
# Nor can a weaker steel inherit these, whatever its treatment.
OF_STRENGTH = ("root_limit", "hardness")


class Fatigue(Table):
    required_safety: Multiplier | None = None  # by default the loads' largest `required_root_safety`


class Wear(Table):
    """Both are for each of two flanks that rub. Neither has a default."""

    coefficient: Annotated[float, quantity(units.WEAR, 0, 1e-3)] | None = None  # Archard's k
    allowable: Length | None = None  # depth
