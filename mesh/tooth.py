"""The meshes of a hub tooth and of the sleeve tooth that it drives, each one pitch wide, for z ≥ 0.

The hub tooth is centred on +y and turns towards −x, where the sleeve tooth just touches it.

Surfaces, each of which is also a node set in the form of a grid (planes z, points from tip to root):
    flank, back_flank                      the band on the loaded side, and on the other
    contact                                as much of `flank` as the patch may reach
    fillet_tension, fillet_compression     under the loaded flank, and under the other

Further node sets:
    outline                a grid of the whole surface on the clockwise side, from the middle of the tip
    rim                    the bore, or the outer cylinder
    cut_loaded, cut_back   the cut faces, whose nodes are images of each other
    support                rim and cuts together
    symmetry               the plane z = 0
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gearcoupling.geometry.profile import angle_of, from_polar
from gearcoupling.geometry.teeth import Teeth
from gearcoupling.meshing.cage import CagePlan
from gearcoupling.meshing.elements import facet_element
from gearcoupling.meshing.grading import Grading, Sizing, with_middles
from gearcoupling.meshing.model import Array, Mesh, MeshError
from gearcoupling.meshing.quality import Quality, quality
from gearcoupling.meshing.section import carrier, mesh_section
from gearcoupling.meshing.sweep import Sweep, facets
from gearcoupling.meshing.transform import doubled, rotated, rotation


@dataclass(frozen=True)
class ToothMeshes:
    """The nodes of the two flanks face each other, at the same radius and in the same plane."""

    teeth: Teeth
    sizing: Sizing
    hub: Mesh
    sleeve: Mesh
    hub_quality: Quality
    sleeve_quality: Quality

    def exact_gap(self, points: Array) -> tuple[Array, Array, Array]:
        """For points of the hub's loaded flank: the sleeve's at the same radius, its normal and the gap."""
        sleeve, turn = self.teeth.dimensions.sleeve, rotation(sleeve_angle(self.teeth)).T
        radii, heights = np.hypot(points[:, 0], points[:, 1]), points[:, 2]
        facing = np.column_stack([sleeve.flank(radii), heights]) @ turn
        normals = np.column_stack([sleeve.flank_normal(radii), np.zeros(len(points))]) @ turn
        gaps = np.zeros(len(points))
        for z in np.unique(heights):
            gaps[heights == z] = self.teeth.gap(radii[heights == z], z)
        return facing, normals, gaps


def sleeve_angle(teeth: Teeth) -> float:
    """How far the sleeve tooth's centre line lies ahead of the hub tooth's, about +z."""
    size = teeth.dimensions
    between = (size.hub.thickness + size.sleeve.thickness) / (2 * size.pitch_radius)
    return between - size.relief_play / size.hub.base_radius


def mesh_teeth(teeth: Teeth, sizing: Sizing) -> ToothMeshes:
    """Both bodies, placed so that their flanks just touch. Raises MeshError for an inverted cell."""
    try:
        (hub, hub_quality), (sleeve, sleeve_quality) = map(_mesh_body, _plans(teeth, sizing))
    except MeshError as error:
        raise MeshError(f"{teeth.form} tooth: {error}: try a smaller mesh.size, or the brick core") from error
    return ToothMeshes(teeth, sizing, hub, rotated(sleeve, sleeve_angle(teeth)), hub_quality, sleeve_quality)


class Counts(NamedTuple):
    """The nodes of half a body's section with a brick core, and the planes that have them."""

    section: int
    band: int
    fillet: int
    cut: int
    rim: int
    planes: int
    touching_planes: int


def body_counts(teeth: Teeth, sizing: Sizing) -> list[Counts]:
    """Without meshing: the hub's and the sleeve's."""
    found = []
    for plan in _plans(teeth, sizing):
        sizes, ribs, stations = plan.grading, plan.ribs("land")[-1], plan.grading.stations(plan.width)
        across = len(plan.crust()) + len(sizes.core()) - 2
        rows = len(plan.rim_rows()) - 1 if plan.thick_rim else 0
        band, fillet = (len(plan.shares[name]) - 1 for name in ("band", "fillet"))
        cells = (
            band,
            fillet,
            across + rows,
            ribs - plan.corner,
            len(stations) - 1,
            sizes.contact_layers(stations),
        )
        order = sizing.order
        section = (order * ribs + 1) * (order * across + 1) + order * rows * (
            order * (ribs - plan.corner) + 1
        )
        found.append(Counts(section, *(order * count + 1 for count in cells)))
    return found


def node_counts(teeth: Teeth, sizing: Sizing) -> tuple[int, int]:
    """The nodes of both bodies, and those of the hub that may touch."""
    bodies = body_counts(teeth, sizing)
    return sum(2 * body.section * body.planes for body in bodies), bodies[0].band * bodies[0].touching_planes


def _plans(teeth: Teeth, sizing: Sizing) -> tuple[CagePlan, CagePlan]:
    size, grading = teeth.dimensions, Grading(teeth, sizing)
    return (
        CagePlan(grading, teeth.hub_section, size.hub_bore_diameter / 2, size.hub_face_width),
        CagePlan(grading, teeth.sleeve_section, size.sleeve_outer_diameter / 2, size.sleeve_face_width),
    )


def _mesh_body(plan: CagePlan) -> tuple[Mesh, Quality]:
    section, order = mesh_section(plan), plan.grading.sizing.order
    layers = plan.grading.stations(plan.width)
    stations = with_middles(layers, order)
    sweep = Sweep(section, order, len(layers) - 1)
    chains = {name: sweep.chain(vertices) for name, vertices in section.chains.items()}
    from_cage = sweep.straight @ carrier(plan, plan.cage(0.0), section.points)
    ribs = from_cage @ plan.rib_numbers()
    shallow = from_cage[:, : plan.ribs("land").stop].sum(axis=1)  # 1 on the surface, 0 under the crust

    def plane(z: float) -> Array:
        cage = plan.cage(z)
        # The whole crust follows the surface's curve between two ribs, or thin layers would fold.
        straight = from_cage @ cage.points + shallow[:, None] * cage.bulge[np.rint(2 * ribs).astype(int)]
        exact = straight.copy()
        exact[chains["centre"], 0] = 0.0
        exact[chains["tip"]] = plan.on_tip(plan.section(z), exact[chains["tip"], 0])
        exact[chains["rim"]] = from_polar(plan.rim_radius, angle_of(exact[chains["rim"]]))
        exact[chains["outline"]] = cage.outline[:: 2 // order]
        return np.column_stack([sweep.bend(straight, exact), np.full(sweep.size, z)])

    points = np.concatenate([plane(z) for z in stations])
    outline = chains["outline"]
    band, fillet = (
        outline[order * ribs[0] : order * ribs[-1] + 1] for ribs in map(plan.ribs, ("band", "fillet"))
    )
    facing = int((stations <= plan.grading.teeth.dimensions.contact_width / 2 * (1 + 1e-6)).sum())
    grids = {"band": sweep.grid(band, facing), "fillet": sweep.grid(fillet)}
    grids["contact"] = sweep.grid(band, order * plan.grading.contact_layers(layers) + 1)
    outward = {name: facets(grid, order) for name, grid in grids.items()}
    hub = plan.section(0.0).profile.sense > 0
    if not hub:  # its outline runs the other way round
        outward = {name: block[:, facet_element(block).reflection] for name, block in outward.items()}
    node_sets = {**grids, "rim": sweep.grid(chains["rim"]), "cut": sweep.grid(chains["cut"])}
    node_sets["symmetry"] = np.arange(sweep.size)
    node_sets["outline"] = sweep.grid(np.concatenate([chains["tip"][-1:], outline]))
    cells, crust = sweep.cells()
    layout = np.column_stack(
        [np.tile(np.column_stack([points[: sweep.size, :2], ribs]), (sweep.levels, 1)), points[:, 2]]
    )
    half = Mesh(points, cells, outward, node_sets, crust, layout=layout)
    whole = _named(doubled(half, 0, sweep.grid(chains["centre"]).ravel()), hub)
    measured = quality(half)
    counts = {name: len(block) for name, block in whole.cells.items()}
    return whole, replace(
        measured,
        nodes=len(whole.points),
        cells=counts,
        crust_cells=2 * measured.crust_cells,
        volume=2 * measured.volume,
    )


def _named(mesh: Mesh, hub: bool) -> Mesh:
    """The hub is loaded on its side at x < 0, which is the mirrored one, and the sleeve on the other."""
    loaded, back = ("'", "") if hub else ("", "'")
    names = {
        "flank": f"band{loaded}",
        "contact": f"contact{loaded}",
        "back_flank": f"band{back}",
        "fillet_tension": f"fillet{loaded}",
        "fillet_compression": f"fillet{back}",
    }
    sets = mesh.node_sets
    node_sets = {name: sets[source] for name, source in names.items()} | {"outline": sets["outline"]}
    node_sets |= {"cut_loaded": sets[f"cut{loaded}"].ravel(), "cut_back": sets[f"cut{back}"].ravel()}
    node_sets |= {name: np.union1d(sets[name], sets[f"{name}'"]) for name in ("rim", "symmetry")}
    node_sets["support"] = np.union1d(node_sets["rim"], [node_sets["cut_loaded"], node_sets["cut_back"]])
    return replace(
        mesh, surfaces={name: mesh.surfaces[source] for name, source in names.items()}, node_sets=node_sets
    )
