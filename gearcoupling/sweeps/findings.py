"""The numbers of `sweep`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from gearcoupling.analytic.verdict import Assessed, Objection, not_assessed, objections_among
from gearcoupling.batch.jobs import SweptRecord, record_names
from gearcoupling.batch.summary import Summary
from gearcoupling.case import Case
from gearcoupling.storage.document import Document, Row, as_row, document, with_pairs
from gearcoupling.version import VERSION


@dataclass(frozen=True)
class SweepRun(Assessed):
    """One case of a sweep."""

    parameters: Mapping[str, Any]  # by dotted key; quantities in the case's units
    results: tuple[SweptRecord, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str | None = None
    resumed: bool = False  # read from an earlier sweep, and not solved again
    unjudged: tuple[str, ...] = ()  # what its results do not cover

    def _objections(self) -> Iterable[Objection]:
        if self.error is not None:
            return [not_assessed(f"it was not solved: {self.error}")]
        found = objections_among({record_names(r): r for r in self.results})
        return [*found, *map(not_assessed, self.unjudged)]

    @property
    def status(self) -> Literal["ok", "failed"]:
        return "ok" if self.error is None else "failed"

    def to_dict(self) -> Document:
        return {
            "parameters": dict(self.parameters),
            "status": self.status,
            **({} if self.error is None else {"error": self.error}),
            "results": [record.to_dict() for record in self.results],
            "warnings": list(self.warnings),
            **({"unjudged": list(self.unjudged)} if self.unjudged else {}),
            **self._judgement(),
        }


@dataclass(frozen=True)
class SweepFindings(Assessed):
    case: Case | Any  # or a Machine, as from `load_case`
    warnings: tuple[str, ...]
    runs: tuple[SweepRun, ...]
    job: str = "run"
    version: str = VERSION

    @property
    def keys(self) -> list[str]:
        """Those that were varied."""
        return list(dict.fromkeys(key for run in self.runs for key in run.parameters))

    def _objections(self) -> Iterable[Objection]:
        return objections_among({(str(number),): run for number, run in enumerate(self.runs, 1)}, "in case")

    def to_dict(self) -> Document:
        """The document of `sweep --json` and sweep.json."""
        runs = [run.to_dict() for run in self.runs]
        return document(self.case, self.warnings, self.version, job=self.job, runs=runs, **self._judgement())

    def to_records(self) -> list[Row]:
        """The rows of sweep.csv: one for each case, form and load, and one for a case that failed."""
        keys = self.keys
        rows: list[Row] = [
            {
                "case": number,
                **{key: run.parameters.get(key) for key in keys},
                "status": run.status,
                **values,
                "error": run.error,
            }
            for number, run in enumerate(self.runs, 1)
            for values in [_row(record) for record in run.results] or [as_row(run._judgement())]
        ]
        # Cases may differ in their parts, so even the longest row can lack a column.
        filled = (key for row in rows for key, value in row.items() if value is not None)
        columns = dict.fromkeys([*max(rows, key=len), *filled])
        return [{column: row.get(column) for column in columns} for row in rows]


def _row(record: SweptRecord) -> Row:
    return (with_pairs if isinstance(record, Summary) else as_row)(record.to_dict())
