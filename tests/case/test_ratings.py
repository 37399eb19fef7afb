"""A body of another material has its own allowables, or is not assessed."""

import pytest

import gearcoupling as gc
from gearcoupling.case.ratings import unrated

STEEL = {"yield_strength": 490, "treatment": "through-hardened"}
POLYAMIDE = {"youngs_modulus": "2 GPa", "poisson_ratio": 0.4}


def coupling(material, sleeve=None):
    return gc.Case(
        teeth={"module": 1.5, "count": 34, "backlash": 0.2},
        hub={"face_width": 12, "sweep_radius": 25},
        sleeve={"material": sleeve} if sleeve else {},
        material=material,
        load=[{"torque": 10}],
        mesh={"size": 0.6, "order": 1},
    )


@pytest.mark.parametrize(
    ("material", "sleeve", "missing"),
    [
        (STEEL, None, []),
        ({}, None, []),
        (STEEL, {"youngs_modulus": 210_000, "yield_strength": 300}, []),
        (STEEL, POLYAMIDE | {"yield_strength": 60, "allowable_pressure": 30}, []),
        (POLYAMIDE | {"yield_strength": 60, "allowable_pressure": 30}, None, []),
        (STEEL, POLYAMIDE | {"yield_strength": 60}, ["sleeve.material.allowable_pressure"]),
        (STEEL, POLYAMIDE | {"allowable_pressure": 30}, ["sleeve.material.yield_strength"]),
        (STEEL, {"yield_strength": 60}, ["sleeve.material.allowable_pressure"]),
        (
            {"yield_strength": 490, "allowable_pressure": 500},
            POLYAMIDE | {"yield_strength": 60},
            ["sleeve.material.allowable_pressure"],
        ),
        (
            STEEL,
            {"youngs_modulus": 110_000, "steel": "18CrNiMo7", "treatment": "nitrided"},
            ["sleeve.material.allowable_pressure", "sleeve.material.yield_strength"],
        ),
        (
            POLYAMIDE | {"allowable_pressure": 30},
            None,
            ["hub.material.yield_strength", "sleeve.material.yield_strength"],
        ),
    ],
)
def test_which_allowables_are_borrowed(material, sleeve, missing):
    assert [objection.reason.split()[-1] for objection in unrated(coupling(material, sleeve))] == missing


@pytest.mark.parametrize("job", ["hertz", "check", "run", "ring"])
@pytest.mark.parametrize("given", [{"yield_strength": 60}, {"allowable_pressure": 90}])
def test_no_command_passes_a_borrowed_allowable(job, given):
    result = getattr(gc, job)(coupling(STEEL, POLYAMIDE | given))
    (missing,) = {"yield_strength", "allowable_pressure"} - set(given)
    assert (result.verdict, result.passed) == ("not assessed", False)
    assert any(f"sleeve.material.{missing}" in reason for reason in result.reasons)


def test_saving_a_case_with_its_defaults_does_not_make_it_pass(tmp_path):
    case = coupling(POLYAMIDE | {"allowable_pressure": 90})
    (path := tmp_path / "saved.toml").write_text(case.to_toml(), encoding="utf-8")
    assert gc.hertz(gc.load_case(path)).reasons == gc.hertz(case).reasons
    assert "hub.material.yield_strength" in " ".join(gc.hertz(case).reasons)


def test_a_sweep_passes_no_borrowed_allowable():
    case = coupling(POLYAMIDE | {"allowable_pressure": 90})
    assert gc.sweep(case, {"teeth.friction": [0.1]}).verdict == "not assessed"
