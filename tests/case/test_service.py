"""The keys of a duty, of fatigue and of wear."""

import pytest

import gearcoupling as gc


def changed(**values):
    return gc.example_case().with_values({key.replace("__", "."): value for key, value in values.items()})


@pytest.mark.parametrize(
    "written", [1e-11, "1e-11 mm²/N", "1e-8 mm³/(N·m)", "1e-8 mm^3/Nm", "1e-17 m²/N", "1e-17 1/Pa"]
)
def test_a_wear_coefficient_in_the_units_of_handbooks(written):
    assert changed(wear__coefficient=written).wear.coefficient == pytest.approx(1e-11, rel=1e-12, abs=0)


def test_hours_roughness_and_density_take_units():
    case = changed(load__hours="90 min", material__root_roughness="20 µm", material__density="7850 kg/m³")
    assert (case.loads[0].hours, case.material.root_roughness, case.material.density) == (1.5, 0.02, 7.85)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("load.hours", -1),
        ("load.hours", "5 years"),
        ("load.starts", 2.5),
        ("material.hardness", "60 HRC"),
        ("material.hardness", 60),
        ("material.root_roughness", 20),
        ("material.density", 7850),
        ("material.treatment", "case-hardened"),  # which has no allowable pressure
    ],
)
def test_slips_are_refused(key, value):
    with pytest.raises(gc.InputError, match=key.partition(".")[0]):
        gc.example_case().with_values({key: value})


def test_a_body_with_another_treatment_inherits_no_fatigue_limit():
    case = changed(
        material__root_limit=420, material__case_depth=0.5, sleeve__material__treatment="through-hardened"
    )
    assert (case.hub_material.root_limit, case.hub_material.case_depth) == (420, 0.5)
    assert (case.sleeve_material.root_limit, case.sleeve_material.case_depth) == (None, None)


@pytest.mark.parametrize(("steel", "inherited"), [("S355JR", (None, None)), ("36NiCrMo16", (300, 350))])
def test_a_weaker_steel_inherits_no_fatigue_limit(steel, inherited):
    alloy = {"treatment": "through-hardened", "yield_strength": 800, "root_limit": 300, "hardness": 350}
    sleeve = changed(material=alloy, sleeve__material__steel=steel).sleeve_material
    assert (sleeve.root_limit, sleeve.hardness) == inherited


@pytest.mark.parametrize("job", [gc.hertz, gc.check])
def test_a_load_with_a_greater_tilt_of_its_own_does_not_pass_unjudged(job):
    light = {"hub__forms": "spherical", "load__torque": 100_000}
    assert job(changed(**light)).passed
    result = job(changed(**light, load__overload__misalignment=0.3))
    assert result.verdict == "not assessed" and "own tilt of 0.3°" in result.reasons[0]


@pytest.mark.parametrize("job", [gc.hertz, gc.run, gc.ring])
def test_nor_does_its_row(job):
    values = {"hub__forms": "spherical", "load__torque": 50_000, "mesh__size": 4}
    result = job(changed(**values, load__overload__misalignment=0.3))
    assert all("own tilt of 0.3°" in row["reasons"] for row in result.to_records())
    assert sum("own tilt" in reason for reason in result.reasons) == 1
