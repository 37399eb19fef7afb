"""The fatigue of one body's roots: the cycles at every point of both fillets, and Miner's sum."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from gearcoupling.analytic.fatigue import LONG_LIFE_FACTOR, miner_safety, pulsating_stress
from gearcoupling.lifetime.counting import cycles_in_turn
from gearcoupling.lifetime.record import CycleClass, Place, RootFatigue
from gearcoupling.lifetime.spectrum import Kind, Point, Spectrum, Swing
from gearcoupling.lifetime.strength import RootStrength
from gearcoupling.meshing.model import Array

_HALVINGS = 20  # which finds the safety to six digits
MOST_CLASSES = 200  # of the worst point, that a record keeps

Stresses = Mapping[Point, Array]  # over a turn, along the first axis, in MPa


@dataclass(frozen=True)
class Cycles:
    """Arrays are (classes, points)."""

    causes: list[tuple[str, Kind]]  # of each class: its load and its kind
    amplitudes: Array
    means: Array
    counts: Array


@dataclass(frozen=True)
class RatedRoots:
    """Arrays are (distinct teeth, 2, planes, points)."""

    record: RootFatigue
    damage: Array
    usage: Array  # one over the safety
    along: float  # where the worst point lies on the fillet, from 0 at the flank to 1
    uncounted: dict[str, float]  # by load: the safety if its starts, which are not given, were without end
    alone: dict[str, float]  # by load: the safety if only its cycles counted


def rate_roots(spectrum: Spectrum, stresses: Stresses, fillet: Array, strength: RootStrength) -> RatedRoots:
    """`stresses` are (positions, distinct teeth, 2, planes, points), on the `fillet` (planes, points, 3).

    What a point sees at −z, its image sees half a turn later, so only the planes z ≥ 0 are counted.
    """
    middle, teeth = len(fillet) // 2, next(iter(stresses.values())).shape[1]
    curve, shape = strength.curve, (2, len(fillet) - middle, fillet.shape[1])
    damage, safety = np.zeros((2, teeth, *shape))
    uncounted = dict.fromkeys((swing.load for swing in spectrum.uncounted), 0.0)
    alone = dict.fromkeys((load.name for load in spectrum.loads), np.inf)

    def levels(amplitudes: Array, means: Array) -> Array:
        return pulsating_stress(amplitudes, means, strength.sensitivity) / strength.endurance_limit

    def on_tooth(tooth: int) -> Stresses:
        return {point: x[:, tooth, :, middle:].reshape(len(x), -1) for point, x in stresses.items()}

    for tooth in range(teeth):
        own = on_tooth(tooth)
        cycles = stress_cycles(spectrum, own)
        found = levels(cycles.amplitudes, cycles.means)
        damage[tooth] = (cycles.counts * curve.damage(found)).sum(axis=0).reshape(shape)
        safety[tooth] = miner_safety(curve, found, cycles.counts, _HALVINGS).reshape(shape)
        for name in alone:
            rows = [row for row, (load, _) in enumerate(cycles.causes) if load == name]
            least = miner_safety(curve, found[rows], cycles.counts[rows], _HALVINGS).min()
            alone[name] = min(alone[name], float(least))
        for swing in spectrum.uncounted:
            low, high = _swing_range(swing, own)
            level = float(levels((high - low) / 2, (high + low) / 2).max())
            uncounted[swing.load] = max(uncounted[swing.load], level)

    tooth, side, plane, column = map(int, np.unravel_index(safety.argmin(), safety.shape))
    node = np.ravel_multi_index((side, plane, column), shape)
    cycles = stress_cycles(spectrum, {point: x[:, [node]] for point, x in on_tooth(tooth).items()})
    x, y, z = fillet[middle + plane, column].tolist()
    place = Place(tooth if teeth > 1 else None, ("driving", "back")[side], z, float(np.hypot(x, y)))
    record = _record(cycles, strength, float(safety.min()), float(damage.max()), spectrum.hours, place)
    damage, usage = (np.concatenate([half[:, :, :0:-1], half], axis=2) for half in (damage, 1 / safety))
    endless = {name: LONG_LIFE_FACTOR / level for name, level in uncounted.items() if level}
    return RatedRoots(record, damage, usage, column / (shape[2] - 1), endless, alone)


def stress_cycles(spectrum: Spectrum, stresses: Stresses) -> Cycles:
    """From stresses (positions, points): the cycles of every turn, and those of the torque's swings."""
    points = next(iter(stresses.values())).shape[1]
    causes: list[tuple[str, Kind]] = []
    blocks = [np.zeros((3, 0, points))]
    for run in spectrum.runs:
        if run.slides:
            blocks.append(
                cycles_in_turn(_at(run.point, stresses)) * np.array([1, 1, run.turns])[:, None, None]
            )
            causes += [(run.load, "turns")] * blocks[-1].shape[1]
    for swing in spectrum.swings:
        blocks.append(np.array([*_swing_range(swing, stresses), np.full(points, swing.count)])[:, None])
        causes.append((swing.load, swing.kind))
    lows, highs, counts = np.concatenate(blocks, axis=1)
    return Cycles(causes, (highs - lows) / 2, (highs + lows) / 2, counts)


def _at(point: Point, stresses: Stresses) -> Array:
    """Between two torques that were solved, the stress is taken as linear."""
    if point in stresses:
        return stresses[point]
    alike = [solved for solved in stresses if solved.tilt == point.tilt]
    below, above = max(x for x in alike if x < point), min(x for x in alike if x > point)
    share = (point.torque - below.torque) / (above.torque - below.torque)
    return (1 - share) * stresses[below] + share * stresses[above]


def _swing_range(swing: Swing, stresses: Stresses) -> tuple[Array, Array]:
    """The lowest and the highest stress of each point."""
    ends = [_at(end, stresses) for end in swing.ends]
    if swing.spans_turn:
        seen = np.concatenate(ends)
    else:  # in the place where the point is stressed most
        worst = np.abs(ends).max(axis=0).argmax(axis=0)
        seen = np.array([end[worst, np.arange(len(worst))] for end in ends])
    return seen.min(axis=0), seen.max(axis=0)


def _record(
    cycles: Cycles, strength: RootStrength, safety: float, damage: float, hours: float, place: Place
) -> RootFatigue:
    if safety == np.inf:
        return RootFatigue(equivalent_stress=0.0, damage=0.0, strength=strength)
    classes = sorted(_classes(cycles, strength, safety), key=lambda one: -one.share)
    harm: dict[str, float] = {}
    for one in classes:
        harm[one.load] = harm.get(one.load, 0.0) + one.share
    return RootFatigue(
        equivalent_stress=classes[0].equivalent_stress,
        limit=safety * classes[0].equivalent_stress,
        damage=damage,
        safety=safety,
        life=hours / damage if damage > 1e-100 else None,
        load=max(harm, key=harm.__getitem__),
        harm=harm,
        place=place,
        strength=strength,
        cycles=tuple(classes[:MOST_CLASSES]),
    )


def _classes(cycles: Cycles, strength: RootStrength, safety: float) -> Iterator[CycleClass]:
    """Those of one point. Their shares are of the damage with every stress raised by the safety."""
    amplitudes, means, counts = cycles.amplitudes[:, 0], cycles.means[:, 0], cycles.counts[:, 0]
    stresses = pulsating_stress(amplitudes, means, strength.sensitivity)
    # Just beyond the limit, so that a cycle that breaks the root at once gets its due.
    damages = counts * strength.curve.damage((1 + 1e-5) * safety * stresses / strength.endurance_limit)
    columns = (x.tolist() for x in (means, amplitudes, stresses, counts, damages / damages.sum()))
    for (load, kind), *values in zip(cycles.causes, *columns, strict=True):
        yield CycleClass(load, kind, *values)
