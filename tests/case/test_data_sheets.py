"""Teeth as data sheets give them: by diametral pitch, by diameters, and with few teeth."""

import math
import re
import tomllib
from pathlib import Path

import pytest
from pytest import approx

import gearcoupling as gc
from gearcoupling.designing.duty import Duty

REFERENCE = gc.example_case()
SPLINE = gc.Case(
    teeth={"diametral_pitch": "8/16", "count": 13, "pressure_angle": 30},
    hub={"face_width": "1 in"},
    material={"yield_strength": "116 ksi", "treatment": "induction-hardened"},
    load=[{"torque": "1500 in-lb"}],
)
# ANSI B92.1, flat root: (N + 1)/P, (N − 1.35)/P, (N − 1)/P and (N + 1.35)/P.
ANSI = {
    "hub.outer_diameter": "1 3/4 in",
    "hub.root_diameter": "1.45625 in",
    "sleeve.tip_diameter": "1.5 in",
    "sleeve.root_diameter": "1.79375 in",
}


def test_the_inch_example(command):
    """Its pitch circle is 3 in, and 375 hp at 1780 rpm are 13,278 lbf·in."""
    outcome = command(
        "hertz", Path(__file__).parents[2] / "examples" / "inch_data_sheet.toml", "--json", "--strict"
    )
    assert outcome.json["case"]["teeth"]["module"] * outcome.json["case"]["teeth"]["count"] == approx(76.2)
    assert outcome.json["results"][0]["torque"] == approx(13_278 * 0.112985, rel=1e-4)
    sizes = outcome.json["inspection"]
    assert (sizes["over_pins"], sizes["between_pins"]) == approx((3.357 * 25.4, 2.6915 * 25.4))


def test_a_diametral_pitch_through_the_command(command, tmp_path):
    text = SPLINE.to_toml(defaults=False)
    (tmp_path / "right.toml").write_text(text, encoding="utf-8")
    (tmp_path / "wrong.toml").write_text(text.replace("diametral_pitch", "module"), encoding="utf-8")
    assert 'write diametral_pitch = "8/16"' in command("hertz", "wrong.toml", status=2).stderr
    outcome = command("hertz", "right.toml", "--json")
    assert outcome.json["case"]["teeth"]["module"] == 3.175
    # T/(0.7·z·r·cos α) on a band of 0.946 modules by one inch.
    force = 169_477 / (0.7 * 13 * 20.6375 * math.cos(math.radians(30)))
    assert outcome.json["results"][0]["analytic"]["pressure"] == approx(
        force / (0.9456 * 3.175 * 25.4), rel=1e-3
    )
    assert "sets only the module" in outcome.stderr


@pytest.mark.parametrize(
    ("pitch", "module"), [(8, 3.175), ("8 DP", 3.175), ("8 /in", 3.175), ("2.5/5", 10.16), ("1 1/4", 20.32)]
)
def test_spellings_of_a_pitch(pitch, module):
    assert SPLINE.with_values({"teeth.diametral_pitch": pitch}).teeth.module == module


@pytest.mark.parametrize(("text", "module"), [("1/8 in", 3.175), ("2 1/2", 2.5), ("5/4", 1.25)])
def test_fractions_that_are_modules(text, module):
    assert SPLINE.with_values({"teeth.module": text}).teeth.module == module


@pytest.mark.parametrize(
    ("values", "words"),
    [
        *(
            ({"teeth.module": text}, "diametral_pitch")
            for text in ("5/7", "2.5/5", "8 DP", "16/32 in", "8/16 DP")
        ),
        ({"design.modules": "8/16"}, "diametral_pitch"),
        ({"teeth.diametral_pitch": "3/4"}, "3 for the stub pitch 3/4, or 0.75"),
        ({"teeth.diametral_pitch": "16/8"}, "must be the larger"),
        ({"teeth.diametral_pitch": "8 mm"}, "teeth per inch"),
        ({"teeth.diametral_pitch": 8, "teeth.module": 4}, "makes it 3.175: keep one"),
        ({"teeth.diametral_pitch": None}, "teeth.module: missing"),
        ({"hub.tip_diameter": 44.45, "hub.addendum": 0.6}, "makes it 45.085: keep one"),
        ({"hub.outer_diameter": 1.75}, "more than the pitch diameter, which is 41.275 mm"),
        ({"sleeve.tip_diameter": 44}, "less than the pitch diameter"),
        ({"teeth.count": 5}, "from 6 to 1000"),
    ],
)
def test_refusals(values, words):
    with pytest.raises(gc.InputError) as refusal:
        SPLINE.with_values(values)
    [problem] = refusal.value.problems
    assert words in problem


def test_diameters_give_the_factors():
    case = SPLINE.with_values(ANSI)
    assert (case.hub.addendum, case.hub.dedendum, case.sleeve.addendum, case.sleeve.dedendum) == (
        0.5,
        0.675,
    ) * 2
    assert case.warnings == ()
    for text in (case.to_toml(), case.to_toml(defaults=False)):
        assert gc.Case(**tomllib.loads(text)) == case
    names = {"hub.major_diameter": 580, "hub.minor_diameter": 537, "sleeve.minor_diameter": 544}
    assert REFERENCE.with_values(names | {"sleeve.major_diameter": 580}).dimensions == REFERENCE.dimensions


def test_a_later_alternative_wins_also_in_a_saved_case():
    saved = gc.Case(**SPLINE.with_values(ANSI).to_dict())
    assert saved.with_values({"hub.addendum": 0.4}).hub.tip_diameter is None
    assert saved.with_values({"hub.outer_diameter": 43.815}).hub.addendum == 0.4
    assert saved.with_values({"sleeve.outer_diameter": 90}).sleeve.tip_diameter == 38.1
    assert saved.with_values({"teeth.module": 3.175}).teeth.diametral_pitch is None


def test_a_fault_is_told_in_the_diameter_that_was_given():
    with pytest.raises(gc.InputError, match=r"hub\.tip_diameter = 582: the hub's tip cuts .* 580$"):
        REFERENCE.with_values({"hub.tip_diameter": 582})
    with pytest.raises(gc.InputError, match=r"sleeve\.tip_diameter = 35: .* base circle") as refusal:
        SPLINE.with_values({"sleeve.tip_diameter": 35, "hub.dedendum": 1.2})
    least = float(re.findall(r"[\d.]+", str(refusal.value).partition("it must be")[2])[0])
    assert least == approx(41.275 * math.cos(math.radians(30)), rel=1e-4)


def test_design_chooses_afresh_what_a_data_sheet_gave():
    assert Duty.of(SPLINE.with_values(ANSI)) == Duty.of(SPLINE.with_values({"teeth.module": 3}))


@pytest.mark.parametrize("count", [6, 9])
def test_few_teeth_are_solved(count):
    """Straight flanks bear at their ends more than in the middle, where the pressure is near the mean."""
    case = SPLINE.with_values({"teeth.count": count, "teeth.friction": 0, "mesh.size": 1, "mesh.order": 1})
    [record] = gc.run(case).results
    assert record.fem.torque_residual < 1e-6
    assert 0.6 < record.fem.pressure_line / record.analytic.pressure < 1.1


def test_design_may_choose_fewer_than_ten_teeth():
    duty = {
        "teeth": {"pressure_angle": 30},
        "hub": {"forms": "crowned"},
        "load": {"torque": 10},
    }
    duty |= {"material": SPLINE.given["material"], "design": {"modules": [4], "min_count": 6}}
    assert gc.design(duty, confirm=0).winner.teeth.count < 10


def test_the_ring_of_six_teeth_shares_evenly():
    case = SPLINE.with_values({"teeth.standard": "ANSI B92.1 6T 8/16", "mesh.size": 1, "mesh.order": 1})
    force = 169_477 / (6 * 9.525 * math.cos(math.radians(30)))
    assert gc.ring(case).record().tooth_forces == approx([force] * 6, rel=1e-3)


def test_few_spherical_teeth_need_a_steep_flank():
    """The flank must lean by more than the 15° between it and the centre line of one of 6 teeth."""
    few = SPLINE.with_values({"teeth.diametral_pitch": 8, "teeth.count": 6, "hub.sweep_radius": 400})
    with pytest.raises(gc.InputError, match=r"pressure_angle = 14\.5: .* thicker .* 15\.01"):
        few.with_values({"teeth.pressure_angle": 14.5})
    assert any("hollow" in text for text in few.with_values({"teeth.pressure_angle": 20}).warnings)
    assert not any("hollow" in text for text in few.with_values({"teeth.pressure_angle": 45}).warnings)


@pytest.mark.parametrize("text", ["ISO 1328-1", "ISO 1328-2", "ISO 1328-1:2013", -7])
def test_the_part_of_a_standard_is_no_accuracy_grade(text):
    with pytest.raises(gc.InputError, match="must be a grade of ISO 1328-1"):
        REFERENCE.with_values({"teeth.accuracy_grade": text})


@pytest.mark.parametrize(("text", "grade"), [("ISO 1328-1-7", 7), ("ISO 1328-1, 1", 1), ("ISO 1328-11", 11)])
def test_an_accuracy_grade_after_its_standard(text, grade):
    assert REFERENCE.with_values({"teeth.accuracy_grade": text}).teeth.accuracy_grade == grade
