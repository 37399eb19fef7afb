"""The press clutch, against the recomputed steps of Kliment (2022) and against theory."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

import gearcoupling as gc
from gearcoupling.analytic.annular_plate import AnnularPlate, clamp_stress, free_edge_stress
from gearcoupling.machines.press_clutch.meshing import PackPlan
from gearcoupling.machines.press_clutch.solids import solve_pack
from gearcoupling.runtime.stopwatch import Stopwatch

VARIANTS = Path(__file__).parents[2] / "examples" / "clutch_variants.csv"
# What it takes for the thesis's clutch to pass `check`, and then `run`.
SOUND = {
    "press.engagements": 7,
    "air.compressor_delivery": 9000,
    "air.receiver_volume": 400,
    "bolts.property_class": "10.9",
    "bolts.tensile_strength": None,
    "bolts.preload": 700_000,
}
STIFF = SOUND | {
    "cover.thickness": 185,
    "piston.rib_count": 36,
    "piston.rib_width": 90,
    "plates.plain_thickness": 40,
}


@pytest.fixture(scope="module")
def clutch():
    return gc.load_case(None, {"system": "press-clutch"})


@pytest.fixture(scope="module")
def checked(clutch):
    return gc.check(clutch)


@pytest.fixture(scope="module")
def solved(clutch):
    return gc.run(clutch)


@pytest.mark.parametrize(
    ("part", "name", "value", "allowable"),
    [
        ("press", "torque of the force", 591.5e3, None),
        ("press", "friction in the journals", 362.5e3, None),
        ("press", "friction on the eccentric", 581.25e3, None),
        ("press", "friction in the yoke", 210.43e3, None),
        ("press", "angular speed", 7.330, None),
        ("press", "power", 12_800, None),
        ("clutch", "piston force", 3201.7e3, None),
        ("clutch", "friction radius", 803.8, None),
        ("clutch", "torque required", 1745.7e3, 1945.2e3),
        ("clutch", "torque required, run in and worn", 1745.7e3, 1919e3),
        ("clutch", "friction at which it slips", 0.341, None),
        ("springs", "rate of one", 78.5, None),
        ("springs", "force, shut", 17.58e3, None),
        ("springs", "force, worn", 25.12e3, None),
        ("springs", "mass to move", 1830, None),
        ("springs", "force to release", 2.69e3, 12.56e3),
        ("springs", "stress of a worn spring", 258.7, None),
        ("lining", "area", 2.897, None),
        ("lining", "pressure", 2.336, 3),
        ("lining", "pressure at the least air pressure", 2.198, None),
        ("lining", "pressure at the inner edge, run in", 2.857, 3),
        ("lining", "life by the thesis", 7.7, None),
        ("heat", "mass of a lining", 82.06, None),
        ("heat", "mass of a lined plate's steel", 227.4, None),
        ("heat", "inertia started", 2719.7, None),
        ("heat", "heat flow", 22.41, None),
        ("heat", "heat flow on the lining", 7.73, None),
        ("heat", "cooling area", 7.338, None),
        ("heat", "film coefficient", 23.74, None),
        ("heat", "plates over their ring, against jamming", 80.4, 127.1),
        ("heat", "slip time", 0.064, None),
        ("heat", "heat of a start on the lining", 0.029, None),
        ("heat", "energy of a start by the thesis", 46.1e3, None),
        ("cover", "radial stress at the clamp", 73.43, 86.7),
        ("cover", "hoop stress at the inner edge", 17.03, 86.7),
        ("cover", "deflection", 0.310, None),
        ("bolts", "least stress", 83.90, None),
        ("bolts", "largest stress", 143.4, None),
        ("bolts", "fatigue limit", 37.17, None),
        ("bolts", "fatigue safety by the thesis, with no notch", 4.08, None),
        ("bolts", "stress in the notch", 305 / 1.064, 305),
        ("bolts", "preload to carry the torque by friction", 622e3, 200e3),
        ("shaft", "shear", 89.58, 160),
        ("pins", "pressure by the thesis, under the torque required", 113.7, None),
        ("pins", "shear of the pins", 126.6 / 2, None),
        ("spline", "pressure", 180.1, 200),
        ("spline", "tooth force", 76.67e3, None),
        ("spline", "Hertz's pressure by the thesis, though the flanks conform", 820.0, None),
        ("air", "cylinder volume, new", 8.004, None),
        ("air", "mass in the cylinder", 0.162, None),
        ("air", "pipe bore needed", 45.1, None),
        ("air", "receiver needed, new", 148.6, 200),
        ("air", "ample receiver, new", 198, None),
        ("air", "receiver needed, worn", 329, 200),
        ("air", "ample receiver, worn", 438, None),
        ("air", "air used at pressure, new", 179.3, None),
        ("air", "compressor duty, worn", 8.03, 0.4),
        ("air", "duty by the thesis, from air at pressure, new", 0.1912, None),
        ("air", "duty by the thesis, from air at pressure, worn", 0.478, None),
    ],
)
def test_the_steps(checked, line, part, name, value, allowable):
    found = line(checked, part, name)
    assert found.value == approx(value, rel=2e-3)
    assert found.allowable == (allowable and approx(allowable, rel=2e-3))


def test_the_headline_and_the_verdict(checked, line):
    expected = {
        "required_torque": 1_745_668,
        "clamp_force": 3_184_107,
        "clutch_torque": 1_945_170,
        "slip_safety": 1.1143,
        "lining_pressure": 2.3362,
        "start_energy": 73_071,
        "temperature_rise": 160.75,
        "lining_life": 4.860,
        "cover_stress": 73.43,
        "bolt_fatigue_safety": 1.1404,
        "pin_pressure": 126.64,
        "free_air": 3011.2,
        "compressor_duty": 3.2137,
    }
    assert {key: checked.to_dict()[key] for key in expected} == approx(expected, rel=2e-4)
    assert {x.part for x in checked.checks if x.verdict == "fail"} == {"heat", "bolts", "air"}
    assert line(checked, "heat", "temperature rise by the thesis").value == approx(
        160.75 * 46.1 / 73.07, rel=2e-3
    )
    assert dict(checked.allowed_forces)[8] == 25e6
    assert dict(checked.allowed_forces)[90] == approx(1945.17e6 / (170 + 0.05 * 755), rel=1e-5)


def test_the_variants_are_one_table(command, tmp_path):
    command("init", "clutch.toml", "--system", "press-clutch")
    found = command("sweep", "clutch.toml", "--job", "check", "--table", VARIANTS, "--json").json
    keys = "clutch_torque", "lining_pressure", "start_energy", "temperature_rise", "lining_life"
    assert [[run["results"][0][key] for key in keys] for run in found["runs"]] == [
        approx(row, rel=2e-3)
        for row in (
            (2244e3, 0.691, 100e3, 66.3, 9.12),
            (1945e3, 0.540, 100e3, 66.3, 9.12),
            (1950e3, 1.099, 93.3e3, 92.8, 4.89),
            (1936e3, 1.097, 80.2e3, 109.2, 6.15),
            (1944e3, 2.308, 76.8e3, 169.0, 3.08),
            (1945e3, 2.336, 73.1e3, 160.8, 4.86),
        )
    ]
    printed = command("sweep", "clutch.toml", "--job", "check", "--table", VARIANTS).stdout.splitlines()
    assert next(x for x in printed if x.startswith("piston.pressure, MPa")).split()[2:] == [
        "0.5",
        "1.2",
        "1",
        "2",
        "2",
        "1.6",
    ]
    assert "Temperature rise" in (tmp_path / "results" / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"piston.inner_diameter": 1300}, "clutch (torque required)"),
        ({"press.slip_safety": 1.105}, "run in and worn"),
        ({"lining.allowable_pressure": 2.5}, "inner edge, run in"),
        ({"lining.allowable_pressure": 2.3}, "lining (pressure)"),
        ({"lining.required_years": 12}, "life required"),
        ({"heat.allowable_rise": 60}, "temperature rise"),
        ({"plates.backlash": 0.2}, "jamming"),
        ({"springs.precompression": 2}, "force to release"),
        ({"springs.allowable_shear": 250}, "worn spring"),
        ({"cover.thickness": 80}, "radial stress"),
        ({"bolts.notch_factor": 7}, "bolts (fatigue)"),
        ({"bolts.stress_concentration": 3}, "notch"),
        ({"bolts.preload": 600_000}, "by friction"),
        ({"bolts.kind": "fitted", "bolts.flange_thickness": 90, "bolts.preload": 140_000}, "stay shut"),
        ({"bolts.kind": "fitted", "bolts.flange_thickness": 5}, "bearing pressure"),
        ({"bolts.circle_diameter": 2050}, "bolts.circle_diameter puts the bolts through"),
        ({"bolts.count": 100}, "no room for so many nuts"),
        ({"plates.pitch_diameter": 1800}, "plates.pitch_diameter"),
        ({"shaft.diameter": 380}, "shaft (shear)"),
        ({"pins.length": 90}, "pins (pressure)"),
        ({"pins.yield_strength": 280}, "pins (shear)"),
        ({"plates.lined_thickness": 15, "spline.length": 20}, "spline (pressure)"),
        ({"air.receiver_volume": 300}, "receiver needed, worn"),
        ({"air.compressor_delivery": 8000}, "duty, worn"),
    ],
)
def test_each_condition_stops_a_pass(clutch, change, words):
    sound = clutch.with_values(SOUND)
    found = gc.check(sound.with_values(change))
    assert gc.check(sound).verdict == "pass" and found.verdict == "fail" and words in " ".join(found.reasons)


def test_what_the_case_leaves_out_is_said(clutch):
    found = gc.check(
        clutch.with_values(dict.fromkeys(("cover", "bolts", "pins", "shaft", "spline", "air", "heat")))
    )
    assert (found.verdict, found.cover_stress, found.free_air) == ("pass", None, None)
    assert {"air", "a limit for the temperature rise"} <= {line.part for line in found.not_checked}
    assert "161 K hot" in found.warnings[0]


def test_a_slow_start_outlasts_the_filling(clutch, line):
    found = gc.check(clutch.with_values({"air.fill_time": 0.01}))
    assert line(found, "heat", "slip time").value == approx(0.005 + 2719.7 * 7.330 / 1945.2e3, rel=1e-3)


def test_its_units_are_read(clutch):
    written = {
        "press.force": "25 MN",
        "press.inertia": "2.464 t·m²",
        "press.engagements": "960 /h",
        "piston.pressure": "16 bar",
        "piston.mass": "1.15 t",
        "lining.density": "5.15 g/cm³",
        "lining.specific_wear": "0.016344 cm^3/kWh",
        "air.fill_time": "200 ms",
        "air.receiver_volume": "0.2 m³",
        "air.compressor_delivery": "56.22 m3/h",
        "air.pipe_velocity": "90 000 m/h",
        "bolts.preload": "200 kN",
    }
    assert clutch.with_values(written) == clutch
    assert clutch.with_values({"heat.film_coefficient": "0.02 kW/(m²·K)"}).heat.film_coefficient == 20


@pytest.mark.parametrize(
    "change",
    [
        {"piston.inner_diameter": 1985},
        {"piston.max_pressure": 1.5},
        {"piston.pressure": 0.005},
        {"piston.outer_diameter": 1250},
        {"piston.rib_width": 500},
        {"lining.inner_diameter": 1900},
        {"lining.outer_diameter": 2100},
        {"lining.allowable_wear": 12},
        {"lining.youngs_modulus": 2e9},
        {"plates.inner_diameter": 1310},
        {"springs.wire_diameter": 50},
        {"springs.free_length": 130},
        {"springs.count": 120},
        {"spline.outer_diameter": 1295},
        {"shaft.diameter": 1200},
        {"pins.count": 31},
        {"pins.diameter": 480},
        {"bolts.count": 120},
        {"bolts.shank_diameter": 50},
        {"bolts.yield_strength": 600},
        {"press.engagements": 71},
    ],
    ids=str,
)
def test_parts_that_cannot_fit_are_refused_by_key(clutch, refusal, change):
    assert next(iter(change)) in refusal(clutch, change)


@settings(max_examples=20, phases=[Phase.generate])
@given(
    st.floats(0.5, 3),
    st.floats(1500, 2100),
    st.integers(1, 5),
    st.floats(20, 400),
    st.floats(0.1, 0.5),
    st.floats(1, 90),
)
def test_the_working_of_any_clutch_gives_its_values(
    clutch, worked_out, pressure, piston, plates, speed, friction, angle
):
    values = {"piston.pressure": pressure, "piston.outer_diameter": piston, "plates.lined_count": plates}
    values |= {
        "press.speed": speed,
        "lining.friction": friction,
        "press.nominal_angle": angle,
        "springs.free_length": None,
    }
    worked_out(gc.check(clutch.with_values(values)))


@pytest.mark.parametrize(
    ("ratio", "sag", "moment"), [(0.1, 0.0166, 0.1246), (0.3, 0.0132, 0.1135), (0.5, 0.0053, 0.0800)]
)
def test_plate_theory_has_roark_s_factors(ratio, sag, moment):
    """Formulas for Stress and Strain, table 11.2, case 2e: over q·a⁴/D and q·a², to their four decimals."""
    deflection, radial, _ = AnnularPlate(ratio, 1, 1, 1, 1, 12 * 0.91, 0.3).solved(np.array([ratio, 1]))
    assert (deflection[0], radial[1] / 6) == approx((sag, moment), abs=5e-5)


def test_the_closed_forms_are_the_same_plate():
    _, radial, hoop = AnnularPlate(3, 10, 10, 0.5, 2, 7e4, 0.2).solved(np.array([3.0, 10.0]))
    assert (radial[1], -hoop[0]) == approx(
        [f(10, 3, 0.5, 2, 0.2).value for f in (clamp_stress, free_edge_stress)]
    )


def test_a_thin_cover_is_a_plate(clutch):
    record = gc.run(clutch.with_values({"cover.thickness": 10})).record()
    fem = record.fem.cover
    assert (fem.deflection, fem.clamp_stress, fem.hoop_stress) == approx(
        (0.310 * 9**3, 73.43 * 81, 17.03 * 81), rel=0.02
    )
    for key in ("cover_at_bolts", "cover_hinged"):
        solid, plate = getattr(record.fem, key), getattr(record.analytic, key)
        assert (solid.deflection, solid.stress) == approx((plate.deflection, plate.stress), rel=0.02)


def test_the_thick_cover_shears_too_and_fails_at_its_bolts(solved):
    fem, a, b = solved.record().fem, 992.5, 590
    shear = 1.2 * 1.7 / (2 * 206_000 / 2.6 * 90) * ((a**2 - b**2) / 2 - b**2 * math.log(a / b))
    assert fem.cover.deflection == approx(0.3105 + shear, rel=0.03)
    assert (
        "Clamped at the bolt circle" in " ".join(solved.reasons) and "cover.peak_stress" in fem.mesh_dependent
    )


def test_the_pack_bears_under_its_ribs(solved):
    pack = solved.record().fem.pack
    assert pack.mean_pressure == approx(2.3362, rel=1e-4) and 650 < pack.friction_radius < 940
    assert pack.peak_pressure > pack.mean_pressure / pack.touching_share > 2 * pack.mean_pressure
    assert "Under a rib" in solved.reasons[-1]


def test_a_narrow_rib_is_a_line_load_on_a_bed_that_cannot_pull(clutch):
    """The plate is then Hetényi's beam where it bears, and has a constant moment where it has lifted."""
    values = {
        "lining.inner_diameter": 9900,
        "lining.outer_diameter": 10_000,
        "lining.youngs_modulus": 10,
        "lining.poisson_ratio": 0,
    }
    values |= {"plates.inner_diameter": 9900, "plates.outer_diameter": 10_000, "plates.lined_thickness": 400}
    values |= {"piston.outer_diameter": 10_000, "piston.rib_count": 32, "piston.rib_width": 2}
    case = clutch.with_values(values)
    pack, _ = solve_pack(PackPlan(case), Stopwatch())
    beta, load = (10 / 11 / (4 * 206_000 * 20**3 / 12)) ** 0.25, case.largest_clamp_force / 32 / 50
    roots, gap = np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]), beta * math.pi * 9950 / 64

    def pressure(at, end):
        """Over load·β, at β·x, for a beam that bears up to `end`."""
        grown = np.exp(roots * end)
        conditions = [roots, roots**3, roots**3 * grown, (roots + roots**2 * (gap - end)) * grown]
        return (np.linalg.solve(conditions, [0, 2, 0, 0]) @ np.exp(roots * at)).real

    end = brentq(lambda end: pressure(end, end), math.pi / 2, gap)
    assert pack.peak_pressure == approx(load * beta * pressure(0, end), rel=0.01)
    assert pack.touching_share == approx(end / gap, rel=0.05) and end / gap < 0.95


@pytest.mark.parametrize(
    ("change", "verdict", "words"),
    [
        ({}, "pass", ""),
        ({"cover.thickness": 110}, "not assessed", "Hinged at the bolt circle"),
        ({"bolts": None}, "not assessed", "its real support"),
        ({"lining.youngs_modulus": None}, "not assessed", "give lining.youngs_modulus"),
        ({"mesh.size": 30}, "not assessed", "coarser than the default"),
    ],
)
def test_the_verdict_of_a_run(clutch, change, verdict, words):
    found = gc.run(clutch.with_values(STIFF).with_values(change))
    assert found.verdict == verdict and words in " ".join(found.reasons)


def test_a_smaller_friction_radius_puts_the_slip_safety_in_doubt(clutch):
    assert "would leave a slip safety" in gc.run(clutch.with_values({"press.slip_safety": 1.11})).reasons[-1]


def test_a_run_is_saved_and_shown(solved, saved_and_shown):
    words = saved_and_shown(solved, {"at": "cover-at-bolts"})
    assert "Von Mises peak, singular: mesh-dependent" in words and "turns with the shaft" in words
