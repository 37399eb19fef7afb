"""What `run` returns for a machine."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

from gearcoupling.analytic.verdict import Assessed
from gearcoupling.case.machine import Machine
from gearcoupling.errors import InputError
from gearcoupling.quantities.definition import Quantity
from gearcoupling.reports.blocks import Banner, Table
from gearcoupling.reports.showing import Reported
from gearcoupling.runtime.memory import GB, memory_available
from gearcoupling.runtime.stopwatch import Timings
from gearcoupling.storage.document import Document, Row, document, read_document, to_json, with_pairs
from gearcoupling.storage.fields import saved_fields
from gearcoupling.storage.text import to_csv
from gearcoupling.version import VERSION

if TYPE_CHECKING:
    from gearcoupling.postprocess.fields import BodyField
    from gearcoupling.postprocess.viewer.model import Model

SUMMARY, TABLE = "summary.json", "summary.csv"


@dataclass(frozen=True)
class Scenes:
    """What the viewer can switch between."""

    choices: Mapping[str, Sequence[str]]  # by the name of an option of `view`
    model: Callable[[Mapping[str, str]], "Model"]  # from one value of each


@dataclass(frozen=True)
class MachineRun(Assessed, Reported, ABC):
    """A machine's finite elements beside its formulas. It saves summary.json, as the coupling's run does."""

    _command = "run"
    HEADLINE: ClassVar[Sequence[Quantity]]  # of each record, for a sweep's table and plot

    case: Machine
    warnings: tuple[str, ...]
    timings: Timings

    @classmethod
    @abstractmethod
    def file_names(cls, case: Any) -> list[str]:
        """Those that `save` will write, but for the report."""

    @classmethod
    @abstractmethod
    def memory_needed(cls, case: Any) -> float:
        """Bytes, at the peak of the solve."""

    @classmethod
    @abstractmethod
    def opened(cls, summary: Path, read_case: Callable[[Document], Machine]) -> Self:
        """A saved one. Raises InputError if it is damaged."""

    @abstractmethod
    def to_dict(self) -> Document:
        """The document of `run --json` and summary.json."""

    @abstractmethod
    def subjects(self) -> list[str]:
        """What each of the document's `results` is about, as "stage 1, nominal"."""

    @abstractmethod
    def tables(self) -> list[Table]:
        """For the terminal and the page."""

    @abstractmethod
    def banner(self) -> Banner: ...

    @abstractmethod
    def scenes(self) -> Scenes: ...


@dataclass(frozen=True)
class RecordedRun(MachineRun, ABC):
    """One whose `results` are dataclasses with a `subject`, and whose fields are saved as .vtu files."""

    results: tuple[Any, ...]
    version: str = VERSION
    _fields: Mapping[Any, Sequence["BodyField"]] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    @abstractmethod
    def field_files(cls, case: Any) -> Mapping[Any, list[str]]:
        """For each key of the fields, a name for each body."""

    @classmethod
    def file_names(cls, case: Any) -> list[str]:
        return [SUMMARY, TABLE, *(name for names in cls.field_files(case).values() for name in names)]

    @classmethod
    def opened(cls, summary: Path, read_case: Callable[[Document], Machine]) -> Self:
        result = read_document(summary, cls, "run", read_case=read_case)
        return replace(
            result, _fields=saved_fields(cls.field_files(result.case), summary.parent, lambda *x: x)
        )

    def to_dict(self) -> Document:
        own = {"results": [asdict(record) for record in self.results], "timings": asdict(self.timings)}
        return document(self.case, self.warnings, self.version, **own, **self._judgement())

    def to_records(self) -> list[Row]:
        """The rows of summary.csv, ready for a data frame."""
        return [with_pairs(asdict(record)) for record in self.results]

    def subjects(self) -> list[str]:
        return [record.subject for record in self.results]

    def _kept(self, key: Any, subject: str) -> Sequence["BodyField"]:
        if key not in self._fields:
            raise InputError(
                f"this result has no fields for {subject}: none were kept, or the files are gone"
            )
        return self._fields[key]

    def _write(self, stage: Path) -> None:
        from gearcoupling.postprocess.vtu import write_field

        (stage / SUMMARY).write_text(to_json(self.to_dict()), encoding="ascii")
        (stage / TABLE).write_bytes(to_csv(self.to_records()))
        names = self.field_files(self.case)
        for key, bodies in self._fields.items():
            for name, solved in zip(names[key], bodies, strict=True):
                write_field(stage / name, solved)


def require_free_memory(needed: float) -> None:
    """Raises InputError if a mesh of so many bytes will not fit."""
    if needed > (free := memory_available()):
        raise InputError(
            f"the mesh needs about {needed / GB:.1f} GB, and {free / GB:.1f} GB is free: raise mesh.size"
        )
