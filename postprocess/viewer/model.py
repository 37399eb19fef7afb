"""The bodies to show, with what a scene must know about them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pyvista

from gearcoupling.meshing.model import Array
from gearcoupling.meshing.transform import rotation
from gearcoupling.postprocess.fields import SIDES, BodyField, Fields
from gearcoupling.postprocess.figures import PRESSURE_RANGE
from gearcoupling.postprocess.viewer.view import ALL_FIELDS
from gearcoupling.postprocess.vtu import to_pyvista
from gearcoupling.quantities.numerals import safety_text
from gearcoupling.quantities.units import (
    shown_text,
)


@dataclass(frozen=True)
class Mark:
    text: str
    point: Array
    outward: Array  # roughly the surface's normal
    far: bool = False  # on the side away from the contact


@dataclass(frozen=True)
class Body:
    grid: pyvista.DataSet
    focus: Array  # (points, 3): what the camera frames
    marks: tuple[Mark, ...] = ()
    parting: Array = field(default_factory=lambda: np.eye(4))  # its move when the bodies are pulled apart


@dataclass(frozen=True)
class Model:
    bodies: Mapping[str, Body]
    limits: Mapping[str, float]  # by array: where the colours end, short of the singular edges
    eye: Array  # the direction from the bodies to the camera
    scale: float  # mm: the deformed shape's largest displacement is drawn a tenth of this
    beyond_limits: str = "singular edges run"  # what the colour bar says of the values off its scale

    @property
    def fields(self) -> list[str]:
        """The names of the fields that every body has."""
        grids = [body.grid for body in self.bodies.values()]
        return [name for name, spec in ALL_FIELDS.items() if all(spec.array in g.array_names for g in grids)]

    @property
    def reach(self) -> float:
        """From z = 0 to the farthest point: of teeth, half the widest face."""
        return max(float(np.abs(body.grid.bounds[4:]).max()) for body in self.bodies.values())


def tooth_pair(fields: Fields, pressure: float, only_von_mises: bool = False) -> Model:
    """Both teeth over the whole face. `pressure` is the reported one, which sets the colours' range."""
    hub, sleeve = fields.hub, fields.sleeve
    contact = _nodes(hub, "flank")[0].mean(axis=0)
    side = float(np.sign(contact[0]))  # reversed torque loads the other flank
    height = float(hub.mesh.points[:, 1].max() - _nodes(hub, "fillet_tension")[0, :, 1].min())

    # The sleeve opens like a book and stands behind the hub, so that both loaded flanks face the camera.
    centre = (_nodes(sleeve, "flank")[0] + _nodes(sleeve, "back_flank")[0]).mean(axis=0)
    parting = np.eye(4)
    parting[:3, :3] = rotation(np.pi + np.arctan2(centre[0], centre[1]))
    parting[:3, 3] = contact + height * np.array([-2.4 * side, 0.9, 0]) - parting[:3, :3] @ contact

    def body(name: str, solved: BodyField, move: Array) -> Body:
        whole = solved.whole()
        grid = to_pyvista(
            whole.mesh, {"von_mises": whole.von_mises} if only_von_mises else whole.point_data()
        )
        near = np.abs(np.hypot(*grid.points[:, :2].T) - np.hypot(*contact[:2])) < 1.05 * height
        marks = tuple(_marks(name, solved)) if pressure else ()
        return Body(grid, np.array(grid.points[near]), marks, move)

    root = max(solved.worst_root().stress for solved in (hub, sleeve))
    return Model(
        bodies={"hub": body("hub", hub, np.eye(4)), "sleeve": body("sleeve", sleeve, parting)},
        limits={"von_mises": root, "principal_stress": root, "contact_pressure": PRESSURE_RANGE * pressure},
        eye=np.array([side, 0.55, 0.5]),
        scale=height,
    )


def solids(
    fields: Mapping[str, BodyField], limits: Mapping[str, float], eye: Array, parting: Array, beyond: str
) -> Model:
    """Bodies that are no teeth. Pulled apart, each after the first moves on by `parting`, in mm."""
    bodies = {}
    for place, (name, solved) in enumerate(fields.items()):
        data, move = solved.point_data(), np.eye(4)
        unused = ["slip_state", *["contact_pressure"] * (not solved.pressure.any())]
        grid = to_pyvista(solved.mesh, {key: values for key, values in data.items() if key not in unused})
        del grid.cell_data["crust"]
        move[:3, 3] = place * parting
        bodies[name] = Body(grid, solved.mesh.points[::3], parting=move)
    size = max(float(np.ptp(solved.mesh.points, axis=0).max()) for solved in fields.values())
    return Model(bodies, limits, eye, size, beyond)


def whole_ring(surfaces: Mapping[str, pyvista.PolyData], pressure: float, torque: float) -> Model:
    """Every tooth of `hub` and `sleeve`. The surfaces have their von Mises stress on the fillets only."""
    model = _rings(surfaces, torque, "von_mises", lambda stress: shown_text(stress, "MPa", 4))
    root = max(float(np.nan_to_num(surface["von_mises"]).max()) for surface in surfaces.values())
    return replace(model, limits={"von_mises": root, "contact_pressure": PRESSURE_RANGE * pressure})


def worn_ring(surfaces: Mapping[str, pyvista.PolyData], torque: float) -> Model:
    """The same after a duty, with its wear and its damage."""
    return _rings(surfaces, torque, "fatigue_usage", lambda usage: f"safety {safety_text(1 / usage)}")


def _rings(
    surfaces: Mapping[str, pyvista.PolyData], torque: float, array: str, worded: Callable[[float], str]
) -> Model:
    """Each body is marked where an array of its fillets is largest."""
    radius, eye = surfaces["hub"].bounds[1], np.array([1.0 if torque < 0 else -1.0, 0.6, 0.9])
    parting = np.eye(4)
    parting[2, 3] = -surfaces["sleeve"].bounds[5] - 1.7 * radius  # until the sleeve's teeth come into view
    bodies = {}
    for name, sense, move in (("hub", 1, np.eye(4)), ("sleeve", -1, parting)):
        points = np.array(surfaces[name].points)
        found = (
            np.nan_to_num(surfaces[name][array]) if array in surfaces[name].array_names else 0 * points[:, 0]
        )
        worst = points[found >= (1 - 1e-4) * found.max()]
        point = worst[(sense * worst @ eye).argmax()]  # of equal teeth, the one that faces the camera
        outward = sense * point * [1, 1, 0] / radius
        marks = (Mark(f"{name} root\n{worded(found.max())}", point, outward),) if found.any() else ()
        bodies[name] = Body(surfaces[name], points[::7], marks, move)
    return Model(bodies, {}, eye, radius)


def _nodes(solved: BodyField, name: str) -> Array:
    return solved.mesh.points[solved.mesh.node_sets[name]]


def _marks(name: str, solved: BodyField) -> list[Mark]:
    across = _nodes(solved, "fillet_tension")[0, 0] - _nodes(solved, "fillet_compression")[0, 0]
    across /= np.linalg.norm(across)
    found = {side: solved.root_maximum(side, np.inf) for side in SIDES}
    return [
        Mark(
            f"{name}, {side}\n{shown_text(found[side].stress, 'MPa', 4)}",
            np.array(found[side].point),
            sign * across,
            sign < 0,
        )
        for side, sign in zip(SIDES, (1, -1), strict=True)
    ]
