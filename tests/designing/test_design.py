"""The search for teeth."""

import math
import re
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

import gearcoupling as gc
from gearcoupling.analytic.verdict import failure, judgement
from gearcoupling.designing import job
from gearcoupling.designing.confirming import Confirmation
from gearcoupling.designing.duty import Duty

CONVEYOR = Path(__file__).parents[2] / "examples" / "duty.toml"
DUTY = gc.load_duty(CONVEYOR)

# Linear elements keep the rings quick, and the search must then allow for their error too.
LINEAR = "mesh.order = 1\n"
PUMP = """
teeth.misalignment = 1
material = { yield_strength = 600, treatment = "through-hardened" }
load = { power = 15, speed = 1450 }
design.modules = [4, 5]
"""
MILL = """
teeth.pressure_angle = 25
material = { steel = "36NiCrMo16", treatment = "nitrided" }
load = [{ torque = "-2 MN·m", required_root_safety = 2 }]
design.max_width = 160
"""


@pytest.mark.parametrize(
    "text",
    [LINEAR + CONVEYOR.read_text(encoding="utf-8"), LINEAR + PUMP, MILL],
    ids=["conveyor", "pump", "mill"],
)
def test_the_written_case_passes_run_and_does_not_jam(command, tmp_path, text):
    (tmp_path / "duty.toml").write_text(text, encoding="utf-8")
    found = command("design", "duty.toml", "--confirm", 1, "--json", "-o", "out").json
    solved = command("run", "out/design.toml", "--strict", "--json", "--no-report", "-o", "out").json
    assert solved["case"] == found["case"]
    assert solved["forms"][0]["jam_angle"] > solved["case"]["teeth"]["misalignment"]
    # Not merely safe but small: even after one solve, most of some safety is used.
    assert 0.75 < max(found["candidates"][found["winner"] - 1]["usage_fem"].values()) <= 1


def test_candidates_keep_to_the_limits_and_are_ranked():
    result = gc.design(DUTY.with_values({"design.max_diameter": 340}), confirm=0)
    diameters = [candidate.outer_diameter for candidate in result.candidates]
    assert len(diameters) > 2 and diameters == sorted(diameters) and diameters[-1] <= 340
    assert all(c.face_width <= 60 and c.backlash >= 1.2 * c.backlash_needed for c in result.candidates)
    assert result.winner.hub.bore_diameter == 150
    formulas = gc.hertz(result.winner)
    assert formulas.passed
    assert not [text for text in formulas.warnings if re.search("misalignment|b_max|runs off", text)]
    assert "formulas alone" in result.warnings[-1]


def test_one_tooth_fewer_does_not_fit():
    best = gc.design(DUTY, confirm=0).candidates[0]
    fewer = DUTY.with_values({"design.modules": best.module, "design.max_count": best.count - 1})
    assert not gc.design(fewer, confirm=0).passed


def test_the_answer_scales_with_the_duty():
    """Lengths × 10 and torque × 1000 leave the stresses as they were."""
    small, large = (
        gc.design(
            {
                "teeth": {"misalignment": 0.75},
                "load": {"torque": 500 * s**3},
                "design": {"modules": [2 * s, 3 * s]},
            },
            confirm=0,
        ).candidates[0]
        for s in (1, 10)
    )
    assert (large.count, large.face_width, large.radius) == approx(
        (small.count, 10 * small.face_width, 10 * small.radius)
    )


@pytest.mark.parametrize(
    ("values", "binds"),
    [
        ({"design.max_width": 22, "design.max_diameter": None}, "max_width"),
        ({"design.max_backlash": 0.03, "design.max_diameter": None}, "max_backlash"),
        ({"design.bore_diameter": 270, "design.max_diameter": None}, "bore"),
    ],
)
def test_the_limit_that_binds_is_named(values, binds):
    assert binds in gc.design(DUTY.with_values(values), confirm=0).candidates[0].binds


def test_a_case_with_teeth_keeps_all_but_their_size():
    case = gc.example_case().with_values(
        {"hub.forms": "crowned", "hub.crown_radius": 900, "teeth.misalignment": 0.5}
    )
    winner = gc.design(case, confirm=0).winner
    assert (winner.hub.forms, winner.hub.sweep_radius) == (("crowned",), None)
    assert (winner.loads, winner.material, winner.hub.dedendum) == (case.loads, case.material, 1.15)
    assert winner.mesh.size == approx(0.16 * winner.teeth.module)


@pytest.mark.parametrize(
    ("hub", "form"),
    [
        ({}, "spherical"),
        ({"crown_radius": 900}, "crowned"),
        ({"hob_path_radius": 300}, "hobbed"),
        ({"crown_radius": 900, "forms": "hobbed"}, "hobbed"),
    ],
)
def test_a_radius_names_the_form_as_it_does_in_any_case(hub, form):
    assert Duty.of({"hub": hub, "load": {"torque": 5}}).form == form


def test_the_backlash_has_room_for_the_pitch_errors_of_a_grade():
    """Two waves of F_p/2 each leave 2·sin α of themselves on the back flanks, beside the scatter."""
    result = gc.design(DUTY.with_values({"teeth.accuracy_grade": 7, "design.max_diameter": None}), confirm=0)
    best, total_pitch = result.candidates[0], result.winner.teeth.accuracy.total_pitch
    assert best.backlash > 1.2 * best.backlash_needed + 2 * math.sin(math.radians(20)) * total_pitch
    assert not [text for text in (*result.warnings, *result.reasons) if "backlash" in text]


def test_only_the_loads_that_matter_are_searched():
    loads = [
        {"torque": 5},
        {"torque": -8},
        {"torque": 9, "peak": True},
        {"torque": 7, "peak": True},
        {"torque": 0},
    ]
    assert [load.torque for load in Duty.of({"load": loads}).loads] == [9, -8]
    with pytest.raises(gc.InputError, match="every torque is zero"):
        gc.design({"load": {"torque": 0}})


@pytest.mark.parametrize(
    ("diameter", "width", "tilt", "cure"),
    [(240, 18, 0.5, "design.max_width"), (260, 20, 0.7, "teeth.misalignment")],
)
def test_each_piece_of_advice_cures_the_duty(diameter, width, tilt, cure):
    tight = DUTY.with_values(
        {"design.max_diameter": diameter, "design.max_width": width, "teeth.misalignment": tilt}
    )
    advice = gc.design(tight, confirm=0).advice
    changes = {
        words[1]: words[5].rstrip("°") for words in map(str.split, advice) if words[0] in ("raise", "lower")
    }
    assert changes.keys() >= {"design.max_diameter", cure}
    for key, value in changes.items():
        assert gc.design(tight.with_values({key: value}), confirm=0).winner


def test_the_search_learns_from_a_failed_solve(monkeypatch):
    """A solver that finds every stress 30 % above the estimate."""

    def solve(duty, proposal, progress):
        usage = {name: 1.3 * share for name, share in proposal.usage.items()}
        return Confirmation(usage, judgement([failure("too weak")] * (max(usage.values()) > 1)), ())

    monkeypatch.setattr(job, "_solve", solve)
    result = gc.design(DUTY.with_values({"design.max_diameter": None}), confirm=1)
    assert [candidate.passed for candidate in result.candidates if candidate.usage_fem] == [False, True]
    assert result.candidates[result.rank - 1].passed


def test_when_nothing_fits_nothing_is_written(command, tmp_path):
    outcome = command("design", CONVEYOR, "--max-diameter", "100", status=1)
    assert "raise design.max_diameter from 100 to" in outcome.stdout
    assert (
        command("design", CONVEYOR, "--max-diameter", "100", "--strict", "--json", status=3).json["winner"]
        is None
    )
    assert list(tmp_path.iterdir()) == []


def test_a_named_file_is_written_once(command, tmp_path):
    text = command("design", CONVEYOR, "--confirm", 0, "-o", "new.toml").stdout
    assert max(map(len, text.splitlines())) <= 80
    assert gc.load_case(tmp_path / "new.toml") == gc.design(DUTY, confirm=0).winner
    assert "already exists" in command("design", CONVEYOR, "-o", "new.toml", status=2).stderr


WEAK = {
    "material": {"yield_strength": 350, "treatment": "nitrided"},
    "load": {"torque": 5e4, "required_root_safety": 3},
}


@pytest.mark.parametrize("body", ["hub", "sleeve"])
def test_a_free_rim_is_made_thick_enough_for_its_root(body):
    supports = {"hub": {"support": "held"}, "sleeve": {"support": "held"}} | {body: {"support": "free"}}
    result = gc.design(WEAK | supports | {"design": {"modules": 6, "max_count": 58}}, confirm=0)
    winner, key = result.winner, "hub.bore_diameter" if body == "hub" else "sleeve.outer_diameter"
    assert result.verdict == gc.hertz(winner).verdict == "pass"
    size = winner.dimensions
    thinnest = 2 * size.pitch_radius + size.module * (-8 if body == "hub" else 9)
    assert f"{body} root" in gc.hertz(winner.with_values({key: thinnest})).reasons[0]
    assert gc.Case.from_data(tomllib.loads(result.to_toml())) == winner


def test_teeth_that_only_the_bare_estimates_allow_are_offered_but_not_passed():
    result = gc.design(DUTY.with_values({"design.max_diameter": 250}), confirm=0)
    assert result.winner and result.verdict == "not assessed" and "use `run`" in result.reasons[0]


def test_a_winner_passes_only_as_its_own_case_would():
    nylon = {"sleeve": {"material": {"youngs_modulus": 3000, "yield_strength": 70}}}
    result = gc.design({"load": {"torque": 100}, "design": {"modules": 2}} | nylon, confirm=0)
    assert result.winner and (result.verdict, result.passed) == ("not assessed", False)
    solved = replace(result, candidates=(replace(result.candidates[0], passed=True),))
    assert "sleeve.material.allowable_pressure" in solved.reasons[0]
    assert replace(result, winner=None, rank=None).verdict == "fail"
