from dataclasses import replace

import numpy as np
import pytest

from gearcoupling.geometry.dimensions import Dimensions
from gearcoupling.geometry.forms import teeth_of
from gearcoupling.geometry.profile import angle_of, radius_of
from gearcoupling.meshing.grading import Sizing
from gearcoupling.meshing.model import MeshError
from gearcoupling.meshing.quality import quality
from gearcoupling.meshing.session import gmsh_model
from gearcoupling.meshing.tooth import mesh_teeth, node_counts

MIXER = Dimensions(10, 56, 20, 0.25, 90, 1, 0.3, 1.15, 0.38, 480, 120, 0.8, 1, 0.3, 660, 335.45, 900)
SIZING = Sizing(1.6, patches=(5.7,))


def volume(section, rim_radius, width):
    """Half a tooth's volume from dense polygons of its exact sections."""
    heights, weights = np.polynomial.legendre.leggauss(6)
    areas, share = [], np.linspace(0, 1, 2000)
    for z in (heights + 1) * width / 4:
        at = section(z)
        flank = at.flank(at.flank_top + (at.flank_foot - at.flank_top) * share)
        x, y = np.concatenate([at.tip(share), at.chamfer(share), flank, at.root(at.root_length * share)]).T
        areas.append(abs((x[1:] * y[:-1] - x[:-1] * y[1:]).sum() - rim_radius**2 * at.profile.half_pitch))
    return weights @ areas * width / 4


@pytest.mark.parametrize("core", ["brick", "tet"])
@pytest.mark.parametrize("form", ["spherical", "crowned", "hobbed", "straight"])
def test_the_mesh_fills_the_exact_tooth(form, core):
    teeth = teeth_of(replace(MIXER, hub_hob_path_radius=335.45), form)
    # A trochoid's curvature varies, so quadratic cells follow it less closely than a circle.
    meshes = mesh_teeth(teeth, replace(SIZING, core=core, size=1.0 if form == "hobbed" else 1.6))
    assert meshes.hub_quality.volume == pytest.approx(volume(teeth.hub_section, 240, 90), rel=1e-6)
    assert meshes.sleeve_quality.volume == pytest.approx(volume(teeth.sleeve_section, 330, 120), rel=1e-6)
    assert quality(meshes.hub).volume == pytest.approx(meshes.hub_quality.volume)
    assert set(meshes.hub.cells) == {"hexahedron27"} | ({"pyramid14", "tetra10"} if core == "tet" else set())


@pytest.mark.parametrize(
    "sharp",
    [
        {"hub_root_radius": 0.001, "hub_dedendum": 0.801},  # it ends where the band begins
        {"sleeve_root_radius": 0.001, "sleeve_dedendum": 1.807},  # it all but meets the next one
    ],
)
def test_the_sharpest_fillet_is_meshed_beside_the_band_and_beside_its_neighbour(sharp):
    teeth = teeth_of(replace(MIXER, **sharp), "straight")
    meshes = mesh_teeth(teeth, Sizing(3.2))
    assert meshes.hub_quality.volume == pytest.approx(volume(teeth.hub_section, 240, 90), rel=1e-6)
    assert meshes.sleeve_quality.volume == pytest.approx(volume(teeth.sleeve_section, 330, 120), rel=1e-6)


@pytest.mark.parametrize("order", [1, 2])
def test_surface_nodes_lie_on_the_exact_surfaces(order):
    hub = mesh_teeth(teeth_of(MIXER, "spherical"), replace(SIZING, order=order)).hub
    x, y, z = hub.points.T
    unswept = np.column_stack([np.abs(x), -55.45 + np.hypot(y + 55.45, z)])
    for name in ("flank", "back_flank"):
        on = unswept[hub.node_sets[name]]
        assert np.abs(angle_of(on) - MIXER.hub.flank_angle(radius_of(on))).max() * 280 < 1e-9
    for name in ("fillet_tension", "fillet_compression"):
        assert radius_of(unswept[hub.node_sets[name]] - MIXER.hub.fillet_centre) == pytest.approx(
            3.8, abs=1e-9
        )
    assert radius_of(hub.points[hub.node_sets["rim"]]) == pytest.approx(240, abs=1e-9)
    assert angle_of(hub.points[hub.node_sets["cut_back"]]) == pytest.approx(np.pi / 56, abs=1e-11)


def test_the_flanks_touch_in_the_middle_and_face_each_other():
    meshes = mesh_teeth(teeth_of(MIXER, "spherical"), SIZING)
    hub = meshes.hub.points[meshes.hub.node_sets["flank"]]
    sleeve = meshes.sleeve.points[meshes.sleeve.node_sets["flank"]][:, ::-1]
    assert hub[0] == pytest.approx(sleeve[0], abs=1e-9)
    assert meshes.exact_gap(hub.reshape(-1, 3))[0] == pytest.approx(sleeve.reshape(-1, 3), abs=1e-9)


def test_facets_point_out_of_their_body():
    meshes = mesh_teeth(teeth_of(MIXER, "spherical"), SIZING)
    for mesh in (meshes.hub, meshes.sleeve):
        for facets in mesh.surfaces.values():
            a, b, _, d = mesh.points[facets[0, :4]]
            cell = next(cell for cell in mesh.cells["hexahedron27"] if facets[0, 8] in cell)
            assert np.cross(b - a, d - a) @ (mesh.points[facets[0, 8]] - mesh.points[cell[26]]) > 0


@pytest.mark.parametrize(("size", "layers"), [(5.0, 3), (1.6, 3), (1.6, 5)])
def test_the_crust_is_as_deep_as_asked(size, layers):
    meshes = mesh_teeth(teeth_of(MIXER, "straight"), Sizing(size, order=1, crust_layers=layers, core="tet"))
    for mesh in (meshes.hub, meshes.sleeve):
        reached = np.concatenate([grid.ravel() for grid in mesh.surfaces.values()])
        for _ in range(layers):
            assert not any(np.isin(mesh.cells[name], reached).any() for name in ("tetra", "pyramid"))
            reached = mesh.cells["hexahedron"][np.isin(mesh.cells["hexahedron"], reached).any(axis=1)]


@pytest.mark.parametrize("size", [2.4, 1.6, 0.8])
def test_size_is_the_edge_in_the_patch(size):
    hub = mesh_teeth(teeth_of(MIXER, "spherical"), replace(SIZING, size=size, order=1)).hub
    flank, fillet = hub.points[hub.node_sets["flank"]], hub.points[hub.node_sets["fillet_tension"]]
    assert np.linalg.norm(np.diff(flank[0], axis=0), axis=1).max() == pytest.approx(size, rel=0.1)
    assert flank[1, 0, 2] == pytest.approx(size, rel=0.2)
    assert np.linalg.norm(np.diff(fillet[0], axis=0), axis=1).max() < size


def test_nodes_are_counted_without_meshing():
    meshes = mesh_teeth(teeth_of(MIXER, "spherical"), SIZING)
    nodes, touching = node_counts(meshes.teeth, SIZING)
    assert nodes == pytest.approx(len(meshes.hub.points) + len(meshes.sleeve.points), rel=0.1)
    assert touching == meshes.hub.node_sets["contact"].size


def test_an_inverted_cell_is_an_error():
    hub = mesh_teeth(teeth_of(MIXER, "straight"), Sizing(4.0, order=1)).hub
    points = hub.points.copy()
    points[hub.node_sets["flank"][1, 2], 0] += 3
    with pytest.raises(MeshError, match="inverted hexahedron cell lies at"):
        quality(replace(hub, points=points))


def test_a_callers_gmsh_session_is_left_alone():
    expected = mesh_teeth(teeth_of(MIXER, "straight"), Sizing(4.0, core="tet")).hub.points
    with gmsh_model({"Mesh.RecombineAll": 1, "Mesh.ElementOrder": 2}) as gmsh:
        gmsh.model.add("mine")
        gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
        gmsh.model.occ.synchronize()
        assert mesh_teeth(teeth_of(MIXER, "straight"), Sizing(4.0, core="tet")).hub.points == pytest.approx(
            expected
        )
        assert (gmsh.model.getCurrent(), gmsh.model.getEntities(3)) == ("mine", [(3, 1)])
        assert gmsh.option.getNumber("Mesh.RecombineAll") == 1
