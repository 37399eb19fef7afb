"""What `run` returns for a drive."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from gearcoupling.analytic.verdict import Objection, objections_among, objections_of
from gearcoupling.errors import InputError
from gearcoupling.geometry.gears import GEARS
from gearcoupling.machines.drives.case import Drive
from gearcoupling.machines.solved import RecordedRun, Scenes
from gearcoupling.machines.spur_pair import tables
from gearcoupling.machines.spur_pair.files import FieldKey, PairFields, field_files, kept_loads
from gearcoupling.machines.spur_pair.problem import PLACES, pair_problems
from gearcoupling.machines.spur_pair.record import PairRecord
from gearcoupling.quantities.records import chosen
from gearcoupling.reports.blocks import Banner, Page, Table
from gearcoupling.reports.verdicts import banner

if TYPE_CHECKING:
    import pyvista

    from gearcoupling.postprocess.viewer.model import Model


@dataclass(frozen=True)
class DriveRun(RecordedRun):
    """`results` has a record for each stage and load. docs/gearbox.md defines their numbers."""

    HEADLINE = tables.HEADLINE

    case: Drive
    results: tuple[PairRecord, ...]
    _fields: Mapping[FieldKey, PairFields] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def field_files(cls, case: Drive) -> dict[FieldKey, list[str]]:
        return field_files(case)

    @classmethod
    def memory_needed(cls, case: Drive) -> float:
        return max(x.memory_needed for index in range(len(case.stage)) for x in pair_problems(case, index))

    def record(self, stage: int | None = None, load: str | None = None) -> PairRecord:
        """The result for a stage, counted from 1, and a load. Each is the first if it is not given."""
        return chosen(self.results, stage=stage, load=load)

    def to_pyvista(
        self, stage: int | None = None, load: str | None = None, body: str = "pinion", *, at: str = "pitch"
    ) -> "pyvista.UnstructuredGrid":
        """One gear over its whole face, in mm and MPa, with the teeth touching `at` one of the places."""
        from gearcoupling.postprocess.vtu import field_to_pyvista

        if body not in GEARS:
            raise InputError(f"there is no body {body!r}: choose {' or '.join(GEARS)}")
        return field_to_pyvista(self._fields_of(self.record(stage, load), at)[GEARS.index(body)])

    def tables(self) -> list[Table]:
        return tables.tables(self.results)

    def banner(self) -> Banner:
        return banner(objections_of(self), self.results, ())

    def scenes(self) -> Scenes:
        def model(wanted: Mapping[str, str]) -> "Model":
            from gearcoupling.machines.spur_pair.viewing import meshing_teeth

            record = self.record(int(wanted["stage"]), wanted["load"])
            pair = self.case.stage[record.stage - 1].pair.virtual
            return meshing_teeth(pair, self._fields_of(record, wanted["at"]))

        stages = [str(number + 1) for number in range(len(self.case.stage))]
        return Scenes({"stage": stages, "load": list(kept_loads(self.case)), "at": PLACES}, model)

    def _objections(self) -> Iterator[Objection]:
        return objections_among({(f"stage {record.stage}", record.load): record for record in self.results})

    def _fields_of(self, record: PairRecord, place: str) -> PairFields:
        if place not in PLACES:
            raise InputError(f"at = {place}: choose from {', '.join(PLACES)}")
        key = record.stage, kept_loads(self.case).get(record.load, ""), place
        pinion, wheel = self._kept(key, record.subject)
        return pinion, wheel

    def _summary(self) -> Page:
        from gearcoupling.machines.spur_pair.report import summary

        return summary(self.case, self.banner(), self.warnings, self.results)

    def _report(self) -> Page:
        from gearcoupling.machines.spur_pair.report import report

        return report(self._summary(), self.case, self.results, self._fields, self.version)
