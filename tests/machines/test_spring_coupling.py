"""The wound-spring coupling, against the recomputed steps of Rathouský (2017) and against theory."""

import math

import numpy as np
import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st
from pytest import approx

import gearcoupling as gc
from gearcoupling.analytic.curved_beam import Rod
from gearcoupling.analytic.springs import ring_compliance, ring_moments
from gearcoupling.machines.spring_coupling.coils import beam_turn, offset_coils

LIGHT = {"load.torque": 100}
UNLIKE = {"outer_spring.coil_diameter": 26, "outer_spring.wire_diameter": 2.5}
EVERYTHING = LIGHT | {
    "load.torque_amplitude": 10,
    "load.speed": 1450,
    "weld": {"diameter": 4, "allowable_stress": 200},
    "fatigue": {"limit": 400, "weld_factor": 0.5},
    "resonance": {"driving_inertia": 0.05, "driven_inertia": 0.2},
    "circlips.allowable_force": 500,
}


@pytest.fixture(scope="module")
def springs():
    return gc.load_case(None, {"system": "spring-coupling"})


@pytest.fixture(scope="module")
def solved(springs):
    return gc.run(
        springs.with_values({"load": [{"name": "light", "torque": 100}, {"name": "rated", "torque": -308}]})
    )


@pytest.fixture(scope="module")
def checked(springs):
    return gc.check(springs)


@pytest.mark.parametrize(
    ("part", "name", "expected"),
    [
        ("rating", "allowable stress", 400),
        ("wreaths", "inner centre circle", 112),
        ("wreaths", "coils wanted", 63.88),
        ("wreaths", "pitch at the contact", 5.989),
        ("wreaths", "inner contact angle", 60),
        ("wreaths", "outer contact angle", 60),
        ("wreaths", "outer contact position", 0.25),
        ("wreaths", "outer centre circle", 132),
        ("wreaths", "overlap", 10),
        ("inner spring", "pitch to wind", 5.498),
        ("outer spring", "pitch to wind", 6.480),
        ("inner spring", "straight length", 351.86),
        ("outer spring", "straight length", 414.69),
        ("inner spring", "wire length", 4037),
        ("inner spring", "mass", 0.0995),
        ("inner spring", "stress per newton", 10.909),
        ("outer spring", "deflection per newton", 0.008725),
        ("inner spring", "curvature factor", 1.135),
        ("rating", "force at the crown", 29.56),
        ("rating", "force at the crown by the thesis, twice too high", 59.12),
        ("rating", "force by the lever rule", 39.41),
        ("rating", "force on a coil", 36.67),
        ("rating", "rating with contact at the crowns", 115.4),
        ("rating", "rating by the thesis, twice too high", 307.7),
        ("wire", "twist", 1.293),
        ("weld", "bending, if as wide as the wire", 1507),
        ("shaft", "diameter needed", 28.19),
        ("shaft", "shear", 58.10),
        ("shrink_fit", "pressure needed", 30.72),
        ("shrink_fit", "interference needed on the diameter", 0.01012),
        ("shrink_fit", "largest pressure", 112.4),
        ("shrink_fit", "hub stress", 252.8),
        ("shrink_fit", "heating", 127.5),
        ("key", "length needed", 61.33),
        ("key", "shear", 38.74),
        ("key", "pressure", 96.86),
    ],
)
def test_the_steps(checked, line, part, name, expected):
    assert line(checked, part, name).value == approx(expected, rel=1e-3)


def test_the_headline_and_the_verdict(checked):
    expected = {
        "coils": 64,
        "contact_diameter": 122,
        "housing_diameter": 154,
        "rated_torque": 143.15,
        "rated_torque_lever": 153.87,
        "rated_torque_thesis": 307.74,
        "wire_stress": 860.64,
        "wire_safety": 0.4648,
        "torsional_stiffness": 13_647,
        "backlash_angle": 1.868,
        "axial_force": 962.5,
    }
    assert {key: checked.to_dict()[key] for key in expected} == approx(expected, rel=1e-3)
    assert [(x.part, x.name) for x in checked.checks if x.verdict not in ("pass", None)] == [
        ("wire", "stress")
    ]
    assert "1507 MPa" in checked.warnings[0]


def test_the_verdict_turns_at_the_right_rating(springs):
    loads = {"load.torque": 71.5, "load.service_factor": 2}, {"load.torque": -143.3}, {"load.torque": 0}
    assert [gc.check(springs.with_values(x)).verdict for x in loads] == ["pass", "fail", "pass"]


def test_the_thesis_s_own_fit_and_steel_fail(springs, line):
    tight = gc.check(
        springs.with_values({"shrink_fit.interference": 0.035, "shrink_fit.max_interference": 0.061})
    )
    assert [line(tight, "shrink_fit", x).value for x in ("hub stress", "heating")] == approx(
        [417, 197], rel=2e-3
    )
    assert (
        line(
            gc.check(springs.with_values({"shrink_fit.yield_strength": 235})), "shrink_fit", "hub stress"
        ).verdict
        == "fail"
    )
    short = gc.check(springs.with_values({"shrink_fit.length": 30}))
    assert line(short, "shrink_fit", "interference needed on the diameter").value == approx(0.0219, rel=2e-3)


def test_the_ring_s_moments_and_a_beam_agree():
    assert np.ravel([ring_moments(np.array(math.pi), x, 0.3) for x in (0, math.pi / 3)]) == approx(
        [-0.3598, -1, -0.4142, -0.75], abs=1e-4
    )
    turn = np.linspace(-math.pi, math.pi, 721)
    rod = Rod(np.column_stack([7 * np.cos(turn), 7 * np.sin(turn), 0 * turn]), 1.0, 2e5, 0.25)
    flexibility, _ = rod.loaded([270, 450], np.array([[0, 0, 1.0]] * 2))
    assert flexibility.mean() == approx(ring_compliance(14, 1, math.pi / 4, 2e5, 0.25).value, rel=1e-4)


def test_the_wires_touch(springs):
    for case in (springs, springs.with_values(UNLIKE)):
        inner, outer = (x.centre_line(np.linspace(-2, 2, 801)) for x in case.wreaths.both)
        nearest = np.linalg.norm(inner[:, None] - outer, axis=2).min()
        assert nearest == approx(sum(case.wreaths.wire_diameters) / 2, rel=0.01)


def test_the_true_turns_as_slender_beams(springs):
    turns = [beam_turn(springs.spring_coupling, springs.wreaths, x) for x in springs.wreaths.both]
    assert [turn.compliance for turn in turns] == approx([0.00887, 0.00855], rel=1e-3)
    assert [turn.stresses().max() for turn in turns] == approx([10.85, 10.41], rel=1e-3)


def test_unlike_springs_cross_where_they_touch_and_the_weaker_governs(springs, line):
    case = springs.with_values({"outer_spring.coil_diameter": 26})
    found, (inner, outer) = gc.check(case), case.wreaths.both
    ends = [wreath.centre_line(np.array([wreath.contact]))[0] for wreath in (inner, outer)]
    assert [(math.hypot(x, y), z) for x, y, z in ends] == [approx((61, -5 * math.sqrt(3)))] * 2
    assert found.rated_torque == approx(
        400 / line(found, "outer spring", "stress per newton").value * 64 * 0.061
    )
    # One contact closes first, so what the flat ring just passes is in doubt.
    at_rating = gc.check(case.with_values({"load.torque": 0.99 * found.rated_torque}))
    assert at_rating.verdict == "not assessed" and "true turn" in at_rating.reasons[0]


@pytest.mark.parametrize("size", ["wire", "disc"])
def test_the_smallest_size_carries_the_load_and_the_next_does_not(springs, checked, size):
    keys = (
        ["spring_coupling.disc_diameter"]
        if size == "disc"
        else [f"{x}_spring.wire_diameter" for x in ("inner", "outer")]
    )
    found, step = getattr(checked, f"smallest_{size}"), 1 if size == "disc" else 0.01
    rated = [
        gc.check(springs.with_values(dict.fromkeys(keys, x))).rated_torque for x in (found - step, found)
    ]
    assert rated[0] < 308 <= rated[1]
    assert gc.check(springs.with_values({"load.torque": 1e9})).smallest_wire is None


def test_weld_fatigue_resonance_and_circlips(springs, line):
    found = gc.check(springs.with_values(EVERYTHING))
    force, stress = 110e3 / (64 * 61), 1.135 * 860.64 / 308
    assert found.verdict == "pass" and not found.not_checked and not found.warnings
    assert line(found, "weld", "bending").value == approx(32 * force * 15 / (math.pi * 64))
    assert line(found, "fatigue", "usage").value == approx(10 * stress / 200 + 100 * stress / 1200, rel=1e-3)
    assert line(found, "resonance", "natural frequency").value == approx(
        math.sqrt(13_647 / 0.04) / (2 * math.pi), rel=1e-4
    )
    assert found.axial_force == approx(962.5 * 110 / 308, rel=1e-4)


@pytest.mark.parametrize(
    ("change", "verdict", "words"),
    [
        ({"weld.diameter": 2.5}, "fail", "weld (bending"),
        ({"load.torque_amplitude": 40}, "fail", "fatigue (usage"),
        ({"load.speed": 2700}, "fail", "order 2"),
        ({"circlips.allowable_force": 300}, "fail", "circlips"),
        ({"spring_coupling.offset": 0.3}, "fail", "worst coil at the offset"),
        ({"key.diameter": 18, "key.allowable_pressure": 500}, "fail", "shaft (shear"),
        ({"fatigue": None}, "not assessed", "add a [fatigue] table"),
        ({"load.speed": None}, "not assessed", "its speed"),
        ({"shrink_fit.yield_strength": None}, "not assessed", "shrink_fit.steel"),
        ({"key.yield_strength": None}, "not assessed", "key.steel"),
    ],
)
def test_each_condition_stops_a_pass(springs, change, verdict, words):
    found = gc.check(springs.with_values(EVERYTHING).with_values(change))
    assert found.verdict == verdict and words in " ".join(found.reasons)


def test_steep_wires_resonate_lower_than_flat_rings(springs, line):
    steep = springs.with_values(
        EVERYTHING | {"spring_coupling.contact_position": 0.55, "resonance.orders": 1}
    )
    found = gc.check(steep)
    flat, true = (line(found, "resonance", f"natural frequency{x}").value for x in ("", ", of true turns"))
    assert true < 0.9 * flat and "misses the stiffness" in found.warnings[0]
    assert "order 1, of true turns" in " ".join(
        gc.check(steep.with_values({"load.speed": 55 * true})).reasons
    )


def test_a_small_offset_adds_its_own_spring_force(springs):
    case = springs.with_values({"spring_coupling.offset": 0.05})
    forces = [force for force, _ in offset_coils(case.spring_coupling, case.wreaths, 100e3)]
    even, added = 100e3 / (64 * 61), 0.05 / (2 * 0.008725)
    assert (min(forces), np.mean(forces), max(forces)) == approx((even - added, even, even + added), rel=2e-3)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"outer_spring.coil_diameter": 17}, "outer_spring.coil_diameter = 17: the coils cannot cross"),
        ({"spring_coupling.coils": 96}, "spring_coupling.coils = 96: 96 coils have a pitch of 3.992"),
        ({"spring_coupling.clearance": 0}, "spring_coupling.clearance = 0"),
        (
            {"spring_coupling.disc_diameter": 12, "shaft": None},
            "inner_spring.wire_diameter = 2 run into each other",
        ),
        (
            {"spring_coupling.contact_position": 0.52, "outer_spring.wire_diameter": 0.2},
            "contact_position = 0.52: the inner crown reaches",
        ),
        ({"spring_coupling.contact_position": 0.5}, "must be above 0.5"),
        ({"spring_coupling.contact_position": 1.1}, "spring_coupling.contact_position = 1.1"),
        ({"spring_coupling.clearance": 500}, "coils, not 1"),
        ({"spring_coupling.disc_diameter": 90_000}, "must be 3 to 5000"),
        ({"spring_coupling.clearance": None}, "spring_coupling.clearance: missing"),
        ({"spring_coupling.offset": 10}, "spring_coupling.offset = 10"),
        ({"inner_spring.wire_diameter": 11}, "inner_spring.wire_diameter = 11"),
        ({"shaft.diameter": 90}, "shaft.diameter = 90"),
        ({"weld": {"diameter": 5, "allowable_stress": 1}}, "weld.diameter = 5"),
        ({"fatigue": {"limit": 1300, "weld_factor": 1}}, "fatigue.limit = 1300"),
    ],
)
def test_parts_that_cannot_fit_are_refused_by_key(springs, refusal, change, words):
    assert words in refusal(springs, change)


@settings(max_examples=25, phases=[Phase.generate])
@given(
    st.floats(40, 600),
    st.floats(0.6, 0.98),
    st.floats(8, 60),
    st.floats(0.9, 1.4),
    st.floats(5, 30),
    st.floats(0, 0.1),
    st.booleans(),
)
def test_the_working_of_any_coupling_gives_its_values(
    springs, worked_out, disc, position, coil, ratio, index, offset, is_whole
):
    values = {
        "spring_coupling.disc_diameter": disc,
        "spring_coupling.contact_position": position,
        "spring_coupling.offset": offset,
    }
    values |= {"inner_spring": {"coil_diameter": coil, "wire_diameter": coil / index}}
    values |= {"outer_spring": {"coil_diameter": ratio * coil, "wire_diameter": coil / index}}
    try:
        case = springs.with_values(values | (EVERYTHING | {"weld.diameter": 0.5} if is_whole else {}))
    except gc.InputError:
        assume(False)
    worked_out(gc.check(case))


def test_the_solid_turns_are_curved_beams(solved):
    fem = solved.record("rated").fem
    assert [fem.inner.compliance, fem.outer.compliance] == approx([0.00887, 0.00855], rel=0.01)
    assert [fem.inner.stress_per_newton, fem.outer.stress_per_newton] == approx([10.85, 10.41], rel=0.005)
    assert (fem.torsional_stiffness, fem.rated_torque, fem.wire_stress) == approx(
        (13_647, 143.15, 860.6), rel=0.01
    )
    assert fem.mesh_dependent == ("inner.peak_stress", "outer.peak_stress")
    assert [record.verdict for record in solved.results] == ["pass", "fail"]
    assert solved.to_pyvista("outer").volume == approx(math.pi * math.hypot(20 * math.pi, 6.48), rel=0.02)


def test_the_solid_s_stress_lies_between_the_straight_wire_s_and_the_coil_s(solved, springs):
    turn = beam_turn(springs.spring_coupling, springs.wreaths, springs.wreaths.both[0])
    nominal = solved.record("rated").coil_force * np.interp(math.pi - 0.2, turn.angles, turn.stresses())
    assert 1.03 * nominal < solved.record("rated").fem.inner.surface_stress < 1.135 * nominal


def test_unlike_solids_share_their_contacts_as_the_beams_do(springs):
    case = springs.with_values(UNLIKE | {"load.torque": 95, "mesh.size": 0.9})
    record = gc.run(case).record()
    assert (
        record.fem.contact_share == approx(record.beam.contact_share, rel=0.01)
        and record.beam.contact_share > 0.6
    )
    assert record.fem.wire_stress == approx(record.beam.wire_stress, rel=0.01)
    assert record.verdict == "not assessed" and "coarser than the default" in record.reasons[-1]


def test_more_stress_in_the_solid_is_no_pass(springs):
    thick = springs.with_values(
        {
            "inner_spring.wire_diameter": 4,
            "outer_spring.wire_diameter": 4,
            "shaft": None,
            "key": None,
            "shrink_fit": None,
        }
    )
    case = thick.with_values({"load.torque": 0.999 * gc.check(thick).rated_torque})
    assert gc.check(case).verdict == "pass" and "the finite elements find" in gc.run(case).reasons[0].lower()


def test_a_run_is_saved_and_shown(solved, saved_and_shown):
    words = saved_and_shown(solved, {})
    assert "Inner, peak stress, singular: mesh-dependent" in words and "Two coils that mesh" in words


def test_at_the_crowns_the_two_contacts_are_one(springs):
    found = gc.check(springs.with_values({"spring_coupling.contact_position": 1}))
    assert found.rated_torque == approx(found.rated_torque_lever) == approx(29.56 * 69 * 0.066, rel=1e-3)
