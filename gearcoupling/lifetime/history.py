"""A measured history of torque, read from a table and sorted into classes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gearcoupling.analytic.safety import NOMINAL_SAFETY, PEAK_SAFETY
from gearcoupling.case import Case, Load
from gearcoupling.case.reading import units
from gearcoupling.case.reading.fields import fold
from gearcoupling.case.reading.quantity import read_quantity
from gearcoupling.case.reading.records import Keys, read_records
from gearcoupling.case.reading.sheets import MOST_MISTAKES
from gearcoupling.errors import InputError
from gearcoupling.geometry.profile import Array
from gearcoupling.lifetime.counting import count_repeated
from gearcoupling.lifetime.spectrum import Point, Running, Spectrum, StaticLoad, Swing
from gearcoupling.runtime.paths import PathLike

NAME, SUSTAINED = "history", "the history's sustained torque"
BRIEF = 0.01  # of the time. A torque that is exceeded for no longer counts as a peak.
# Into how many parts the largest torque is split: to solve, for wear, for the turns and for the swings.
LEVELS, WEAR_CLASSES, TURN_CLASSES, SWING_CLASSES = 4, 3, 16, 32
_COLUMNS = {
    "time": (replace(units.DURATION, symbol="s"), 1e12),
    "torque": (units.TORQUE, 1e12),
    "speed": (units.SPEED, 1e6),
}


@dataclass(frozen=True)
class History:
    times: Array  # s, rising
    torques: Array  # N·m
    speeds: Array | None  # rpm
    warnings: tuple[str, ...] = ()


def read_history(path: PathLike) -> History:
    """Raises InputError with the file, the row and the cure."""
    rows = read_records(path, Keys("torque", fold, _COLUMNS.__contains__, lambda key: key not in _COLUMNS))
    problems = [f"it has no column headed {key}" for key in ("time", "torque") if key not in rows[0]]
    columns: dict[str, list[float]] = {key: [] for key in _COLUMNS if key in rows[0]}
    for number, row in enumerate(rows, 1):
        for key, values in columns.items():
            kind, most = _COLUMNS[key]
            try:
                values.append(read_quantity(key, row[key] or "", kind, -most, most))
            except InputError as error:
                problems.append(f"row {number} of its values: {error if row[key] else f'{key} is missing'}")
        if len(problems) >= MOST_MISTAKES:
            break
    if not problems and len(rows) < 2:
        problems.append("it has one row of values, and a history needs at least two")
    if not problems and (late := np.flatnonzero(np.diff(columns["time"]) <= 0)).size:
        problems.append(f"row {late[0] + 2} of its values: the time does not rise")
    if problems:
        raise InputError(f"{path}: {problem}" for problem in problems)
    unread = [key or "without a name" for key in rows[0] if key not in _COLUMNS]
    return History(
        np.array(columns["time"]),
        np.array(columns["torque"]),
        np.array(columns["speed"]) if "speed" in columns else None,
        tuple(f"the history's column {key} is not used: only time, torque and speed are" for key in unread),
    )


def history_spectrum(case: Case, history: History, hours: float | None) -> Spectrum:
    """The history, repeated for `hours` at the loads' largest tilt. Only their starts are added."""
    hours = sum(load.hours or 0.0 for load in case.loads) if hours is None else hours
    torques, tilt, speeds = history.torques, max(map(case.tilt_of, case.loads)), _speeds(case, history)
    lengths = np.diff(history.times) / 3600
    spent = (np.pad(lengths, (0, 1)) + np.pad(lengths, (1, 0))) / 2
    if hours < spent.sum() * (1 - 1e-9):
        raise InputError(
            f"hours = {hours:g}: the life that is wanted must be at least the history's {spent.sum():.3g} h: "
            "give --hours"
        )
    repeats, peak = hours / float(spent.sum()), float(torques[np.abs(torques).argmax()])
    turns = 60 * speeds * spent

    def runs(count: int, by_mean: bool) -> Iterator[Running]:
        classes = np.sign(torques) * np.ceil(count * np.abs(torques / (peak or 1.0)))
        for inside in ((classes == one) & (turns > 0) for one in np.unique(classes[turns > 0])):
            own, time = torques[inside], float(spent[inside].sum())
            torque = np.average(own, weights=turns[inside]) if by_mean else own[np.abs(own).argmax()]
            speed = float(turns[inside].sum()) / (60 * time)
            yield Running(NAME, Point(float(torque), tilt), speed, repeats * time)

    extremes = min(float(torques.min()), 0.0), max(float(torques.max()), 0.0)
    sustained = Point(_sustained(torques, spent), tilt)
    levels = (Point(end * level / LEVELS + 0.0, tilt) for end in extremes for level in range(LEVELS + 1))
    points = tuple(dict.fromkeys([*levels, sustained]))
    given = [load.starts for load in case.loads if load.starts is not None]
    start = Swing(NAME, "starts", (Point(extremes[0], tilt), Point(extremes[1], tilt)), max(sum(given), 1))
    # A record that never comes near rest cannot say how often the machine starts.
    has_start = torques.min() <= abs(peak) / SWING_CLASSES and torques.max() >= -abs(peak) / SWING_CLASSES
    steady_safety, peak_safety = _pressure_safeties(case)
    load = Load.model_construct(
        name=NAME,
        torque=peak,
        speed=float(speeds.max()),
        hours=hours,
        starts=sum(given) if given else None,
        reversing=bool(extremes[0] * extremes[1]),
        misalignment=tilt,
        required_safety=peak_safety,
        required_root_safety=max(load.required_root_safety for load in case.loads),
    )
    steady = load.model_copy(update={"name": SUSTAINED, "required_safety": steady_safety})
    return Spectrum(
        hours,
        (load,),
        points,
        (StaticLoad(load, points), StaticLoad(steady, (sustained,))),
        tuple(runs(TURN_CLASSES, by_mean=False)),
        tuple(runs(WEAR_CLASSES, by_mean=True)),
        (start, *_swings(torques, tilt, float(turns.sum()), repeats)),
        () if given or has_start else (start,),
    )


def _sustained(torques: Array, spent: Array) -> float:
    """The largest torque that is reached or exceeded for more than a brief share of the time."""
    falling = np.argsort(-np.abs(torques))
    return float(torques[falling[np.argmax(spent[falling].cumsum() > BRIEF * spent.sum())]])


def _pressure_safeties(case: Case) -> tuple[float, float]:
    """The most that the case's loads require of steady running, and of a peak."""
    steady = max((load.required_safety for load in case.loads if not load.peak), default=NOMINAL_SAFETY)
    peaks = (load.required_safety for load in case.loads if load.peak)
    return steady, max(peaks, default=min(PEAK_SAFETY, steady))


def _speeds(case: Case, history: History) -> Array:
    if history.speeds is not None:
        return np.abs(history.speeds)
    given = {abs(load.speed) for load in case.loads if load.speed is not None}
    if len(given) != 1:
        raise InputError("speed: missing: give the history a column of it, or the case's loads one speed")
    return np.full(len(history.times), given.pop())


def _swings(torques: Array, tilt: float, turns: float, repeats: float) -> Iterator[Swing]:
    """Each class takes the widest ends of its cycles.

    A tooth passes its heaviest place twice in a turn, so only that many cycles, the largest, can span one.
    """
    width, spanning = float(np.ptp(torques)) / SWING_CLASSES, 2 * turns
    classes: dict[tuple[int, int, bool], tuple[float, float, float]] = {}
    for low, high, count in sorted(count_repeated(torques.tolist()), key=lambda cycle: cycle[0] - cycle[1]):
        slow = min(count, math.ceil(max(spanning, 0.0)))
        spanning -= slow
        for spans_turn, number in ((True, slow), (False, count - slow)):
            key = math.floor(low / width), math.floor(high / width), spans_turn
            lowest, highest, so_far = classes.get(key, (low, high, 0.0))
            classes[key] = min(lowest, low), max(highest, high), so_far + number
    for (*_, spans_turn), (low, high, count) in classes.items():
        if count:
            ends = Point(low, tilt), Point(high, tilt)
            yield Swing(NAME, "torque cycles", ends, repeats * count, spans_turn)
