"""The duty as `life` counts it: spells of steady running, and swings of the torque between them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from gearcoupling.case import Case, Load
from gearcoupling.errors import InputError

# In modules: how far wear is followed. The teeth keep their stiffness, which holds less the deeper it goes.
DEEPEST = 0.25

Kind = Literal["turns", "starts", "reversals", "torque cycles"]


class Point(NamedTuple):
    """A state in which the ring can be solved."""

    torque: float  # N·m, signed
    tilt: float  # degrees


@dataclass(frozen=True)
class Running:
    load: str
    point: Point
    speed: float  # rpm, without its sign
    hours: float

    @property
    def turns(self) -> float:
        return 60 * self.speed * self.hours

    @property
    def slides(self) -> bool:
        return self.turns * self.point.tilt > 0


@dataclass(frozen=True)
class Swing:
    """So many whole cycles between two points."""

    load: str
    kind: Kind
    ends: tuple[Point, Point]
    count: float
    spans_turn: bool = True  # or else it is so quick that a tooth keeps its place


class StaticLoad(NamedTuple):
    """The safeties on pressure and on yield that a load requires, and the points that must have them."""

    load: Load
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Spectrum:
    hours: float  # the life that is wanted
    loads: tuple[Load, ...]  # each with its tilt; a history has one, at its largest torque and speed
    points: tuple[Point, ...]  # those to solve. Any other lies between two of them.
    static: tuple[StaticLoad, ...]
    runs: tuple[Running, ...]  # for fatigue
    wearing: tuple[Running, ...]  # the same for wear, which needs fewer classes of a history
    swings: tuple[Swing, ...]
    uncounted: tuple[Swing, ...] = ()  # the widest that starts could make whose number is not given

    @property
    def tilt(self) -> float:
        return max(point.tilt for point in self.points)


def has_hours(case: Case) -> bool:
    """Whether the case asks for a life."""
    return any(load.hours for load in case.loads)


def spectrum_of(case: Case) -> Spectrum:
    """From the case's loads. Raises InputError if they lack hours or a speed."""
    if not has_hours(case):
        raise InputError(
            "load.hours: the duty has no hours: give each [[load]] its hours, speed and starts, "
            "as in --set load.hours=20000 --set load.speed=60"
        )
    if lacking := [load.name for load in case.loads if load.hours and load.speed is None]:
        raise InputError(f"load.{name}.speed: missing: its hours need one, in rpm" for name in lacking)
    loads = tuple(load.model_copy(update={"misalignment": case.tilt_of(load)}) for load in case.loads)
    runs = tuple(
        Running(load.name, point, abs(load.speed or 0.0), load.hours / len(points_of(load)))
        for load in loads
        if load.hours
        for point in points_of(load)
    )
    swings = tuple(worst_order(loads))
    uncounted = tuple(swing for load in loads if load.starts is None for swing in _widest(load, loads))
    points = [point for load in loads for point in points_of(load)]
    points += [end for swing in (*swings, *uncounted) for end in swing.ends]
    hours = sum(load.hours or 0.0 for load in loads)
    static = tuple(StaticLoad(load, tuple(points_of(load))) for load in loads)
    return Spectrum(hours, loads, tuple(dict.fromkeys(points)), static, runs, runs, swings, uncounted)


def points_of(load: Load) -> list[Point]:
    """A reversing load runs either way for half of its hours."""
    senses = (1, -1) if load.reversing and load.design_torque else (1,)
    return [Point(sense * load.design_torque, load.misalignment or 0.0) for sense in senses]


def worst_order(loads: Sequence[Load]) -> Iterator[Swing]:
    """The starts as rainflow would count them in their worst order, which the case does not give.

    Each goes from no torque to a load's and back. Where both senses occur, the heaviest of one follow the
    heaviest of the other. A load that never starts would do no harm, so each does at least once.
    """
    left = {(load.name, point): max(load.starts or 0, 1) for load in loads for point in points_of(load)}
    heaviest = sorted(left, key=lambda start: -abs(start[1].torque))
    for index, start in enumerate(heaviest):
        name, point = start
        for other in heaviest[index + 1 :]:
            if point.torque * other[1].torque < 0 and (count := min(left[start], left[other])):
                left[start], left[other] = left[start] - count, left[other] - count
                yield Swing(name, "reversals", (point, other[1]), count)
        if left[start] and point.torque:
            yield Swing(name, "starts", (point, Point(0.0, point.tilt)), left[start])


def _widest(load: Load, loads: Sequence[Load]) -> Iterator[Swing]:
    """From a load to the heaviest of the other sense, or to rest."""
    for point in points_of(load) if load.design_torque else ():
        opposed = (other for one in loads for other in points_of(one) if other.torque * point.torque < 0)
        other = max(opposed, key=lambda x: abs(x.torque), default=Point(0.0, point.tilt))
        yield Swing(load.name, "reversals" if other.torque else "starts", (point, other), 1)
