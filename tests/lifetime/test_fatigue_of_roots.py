"""The roots' cycles and their rating, against the ring's own cycle and against arithmetic."""

import math

import numpy as np
import pytest

from gearcoupling.analytic.fatigue import Woehler
from gearcoupling.geometry.forms import teeth_of
from gearcoupling.lifetime.core import core_stresses
from gearcoupling.lifetime.history import History, history_spectrum
from gearcoupling.lifetime.hoop import fit_stress, hoop_notch
from gearcoupling.lifetime.roots import rate_roots
from gearcoupling.lifetime.spectrum import spectrum_of
from gearcoupling.lifetime.strength import RootStrength, unknown_strength
from gearcoupling.meshing.grading import Sizing
from gearcoupling.meshing.tooth import mesh_teeth
from gearcoupling.solve.material import Elastic
from gearcoupling.whole_ring.model import ring_model, tilted_flanks

STRENGTH = RootStrength(250, 1, 1, 1, 0.3, Woehler(2.5, 1e3))  # σ_FG = 500
FILLET = np.array([[[0, 40, z], [0, 39, z]] for z in (-1.0, 0, 1)])


def rated_roots(spectrum, turn, scale=0.1):
    """A root whose driving side has `turn` times a tenth of the torque, and its back −1.2 times that."""
    shape = np.array(turn)[:, None, None, None, None] * np.array([1, -1.2])[:, None, None] * np.ones((3, 2))
    stresses = {
        x: scale * abs(x.torque) * (shape if x.torque >= 0 else shape[:, :, ::-1]) for x in spectrum.points
    }
    return rate_roots(spectrum, stresses, FILLET, STRENGTH)


def rated(spectrum, turn):
    return rated_roots(spectrum, turn).record


def test_starts_are_the_only_cycles_of_an_aligned_coupling(small):
    found = rated(spectrum_of(small.with_values({"teeth.misalignment": 0, "load.starts": 3e6})), [1.0])
    assert (found.equivalent_stress, found.limit, found.safety) == pytest.approx((250, 500, 2), rel=1e-5)
    assert found.damage == pytest.approx(0.5**49.91, rel=0.01, abs=0)
    assert (found.place.flank, found.cycles[0].kind) == ("driving", "starts")


def test_reversals_leave_a_root_0_607_of_its_strength(small):
    values = {"teeth.misalignment": 0, "load.starts": 3e6, "load.reversing": True}
    assert rated(spectrum_of(small.with_values(values)), [1.0]).safety == pytest.approx(2 * 0.607, abs=2e-3)


def test_the_damage_of_loads_adds_and_the_harm_is_put_down_to_each(small):
    loads = [
        {"name": "long", "torque": 6000, "speed": 100, "hours": 10, "starts": 1},
        {"name": "hard", "torque": 8000, "speed": 100, "hours": 0.1, "starts": 1},
    ]
    roots = rated_roots(spectrum_of(small.with_values({"load": loads})), [0.0, 1, 0, 1])
    found = roots.record
    each = [
        (2 * turns + 1) / (1e3 * (stress / 1250) ** -8.7378) for turns, stress in ((6e4, 600), (600, 800))
    ]
    assert found.damage == pytest.approx(sum(each), rel=1e-3)
    assert found.life == pytest.approx(10.1 / sum(each), rel=1e-3)
    assert found.safety == pytest.approx(sum(each) ** (-1 / 8.7378), rel=1e-4)
    assert (found.load, found.harm["hard"]) == ("long", pytest.approx(each[1] / sum(each), rel=1e-3))
    assert list(roots.alone.values()) == pytest.approx([x ** (-1 / 8.7378) for x in each], rel=1e-4)


def test_a_history_of_starts_is_rated_as_those_starts(small):
    aligned = small.with_values({"teeth.misalignment": 0, "load.starts": None})
    history = History(np.arange(5.0) * 900, np.array([0, 1700.0, 2500, 900, 0]), None)
    assert rated(history_spectrum(aligned, history, 3e6), [1.0]).safety == pytest.approx(2, rel=1e-5)


@pytest.mark.parametrize(
    ("material", "cure"),
    [
        ({"yield_strength": 800, "allowable_pressure": 900}, "material.treatment"),
        ({"yield_strength": 800}, "material.hardness"),
        ({"steel": "S355JR", "hardness": 250}, "so soft a steel"),
        ({"yield_strength": 800, "hardness": 180}, "under 200 HV"),
        ({"yield_strength": 300, "youngs_modulus": 110_000, "root_limit": 100}, "for steel"),
        ({"treatment": "nitrided", "root_roughness": 0.1}, "40 µm"),
    ],
)
def test_an_unknown_steel_gets_no_strength(small, material, cure):
    (objection,) = unknown_strength(small.with_values({"material": material}), "hub")
    assert objection.verdict == "not assessed" and cure in objection.reason


def test_the_notch_raises_a_fits_hoop_stress_as_it_does_that_of_a_free_rim(small):
    """The ring in three dimensions, its hub freed. The force along each tooth is then a pressure
    on the root circle, whose hoop stress Lamé gives. The torque's shear cancels between the two fillets.
    """
    fit = {"diameter": 50, "hub_diameter": 80, "length": 60, "interference": 0.03, "max_interference": 0.05}
    case = small.with_values({"shrink_fit": fit, "hub.bore_diameter": 72, "sleeve.face_width": 24})
    meshes = mesh_teeth(teeth_of(case.dimensions, "straight"), Sizing(2.56, crust_layers=2, fillet_cells=4))
    held, free = (ring_model(meshes, (Elastic(206_000, 0.3),) * 2, (x, False)) for x in (False, True))
    forces = held.solve(2.5e6, tilted_flanks(held.teeth, held.flank, 0.0, 0.0, np.zeros(24))).forces
    rise = (free.root_stresses(forces)[0][1] - held.root_stresses(forces)[0][1]).mean(axis=(0, 1, 2))
    root, factors = case.dimensions.hub.root_circle, hoop_notch(meshes.hub, 0.3)
    inward = case.dimensions.hub.flank_normal(np.hypot(held.flank[..., 0], held.flank[..., 1]))[..., 1]
    pressure = (forces * inward).sum() / (2 * math.pi * root * 24)
    # E times the hoop strain on the root circle: free, less that of a thin layer on a rigid bore.
    lame = pressure * ((root**2 + 36**2) / (root**2 - 36**2) - 0.3 - 0.91 * (1 - 36 / root))
    assert -rise.min() / lame == pytest.approx(factors.max(), rel=0.12)
    assert fit_stress(case, meshes) == pytest.approx(206_000 * 0.025 * 25 / root**2 * factors)


def test_under_a_narrow_patch_the_core_has_hertzs_stress(small):
    """0.558·p at 0.704·a below a line contact. The tooth's own bending and shear can only add to that."""
    case = small.with_values(
        {
            "hub.crown_radius": 60,
            "hub.face_width": 12,
            "teeth.friction": 0,
            "mesh.size": 1,
            "material.case_depth": 0.1,
        }
    )
    length, force = 6 / math.cos(math.radians(20)), 1500
    pressure = math.sqrt(113_187 * force / (math.pi * length * 60))
    found = core_stresses(case, "crowned", force, 0.0)["hub"]
    assert 1 < found.stress / (0.558 * pressure) < 1.2
    assert found.depth == pytest.approx(0.704 * 2 * 60 * pressure / 113_187, rel=0.4)


def test_a_case_deeper_than_the_tooth_leaves_the_middle_of_the_tooth_as_its_core(small):
    found = core_stresses(small.with_values({"material.case_depth": 300}), "crowned", 3000, 0.0)["hub"]
    assert found.stress > 0 and found.depth == pytest.approx((2 * math.pi - 0.1) / 2)


def test_a_duty_without_torque_does_no_harm(small):
    found = rated(spectrum_of(small.with_values({"load.torque": 0})), [1.0, 2.0])
    assert (found.damage, found.safety, found.cycles) == (0, None, ())
