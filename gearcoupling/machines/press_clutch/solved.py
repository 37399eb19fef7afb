"""What `run` returns for a press clutch."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from gearcoupling.analytic.verdict import Objection, objections_of
from gearcoupling.errors import InputError
from gearcoupling.machines.columns import compared
from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.machines.press_clutch.checked import ASSUMPTIONS, drawing
from gearcoupling.machines.press_clutch.cover import SUPPORTS, plates
from gearcoupling.machines.press_clutch.records import ClutchRecord
from gearcoupling.machines.solved import RecordedRun, Scenes
from gearcoupling.quantities.definition import Quantity
from gearcoupling.reports import common
from gearcoupling.reports.blocks import Banner, Block, Page, Section, Table, plot
from gearcoupling.reports.inputs import input_tables
from gearcoupling.reports.verdicts import banner

if TYPE_CHECKING:
    import pyvista

    from gearcoupling.postprocess.viewer.model import Model

_SUBJECT = "The cover's stress and the lining's pressure, by finite elements and by formula"
_ASSUMPTIONS = (
    "The cover is a flat ring of linear elastic steel, without ribs or holes. A clamp holds its whole "
    "outer face, and a hinge holds that face along the axis. Its stress is singular at the support: the "
    "bending stress there follows from the reactions' moment, and the largest stress leaves out one "
    "thickness beside it.",
    "In the pack, rigid ribs across the whole lining press the first plain plate, which may lift. All "
    "beneath it is one bonded stack on a rigid gear. The plates are flat and cold, and the lining is new.",
    "The plate's stress is singular at a rib's edges. The lining's pressure is finite everywhere.",
    "The verdict is that of `check`, and on the cover held at its bolts and the pressure under a rib. The "
    "formulas assume the following.",
)
_PACK = "stack", "plate"


@dataclass(frozen=True)
class ClutchRun(RecordedRun):
    """`results` has one record. docs/press-clutch.md defines its numbers."""

    HEADLINE = (
        Quantity("Pressure, mean", "MPa", name="fem.pack.mean_pressure"),
        Quantity("Pressure, under a rib", "MPa", name="fem.pack.peak_pressure"),
        Quantity("Share that touches", digits=3, name="fem.pack.touching_share"),
        *(Quantity(f"Cover, {words}", "MPa", name=f"fem.{key}.stress") for key, words in SUPPORTS.items()),
    )

    case: PressClutch
    results: tuple[ClutchRecord, ...]

    @classmethod
    def field_files(cls, case: PressClutch) -> dict[str, list[str]]:
        covers = {key: [f"{_dashed(key)}.vtu"] for key in plates(case)}
        return {"pack": [f"pack-{body}.vtu" for body in _PACK], **covers}

    @classmethod
    def memory_needed(cls, case: PressClutch) -> float:
        from gearcoupling.machines.press_clutch.meshing import PackPlan

        return PackPlan(case).memory_needed

    def record(self) -> ClutchRecord:
        return self.results[0]

    def to_pyvista(self, body: str = "stack") -> "pyvista.UnstructuredGrid":
        """In mm and MPa: the pack's "stack" or "plate"; "cover", "cover-at-bolts" or "cover-hinged"."""
        from gearcoupling.postprocess.vtu import field_to_pyvista

        places = {name: ("pack", k) for k, name in enumerate(_PACK)} | {
            _dashed(key): (key, 0) for key in plates(self.case)
        }
        if body not in places:
            raise InputError(f"there is no body {body!r}: choose from {', '.join(places)}")
        key, place = places[body]
        return field_to_pyvista(self._kept(key, f"the {body}")[place], whole=False)

    def tables(self) -> list[Table]:
        analytic, fem = self.record().analytic, self.record().fem
        covers = [
            compared(
                f"The cover, {SUPPORTS[key]}", {"Plate theory": getattr(analytic, key)}, getattr(fem, key)
            )
            for key in plates(self.case)
        ]
        return [*covers, compared("The lining next to the piston", {"If even": analytic.pack}, fem.pack)]

    def banner(self) -> Banner:
        return banner(objections_of(self), (), (), "checks", "press clutch")

    def scenes(self) -> Scenes:
        def model(wanted: Mapping[str, str]) -> "Model":
            from gearcoupling.postprocess.viewer.model import solids

            key, eye, fem = wanted["at"].replace("-", "_"), np.array([0.45, -0.9, 0.8]), self.record().fem
            fields = self._kept(key, f"the {wanted['at']}")
            if key != "pack":
                limits = dict.fromkeys(("von_mises", "principal_stress"), getattr(fem, key).stress)
                return solids({"cover": fields[0]}, limits, eye, np.zeros(3), "the support runs")
            usual = float(np.percentile(fields[1].von_mises, 99))
            limits = {
                "von_mises": usual,
                "principal_stress": usual,
                "contact_pressure": fem.pack.peak_pressure,
            }
            parting = np.array([1.1 * np.ptp(fields[1].mesh.points[:, 0]), 0, 0])
            return solids(dict(zip(_PACK, fields, strict=True)), limits, eye, parting, "singular edges run")

        return Scenes({"at": [_dashed(key) for key in self.field_files(self.case)]}, model)

    def _objections(self) -> Iterator[Objection]:
        return objections_of(self.record())

    def _summary(self) -> Page:
        blocks: list[Block] = [self.banner(), common.warnings(self.warnings), *self.tables()]
        return Page(self.case.name, _SUBJECT, [Section("Verdict", blocks)])

    def _report(self) -> Page:
        from gearcoupling.machines.press_clutch import plots

        page, record = self._summary(), self.record()
        has_fields = set(self._fields) == set(self.field_files(self.case))
        cover: list[Block] = []
        pack: list[Block] = [
            plot(
                "The mean pressure across the lining, from one rib to the next.",
                plots.pressure_figure,
                self.case,
                record,
            )
        ]
        if record.fem.cover:
            cover.append(
                plot("The solid cover, and plate theory in dashes.", plots.cover_figure, self.case, record)
            )
        if has_fields:
            pack.append(
                plot(
                    "The pressure on the stack, and the stress in the plate that lies on it, with their "
                    "meshes.",
                    plots.pack_figure,
                    record,
                    self._fields["pack"],
                )
            )
        if has_fields and cover:
            key = "cover_at_bolts" if record.fem.cover_at_bolts else "cover"
            cover.append(
                plot(
                    f"A wedge of the cover, {SUPPORTS[key]}.",
                    plots.wedge_figure,
                    getattr(record.fem, key),
                    self._fields[key][0],
                )
            )
        sections = [
            *page.sections,
            Section("The clutch", [drawing(self.case)]),
            *[Section("The cover", cover, True)] * bool(cover),
        ]
        sections += [Section("The plate pack", pack, True), Section("Inputs", input_tables(self.case), True)]
        sections.append(common.closing([*_ASSUMPTIONS, *ASSUMPTIONS], self.version))
        omissions = [] if has_fields else ["the report has no fields, since their files are missing"]
        return replace(page, sections=sections, omissions=omissions)


def _dashed(key: str) -> str:
    return key.replace("_", "-")
