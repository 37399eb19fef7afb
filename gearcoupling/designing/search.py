"""The analytical search: for each module the fewest teeth, on the rims that make them smallest."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from gearcoupling.designing.duty import Duty
from gearcoupling.designing.estimate import Allowance
from gearcoupling.designing.lasting import largest_radius
from gearcoupling.designing.shaping import Blank, Obstacle, Proposal
from gearcoupling.designing.walls import LEAST_WALL, Walls
from gearcoupling.lifetime.spectrum import DEEPEST


def search(duty: Duty, allowance: Allowance, most: int) -> list[Proposal]:
    """The smallest teeth of up to `most` modules, smallest first."""
    found: list[Proposal] = []
    for module in sorted(duty.limits.modules or ()):
        ceiling = found[-1].rank[0] if len(found) == most else math.inf
        if tried := list(_on_each_wall(duty, allowance, module, ceiling)):
            found = sorted([*found, min(tried, key=lambda one: one.rank)], key=lambda one: one.rank)[:most]
    return found


def any_fit(duty: Duty, allowance: Allowance) -> Proposal | None:
    """Some teeth that fit, found faster than the smallest."""
    for module in duty.limits.modules or ():
        walls: Walls | None = Walls()
        while walls and (counts := _counts(duty, module, walls, math.inf)):
            outcome = Blank(duty, module, counts[-1], walls).shaped(allowance)
            if isinstance(outcome, Proposal):
                return outcome
            walls = walls.thicker(duty, outcome.stress)
    return None


def _on_each_wall(duty: Duty, allowance: Allowance, module: float, ceiling: float) -> Iterator[Proposal]:
    """While a root stands in the way, a thicker wall under it may save more teeth than it costs."""
    walls: Walls | None = Walls()
    while walls and (counts := _counts(duty, module, walls, ceiling)):
        outcome = _fewest_teeth(duty, allowance, module, walls, counts)
        if isinstance(outcome, Proposal):
            yield outcome
            ceiling, outcome = outcome.rank[0], outcome.binds
        walls = walls.thicker(duty, outcome.stress)


def _fewest_teeth(
    duty: Duty, allowance: Allowance, module: float, walls: Walls, counts: range
) -> Proposal | Obstacle:
    """More teeth lower every stress, so the least count that passes is found by bisection."""
    attempt = cache(lambda count: Blank(duty, module, count, walls).shaped(allowance))
    if isinstance(attempt(counts[-1]), Obstacle):
        return attempt(counts[-1])
    index = bisect_left(counts, True, key=lambda count: isinstance(attempt(count), Proposal))
    at_end = Obstacle(limit="min_count" if counts[0] == duty.limits.min_count else "bore")
    best, binds = attempt(counts[index]), attempt(counts[index - 1]) if index else at_end
    assert isinstance(best, Proposal) and isinstance(binds, Obstacle)  # the bisection has tried both
    return replace(best, binds=binds)


def _counts(duty: Duty, module: float, walls: Walls, ceiling: float) -> range:
    """The tooth counts that leave a rim round the bore and keep within the diameter and the sliding speed."""
    limits = duty.limits
    counts = range(limits.min_count, limits.max_count + 1)
    largest = min(limits.max_diameter or math.inf, ceiling)
    fastest = largest_radius(duty.spectrum) if duty.spectrum else math.inf
    if duty.spectrum and duty.case.wear and (duty.case.wear.allowable or 0.0) > DEEPEST * module:
        return counts[:0]

    def holds_bore(count: int) -> bool:
        root = Blank(duty, module, count, walls).plain.hub.root_circle
        return not limits.bore_diameter or root - LEAST_WALL * module >= limits.bore_diameter / 2

    def is_too_large(count: int) -> bool:
        size = Blank(duty, module, count, walls).plain
        return size.sleeve_outer_diameter > largest or size.datum_radius > fastest

    return counts[bisect_left(counts, True, key=holds_bore) : bisect_left(counts, True, key=is_too_large)]
