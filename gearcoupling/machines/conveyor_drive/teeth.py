"""One stage under one load: Bach's allowable force, and the nominal stresses beside it."""

import math
from dataclasses import dataclass
from typing import Annotated

from gearcoupling.analytic import gear_stress
from gearcoupling.analytic.formula import Formula, formula, product
from gearcoupling.analytic.hertz import contact_modulus
from gearcoupling.machines.conveyor_drive.case import ConveyorDrive
from gearcoupling.machines.conveyor_drive.tables import Bach, Stage
from gearcoupling.machines.drives.case import STEEL
from gearcoupling.machines.drives.flow import Turning, tangential_force
from gearcoupling.machines.drives.records import ROOT_LINES, Pair, stage_name
from gearcoupling.machines.drives.tables import Load
from gearcoupling.machines.lines import Lines
from gearcoupling.quantities.definition import Quantity
from gearcoupling.strength.record import Line


@dataclass(frozen=True)
class StageRecord:
    """The stresses of a bevel pair are those of its virtual spur pair."""

    tangential_force: Annotated[float, Quantity("Tangential force", "N")]
    radial_force: Annotated[Pair, Quantity("Radial force", "N")]
    axial_force: Annotated[Pair, Quantity("Axial force", "N")]
    allowable_force: Annotated[float, Quantity("Allowable force, by Bach", "N")]
    tooth_safety: Annotated[float, Quantity("Tooth safety")]
    contact_stress: Annotated[float, Quantity("Nominal contact stress Z_B·σ_H0", "MPa")]
    root_stress: Annotated[Pair, Quantity("Nominal root stress σ_F0", "MPa")]


def tooth_forces(stage: Stage, torque: float) -> tuple[float, Pair, Pair]:
    """The tangential force in the middle of the face, and each gear's radial and axial force."""
    force = tangential_force(stage, torque)
    parting, (small, large) = force * math.tan(math.radians(stage.pressure_angle)), stage.cone_angles
    return (
        force,
        (parting * math.cos(small), parting * math.cos(large)),
        (parting * math.sin(small), parting * math.sin(large)),
    )


def check_stage(
    case: ConveyorDrive, index: int, load: Load, turning: Turning
) -> tuple[list[Line], StageRecord]:
    """`turning` is the pinion's."""
    stage, bach, lines = case.stage[index], case.bach_of(index), Lines(stage_name(index), load.name)
    force, radial, axial = tooth_forces(stage, turning.torque)
    found: list[Line] = []
    if bach.sizing_constant and bach.width_ratio:
        sized = gear_stress.first_module(
            turning.torque, bach.sizing_constant, bach.width_ratio, stage.count[0]
        )
        found.append(lines.informing("first module, by Bach", sized))
    if width := _usual_width(stage, bach):
        found.append(Lines(lines.part).informing("usual face width", width))

    constants = {
        "c_o": bach.allowable_bending * bach.bending_speed_factor / bach.bending_form_factor,
        "c_d": bach.allowable_contact * bach.contact_speed_factor / bach.contact_form_factor,
    }
    bearable = min(constants.values()) * stage.face_width * math.pi * stage.mean_module
    equation = "F_D = min({c_o}, {c_d})·{b}·π·{m_m}"
    allowable = formula(equation, bearable, "N", **constants, b=stage.face_width, m_m=stage.mean_module)
    actual = formula("F_t = 2·{T}/{d_m}", force, "N", T=turning.torque, d_m=stage.force_diameters[0])
    found.append(lines.judged("tooth force", actual, allowable))

    pair, note = stage.pair, ", virtual spur pair" if stage.kind == "bevel" else ", nominal"
    at_pitch = gear_stress.flank_stress(pair, force, contact_modulus(*STEEL, *STEEL))
    contact = product(
        "σ_H", "MPa", {"Z_B": max(gear_stress.single_pair_factors(pair)), "σ_H0": at_pitch.value}
    )
    roots = [gear_stress.root_stress(gear, pair, force) for gear in pair.gears]
    found.append(lines.informing(f"flanks{note}", contact))
    found += [lines.informing(name + note, root) for name, root in zip(ROOT_LINES, roots, strict=True)]
    stresses = contact.value, (roots[0].value, roots[1].value)
    return found, StageRecord(force, radial, axial, bearable, bearable / force, *stresses)


def _usual_width(stage: Stage, bach: Bach) -> Formula | None:
    if cone := stage.cone_distance:
        return formula("b = {R}/4", cone / 4, "mm", R=cone)
    return product("b", "mm", {"ψ": bach.width_ratio, "m": stage.module}) if bach.width_ratio else None
