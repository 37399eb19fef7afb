"""What must hold for any valid coupling, whatever the mesh."""

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from threadpoolctl import threadpool_limits

import gearcoupling as gc
from gearcoupling.meshing.tooth import mesh_teeth
from gearcoupling.runtime.cores import usable_cores
from gearcoupling.runtime.stopwatch import Stopwatch
from gearcoupling.solve import coulomb
from gearcoupling.solve.body import assemble, condense
from gearcoupling.solve.contact import AppliedForces, displacements, join, solve_contact
from gearcoupling.solve.mortar import couple
from gearcoupling.solve.threads import thread_count
from gearcoupling.storage.document import flattened
from gearcoupling.tooth_pair import model
from gearcoupling.tooth_pair.problem import ToothLoad, ToothProblem, tooth_problem
from gearcoupling.verification.reference import SEPARATE_SOLVER


@st.composite
def shapes(draw):
    """A coupling in modules, with its torque as a share of one that loads a tooth like the reference's."""
    width = draw(st.floats(4, 16))
    return {
        "form": draw(st.sampled_from(["spherical", "crowned", "hobbed", "straight"])),
        "count": draw(st.integers(20, 120)),
        "angle": draw(st.floats(20, 30)),
        "shift": draw(st.just(0.0) | st.floats(-0.4, 1.0)),
        "friction": draw(st.sampled_from([0.0, 0.3]) | st.floats(0.01, 0.3)),
        "width": width,
        "radius": width * draw(st.floats(2, 15)),
        # For the hub and the sleeve: a depth in modules, and a length.
        "reliefs": draw(
            st.just([]) | st.lists(st.tuples(st.floats(2e-4, 0.01), st.floats(0.15, 0.7)), max_size=2)
        ),
        "share": 0.01 * 300 ** draw(st.floats(0, 1)),
    }


modules = st.floats(1, 30)


def coupling(shape, module, size=0.16, order=2):
    radius, count = shape["radius"] * module, shape["count"]
    hub, sleeve, *_ = [
        *(
            {"tip_relief": depth * module, "relief_length": length * module}
            for depth, length in shape.get("reliefs", ())
        ),
        {},
        {},
    ]
    try:
        return gc.Case(
            teeth={
                "module": module,
                "count": count,
                "pressure_angle": shape["angle"],
                "profile_shift": shape.get("shift", 0.0),
                "friction": shape["friction"],
            },
            hub={
                "forms": shape["form"],
                "face_width": shape["width"] * module,
                "sweep_radius": radius,
                "crown_radius": 3 * radius,
                "hob_path_radius": radius if shape["form"] == "hobbed" else None,
                **hub,
            },
            sleeve={"face_width": 1.25 * shape["width"] * module, **sleeve},
            load=[{"torque": shape["share"] * 480 * module**3 * (count / 56) ** 2}],
            mesh={"size": size * module, "order": order},
        )
    except gc.InputError:
        reject()


def problem_of(case):
    return tooth_problem(case, case.hub.forms[0])


def fem_numbers(case):
    found = flattened(gc.run(case).to_dict()["results"][0]["fem"])
    return {name: float(value) for name, value in found.items() if value is not None}


def joined(problem):
    meshes = mesh_teeth(problem.teeth, problem.sizing)
    interface = couple(meshes.hub, "contact", meshes.sleeve, "contact", meshes.exact_gap)
    hub, sleeve = map(assemble, model.bodies(meshes, problem.materials))
    return meshes, join(
        condense(hub, interface.slave_nodes), condense(sleeve, interface.master_nodes), interface
    )


@settings(max_examples=25)
@given(shapes(), modules)
def test_the_default_mesh_is_sound(shape, module):
    for record in gc.mesh(coupling(shape, module)).meshes:
        assert record.quality.min_scaled_jacobian > 0.2
        assert record.quality.mean_scaled_jacobian > 0.8


@settings(max_examples=16)
@given(shapes(), modules, st.sampled_from([1, 2]))
def test_the_contact_conditions_hold(shape, module, order):
    problem = problem_of(coupling(shape, module, size=0.24 * order, order=order))
    (tooth_load,), (meshes, pair) = problem.tooth_loads, joined(problem)
    contact = solve_contact(pair, AppliedForces(on_modes=[tooth_load.moment / 2]), tooth_load.friction)
    (hub,), (sleeve,) = displacements(pair, [contact])

    # Judged on the displacements of the whole bodies, and on the whole flank.
    own, other = meshes.hub.node_sets["flank"].ravel(), meshes.sleeve.node_sets["flank"][:, ::-1].ravel()
    facing, normals, gaps = meshes.exact_gap(meshes.hub.points[own])
    moved = (
        hub[own]
        + contact.amplitudes[0] * np.cross([0, 0, 1], facing - meshes.hub.points[own])
        - sleeve[other]
    )
    left = gaps + (moved * normals).sum(axis=1)
    small = 1e-7 * np.abs(hub).max()
    assert left.min() > -small

    forces = np.zeros_like(hub)
    forces[pair.interface.slave_nodes] = contact.forces
    forces = forces[own]
    normal = (forces * normals).sum(axis=1)
    shear = forces - normal[:, None] * normals
    slip = moved - (moved * normals).sum(axis=1, keepdims=True) * normals
    slight = 1e-7 * normal.max()
    assert normal.min() > -slight
    assert np.abs(left[normal > slight]).max() < small
    assert (np.linalg.norm(shear, axis=1) <= tooth_load.friction * normal + slight).all()
    sliding = np.linalg.norm(slip, axis=1) > 1e3 * small
    against = (
        -tooth_load.friction
        * normal[sliding, None]
        * slip[sliding]
        / np.linalg.norm(slip[sliding], axis=1)[:, None]
    )
    assert np.abs(shear[sliding] - against).max(initial=0) < 1e3 * slight

    held = meshes.sleeve.node_sets["support"]
    reactions = pair.master.assembled.nodal_forces(sleeve)[held]
    assert np.cross(meshes.sleeve.points[held], reactions)[:, 2].sum() == pytest.approx(
        -tooth_load.moment / 2, rel=1e-8
    )
    assert reactions.sum(axis=0)[:2] == pytest.approx(forces.sum(axis=0)[:2], abs=100 * slight)


@settings(max_examples=8)
@given(shapes(), modules, modules)
def test_similar_couplings_have_the_same_stresses(shape, small, large):
    first, second = (fem_numbers(coupling(shape, module, size=0.3, order=1)) for module in (small, large))
    assert first.pop("torque_residual") < 1e-6 > second.pop("torque_residual")
    assert second.pop("half_width") / large == pytest.approx(first.pop("half_width") / small, rel=1e-6)
    for found in (first, second):  # a rim stress is a difference of two stresses, and has their round-off
        found["rim_stress_sleeve"] += found["face_stress_sleeve"]
    assert second == pytest.approx(first, rel=1e-6)


def spherical(**values):
    return gc.example_case().with_values({"hub.forms": "spherical", "mesh.size": 3.2, **values})


def test_a_narrow_patch_is_hertzs():
    """At 0.1 % of the torque the patch is a fiftieth of the tooth's thickness, so Hertz holds."""
    case = spherical(**{"hub.forms": "crowned", "hub.crown_radius": 900, "teeth.friction": 0})
    result = gc.run(case.with_values({"load": [{"torque": 480}], "mesh.size": 2.4}))
    fem, formula = result.results[0].fem, result.results[0].analytic
    # The band is longer along the flank than it is high, and its edges draw a little of the load.
    assert fem.pressure_line == pytest.approx(formula.pressure * np.cos(np.radians(20)) ** 0.5, rel=0.03)
    assert fem.half_width == pytest.approx(2 * 900 * fem.pressure_mid / (206000 / 1.82), rel=0.05)


@pytest.mark.parametrize("misjudged", [0.25, 5.0])
def test_a_patch_that_is_not_as_expected_is_meshed_again(misjudged):
    problem = problem_of(spherical())
    tooth_load = problem.tooth_loads[0]

    def solve(patch):
        stages = []
        misled = ToothProblem(
            problem.teeth, problem.materials, problem.settings, [ToothLoad(tooth_load.moment, 0.1, patch)]
        )
        (solved,) = model.solve_teeth(misled, Stopwatch(stages.append))
        return solved.numbers, stages.count("mesh")

    numbers, meshes = solve(misjudged * tooth_load.patch)
    assert meshes > 1
    # The independent solver's figure. This coarse mesh is good to 3 %; the misjudged one is not.
    assert numbers.pressure_line == pytest.approx(SEPARATE_SOLVER["spherical", "nominal"][0], rel=0.03)


def test_a_contact_that_does_not_converge_is_an_error():
    problem = problem_of(spherical(**{"mesh.order": 1}))
    _, pair = joined(problem)
    gaps = np.column_stack([pair.interface.gaps, np.zeros((len(pair.frames), 2))])
    posed = coulomb.Problem(pair.compliance, pair.modes, gaps, np.array([6e6]), 0.1, pair.movable)
    with pytest.raises(coulomb.NotConvergedError, match="in 2 iterations") as caught:
        coulomb.solve(posed, max_iterations=2)
    assert len(caught.value.history) == 2
    assert coulomb.solve(posed).history[-1].residual < coulomb.TOLERANCE
    with pytest.raises(coulomb.NotConvergedError, match="pulls the bodies apart"):
        solve_contact(pair, AppliedForces(on_modes=[-6e6]), 0.1)


def test_a_root_stress_beside_the_bands_edge_is_resolved():
    """Under a narrow patch the root stress peaks where the fillet meets the flank."""
    shape = {
        "form": "spherical",
        "count": 20,
        "angle": 30,
        "friction": 0.3,
        "width": 6,
        "radius": 10,
        "share": 0.05,
    }
    coarse, finer = (gc.run(coupling(shape, 10, size)).results[0].fem for size in (0.26, 0.2))
    assert coarse.root_stress_hub.tension == pytest.approx(finer.root_stress_hub.tension, rel=0.03)
    assert coarse.root_stress_sleeve.tension == pytest.approx(finer.root_stress_sleeve.tension, rel=0.03)


def test_the_stress_in_a_sharp_fillet_grows_as_at_a_corner():
    """As ρ^(λ − 1), with sin λω + λ·sin ω = 0 for the angle ω of the metal (Williams, 1952).

    That is the limit for a small ρ. The next term, of the order of √ρ, may leave a few per cent.
    """
    short = {"hub.forms": "straight", "hub.face_width": 10, "sleeve.face_width": 10, "sleeve.support": "held"}
    case = gc.example_case().with_values(short | {"load": [{"torque": 5e4}]})
    blunt, sharp = (
        gc.run(case.with_values({"hub.root_radius": radius})).results[0].fem.root_stress_hub.worst
        for radius in (0.04, 0.01)
    )
    hub = case.dimensions.hub
    metal = 1.5 * np.pi - np.arccos(hub.base_radius / hub.root_circle)
    power = brentq(lambda power: np.sin(power * metal) + power * np.sin(metal), 0.5, 0.9)
    assert sharp / blunt == pytest.approx(4 ** (1 - power), rel=0.04)


def test_several_threads_give_the_same_numbers():
    case = gc.example_case().with_values({"hub.forms": "spherical", "mesh.size": 4})
    found = []
    for threads in (1, 4):
        with threadpool_limits(threads):
            assert (thread_count() > 1) == (threads > 1 and usable_cores() > 1)
            found.append(fem_numbers(case))
    assert found[1] == pytest.approx(found[0], rel=1e-6, abs=1e-8)
