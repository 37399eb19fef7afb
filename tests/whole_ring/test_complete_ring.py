"""Held and free rims, with quadratic cells, against rings that are meshed and factorised whole."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from gearcoupling.geometry.dimensions import Dimensions
from gearcoupling.geometry.forms import teeth_of
from gearcoupling.meshing.grading import Sizing
from gearcoupling.meshing.ring import whole_ring
from gearcoupling.meshing.tooth import mesh_teeth, sleeve_angle
from gearcoupling.meshing.transform import rotated, rotation
from gearcoupling.solve.body import Body, assemble, condense
from gearcoupling.solve.fillet import Fillet
from gearcoupling.solve.material import Elastic
from gearcoupling.whole_ring.model import ring_model, tilted_flanks

MATERIALS = Elastic(206000, 0.3), Elastic(120000, 0.25)
MOMENT = 3e6


def simpson(places):
    """Each place's weight in ∫ dx over quadratic cells."""
    _, first, index = np.unique(places.round(7), return_index=True, return_inverse=True)
    weights = np.zeros(len(first))
    for k, length in enumerate(np.diff(places[first][::2])):
        weights[2 * k : 2 * k + 3] += length * np.array([1, 4, 1]) / 6
    return weights[index]


def rim_areas(tooth, ring, count):
    """Over the radius, for a tooth that is centred on +y."""
    x, y, z = tooth.points[tooth.node_sets["rim"]].T
    angles = np.arctan2(x, y)
    on_cut = np.isclose(np.abs(angles), np.pi / count)
    areas = simpson(angles) * simpson(z) * (1 + on_cut) * (1 + (z == 0))
    points = ring.points[ring.node_sets["rim"]]
    within = (np.arctan2(points[:, 0], points[:, 1]) + np.pi / count) % (2 * np.pi / count) - np.pi / count
    return areas[KDTree(np.c_[angles, z]).query(np.c_[within, np.abs(points[:, 2])])[1]]


def displacements(tooth, ring, count, material, free, forces):
    """A free ring stands on three nodes, which the tractions on its rim leave without load."""
    rim, fixed = ring.node_sets["rim"], np.zeros(ring.points.shape, dtype=bool)
    fixed[rim] = not free
    if free:
        rigid = np.array(
            [np.cross(axis, ring.points) for axis in np.eye(3)] + [0 * ring.points + a for a in np.eye(3)]
        )
        tractions = np.zeros_like(rigid)
        tractions[:, rim] = rigid[:, rim] * rim_areas(tooth, ring, count)[:, None]
        tractions = np.tensordot(
            np.linalg.inv(np.tensordot(tractions, rigid, ([1, 2], [1, 2]))), tractions, 1
        )
        forces = forces - np.einsum("lnx,anx,amy->lmy", forces, rigid, tractions, optimize=True)
        x, y, _ = ring.points[rim].T
        fixed[rim[y.argmax()]] = fixed[rim[y.argmin()], ::2] = fixed[rim[x.argmax()], 2] = True
    body = assemble(Body(ring, material, fixed))
    moved = condense(body, rim[:0]).deflect(forces)
    if free:
        moved -= np.einsum("lnx,anx,amy->lmy", moved, tractions, rigid, optimize=True)
    return moved


def direct(model, meshes, free_rims, loads):
    """For loads on the flanks: how far these part, and the stresses on each body's fillets."""
    size = meshes.teeth.dimensions
    turns = np.array([rotation(2 * np.pi * k / size.count) for k in range(size.count)])

    def on_every_flank(vectors):
        return np.einsum("kab,spcb->kspca", turns, np.stack([vectors * [-1, 1, 1], vectors]))

    radii = np.hypot(model.flank[..., 0], model.flank[..., 1])
    parted, roots = 0, []
    teeth = meshes.hub, rotated(meshes.sleeve, -sleeve_angle(meshes.teeth))
    for tooth, profile, material, free in zip(
        teeth, (size.hub, size.sleeve), MATERIALS, free_rims, strict=True
    ):
        ring = whole_ring(tooth, size.count)
        places, normals = model.flank, np.dstack([profile.flank_normal(radii), 0 * radii])
        if profile is size.sleeve:  # its teeth stand half a pitch on, and face the other way
            ring, back = rotated(ring, np.pi / size.count), rotation(-np.pi / size.count).T
            places = np.dstack([profile.flank(radii), model.flank[..., 2]]) * [-1, 1, 1] @ back
            normals = normals * [-1, 1, 1] @ back
        distances, nodes = KDTree(ring.points).query(on_every_flank(places))
        assert distances.max() < 1e-9
        pushes = -on_every_flank(normals)
        forces = np.zeros((len(loads), *ring.points.shape))
        forces[:, nodes] = loads[..., None] * pushes
        moved = displacements(tooth, ring, size.count, material, free, forces)
        parted = parted + (moved[:, nodes] * pushes).sum(axis=-1)
        fillet = model.hub.fillet if profile is size.hub else model.sleeve.fillet
        grids = on_every_flank(fillet)
        if profile is size.sleeve:
            grids = grids[:, ::-1] @ rotation(np.pi / size.count).T
        distances, nodes = KDTree(ring.points).query(grids.reshape(-1, *fillet.shape))
        assert distances.max() < 1e-9
        stresses = [Fillet.of(ring.points[grid], 2, material).stresses(moved[:, grid])[0] for grid in nodes]
        roots.append(np.stack(stresses, axis=1).reshape(len(loads), *grids.shape[:-1]))
    return parted, list(zip(*roots, strict=True))


@pytest.mark.parametrize(("count", "free_rims"), [(10, (False, True)), (11, (True, False))])
def test_a_tilted_ring_meets_the_contact_conditions_of_the_complete_one(count, free_rims):
    size = Dimensions(
        5, count, 30, 0.04, 20, 0.5, 0.1, 0.6, 0.15, 5 * count - 18, 26, 0.3, 0.6, 0.15, 5 * count + 18, 60
    )
    meshes, random = mesh_teeth(teeth_of(size, "spherical"), Sizing(4.0)), np.random.default_rng(1)
    model = ring_model(meshes, MATERIALS, free_rims)
    flanks = tilted_flanks(meshes.teeth, model.flank, np.radians(0.7), 0.4, random.normal(0, 0.003, count))
    forces = model.solve(MOMENT, flanks).forces
    # The second load has all the resultants that the rim must take up: a side force and a tilting moment too.
    loads = np.stack([forces, forces.max() * random.random(forces.shape) ** 8])
    parted, roots = direct(model, meshes, free_rims, loads)

    for load, distances, stresses in zip(loads, parted, roots, strict=True):
        assert model.deflect(load) == pytest.approx(distances, abs=1e-5 * np.abs(distances).max())
        for (found, _), expected in zip(model.root_stresses(load), stresses, strict=True):
            assert found.max(axis=(2, 3)) == pytest.approx(expected.max(axis=(2, 3)), rel=1e-3)
            assert np.abs(found - expected).max() < 1e-3 * expected.max()
    touching, gaps = forces > 0, flanks.gaps + parted[0]
    gaps -= flanks.modes @ np.linalg.lstsq(flanks.modes[touching], gaps[touching], rcond=None)[0]
    assert max(np.abs(gaps[touching]).max(), -gaps.min()) < 1e-5 * np.abs(parted[0]).max()
    assert np.tensordot(forces, flanks.modes, 4) == pytest.approx([-MOMENT, 0, 0], abs=1e-7 * MOMENT)
