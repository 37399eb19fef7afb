"""What `check` returns for a spring coupling."""

from dataclasses import dataclass
from typing import Annotated

from gearcoupling.machines.checked import MachineCheck
from gearcoupling.machines.columns import in_columns
from gearcoupling.machines.spring_coupling.case import SpringCoupling
from gearcoupling.quantities.definition import Quantity
from gearcoupling.reports.blocks import Section, Table, plot

ASSUMPTIONS = (
    "A coil is a flat ring, clamped at its weld, with half of its force on each of two contacts. The stress "
    "is Tresca's at the weld, from the section's moments. The wire's curvature only informs, but in fatigue.",
    "All coils share the torque alike, with no error of pitch and no friction. At an offset the shafts are "
    "held apart rigidly. No tilt is assessed.",
    "The lever rule, and the rating of the thesis, which is twice that, only inform.",
    "The wire keeps its strength at the weld, unless the case has [fatigue]. The stress from bending a "
    "spring into a wreath, the pressure and wear where wires touch, centrifugal load, the disc and the "
    "housing are not assessed.",
)


@dataclass(frozen=True)
class SpringCheck(MachineCheck):
    """What depends on the load is for the largest torque, with its service factor."""

    case: SpringCoupling
    coils: Annotated[int, Quantity("Coils")]
    contact_diameter: Annotated[float, Quantity("Contact circle", "mm")]
    housing_diameter: Annotated[float, Quantity("Housing bore", "mm")]
    rated_torque: Annotated[float, Quantity("Rated torque", "N·m")]
    rated_torque_lever: Annotated[float, Quantity("Lever rule, only informs", "N·m")]
    rated_torque_thesis: Annotated[float, Quantity("Thesis's rating, twice too high", "N·m")]
    wire_stress: Annotated[float, Quantity("Wire stress", "MPa")]
    wire_safety: Annotated[float | None, Quantity("Wire safety", digits=3)]
    torsional_stiffness: Annotated[float, Quantity("Torsional stiffness", "N·m/rad")]
    backlash_angle: Annotated[float, Quantity("Backlash", "°")]
    axial_force: Annotated[float, Quantity("Axial force", "N")]
    smallest_wire: Annotated[float | None, Quantity("Smallest inner wire", "mm", digits=3)]
    smallest_disc: Annotated[float | None, Quantity("Smallest disc", "mm", digits=3)]

    def tables(self) -> list[Table]:
        return in_columns("Under the largest torque", {"": self})

    def _drawings(self) -> list[Section]:
        return [drawing(self.case)]

    def _assumptions(self) -> list[str]:
        return list(ASSUMPTIONS)


def drawing(case: SpringCoupling) -> Section:
    from gearcoupling.machines.spring_coupling.drawing import coupling_figure

    caption = (
        "The wreaths, to scale. Dots mark the contacts, and squares the welds. The housing's wall is a "
        "sketch."
    )
    return Section("The coupling", [plot(caption, coupling_figure, case)])
