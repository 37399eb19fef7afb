"""The pressure between two parts of a joint that does not slide."""

from gearcoupling.analytic.formula import Formula
from gearcoupling.analytic.verdict import not_assessed
from gearcoupling.case import Case, Load
from gearcoupling.case.ratings import is_steel
from gearcoupling.geometry.dimensions import BodyName
from gearcoupling.strength.record import Check, allowable_pressure, check_line


def pressure_line(
    case: Case,
    part: str,
    name: str,
    load: Load | None,
    pressure: Formula,
    body: BodyName | None,
    strength: float | None,
) -> Check:
    """A part with the yield `strength`, if that is known, presses on a `body`, or else on its own nut.

    `allowables.pressure` is for steel that does not yield under it. Anything else needs the part's own.
    """
    own = getattr(case, part).allowable_pressure
    limit = allowable_pressure(case, own)
    is_soft = strength is not None and strength < limit.value
    if body:
        material = getattr(case, f"{body}_material")
        is_soft = is_soft or not is_steel(material) or material.yield_strength < limit.value
    if own or not is_soft:
        return check_line(part, name, load, pressure, limit)
    reason = (
        f"allowables.pressure is for a stronger material than this joint's: give {part}.allowable_pressure"
    )
    return check_line(part, name, load, pressure, objections=[not_assessed(reason)])
