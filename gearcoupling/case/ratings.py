"""Stresses against what the case allows: the safeties that a load asks for, and whether they hold."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from gearcoupling.analytic.safety import ALLOWABLE_PRESSURE
from gearcoupling.analytic.standards import STEELS
from gearcoupling.analytic.verdict import Objection, judgement, not_assessed, objections_of, shortfall
from gearcoupling.case.coupling import Coupling
from gearcoupling.case.tables import PLAIN_STEEL, Load, Material
from gearcoupling.geometry.dimensions import BODIES, BodyName
from gearcoupling.quantities.definition import quantities_in

# Steels lie within this share of each other's modulus. Cast iron, bronze and polymers do not.
SAME_MODULUS = 0.1
WEAKEST_STEEL = 150.0  # MPa; a thick section of the softest structural steel yields at 175

Record = TypeVar("Record", bound=Any)  # a judged dataclass


@dataclass(frozen=True)
class Margin:
    what: str  # as "the hub root"
    safety: float | None
    required: float

    @property
    def share(self) -> float:
        """The safety over what is required."""
        return math.inf if self.safety is None else self.safety / self.required


def margins(safeties: object, load: Load, where: str = "") -> list[Margin]:
    """One for each safety that a record defines. `where` follows each name."""
    return [
        Margin(
            f"the {' by '.join(quantity.label.split(', ')[1:])}{where}",
            quantity.of(safeties),
            getattr(load, quantity.required),
        )
        for quantity in quantities_in(safeties).values()
        if quantity.required
    ]


def shortfalls(found: Iterable[Margin]) -> Iterator[Objection]:
    for margin in found:
        yield from shortfall(margin.what, margin.safety, margin.required)


def load_named(case: Coupling, name: str) -> Load:
    return next(load for load in case.loads if load.name == name)


def unsolved_tilts(case: Coupling, solved: float = 0.0) -> Iterator[Objection]:
    """Only `life` puts each load at a tilt of its own. `solved` is a further tilt that was judged."""
    for load in case.loads:
        if case.tilt_of(load) > max(solved, case.teeth.misalignment):
            yield not_assessed(
                f"the load {load.name} was not judged at its own tilt of {load.misalignment:g}°: "
                "raise teeth.misalignment, or use `life`"
            )


def with_unsolved_tilts(case: Coupling, records: Iterable[Record], solved: float = 0.0) -> tuple[Record, ...]:
    """A table has a row for each record and none for the case, so each record carries these objections."""
    tilts = list(unsolved_tilts(case, solved))
    return tuple(replace(x, **judgement([*objections_of(x), *tilts])) if tilts else x for x in records)


def unrated(case: Coupling) -> Iterator[Objection]:
    """The allowables that a body has only because it took them from another material."""
    yield from unrated_pressure(case)
    for body in BODIES:
        yield from unrated_root(case, body)


def unrated_pressure(case: Coupling) -> Iterator[Objection]:
    for body in BODIES:
        own, material = getattr(case, body).material, getattr(case, f"{body}_material")
        is_inherited = own is None or own.allowable_pressure is None
        is_for_steel = ALLOWABLE_PRESSURE.get(material.treatment) == material.allowable_pressure
        if (is_inherited and not _alike(material, case.material)) or (
            is_for_steel and not is_steel(material)
        ):
            yield _borrowed(body, "allowable_pressure")


def unrated_root(case: Coupling, body: BodyName) -> Iterator[Objection]:
    own, material = getattr(case, body).material, getattr(case, f"{body}_material")
    is_inherited = own is None or own.yield_strength is None
    # By its value, since a case that was saved with its defaults no longer says that it was one.
    is_default = is_inherited and material.yield_strength == PLAIN_STEEL.yield_strength
    is_for_steel = is_default or STEELS.get(material.steel) == material.yield_strength
    if (is_inherited and not _alike(material, case.material)) or (is_for_steel and not is_steel(material)):
        yield _borrowed(body, "yield_strength")


def is_steel(material: Material) -> bool:
    """Whether its modulus and strength could be those of a steel."""
    return _alike(material, PLAIN_STEEL)


def _alike(one: Material, other: Material) -> bool:
    """Whether the two could be grades of one material."""
    is_weak = [material.yield_strength < WEAKEST_STEEL for material in (one, other)]
    return abs(one.youngs_modulus / other.youngs_modulus - 1) <= SAME_MODULUS and is_weak[0] == is_weak[1]


def _borrowed(body: BodyName, key: str) -> Objection:
    words = key.replace("_", " ")
    return not_assessed(f"the {body}'s {words} is that of another material: give {body}.material.{key}")
