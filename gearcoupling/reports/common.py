"""The parts that reports share: the warnings, the inputs, the assumptions and the versions."""

import platform
from collections.abc import Sequence
from datetime import date
from importlib import metadata
from typing import Any

from gearcoupling.case import Case
from gearcoupling.case.pins import inspection_of
from gearcoupling.geometry.forms import RADIUS_KEYS
from gearcoupling.quantities.definition import quantities_in
from gearcoupling.quantities.numerals import number
from gearcoupling.quantities.units import shown_figure, shown_system, shown_text, shown_unit, shown_value
from gearcoupling.reports.blocks import Block, Points, Row, Section, Table, Text, plot
from gearcoupling.version import VERSION

MOST_WARNINGS = 30
_LIBRARIES = ("gmsh", "scikit-fem", "numpy", "scipy", "numba", "matplotlib", "pyvista", "vtk")


def warnings(found: Sequence[str]) -> Points:
    more = len(found) - MOST_WARNINGS
    items = [*found[:MOST_WARNINGS], *([f"and {more} more, which the JSON lists"] if more > 0 else [])]
    return Points(items, "Warnings", warns=True)


def drawing(case: Case) -> Block:
    from gearcoupling.postprocess.drawing import teeth_drawing

    unit = "mm" if shown_system() == "metric" else "inches"
    caption = f"The teeth, from their exact outlines. Dimensions in {unit}; each view has its own scale."
    return plot(caption, teeth_drawing, case.dimensions, case.hub.forms)


def inputs(case: Case, title: str = "Inputs") -> Section:
    teeth, bodies, materials = case.teeth, (case.hub, case.sleeve), (case.hub_material, case.sleeve_material)

    def line(label: str, unit: str, *values: float | str | None) -> list[str]:
        return [f"{label}, {shown_unit(unit)}" if unit else label, *(_given(x, unit) for x in values)]

    def both(label: str, unit: str, tables: Sequence[Any], key: str) -> list[str]:
        return line(label, unit, *(getattr(table, key, None) for table in tables))

    size = case.dimensions
    pitch = teeth.diametral_pitch or (
        1 / shown_value(teeth.module, "mm") if shown_system() == "inch" else None
    )
    common = [
        *([line("Standard", "", teeth.standard)] if teeth.standard else []),
        line("Module", "mm", teeth.module),
        *([line("Diametral pitch", "1/in", pitch)] if pitch else []),
        line("Number of teeth", "", teeth.count),
        line("Pitch diameter", "mm", teeth.module * teeth.count),
        line("Pressure angle", "°", teeth.pressure_angle),
        *([line("Profile shift", "modules", teeth.profile_shift)] if teeth.profile_shift else []),
        line("Backlash", "mm", teeth.backlash),
        *([line("Hub's share of it", "", teeth.backlash_share)] if teeth.backlash_share is not None else []),
        line("Misalignment", "°", teeth.misalignment),
        *(
            [
                line("Accuracy grade, ISO 1328-1", "", accuracy.grade),
                line("Single pitch tolerance", "µm", 1000 * accuracy.single_pitch),
                line("Total pitch tolerance", "µm", 1000 * accuracy.total_pitch),
            ]
            if (accuracy := teeth.accuracy)
            else []
        ),
        line("Share of teeth taken to carry load", "", teeth.engaged_fraction),
        line("Coefficient of friction", "", teeth.friction),
        *(
            line(key.replace("_", " ").capitalize(), "mm", getattr(case.hub, key))
            for form, key in RADIUS_KEYS.items()
            if form in case.hub.forms
        ),
    ]
    profiles = case.dimensions.hub, case.dimensions.sleeve
    relief = [
        both("Tip relief", "mm", bodies, "tip_relief"),
        line("Relief length", "mm", *(x.relief_length if x.tip_relief else None for x in profiles)),
    ]
    each = [
        both("Face width", "mm", bodies, "face_width"),
        both("Addendum", "modules", bodies, "addendum"),
        both("Dedendum", "modules", bodies, "dedendum"),
        line("Tip diameter", "mm", 2 * size.hub.tip_circle, 2 * size.sleeve.tip_circle),
        line("Root diameter", "mm", 2 * size.hub.root_circle, 2 * size.sleeve.root_circle),
        both("Tip chamfer", "modules", bodies, "tip_chamfer"),
        both("Root radius", "modules", bodies, "root_radius"),
        *(
            [both("Radius of the tip along the face", "mm", bodies, "tip_radius")]
            if case.hub.tip_radius
            else []
        ),
        *(relief if case.dimensions.is_relieved else []),
        line("Bore, outside diameter", "mm", case.hub.bore_diameter, case.sleeve.outer_diameter),
        both("Rim", "", bodies, "support"),
        both("Young's modulus", "MPa", materials, "youngs_modulus"),
        both("Poisson's ratio", "", materials, "poisson_ratio"),
        both("Yield strength", "MPa", materials, "yield_strength"),
        both("Allowable pressure", "MPa", materials, "allowable_pressure"),
        *(
            both(key.title(), "", materials, key)
            for key in ("steel", "treatment")
            if any(getattr(m, key) for m in materials)
        ),
    ]
    loads = [
        [
            load.name,
            "brief peak" if load.peak else "continuous",
            _given(load.power, "kW"),
            *map(_given, (load.speed, load.service_factor)),
            number(shown_value(load.design_torque, "N·m")),
            *map(_given, (load.required_safety, load.required_root_safety)),
        ]
        for load in case.loads
    ]
    power, torque = f"Power\n{shown_unit('kW')}", f"Design torque\n{shown_unit('N·m')}"
    load_headings = ["Load", "Kind", power, "Speed\nrpm", "Service\nfactor", torque]
    tables = [
        Table(["Toothing", ""], common),
        Table(["Bodies", "Hub", "Sleeve"], each),
    ]
    loading = Table([*load_headings, "Required safety\npressure", "Required safety\nroot"], loads, labels=2)
    return Section(title, [drawing(case), Row(tables), loading, inspection(case)], new_page=True)


def inspection(case: Case) -> Table:
    sizes = inspection_of(case.teeth, case.dimensions)
    rows = [[x.label, x.shown_unit, x.text(x.of(sizes))] for x in quantities_in(sizes).values()]
    return Table(["Inspection, in the middle of the face", "", ""], rows, labels=2)


def rims(case: Case) -> str:
    words = {
        "held": "is held: its {} is rigid, so it has no hoop stress",
        "free": "is free: an even shear on its {} carries the torque, and it can swell and go oval",
    }
    hub, sleeve = words[case.hub.support].format("bore"), words[case.sleeve.support].format("outside")
    return f"The hub's rim {hub}. The sleeve's {sleeve}."


def mesh_setting(case: Case) -> str:
    mesh, size = case.mesh, shown_text(case.mesh.size, "mm")
    return f"The case sets mesh.size = {size}, elements of order {mesh.order} and a {mesh.core} core."


def stress_definitions() -> list[str]:
    return [
        "Elastic pressure is infinite at the sharp edges of the contact band, so a nodal peak depends on "
        "the mesh and enters no safety. The reported pressure is the mean up the flank, in the most loaded "
        "plane. With a tip relief the safety uses the peak, as far as it lies clear of a loaded edge.",
        "The root stress of a safety is the largest von Mises stress on both fillets, over the whole face.",
        "Safety on pressure is the allowable pressure of the softer flank over the actual. Safety at a "
        "root is yield strength over stress. Lubrication and residual stress are not assessed, and "
        "fatigue and wear only by `life`.",
    ]


def closing(assumptions: Sequence[str], solved_by: str = VERSION) -> Section:
    versions = [f"Python {platform.python_version()}"]
    for library in _LIBRARIES:
        try:
            versions.append(f"{library} {metadata.version(library)}")
        except metadata.PackageNotFoundError:  # installed by the system, without a record
            continue
    made = f"Solved by gearcoupling {solved_by}. Report written on {date.today()} by gearcoupling {VERSION}"
    made += f", with {', '.join(versions)}."
    return Section("Assumptions and versions", [Points(assumptions), Text(made, "faint")])


def _given(value: float | str | None, unit: str = "") -> str:
    return "–" if value is None else value if isinstance(value, str) else shown_figure(value, unit)
