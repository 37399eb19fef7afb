"""The numbers of a spring coupling's run."""

from dataclasses import dataclass
from typing import Annotated

from gearcoupling.analytic.verdict import Verdict
from gearcoupling.quantities.definition import Quantity, Within


@dataclass(frozen=True)
class Coil:
    """With half of its force on each contact. The stress is Tresca's, from the section's moments."""

    compliance: Annotated[float, Quantity("deflection per newton", "mm/N")]
    stress_per_newton: Annotated[float, Quantity("stress per newton", "MPa/N")]


@dataclass(frozen=True)
class SolidCoil(Coil):
    """These two are Tresca's stresses in the solid, with the contacts sharing as they do."""

    surface_stress: Annotated[float, Quantity("stress a wire's diameter from the weld", "MPa")]
    peak_stress: Annotated[float, Quantity("peak stress", "MPa", study="diverges")]
    nodes: Annotated[int, Quantity("nodes")]


@dataclass(frozen=True)
class Springs:
    inner: Annotated[Coil, Within("Inner")]
    outer: Annotated[Coil, Within("Outer")]
    torsional_stiffness: Annotated[float, Quantity("Torsional stiffness", "N·m/rad")]
    rated_torque: Annotated[float, Quantity("Rated torque", "N·m")]
    contact_share: Annotated[float, Quantity("Share on the first contact", digits=3)]
    wire_stress: Annotated[float, Quantity("Wire stress", "MPa")]  # with that share


@dataclass(frozen=True)
class SolidSprings(Springs):
    inner: Annotated[SolidCoil, Within("Inner")]
    outer: Annotated[SolidCoil, Within("Outer")]
    mesh_dependent: tuple[str, ...]  # the keys of those numbers


@dataclass(frozen=True)
class SpringRecord:
    load: str
    coil_force: float  # N, with the service factor
    analytic: Springs  # flat rings
    beam: Springs  # true turns, as curved beams
    fem: SolidSprings
    passed: bool
    verdict: Verdict
    reasons: tuple[str, ...]

    @property
    def subject(self) -> str:
        return self.load
