from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse.linalg import splu

from gearcoupling.geometry.dimensions import Dimensions
from gearcoupling.geometry.forms import teeth_of
from gearcoupling.meshing.elements import cell_type, element
from gearcoupling.meshing.grading import Sizing
from gearcoupling.meshing.tooth import mesh_teeth
from gearcoupling.postprocess.vtu import to_pyvista
from gearcoupling.solve import cholesky
from gearcoupling.solve.assembly import stiffness
from gearcoupling.solve.body import Body, assemble, condense
from gearcoupling.solve.errors import SolveError
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.stress import nodal_stresses, principal_stresses, surface_stresses, von_mises

MIXER = Dimensions(10, 56, 20, 0.25, 90, 1, 0.3, 1.15, 0.38, 480, 120, 0.8, 1, 0.3, 660, 335.45)
STEEL = Elastic(206000, 0.3)


def tooth(order=1, core="brick", body="sleeve"):
    return getattr(mesh_teeth(teeth_of(MIXER, "spherical"), Sizing(5.0, order, core=core)), body)


def supported(mesh):
    fixed = np.zeros(mesh.points.shape, dtype=bool)
    fixed[mesh.node_sets["support"]] = True
    fixed[mesh.node_sets["symmetry"], 2] = True
    return Body(mesh, STEEL, fixed)


@pytest.mark.parametrize(
    ("threads", "precision"), [(1, np.float64), (1, np.float32), (8, np.float64), (8, np.float32)]
)
@pytest.mark.parametrize("mirrored", [True, False])
@pytest.mark.parametrize(("order", "core"), [(1, "tet"), (2, "brick")])
def test_the_condensed_body_agrees_with_superlu(order, core, mirrored, threads, precision, monkeypatch):
    monkeypatch.setattr(cholesky, "_tier_nodes", lambda _: (50, 150))
    mesh = tooth(order, core)
    body = supported(mesh if mirrored else replace(mesh, mirror=None, layout=None))
    nodes = np.concatenate([mesh.node_sets[name].ravel() for name in ("flank", "fillet_compression")])
    condensed = condense(assemble(body), nodes, precision, threads)
    assert len(condensed.factors[0].tiers) == 3
    assert len(condensed.factors) == (2 if mirrored else 1)

    forces = np.random.default_rng(0).normal(size=(2, *mesh.points.shape))
    forces[1, np.setdiff1d(np.arange(len(mesh.points)), nodes)] = 0
    matrix, free = stiffness(mesh.points, mesh.cells, STEEL).tocsr(), ~body.fixed
    expected = np.zeros_like(forces)
    expected[:, free] = splu(matrix[free.ravel()][:, free.ravel()].tocsc()).solve(forces[:, free].T).T
    # What refinement promises, and what a compliance in single precision does without it.
    refined, unrefined = np.abs(expected).max() * np.array(
        [1e-8, 1e-4] if precision is np.float32 else [1e-9] * 2
    )
    assert np.abs(condensed.deflect(forces) - expected).max() < refined
    assert condensed.compliance @ forces[1, nodes].ravel() == pytest.approx(
        expected[1, nodes].ravel(), abs=unrefined
    )
    assert (
        np.abs(condensed.assembled.nodal_forces(expected[0]).ravel() - matrix @ expected[0].ravel()).max()
        < 1e-8
    )


def test_a_body_that_is_not_held_is_an_error():
    mesh = tooth()
    fixed = np.zeros(mesh.points.shape, dtype=bool)
    fixed[mesh.node_sets["symmetry"], 2] = True
    with pytest.raises(SolveError, match="supports do not hold"):
        condense(assemble(Body(mesh, STEEL, fixed)), mesh.surface_nodes("flank"))


@pytest.mark.parametrize("core", ["brick", "tet"])
@pytest.mark.parametrize("order", [1, 2])
def test_patch_test(order, core):
    """Uniform strain leaves no force on an inner node, and gives Hooke's stress at every node."""
    mesh = tooth(order, core, "hub")
    gradient = np.array([[1, 2, -1], [0.5, -2, 3], [1.5, 1, 0.7]]) * 1e-4
    moved = mesh.points @ gradient.T
    strain = (gradient + gradient.T) / 2
    stress = 206000 / 1.3 * (strain + 0.3 / 0.4 * np.trace(strain) * np.eye(3))
    listed = stress[[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
    assert np.abs(nodal_stresses(mesh, STEEL, moved[None])[0] - listed).max() < 1e-6
    assert principal_stresses(listed) == pytest.approx(np.linalg.eigvalsh(stress)[::-1])

    forces = (stiffness(mesh.points, mesh.cells, STEEL) @ moved.ravel()).reshape(-1, 3)
    inner = np.setdiff1d(np.arange(len(mesh.points)), outer_nodes(mesh))
    assert len(inner) > 100
    assert np.abs(forces[inner]).max() < 1e-9 * np.abs(forces).max()


def outer_nodes(mesh):
    # VTK finds the outer faces, by corners; a further node is outside if a face holds all its parents.
    corners = {
        cell_type(name.rstrip("0123456789"), 1): block[:, : element(name).corners]
        for name, block in mesh.cells.items()
    }
    skin = to_pyvista(replace(mesh, cells=corners)).extract_surface(algorithm="dataset_surface")
    faces = [set(skin["vtkOriginalPointIds"][face]) for face in skin.irregular_faces]
    around = {}
    for face in faces:
        for node in face:
            around.setdefault(node, []).append(face)
    return [
        cell[k]
        for name, block in mesh.cells.items()
        for cell in block
        for k, among in enumerate(element(name).parents)
        if any(set(cell[list(among)]) <= face for face in around.get(cell[among[0]], []))
    ]


def test_stress_on_a_free_surface_is_plane():
    """A flat facet, askew in space, under uniaxial tension of 100 MPa along one of its edges."""
    axes = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
    local = np.array([[0, 0, 0], [2, 0, 0], [2.5, 1, 0], [0, 1.5, 0]])
    moved = local * [1, -0.3, -0.3] * 100 / 206000 @ axes
    _, stress = surface_stresses(local @ axes, np.arange(4)[None], STEEL, moved[None])
    expected = 100 * np.outer(axes[0], axes[0])[[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
    assert stress[0] == pytest.approx(np.tile(expected, (4, 1)))
    assert von_mises(stress) == pytest.approx(100)
