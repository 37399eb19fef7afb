"""`export --to dynamics` against closed forms, and read by openTorsion."""

import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import gearcoupling as gc

EXAMPLE = Path(__file__).parents[2] / "examples" / "drive_train.py"
VALUES = {
    "hub.forms": "crowned",
    "hub.crown_radius": 1000,
    "hub.length": 390,
    "sleeve.length": 320,
    "layout": {"gap": 12, "teeth_position": 200},
    "shrink_fit": {"diameter": 360, "hub_diameter": 520, "length": 380, "interference": 0.5},
    "bolts": {
        **{"count": 18, "circle_diameter": 740, "thread": "M30", "property_class": "10.9"},
        **{"shank_diameter": 32, "flange_thickness": 40},
    },
    "rating.outer_diameter": 810,
    "sleeve.support": "held",
    "teeth.misalignment": 0.1,
    "mesh.size": 2.4,
    "load": [{"name": "idle", "torque": 0}, {"name": "nominal", "torque": 480_000}],
}
COS = math.cos(math.radians(20))


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    case = gc.example_case().with_values(VALUES)
    return gc.export(case, "dynamics", tmp_path_factory.mktemp("si")).paths[0]


@pytest.fixture
def found(file):
    return json.loads(file.read_text(encoding="ascii"))


def tube(inner, outer, length):
    """Mass and polar inertia, from diameters and a length in mm."""
    mass = 7.85e-6 * math.pi / 4 * (outer**2 - inner**2) * length
    return np.array([mass, mass * (outer**2 + inner**2) / 8e6])


def test_a_body_is_its_tubes_and_teeth_that_fill_half_of_their_ring(found):
    """The teeth are a twentieth of the mass, and fill their ring by half to within a tenth.

    tests/drawings holds the same masses to OpenCASCADE's, far more closely.
    """
    hub = tube(360, 520, 390) + tube(520, 537, 90) + tube(537, 580, 90) / 2
    holes = 18 * tube(0, 32, 40)[0] * np.array([1, 0.37**2])
    lip = tube(522, 584, 20.5)
    sleeve = tube(584, 660, 320) + tube(660, 810, 40) - holes + lip + tube(544, 588, 120) / 2
    for body, expected in (("hub", hub), ("sleeve", sleeve)):
        assert [found[body]["mass"], found[body]["polar_inertia"]] == pytest.approx(expected, rel=0.01)
    assert found["bolts"]["mass"] == pytest.approx(18 * 1.2, rel=0.1)  # an M30×120 with its nut


def test_the_tubes_stand_in_series_with_the_teeth(found):
    shear = 206e9 / 2.6
    tubes = [(0.39 - 0.2 - 0.045, 0.52**4 - 0.36**4), (0.206 - 0.06 - 0.04, 0.66**4 - 0.584**4)]
    compliance = sum(length / (shear * math.pi / 32 * diameters) for length, diameters in tubes)
    assert 1 / found["torsional_stiffness"] - 1 / found["teeth_stiffness"] == pytest.approx(compliance)
    # docs/ring.md has a twist of 159 µrad for such teeth. They stiffen with the load, but less than to T^1.5.
    assert 1 < found["teeth_stiffness"] / (480e3 / 159e-6) < 1.5


def test_the_moments_and_the_axial_force_meet_their_formulas(found):
    assert found["load"] == "nominal" and len(found["results"]) == 1
    assert found["tilting_stiffness"] == pytest.approx(480e3 * 1.0 / (0.56 * COS), rel=0.1)
    assert found["axial_force"] == pytest.approx(0.1 * 2 * 480e3 / (0.56 * COS))
    assert found["friction_moment"] == pytest.approx(2 / math.pi * 0.1 * 480e3 / COS)


def test_the_example_finds_the_frequency_of_two_masses_on_a_spring(file, found):
    """The hub between them has a thousandth of their inertia."""
    printed = subprocess.run(
        [sys.executable, EXAMPLE, file], capture_output=True, text=True, check=True
    ).stdout
    spring = 1 / (1 / 1.3e8 + 1 / found["torsional_stiffness"])
    square = spring * (1 / 9000 + 1 / (2500 + found["sleeve"]["polar_inertia"]))
    assert float(printed.split()[-2]) == pytest.approx(math.sqrt(square) / (2 * math.pi), rel=3e-3)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"load.torque": 0}, "every torque is zero"),
        ({"hub.length": 50}, r"hub.length \(50 mm\)"),
        ({"sleeve.material.youngs_modulus": 3000, "material.density": 7.8}, "sleeve.material.density"),
        (
            {"sleeve.material.youngs_modulus": 3000, "material.youngs_modulus": 7e4, "material.density": 2.7},
            "sleeve.material.density",
        ),
    ],
)
def test_nothing_is_made_up(values, message, tmp_path):
    with pytest.raises(gc.InputError, match=message):
        gc.export(gc.example_case().with_values(values), "dynamics", tmp_path)
