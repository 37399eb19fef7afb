"""Volumes, masses and inertias of the model's parts, from their outlines. In mm, kg and kg·mm²."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearcoupling.assembly.contours import Contour, polygon, tooth_pitch
from gearcoupling.assembly.model import Assembly
from gearcoupling.case import Case
from gearcoupling.case.ratings import SAME_MODULUS, is_steel
from gearcoupling.errors import InputError
from gearcoupling.geometry.dimensions import BodyName
from gearcoupling.geometry.profile import Array
from gearcoupling.geometry.section import Section

STEEL_DENSITY = 7.85e-6  # kg/mm³
_NODES, _WEIGHTS = (np.polynomial.legendre.leggauss(5) + np.array([[1.0], [0.0]])) / 2  # on 0 to 1

# Areas add as [A, ∫r² dA], and bodies as [V, ∫r² dV, ∫z dV, ∫z² dV].


@dataclass(frozen=True)
class Inertia:
    mass: float
    polar: float
    diametral: float  # about the centre of mass; the mean of two axes, if a keyway makes them differ
    centre: float  # from the middle of the teeth, towards the shaft's machine


def density_of(case: Case, body: BodyName) -> float:
    """In kg/mm³. A body inherits none from a [material] that is not like it."""
    own, material = getattr(case, body).material, getattr(case, f"{body}_material")
    is_as_stiff = abs(material.youngs_modulus / case.material.youngs_modulus - 1) <= SAME_MODULUS
    is_alike = is_steel(case.material) if is_steel(material) else is_as_stiff and not is_steel(case.material)
    given = material.density if (own and own.density) or is_alike else None
    if given is None and not is_steel(material):
        raise InputError(f"{body}.material.density: missing: the {body} is not steel, so give it, in g/ml")
    return given / 1e6 if given else STEEL_DENSITY


def inertia(model: Assembly, body: BodyName) -> Inertia:
    volume, polar, first, second = _hub(model) if body == "hub" else _sleeve(model)
    density, middle = (
        density_of(model.case, body),
        model.teeth_position if body == "hub" else model.mesh_plane,
    )
    across = polar / 2 + second - first**2 / volume
    mass, about_axis, about_centre = (float(density * x) for x in (volume, polar, across))
    return Inertia(mass, about_axis, about_centre, float(first / volume - middle))


def fastener_masses(model: Assembly) -> tuple[float, float, float]:
    """Of one bolt, one nut and one plug, their threads taken as plain."""
    flange, hexagon = model.flange, math.sqrt(3) / 2 * model.flange.across_flats**2
    shank, screw = _disc(flange.shank)[0], _disc(flange.screw.diameter)[0]
    bolt = hexagon * flange.head_height + screw * flange.bolt_length + (shank - screw) * flange.shank_length
    plug = _disc(model.plug_drill)[0] * (model.plug_ends[1] - model.plug_ends[0])
    nut = (hexagon - screw) * flange.nut_height
    return STEEL_DENSITY * float(bolt), STEEL_DENSITY * float(nut), STEEL_DENSITY * float(plug)


def grease_room(model: Assembly) -> float:
    """In ml: all that is empty between the two lips, outside the barrels."""
    annulus = (_disc(model.cavity) - _disc(model.barrel))[0] * model.lip_start
    return float(2 * (annulus - _hub_teeth(model)[0] - _sleeve_teeth(model)[0]) / 1000)


def twist_length(model: Assembly, body: BodyName) -> float:
    """∫dz/J in 1/mm³, from the end of the teeth to the hub's outer end, or to the sleeve's flange."""
    if body == "hub":
        return (model.hub_length - model.hub_face[1]) / float((_disc(model.barrel) - _bore(model))[1])
    ends = model.flange.thickness, max(model.waist_end, model.flange.thickness), model.sleeve_face[0]
    tubes = zip(pairwise(ends), (model.flange.waist, model.outside), strict=True)
    return sum((far - near) / float((_disc(size) - _disc(model.cavity))[1]) for (near, far), size in tubes)


def _hub(model: Assembly) -> Array:
    grooves = _bore(model) - _disc(model.bore.diameter.nominal)
    # Half of a chamfer lies where the grooves have already taken the metal.
    ends = model.bore_chamfer / 4, model.hub_length - model.bore_chamfer / 4
    return _turned(model.hub_outline()) + _hub_teeth(model) - _prism(grooves, *ends)


def _sleeve(model: Assembly) -> Array:
    flange, at = model.flange, model.plug_position
    holes = flange.bolts.count * _disc(flange.hole.nominal, flange.bolts.circle_diameter / 2)
    middle = (model.plug_seat + model.cavity) / 4
    grease = (
        _disc(model.plug_drill)[0] * (model.plug_seat - model.cavity) * np.array([1, middle**2, at, at**2])
    )
    return (
        _turned(model.sleeve_outline()) + _sleeve_teeth(model) - _prism(holes, 0, flange.thickness) - grease
    )


def _hub_teeth(model: Assembly) -> Array:
    near, far = model.hub_face
    planes = near + (far - near) * _NODES
    sections = [model.made_teeth.hub_section(z - model.teeth_position) for z in planes]
    area, polar = (np.array([_toothed(section) for section in sections]) - _disc(model.barrel)).T
    return np.array([area, polar, area * planes, area * planes**2]) @ _WEIGHTS * (far - near)


def _sleeve_teeth(model: Assembly) -> Array:
    return _prism(_disc(model.cavity) - _toothed(model.teeth.sleeve_section(0.0)), *model.sleeve_face)


def _bore(model: Assembly) -> Array:
    grooves = model.bore.grooves()
    return _swept(polygon(grooves)) if grooves else _disc(model.bore.diameter.nominal)


def _toothed(section: Section) -> Array:
    return section.profile.count * _swept(polygon(tooth_pitch(section, 33)))


def _swept(points: Array) -> Array:
    """The area that a ray from the axis sweeps along the points."""
    a, b = points[:-1], points[1:]
    triangles = (a[:, 1] * b[:, 0] - a[:, 0] * b[:, 1]) / 2
    return np.array([triangles.sum(), triangles @ (a * a + a * b + b * b).sum(axis=1) / 6])


def _disc(diameter: float, offset: float = 0.0) -> Array:
    return math.pi * diameter**2 / 4 * np.array([1, diameter**2 / 8 + offset**2])


def _prism(area: Array, start: float, end: float) -> Array:
    return np.array(
        [*area * (end - start), area[0] * (end**2 - start**2) / 2, area[0] * (end**3 - start**3) / 3]
    )


def _turned(outline: Contour) -> Array:
    """By Green's theorem, round an outline that runs with z along its outside."""
    points = polygon(outline)
    steps = np.diff(points, axis=0)
    z, r = (points[:-1, None] + steps[:, None] * _NODES[:, None]).T
    return math.pi * (_WEIGHTS @ np.array([r**2, r**4 / 2, r**2 * z, r**2 * z**2])) @ steps[:, 0]
