"""The gearbox beyond its printed reports: other drives, the ranges of its methods, and what it refuses."""

import math
import re
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import gearcoupling as gc
from gearcoupling.storage.document import to_json

TAPERED = {"e": 0.3, "x2": 0.4, "y2": 2.0, "x0": 0.5, "y0": 1.1}
HELICAL = {
    "stage.helix_angle": 15,
    "stage.centre_distance": None,
    "stage.profile_shift": None,
    "oil.fzg_torque": None,
}


def lines(result, name, load="nominal"):
    return [line for line in result.checks if line.name.endswith(name) and line.load == load]


@pytest.fixture(scope="module")
def teeth(gearbox):
    """The first stage alone, which passes."""
    tables = gearbox.given
    return gearbox.with_values(
        {"shaft": None, "stage": tables["stage"][:1], "load": tables["load"][:1], "gearing.ratio": None}
    )


def test_the_service_load_breaks_the_shafts_and_not_the_teeth(gearbox):
    """The figures were worked out apart from this code, from the thesis's inputs."""
    document = gc.check(gearbox).to_dict()
    keys = ("ratio", "min_flank_safety", "min_root_safety", "min_fatigue_safety", "min_bearing_life")
    assert [document[key] for key in keys] == approx([6.2029, 1.988, 3.439, 0.696, 6997], rel=1e-3)
    nominal, service = document["loads"]
    assert (nominal["passed"], service["passed"], document["verdict"]) == (True, False, "fail")
    assert [service["output_speed"], service["output_torque"]] == approx([161.215, 11106.2], rel=1e-5)
    assert [x["fatigue_safety"] for x in nominal["shafts"]] == approx([3.23, 1.72, 3.94], rel=3e-3)
    assert [x["max_stress"] for x in service["shafts"]] == approx([263.3, 174.7, 177.7], rel=1e-3)
    assert [x["max_deflection"] for x in service["shafts"]] == approx([0.0295, 0.0893, 0.0413], rel=2e-3)
    assert service["shafts"][0]["key_pressure"] == approx([254.3], rel=1e-3)
    assert not [x for x in document["checks"] if x["part"].startswith("stage") and not x["passed"]]
    blunter = gc.check(gearbox.with_values({"shaft.1.shoulder.radius": 5}))
    assert blunter.min_fatigue_safety == approx(0.85, abs=0.005)


def test_every_line_can_be_worked_by_hand(gearbox):
    signs = {"·": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "π": "pi", "√": "sqrt", "∛": "cbrt"}
    for line in gc.check(
        gearbox.with_values(HELICAL | {"stage.0.helix_angle": 0, "oil.fzg_torque": 500})
    ).checks:
        if line.name not in ("deflection", "ratio"):
            worked = eval(line.numbers.translate(str.maketrans(signs)), vars(math))
            assert worked == approx(line.value, rel=1e-4, abs=1e-9), line.name


def test_the_two_standards_differ_as_they_should(teeth):
    helical = teeth.with_values(HELICAL | {"stage.factors": {"K_V": 1, "K_Hbeta": 1, "K_Halpha": 1}})
    din, iso = (gc.check(helical.with_values({"gearing.standard": name})) for name in ("din3990", "ISO 6336"))
    assert iso.loads[0].stages[0].contact_stress[0] / din.loads[0].stages[0].contact_stress[0] == approx(
        1 / math.cos(math.radians(15))
    )
    # 1.2e9 cycles lie 74 % of the way from 3e6 to 1e10, on a log scale.
    assert lines(iso, "pinion root")[0].allowable / lines(din, "pinion root")[0].allowable == approx(
        0.85**0.7386, rel=1e-4
    )
    spur = [
        gc.check(teeth.with_values({"gearing.standard": x})).loads[0].stages[0].factors
        for x in ("DIN 3990", "ISO 6336")
    ]
    assert (spur[1].k_hbeta - 1) / (spur[0].k_hbeta - 1) == approx(0.85)


def test_a_short_life_raises_the_limits_to_the_static_ones(teeth):
    long, short = (gc.check(teeth.with_values({"gearing.life": hours})) for hours in (20_000, 0.01))
    ratios = [
        lines(short, name)[0].allowable / lines(long, name)[0].allowable
        for name in ("pinion root", "pinion flank")
    ]
    assert ratios == approx([2.5, 1.6])


def test_a_static_flank_does_not_pass_by_its_oil_film(teeth):
    """KISSsoft has σ_H = 660.82 and Z_L·Z_V·Z_R = 1.021. The static limit is 1.6·1500: a safety of 3.632."""
    brief = teeth.with_values({"gearing.life": 0.01, "load.service_factor": 2.5})
    results = (gc.check(brief.with_values({"load.required_safety": x})) for x in (3.62, 3.65, 3.72))
    assert [lines(x, "pinion flank")[0].verdict for x in results] == ["pass", "not assessed", "fail"]


def test_a_helical_flank_is_hertz_s_cylinder_along_all_lines_of_contact(teeth):
    """With a whole overlap ratio, those lines always add up to b·ε_α/cos β_b."""
    helix, angle = math.radians(15), math.radians(20)
    width = 2 * math.pi * 7 / math.sin(helix)
    result = gc.check(teeth.with_values(HELICAL | {"stage.face_width": width, "stage.profile_shift": 0}))
    transverse, base_helix = (
        math.atan(math.tan(angle) / math.cos(helix)),
        math.asin(math.sin(helix) * math.cos(angle)),
    )
    radii = np.array([29, 85]) * 3.5 / math.cos(helix)
    path = (
        np.sqrt((radii + 7) ** 2 - (radii * math.cos(transverse)) ** 2) - radii * math.sin(transverse)
    ).sum()
    lines_length = (
        width * path / (7 * math.pi * math.cos(transverse) / math.cos(helix)) / math.cos(base_helix)
    )
    force = 716_197 / (radii[0] * math.cos(transverse) * math.cos(base_helix))
    curvature = (math.cos(base_helix) / (radii * math.sin(transverse))).sum()
    hertz = math.sqrt(force / lines_length * curvature * 206_000 / (2 * 0.91) / math.pi)
    assert result.loads[0].stages[0].nominal_contact_stress == approx(hertz * math.sqrt(math.cos(helix)))


@pytest.mark.parametrize("hand", ["right", "left"])
@pytest.mark.parametrize("torque", [700, -700])
def test_the_housing_takes_the_difference_of_the_torques(gearbox, hand, torque):
    """All bearing forces of a helical drive out of one plane balance its weight and its two torques."""
    values = {"stage.0.hand": hand, "stage.0.direction": 30, "stage.1.direction": 250, "load.torque": torque}
    case = gearbox.with_values(HELICAL | values)
    shafts, origin, moment, force = gc.check(case).loads[0].shafts, np.zeros(2), 0.0, np.zeros(2)
    for index, shaft in enumerate(shafts):
        x, z = np.sum([bearing.reaction for bearing in shaft.bearings], axis=0) - [0, 9.81 * shaft.mass]
        force, moment = force + np.array([x, z]), moment + origin[0] * z - origin[1] * x
        for stage in case.stage[index : index + 1]:
            origin = origin + stage.centre_distance * np.array(
                [f(math.radians(stage.direction)) for f in (math.cos, math.sin)]
            )
    assert force == approx([0, 0], abs=1e-6)
    assert moment / 1000 == approx(-torque * (29**-1 * 85 * 91 / 43 - 1))
    thrusts = [
        2000 * shafts[k].torque * math.sin(math.radians(15)) / (m * z) for k, m, z in ((0, 7, 29), (1, 6, 43))
    ]
    # A left-hand wheel and a right-hand pinion on one shaft push the same way.
    middle = sum(thrusts) if hand == "right" else thrusts[1] - thrusts[0]
    assert [sum(x.axial_load for x in shaft.bearings) for shaft in shafts] == approx(
        [thrusts[0], middle, thrusts[1]]
    )


def test_a_reversed_torque_is_the_other_rotation(gearbox):
    case = gearbox.with_values({"stage.0.helix_angle": 8, "stage.0.centre_distance": None})
    back, other = (
        gc.check(case.with_values(x))
        for x in ({"load.speed": -1000}, {"gearing.rotation": "counterclockwise"})
    )
    assert back.loads == other.loads != gc.check(case).loads
    braking = gc.check(case.with_values({"load.power": -75, "stage.efficiency": 0.9}))
    assert braking.loads[0].output_power == approx(75 / 0.81)


def test_an_axial_load_needs_the_catalogue_s_factors(gearbox):
    case = gearbox.with_values(HELICAL)
    assert {x.verdict for x in lines(gc.check(case), "life")[:2]} == {"not assessed", "pass"}
    result = gc.check(case.with_values({f"shaft.bearing.{key}": x for key, x in TAPERED.items()}))
    bearing = result.loads[0].shafts[0].bearings[0]
    assert bearing.axial_load > 0.3 * bearing.radial_load
    assert bearing.life == approx(
        1e6 / 60_000 * (98_500 / (0.4 * bearing.radial_load + 2 * bearing.axial_load)) ** (10 / 3)
    )
    assert lines(result, "bearing 1, life")[0].verdict == "pass"


@pytest.mark.parametrize(
    ("static", "rating", "verdict"),
    [
        ({}, 7_000, "not assessed"),
        ({}, 12_000, "pass"),
        ({}, 4_000, "fail"),
        ({"x0": 1, "y0": 2.2}, 7_000, "fail"),
        ({"y0": 0}, 7_000, "pass"),
    ],
)
def test_a_static_load_does_not_pass_by_leaving_the_thrust_out(gearbox, static, rating, verdict):
    """The first bearing has F_a = 1.8 kN and F_r of 3 to 4 kN. A spherical one has P_0 = F_r + 2.2·F_a."""
    factors = {"e": 0.3, "x2": 0.67, "y2": 2.3, "static_rating": rating, **static}
    case = gearbox.with_values(HELICAL | {f"shaft.0.bearing.0.{key}": x for key, x in factors.items()})
    assert lines(gc.check(case), "bearing 1, static load")[0].verdict == verdict


def test_inches_and_fahrenheit(teeth):
    metric = {
        "stage.module": 6.35,
        "stage.face_width": 63.5,
        "stage.centre_distance": None,
        "load.power": 74.569987,
    }
    inch = {
        "stage.diametral_pitch": 4,
        "stage.face_width": "2 1/2 in",
        "load.power": "100 hp",
        "stage.count": "29/85",
    }
    inch |= {"oil.temperature": "158 °F", "oil.viscosity_40": "220 cSt", "stage.centre_distance": None}
    first, second = (gc.check(teeth.with_values(values)).checks for values in (metric, inch))
    assert [x.value for x in second] == approx([x.value for x in first])


@pytest.mark.parametrize(
    ("values", "names", "words"),
    [
        ({"load.speed": 4000, "load.power": 300}, "root flank integral flash", "factors.K_V"),
        ({"material.treatment": "nitrided"}, "root flank integral flash", "case-hardened steel"),
        ({"material.youngs_modulus": 110_000}, "root flank integral flash", "case-hardened steel"),
        ({"stage.tip_relief": 0.05}, "root flank integral flash", "tip relief"),
        ({"material.root_roughness": 0.05}, "root", "Y_RrelT"),
        ({"stage.bore_diameter": [160, 545]}, "root", "rim"),
        ({"stage.centre_distance": 394, "stage.profile_shift": 0}, "root flank integral flash", "stiffness"),
        (
            {"stage.count": [14, 22], "stage.centre_distance": None, "stage.profile_shift": 0.02},
            "root flank integral flash",
            "involute",
        ),
    ],
)
def test_beyond_its_range_a_line_is_not_assessed(teeth, values, names, words):
    assert gc.check(teeth).verdict == "pass"
    result = gc.check(teeth.with_values(values))
    doubted = [line for line in result.checks if line.verdict == "not assessed"]
    assert result.verdict == "not assessed" and {line.name.split()[-1] for line in doubted} == set(
        names.split()
    )
    assert all(words in " ".join(line.reasons) for line in doubted)


def test_a_known_factor_is_taken_as_it_is(teeth):
    result = gc.check(teeth.with_values({"load.speed": 4000, "load.power": 300, "stage.factors.K_V": 2}))
    assert (result.verdict, result.loads[0].stages[0].factors.k_v) == ("pass", 2)


def test_scuffing_that_was_asked_for_and_not_checked_stops_a_pass(teeth):
    assert gc.check(teeth.with_values(HELICAL)).verdict == "pass"
    asked = gc.check(teeth.with_values(HELICAL | {"oil.fzg_torque": 534.5}))
    assert asked.verdict == "not assessed" and "spur gears" in asked.reasons[0]
    assert lines(gc.check(teeth.with_values({"oil.fzg_torque": 10})), "integral")[0].verdict == "fail"


def test_a_joint_beside_the_torque_s_path_is_fatigued_by_the_torque_and_its_gear_s_moment(gearbox):
    """Each middle is moved out from between the shaft's coupling and its gear."""
    moved = gearbox.with_values({"shaft.0.key.position": 15, "shaft.0.spline.position": 285})
    key, spline = lines(gc.check(moved), "fatigue")[:2]
    # The bearing at 340 puts 4068 N on the shaft, 70 mm from the pinion's middle. Weight takes 0.5 % off.
    on_spline = 32 * 4068 * 70 / (math.pi * 56**3), 8 * 716_197 / (math.pi * 56**3)
    amplitudes = [[float(x) for x in re.findall(r"\(([-\d.e]+)/", line.numbers)] for line in (key, spline)]
    assert amplitudes[0][1] == approx(8 * 716_197 / (math.pi * 40**3), rel=1e-4)
    assert amplitudes[1] == approx(on_spline, rel=0.01)


def test_notches_beyond_their_formulas_and_a_yielding_shaft(gearbox):
    spline = {"kind": "involute", "root_diameter": 55}
    case = gearbox.with_values(
        {f"shaft.0.spline.{key}": x for key, x in spline.items()} | {"shaft.0.shoulder.radius": 0.1}
    )
    assert [x.verdict for x in lines(gc.check(case), "fatigue")[:3]] == [
        "pass",
        "not assessed",
        "not assessed",
    ]
    crushed = gc.check(gearbox.with_values({"load.power": 2000}))
    assert crushed.min_fatigue_safety == 0 and to_json(crushed.to_dict())


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"stage.0.count": [85, 29]}, "stage.0.count = [85, 29]: the pinion comes first"),
        ({"stage.0.count": 29}, "stage.0.count = 29: must be two values"),
        ({"stage.0.centre_distance": 300}, "stage.0.centre_distance = 300: these teeth mesh near 399"),
        (
            {"stage.0.centre_distance": 425, "stage.0.profile_shift": None},
            "stage.0.centre_distance = 425: the contact ratio",
        ),
        ({"stage.0.profile_shift": 1.8}, "stage.0.profile_shift = 1.8: the pinion's teeth come to a point"),
        (
            {"stage.0.profile_shift": -1},
            "stage.0.profile_shift = -1: the mate's tip would cut into the pinion",
        ),
        ({"stage.0.addendum": 0.5}, "stage.0.addendum = 0.5: the contact ratio is 0.8"),
        ({"stage.0.dedendum": 1}, "stage.0.dedendum = 1: the tips would touch the roots"),
        (
            {"stage.0.root_radius": 0.5},
            "stage.0.root_radius = 0.5: the tool's two rounds overlap: it must be at most 0.471",
        ),
        ({"stage.1.pitch_error": None}, "stage.1.pitch_error: missing"),
        ({"stage.1.position": None}, "stage.1.position: missing"),
        ({"stage.1.position": [120, 143]}, "stage.1.position: its pinion overlaps the wheel of stage.0"),
        ({"stage.1.position": [346, 500]}, "the wheel of stage.1 overhangs shaft.2"),
        ({"stage.0.bore_diameter": [190, 100]}, "stage.0.bore_diameter: the pinion's root circle"),
        ({"stage.2.module": 3}, "stage.2.module: there is no stage 2: they are counted from 0 to 1"),
        ({"shaft.input.coupling": None}, "shaft.0.coupling: missing"),
        ({"shaft.1.coupling.position": 5}, "shaft.1.coupling: torque enters only at the first shaft"),
        (
            {"shaft.0.bearing.1.position": 400},
            "shaft.0.bearing.1.position = 400: the shaft runs only from 0 to 363",
        ),
        (
            {"shaft.0.bearing.1.position": 260},
            "shaft.0.bearing.1.position = 260: the pinion of stage.0 is there",
        ),
        (
            {"shaft.0.bearing.position": 100},
            "shaft.0.bearing.1.position = 100: the other bearing is there too",
        ),
        ({"shaft.0.bearing.locating": True}, "shaft.0.bearing.1.locating = true: only one"),
        ({"shaft.0.bearing.0.e": 0.3}, "shaft.0.bearing.0.x2: missing"),
        (HELICAL | {"shaft.0.bearing.locating": False}, "shaft.0.bearing: its gears push along the shaft"),
        (
            {"shaft.0.shoulder.position": 150},
            "shaft.0.shoulder.0.position = 150: the sections have no step there",
        ),
        (
            {"shaft.0.key.diameter": 50},
            "shaft.0.key.0.diameter = 50: the shaft's section at that position has 40",
        ),
        ({"shaft.0.sections": [200, 40]}, "shaft.0.sections = [200, 40]: must be two values"),
        ({"shaft.0.yield_strength": 800}, "shaft.0.yield_strength = 800: must be at most tensile_strength"),
        ({"material.flank_limit": None}, "material.flank_limit: missing"),
        ({"oil.viscosity_100": None}, "oil.viscosity_100: missing"),
        ({"load.service.speed": 0}, "load.1.speed = 0"),
        ({"load.name": "a"}, 'load.1.name = "a": another load has this name'),
        ({"hub.face_width": 80}, "hub: unknown key"),
    ],
)
def test_a_drive_that_cannot_exist_is_refused_by_key(gearbox, refusal, values, message):
    assert message in refusal(gearbox, values)


def test_parts_that_run_into_each_other_fail(gearbox):
    """The input's end stands 10 mm before the output's, on one axis."""
    sections = [*gearbox.shaft[0].sections, (14, 30)]
    result = gc.check(gearbox.with_values({"shaft.0.sections": sections}))
    assert [(x.name, x.value) for x in result.checks if x.part == "layout"] == [("shaft 1 and shaft 3", 4)]
    assert result.loads[0].verdict == "fail"
    assert (
        gc.check(gearbox.with_values({"shaft.0.sections": sections, "stage.1.direction": 15})).loads[0].passed
    )


def test_the_number_of_shafts(gearbox, refusal):
    assert "its stages need 3" in refusal(gearbox, {"shaft": gearbox.given["shaft"][:2]})


def test_a_case_is_written_as_it_was_read(gearbox):
    case = gearbox.with_values(HELICAL | {"stage.1.material.root_limit": 500, "stage.0.factors.K_V": 1.2})
    for defaults in (True, False):
        assert type(case).from_data(tomllib.loads(case.to_toml(defaults=defaults))) == case
    assert [case.material_of(index).root_limit for index in (0, 1)] == [430, 500]


STAGES = st.fixed_dictionaries(
    {
        "module": st.floats(0.3, 30),
        "count": st.tuples(st.integers(6, 60), st.integers(6, 300)).map(sorted),
        "face_width": st.floats(2, 300),
        "pressure_angle": st.floats(14, 28),
        "helix_angle": st.sampled_from([0, 0, 10, 40]),
        "root_radius": st.floats(0.01, 0.3),
        **dict.fromkeys(("pitch_error", "profile_error", "helix_mismatch"), st.floats(0, 0.1)),
    },
    optional={"profile_shift": st.floats(-0.8, 1.2), "addendum": st.floats(0.7, 1.2)},
)


@settings(max_examples=120)
@given(stages=st.lists(STAGES, min_size=1, max_size=3), power=st.floats(-3, 4), speed=st.floats(0, 4.5))
def test_any_train_is_rated_or_refused_by_key(teeth, stages, power, speed):
    try:
        case = teeth.with_values({"stage": stages, "load.power": 10**power, "load.speed": 10**speed})
    except gc.InputError as error:
        assert all(problem.startswith("stage.") for problem in error.problems)
        return
    result = gc.check(case)
    assert to_json(result.to_dict()) and result.min_root_safety > 0
    assert result.loads[0].output_torque * result.loads[0].output_speed * math.pi / 30_000 == approx(
        10**power
    )
