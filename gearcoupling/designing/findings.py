"""The numbers of `design`."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass

from gearcoupling.analytic.verdict import Assessed, Objection, Verdict, failure, not_assessed, objections_of
from gearcoupling.case import Case
from gearcoupling.case.ratings import unrated
from gearcoupling.formulas.job import hertz
from gearcoupling.geometry.dimensions import Form
from gearcoupling.lifetime.lacking import lacking_data
from gearcoupling.lifetime.spectrum import has_hours, spectrum_of
from gearcoupling.storage.document import Document, Row, as_row, document


@dataclass(frozen=True)
class Candidate:
    """Lengths in mm. A usage is the required safety over the actual one, for the worst load."""

    form: Form
    module: float
    count: int
    face_width: float
    radius: float  # the sweep radius or the crown radius, by form
    outer_diameter: float
    backlash: float
    backlash_needed: float
    binds: str  # what rules out one tooth fewer
    usage_estimate: dict[str, float]
    usage_fem: dict[str, float] | None  # None if it was not solved
    passed: bool | None
    verdict: Verdict | None = None  # of `run`, and of `life` for a duty with hours, if it was solved
    reasons: tuple[str, ...] = ()
    bore_diameter: float | None = None


@dataclass(frozen=True)
class DesignFindings(Assessed):
    winner: Case | None
    warnings: tuple[str, ...]
    candidates: tuple[Candidate, ...]  # smallest first
    rank: int | None  # of the winner among them, from 1
    advice: tuple[str, ...]  # if there is no winner: changes of which any one should do

    def _objections(self) -> Iterable[Objection]:
        if self.winner is None or self.rank is None:
            return [failure("no teeth fit")]
        is_solved = self.candidates[self.rank - 1].passed
        found = list(unrated(self.winner) if is_solved else objections_of(hertz(self.winner)))
        if has_hours(self.winner):
            found += lacking_data(self.winner, spectrum_of(self.winner))
            found += [] if is_solved else [not_assessed("the life is only estimated: confirm it with `life`")]
        return found

    def to_dict(self) -> Document:
        """The document of `design --json` and design.json. Its `case` is the winner."""
        candidates = [asdict(candidate) for candidate in self.candidates]
        return document(
            self.winner,
            self.warnings,
            candidates=candidates,
            winner=self.rank,
            advice=self.advice,
            **self._judgement(),
        )

    def to_records(self) -> list[Row]:
        """A flat row for each candidate, ready for a data frame."""
        return [as_row({**asdict(c), "usage_fem": c.usage_fem or {}}) for c in self.candidates]
