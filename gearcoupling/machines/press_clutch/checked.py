"""What `check` returns for a press clutch."""

from dataclasses import dataclass
from typing import Annotated

from gearcoupling.machines.checked import MachineCheck
from gearcoupling.machines.columns import in_columns
from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.quantities.definition import Quantity
from gearcoupling.reports.blocks import Block, Section, Table, plot

ASSUMPTIONS = (
    "The press has a Scotch yoke. The clutch's torque is that of the least air pressure, and the shaft and "
    "its joints are checked under it. Lining, cover and bolts have the largest air pressure. No shock is "
    "assessed.",
    "The lining's pressure is even when new, and falls with the radius once it is run in. The whole clamp "
    "force reaches every face, and the friction does not fade with heat.",
    "The temperature is a steady mean. The peak on a face during a start, and the plates' warping, are not "
    "assessed.",
    "The cover is a thin flat ring, clamped at the piston's edge. A bolt carries all of its share of the "
    "air's force, and no prying. The piston, the toothed ring and the brake are not assessed.",
    "A line that says “by the thesis” shows an error of the source, and only informs.",
)
_FORCE = Quantity("Force allowed", "kN", scale=1e-3)


@dataclass(frozen=True)
class ClutchCheck(MachineCheck):
    """A number is None if the case lacks its part. The air's are with a new lining."""

    case: PressClutch
    required_torque: Annotated[float, Quantity("Torque required", "kN·m", scale=1e-3)]
    clamp_force: Annotated[float, Quantity("Clamp force", "kN", scale=1e-3)]
    clutch_torque: Annotated[float, Quantity("Clutch torque", "kN·m", scale=1e-3)]
    slip_safety: Annotated[float, Quantity("Slip safety")]
    lining_pressure: Annotated[float, Quantity("Lining pressure", "MPa")]
    start_energy: Annotated[float, Quantity("Energy of a start", "J")]
    temperature_rise: Annotated[float, Quantity("Temperature rise", "K")]
    lining_life: Annotated[float, Quantity("Lining life", "years", digits=3)]
    cover_stress: Annotated[float | None, Quantity("Cover stress", "MPa")]
    bolt_fatigue_safety: Annotated[float | None, Quantity("Bolts' fatigue safety")]
    pin_pressure: Annotated[float | None, Quantity("Pin pressure", "MPa")]
    free_air: Annotated[float | None, Quantity("Free air", "l/min")]
    compressor_duty: Annotated[float | None, Quantity("Compressor duty", "%", scale=100)]
    allowed_forces: tuple[tuple[float, float], ...]  # degrees before bottom dead centre, and N

    def tables(self) -> list[Table]:
        headings = ["Crank angle, °", *(f"{angle:g}" for angle, _ in self.allowed_forces)]
        forces = [_FORCE.title, *(_FORCE.text(force) for _, force in self.allowed_forces)]
        return [*in_columns("The clutch", {"": self}), Table(headings, [forces], title="On the slide")]

    def _drawings(self) -> list[Section]:
        from gearcoupling.machines.press_clutch.drawing import force_figure

        caption = (
            "The force on the slide that the clutch can drive, with its slip safety, up to the press's own."
        )
        return [
            Section(
                "The clutch", [drawing(self.case), plot(caption, force_figure, self.case, self.clutch_torque)]
            )
        ]

    def _assumptions(self) -> list[str]:
        return list(ASSUMPTIONS)


def drawing(case: PressClutch) -> Block:
    from gearcoupling.machines.press_clutch.drawing import clutch_figure

    caption = (
        "Half a section, shut, to scale. The gear, the ring, the hub and the piston's depth are sketches."
    )
    return plot(caption, clutch_figure, case)
