"""What `run` returns for a spring coupling."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from gearcoupling.analytic.verdict import Objection, objections_among, objections_of
from gearcoupling.errors import InputError
from gearcoupling.machines.columns import compared
from gearcoupling.machines.solved import RecordedRun, Scenes
from gearcoupling.machines.spring_coupling.case import SpringCoupling
from gearcoupling.machines.spring_coupling.checked import ASSUMPTIONS, drawing
from gearcoupling.machines.spring_coupling.records import SpringRecord
from gearcoupling.machines.spring_coupling.wreaths import SPRINGS
from gearcoupling.quantities.definition import quantities_of
from gearcoupling.quantities.records import chosen
from gearcoupling.quantities.units import shown_text
from gearcoupling.reports import common
from gearcoupling.reports.blocks import Banner, Block, Page, Section, Table, plot
from gearcoupling.reports.inputs import input_tables
from gearcoupling.reports.verdicts import banner
from gearcoupling.storage.text import file_stem

if TYPE_CHECKING:
    import pyvista

    from gearcoupling.postprocess.viewer.model import Model

_SUBJECT = "Stress and stiffness of the springs, by finite elements and by formula"
_ASSUMPTIONS = (
    "One true turn of each wreath is a linear elastic solid, clamped over its whole section at both welds. "
    "The contacts are forces, round the axis and along it, spread over the wire's section. The shafts are "
    "aligned.",
    "The stress at a clamp is singular, so its peak depends on the mesh. The stress per newton and the wire "
    "stress follow from the sections' moments, and are finite there.",
    "The verdict is that of `check`. It is not assessed if the solid, a wire's diameter or more from the "
    "welds, exceeds the allowable stress that the flat ring meets. The formulas assume the following.",
)


@dataclass(frozen=True)
class SpringRun(RecordedRun):
    """`results` has a record for each load. docs/spring-coupling.md defines their numbers."""

    HEADLINE = tuple(
        quantities_of(SpringRecord)[f"fem.{name}"]
        for name in ("rated_torque", "wire_stress", "torsional_stiffness", "contact_share")
    )

    case: SpringCoupling
    results: tuple[SpringRecord, ...]

    @classmethod
    def field_files(cls, case: SpringCoupling) -> dict[str, list[str]]:
        return {case.heaviest.name: [f"{file_stem(case.heaviest.name)}-{spring}.vtu" for spring in SPRINGS]}

    @classmethod
    def memory_needed(cls, case: SpringCoupling) -> float:
        from gearcoupling.machines.spring_coupling.meshing import TurnPlan

        return max(TurnPlan(wreath, case.mesh.size).memory_needed for wreath in case.wreaths.both)

    def record(self, load: str | None = None) -> SpringRecord:
        """The result for a load, by default the first."""
        return chosen(self.results, load=load)

    def to_pyvista(self, body: str = "inner") -> "pyvista.UnstructuredGrid":
        """One turn of a spring under the heaviest load, in mm and MPa."""
        from gearcoupling.postprocess.vtu import field_to_pyvista

        if body not in SPRINGS:
            raise InputError(f"there is no body {body!r}: choose {' or '.join(SPRINGS)}")
        return field_to_pyvista(
            self._kept(self.case.heaviest.name, "the springs")[SPRINGS.index(body)], whole=False
        )

    def tables(self) -> list[Table]:
        return [
            compared(
                f"Under {record.load}: {shown_text(record.coil_force, 'N', 4)} on each coil",
                {"Flat ring": record.analytic, "Curved beam": record.beam},
                record.fem,
            )
            for record in self.results
        ]

    def banner(self) -> Banner:
        return banner(objections_of(self), (), (), "checks", "spring coupling")

    def scenes(self) -> Scenes:
        def model(wanted: Mapping[str, str]) -> "Model":
            from gearcoupling.postprocess.viewer.model import solids

            fem, both = self.record(wanted["load"]).fem, self._kept(wanted["load"], "the springs")
            limits = dict.fromkeys(
                ("von_mises", "principal_stress"), max(fem.inner.surface_stress, fem.outer.surface_stress)
            )
            parting = np.array(
                [0.0, 1.3 * self.case.wreaths.overlap + sum(self.case.wreaths.wire_diameters), 0.0]
            )
            return solids(
                dict(zip(SPRINGS, both, strict=True)),
                limits,
                np.array([1, 0.25, 0.6]),
                parting,
                "the clamps run",
            )

        return Scenes({"load": [self.case.heaviest.name]}, model)

    def _objections(self) -> Iterator[Objection]:
        return objections_among({(record.load,): record for record in self.results}, "under")

    def _summary(self) -> Page:
        blocks: list[Block] = [self.banner(), common.warnings(self.warnings), *self.tables()]
        return Page(self.case.name, _SUBJECT, [Section("Verdict", blocks)])

    def _report(self) -> Page:
        from gearcoupling.machines.spring_coupling.plots import solid_figure, stress_figure

        page, record = self._summary(), self.record(self.case.heaviest.name)
        sections, omissions = [*page.sections, drawing(self.case)], []
        if fields := self._fields.get(record.load):
            blocks = [
                plot(
                    "Tresca's stress along each turn. The solid's is singular in the shaded ends.",
                    stress_figure,
                    self.case,
                    record,
                    fields,
                ),
                plot("The two turns and their meshes.", solid_figure, record, fields),
            ]
            sections.append(Section(f"The turns under {record.load}", blocks, new_page=True))
        else:
            omissions.append("the report has no fields, since their files are missing")
        sections.append(Section("Inputs", input_tables(self.case), new_page=True))
        sections.append(common.closing([*_ASSUMPTIONS, *ASSUMPTIONS], self.version))
        return replace(page, sections=sections, omissions=omissions)
