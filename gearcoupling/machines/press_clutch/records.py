"""The numbers of a press clutch's run."""

from dataclasses import dataclass
from typing import Annotated, Any

from gearcoupling.analytic.verdict import Verdict
from gearcoupling.quantities.definition import Quantity

Curve = tuple[tuple[float, ...], ...]  # a row for each point


@dataclass(frozen=True)
class CoverNumbers:
    deflection: Annotated[float, Quantity("Deflection of the inner edge", "mm")]
    clamp_stress: Annotated[float | None, Quantity("Bending stress at the clamp", "MPa")]  # from its moment
    hoop_stress: Annotated[float, Quantity("Hoop stress at the inner edge", "MPa")]
    stress: Annotated[float, Quantity("Largest of these and all between", "MPa")]


@dataclass(frozen=True)
class SolidCover(CoverNumbers):
    peak_stress: Annotated[float | None, Quantity("Von Mises peak", "MPa", study="diverges")]
    nodes: Annotated[int, Quantity("Nodes")]
    profile: Curve  # the radius, the deflection, and the radial and the hoop stress on the loaded face


@dataclass(frozen=True)
class PackNumbers:
    """Of the face nearest to the piston, with a new lining and the largest air pressure."""

    mean_pressure: Annotated[float, Quantity("Pressure, mean", "MPa")]
    peak_pressure: Annotated[float, Quantity("Pressure, largest", "MPa")]
    touching_share: Annotated[float, Quantity("Share of the lining that touches", digits=3)]
    friction_radius: Annotated[float, Quantity("Friction radius", "mm")]


@dataclass(frozen=True)
class SolidPack(PackNumbers):
    peak_stress: Annotated[float, Quantity("Von Mises peak in the plate", "MPa", study="diverges")]
    mesh_size: Annotated[float, Quantity("Cell beside a rib", "mm", digits=3)]
    nodes: Annotated[int, Quantity("Nodes")]
    profile: Curve  # the arc from a rib's middle, at the mean radius, and the mean pressure across the lining


@dataclass(frozen=True)
class Formulas:
    """A cover is None if the case lacks it, or the bolts that it is held at."""

    pack: PackNumbers
    cover: CoverNumbers | None = None
    cover_at_bolts: CoverNumbers | None = None
    cover_hinged: CoverNumbers | None = None


@dataclass(frozen=True)
class Solids:
    pack: SolidPack
    mesh_dependent: tuple[str, ...]  # the keys of those numbers
    cover: SolidCover | None = None
    cover_at_bolts: SolidCover | None = None
    cover_hinged: SolidCover | None = None


@dataclass(frozen=True)
class ClutchRecord:
    analytic: Formulas
    fem: Solids
    passed: bool
    verdict: Verdict
    reasons: tuple[str, ...]

    @property
    def subject(self) -> str:
        return "cover and pack" if self.fem.cover else "pack"


def curve(*columns: Any) -> Curve:
    return tuple(zip(*(map(float, column) for column in columns), strict=True))
