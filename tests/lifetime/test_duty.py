"""From loads or a history to cycles."""

import numpy as np
import pytest

import gearcoupling as gc
from gearcoupling.lifetime.counting import count_cycles, count_repeated, cycles_in_turn
from gearcoupling.lifetime.history import History, history_spectrum, read_history
from gearcoupling.lifetime.spectrum import spectrum_of

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]


def by_range(cycles):
    found = {}
    for low, high, count in cycles:
        found[high - low] = found.get(high - low, 0) + count
    return found


def swings(spectrum):
    return [
        (swing.load, swing.kind, *(end.torque for end in swing.ends), swing.count)
        for swing in spectrum.swings
    ]


def test_rainflow_meets_the_example_of_astm_e1049():
    """Its sections 5.4.4, and 5.4.5 for a history that repeats."""
    assert by_range(count_cycles(ASTM)) == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}
    assert sorted(count_repeated(ASTM)) == [(-4, 5, 1), (-3, 4, 1), (-2, 1, 1), (-1, 3, 1)]


def test_two_peaks_in_a_turn_are_two_cycles_and_a_steady_stress_is_none():
    lows, highs, counts = cycles_in_turn(np.array([[3.0, 9, 2, 5], [7, 7, 7, 7]]).T)
    assert sorted(zip(lows[:, 0], highs[:, 0], counts[:, 0], strict=True)) == [(2, 9, 1), (3, 5, 1)]
    assert not counts[:, 1].any()


def test_starts_of_opposite_senses_are_paired_heaviest_first(small):
    loads = [
        {"name": "light", "torque": 1000, "speed": 10, "hours": 5, "starts": 100},
        {"name": "heavy", "torque": 3000, "starts": 10, "peak": True},
        {"name": "astern", "torque": -2000, "speed": -10, "hours": 1, "starts": 30},
    ]
    assert swings(spectrum_of(small.with_values({"load": loads}))) == [
        ("heavy", "reversals", 3000, -2000, 10),
        ("astern", "reversals", -2000, 1000, 20),
        ("light", "starts", 1000, 0, 80),
    ]


def test_a_reversing_load_runs_half_of_its_hours_each_way_at_its_own_tilt(small):
    spectrum = spectrum_of(small.with_values({"load.reversing": True, "load.misalignment": 0.2}))
    assert [(run.point, run.turns) for run in spectrum.runs] == [((2500, 0.2), 9e7), ((-2500, 0.2), 9e7)]
    assert swings(spectrum) == [("running", "reversals", 2500, -2500, 1000)]


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ({"load.speed": None}, {}, "load.running.speed: missing"),
        ({"load.hours": 0}, {}, "the duty has no hours"),
        ({"load.hours": None}, {}, "the duty has no hours"),
        ({"wear.allowable": 2}, {}, "must be at most 1"),
        ({}, {"hours": 5}, "this is for a history"),
    ],
)
def test_a_duty_that_is_not_whole_is_refused(small, values, options, message):
    with pytest.raises(gc.InputError, match=message):
        gc.life(small.with_values(values), **options)


def test_a_history_is_read_with_its_units(tmp_path):
    file = tmp_path / "log.csv"
    file.write_text("Rig 4\nTime [min];Torque [kNm];Speed [1/s];Oil\n0;1,5;2;warm\n0,5;-2;2;warm\n", "utf-8")
    found = read_history(file)
    assert [x.tolist() for x in (found.times, found.torques, found.speeds)] == [
        [0, 30],
        [1500, -2000],
        [120, 120],
    ]
    assert "oil" in found.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("torque\n1\n2\n", "no column headed time"),
        ("time,torque\n0,1\n", "at least two"),
        ("time,torque\n0,1\n2,1\n2,3\n", "row 3 of its values: the time does not rise"),
        ("time,torque\n0,1\n1,\n", "row 2 of its values: torque is missing"),
        ("time,torque\n0,1\n1,nan\n", "row 2 of its values: torque = nan"),
    ],
)
def test_a_faulty_history_is_refused(tmp_path, text, message):
    (tmp_path / "log.csv").write_text(text, "utf-8")
    with pytest.raises(gc.InputError, match=message):
        read_history(tmp_path / "log.csv")


def test_a_history_repeats_its_rainflow_cycles_and_keeps_its_work(small):
    """ASTM's example in kN·m, at a point every 450 s, so that it lasts an hour."""
    history = History(450.0 * np.arange(9), 1000.0 * np.array(ASTM), None)
    spectrum = history_spectrum(small, history, 500)
    assert sorted(x[2:] for x in swings(spectrum) if x[1] == "torque cycles") == [
        (-4000, 5000, 500),
        (-3000, 4000, 500),
        (-2000, 1000, 500),
        (-1000, 3000, 500),
    ]
    for runs in (spectrum.runs, spectrum.wearing):
        assert sum(run.turns for run in runs) == pytest.approx(500 * 60 * 300)
        assert sum(run.hours * abs(run.point.torque) for run in runs) >= 500 * 23_000 / 8 * (1 - 1e-12)
    assert sum(run.hours * abs(run.point.torque) for run in spectrum.wearing) == pytest.approx(
        500 * 23_000 / 8
    )


def test_only_two_cycles_of_a_ripple_span_each_turn(small):
    """100 cycles in a second, which is 5 turns."""
    history = History(np.arange(201) / 200, 2000 + 100.0 * (-1) ** np.arange(201), None)
    ripples = [x for x in history_spectrum(small, history, 1).swings if x.kind == "torque cycles"]
    assert {x.spans_turn: x.count / 3600 for x in ripples} == pytest.approx({True: 10, False: 90}, abs=1.01)


def test_a_history_needs_hours_and_a_speed_and_cannot_say_the_starts_of_steady_running(small):
    history = History(np.arange(3.0), np.array([900.0, 1000, 950]), None)
    assert history_spectrum(small.with_values({"load.starts": None}), history, None).uncounted
    for key, message in (("load.hours", "give --hours"), ("load.speed", "speed: missing")):
        with pytest.raises(gc.InputError, match=message):
            history_spectrum(small.with_values({key: None}), history, None)


@pytest.mark.parametrize(
    ("loads", "peak", "steady"),
    [
        ([{}], 2.1, 3),
        ([{"required_safety": 1.5}], 1.5, 1.5),
        ([{}, {"required_safety": 4}, {"peak": True, "required_safety": 2.5}], 2.5, 4),
    ],
)
def test_a_history_is_a_peak_only_where_it_is_brief(small, loads, peak, steady):
    """It idles for half of the time, and has one spike in 400 samples."""
    torques = np.array([*[0.0] * 200, *[-1000] * 100, 1800, *[-1000] * 99])
    case = small.with_values({"load": [{"torque": 1, "speed": 60} | load for load in loads]})
    spectrum = history_spectrum(case, History(np.arange(400.0), torques, None), 10)
    asked = [(max(abs(x.torque) for x in points), load.required_safety) for load, points in spectrum.static]
    assert asked == [(1800, peak), (1000, steady)]


def test_starts_that_are_not_given_may_be_reversals(small):
    loads = [*small.given["load"], {"name": "astern", "torque": -900, "peak": True}]
    (swing,) = spectrum_of(small.with_values({"load": loads})).uncounted
    assert (swing.load, *(end.torque for end in swing.ends)) == ("astern", -900, 2500)


def test_a_history_runs_at_the_tilt_that_a_load_gives(small):
    history = History(np.arange(2.0), np.array([0, 1000.0]), None)
    assert history_spectrum(small.with_values({"load.misalignment": 0.7}), history, None).tilt == 0.7
