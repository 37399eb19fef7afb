"""The conveyor drive of M. Joštic (2013).

That thesis's statics are wrong, so most figures here were worked out anew, apart from this code.
"""

import math

import pytest
from pytest import approx

import gearcoupling as gc


def close(*figures):
    return approx(figures, rel=1e-3)


def of_bearings(load, key):
    return tuple(getattr(bearing, key) for shaft in load.shafts for bearing in shaft.bearings)


@pytest.fixture(scope="module")
def result(conveyor):
    return gc.check(conveyor)


@pytest.fixture(scope="module")
def light(conveyor):
    """So lightly loaded that it passes."""
    return conveyor.with_values({"load.power": 0.5, "duty.power": 0.5})


def test_the_headline(result):
    document = result.to_dict()
    keys = ("ratio", "min_tooth_safety", "max_shaft_stress", "max_key_pressure", "min_bearing_life")
    assert tuple(document[key] for key in keys) == close(14, 0.952, 170.2, 248.0, 124.7)
    load = document["loads"][0]
    assert (load["output_speed"], load["output_torque"], load["output_power"]) == close(50, 423.99, 2.22)
    assert (document["verdict"], load["passed"]) == ("fail", False)


def test_what_the_thesis_prints_and_has_right(result):
    bevel, spur = result.geometry
    assert (*bevel.tip_diameter, *bevel.root_diameter) == close(43.85, 141.1, 35.19, 138.63)
    assert (*spur.tip_diameter, *spur.root_diameter, *bevel.cone_angle) == close(
        66, 246, 52.5, 232.5, 15.95, 74.05
    )
    load = result.loads[0]
    assert tuple(shaft.torque for shaft in load.shafts) == close(30.285, 105.996, 423.984)
    assert (load.stages[1].tangential_force, load.stages[1].allowable_force) == close(3533.2, 8833.5)
    assert tuple(x.value for x in result.checks if "first module" in x.name and x.load == "thesis") == close(
        1.859, 2.82
    )


def test_the_teeth(result):
    bevel, spur = result.loads[0].stages
    assert (bevel.tangential_force, *bevel.radial_force, *bevel.axial_force) == close(
        1755.4, 614.3, 175.5, 175.5, 614.3
    )
    assert (bevel.tooth_safety, spur.tooth_safety, *spur.radial_force) == close(1.286, 2.5, 1286, 1286)
    assert (bevel.contact_stress, *bevel.root_stress) == close(731.7, 136.4, 137.1)
    assert (spur.contact_stress, *spur.root_stress) == close(577.1, 73.1, 69.8)
    stresses = [x for x in result.checks if x.formula.startswith(("σ_H", "σ_F"))]
    assert {x.verdict for x in stresses} == {None}
    assert all(("virtual spur pair" in x.name) == (x.part == "stage 1") for x in stresses)


def test_the_bearings(result):
    thesis, motor = result.loads
    assert sum(of_bearings(thesis, "reaction"), ()) == close(
        979.6, -2907.3, -365.3, 1152.0, 84.4, 2607.9, 1026.1, 2680.7, -494.6, -1358.9, -791.4, -2174.3
    )
    assert of_bearings(thesis, "axial_load") == close(175.5, 0, 614.3, 0, 0, 0)
    assert of_bearings(thesis, "life") == close(308, 5035, 17_808, 13_378, 236_600, 57_763)
    assert of_bearings(motor, "life") == close(124.7, 2040, 7216, 5421, 95_874, 23_407)
    assert of_bearings(thesis, "static_safety") == approx((1.63, 4.14, 4.45, 4.04, 7.61, 4.75), abs=0.005)


def test_the_seats_the_keys_and_the_couplings(result):
    shafts = result.loads[0].shafts
    assert tuple(x.max_moment for x in shafts) == close(96.68, 143.52, 115.69)
    seats = [
        x.value
        for x in result.checks
        if x.load == "thesis" and x.name.startswith("seat of key") and "stress" in x.name
    ]
    assert seats == approx([52.7, 123.7, 30.6, 60.8, 25.7, 54.5], abs=0.05)
    assert shafts[0].max_stress == approx(126.0, abs=0.05)
    assert sum((x.key_pressure for x in shafts), ()) == close(120.2, 120.2, 183.5, 143.3, 153.9, 112.7)
    assert [x.coupling_safety for x in shafts] == [approx(5.28, abs=0.005), None, approx(2.83, abs=0.005)]


@pytest.mark.parametrize(
    ("values", "loads"),
    [({"stage.0.apex": [-1, -1]}, (2689, 2719)), ({"stage.1.direction": 180}, (912, 1758))],
)
def test_the_other_layouts(conveyor, values, loads):
    assert of_bearings(gc.check(conveyor.with_values(values)).loads[0], "radial_load")[2:4] == close(*loads)


def test_the_sense_of_rotation_changes_no_magnitude(conveyor, result):
    back = gc.check(conveyor.with_values({"load.speed": -700}))
    assert [x.value for x in back.checks] == approx([x.value for x in result.checks], abs=1e-9)


def test_an_axial_load_on_a_deep_groove_bearing(conveyor):
    """On D, with the output beside the input: F_a/C₀ = 0.053 gives e = 0.256 and Y = 1.74."""
    values = {
        "stage.1.direction": 180,
        "shaft.1.bearing.0.locating": False,
        "shaft.1.bearing.1.locating": True,
    }
    bearing = gc.check(conveyor.with_values(values)).loads[0].shafts[1].bearings[1]
    assert bearing.life == approx(1e6 / 12_000 * (15_600 / (0.56 * 1758 + 1.7404 * 614.3)) ** 3, rel=2e-3)


@pytest.mark.parametrize(
    ("values", "names"),
    [
        ({}, set()),
        ({"stage.efficiency": 0.97}, {"power needed"}),
        ({"duty.speed": 52}, {"speed"}),
        ({"shaft.2.coupling.max_speed": 40}, {"coupling, speed"}),
        ({"shaft.2.coupling.rated_torque": 90}, {"coupling, torque"}),
        ({"shaft.0.key.0.allowable_shear": 10}, {"key 1, shear"}),
        ({"stage.1.bach.allowable_bending": 15}, {"tooth force"}),
        ({"shaft.2.allowable_bending": 11.5}, {"seat of key 2, stress"}),
        ({"allowables.safety": 10}, {"seat of key 2, shear"}),
    ],
)
def test_each_condition_can_fail_alone(light, values, names):
    result = gc.check(light.with_values(values))
    assert {line.name for line in result.checks if not line.passed} == names
    assert result.verdict == ("fail" if names else "pass")


def test_the_service_factor_acts_on_the_torque_and_not_on_the_power(light):
    plain, factored = (gc.check(light.with_values({"load.service_factor": x})).loads[0] for x in (1, 2))
    assert (factored.output_torque, factored.output_power) == approx((2 * plain.output_torque, 0.5))


def test_a_gear_without_a_seat_is_not_assessed(light):
    result = gc.check(light.with_values({"shaft.1.key": light.given["shaft"][1]["key"][:1]}))
    assert result.verdict == "not assessed" and "seat of the pinion on shaft 2" in result.reasons[0]
    seated = gc.check(result.case.with_values({"stage.1.bore_diameter": [30, 50], "load.power": 2.22}))
    assert next(x.value for x in seated.checks if x.name == "seat of the pinion, stress") == approx(
        60.8, abs=0.05
    )


def test_a_key_beside_the_torque_s_path_carries_the_torque_and_its_gear_s_moment(conveyor):
    """Each key's middle is moved out from between its gear and its coupling, which eases neither."""
    moved = gc.check(conveyor.with_values({"shaft.0.key.1.position": 190, "shaft.2.key.0.position": 70}))
    seats = {(x.part, x.name): x.value for x in moved.checks if x.load == "thesis"}
    assert [seats["shaft 1", f"seat of key 2, {name}"] for name in ("stress", "shear")] == approx(
        [123.7, 89.3], abs=0.05
    )
    assert [seats["shaft 3", f"seat of key 1, {name}"] for name in ("stress", "shear")] == approx(
        [25.7, 17.3], abs=0.05
    )


def test_one_spur_stage_in_inches(light):
    stage = {"diametral_pitch": 10, "count": [18, 54], "face_width": "1 in", "pressure_angle": 25}
    case = light.with_values({"stage": [stage], "shaft": None, "duty": None, "load.torque": "90 lbf·in"})
    [rated] = gc.check(case).loads[0].stages
    assert (rated.tangential_force, rated.radial_force[0]) == approx(
        (444.822, 444.822 * math.tan(math.radians(25)))
    )


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"stage.0.face_width": 80}, "stage.0.face_width = 80: the cone is only 72.8 long"),
        ({"stage.0.apex": None}, "stage.0.apex: missing"),
        ({"stage.0.apex": [0, 1]}, "stage.0.apex = [0, 1]: each must be 1 or -1"),
        ({"stage.1.apex": [1, 1]}, "stage.1.apex: only a bevel pair has one"),
        ({"stage.1.direction": 90}, "stage.1.direction = 90: all axes lie in one plane"),
        ({"stage.1.count": [10, 80]}, "stage.1.count = [10, 80]: the mate's tip would cut into the pinion"),
        ({"stage.1.module": 2}, "stage.1.count: the pinion's root circle of 35 mm leaves no rim"),
        ({"shaft.0.bearing.locating": False}, "shaft.0.bearing: its gears push along the shaft"),
        ({"shaft.0.key.0.bearing_height": 6}, "shaft.0.key.0.bearing_height = 6: must be less than height"),
        ({"bach.allowable_contact": None}, "bach.allowable_contact: missing"),
        ({"system": "gearbox"}, "a conveyor-drive cannot become another machine"),
    ],
)
def test_a_drive_that_cannot_exist_is_refused_by_key(conveyor, refusal, values, message):
    assert message in refusal(conveyor, values)
