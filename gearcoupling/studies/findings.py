"""The numbers of `study`."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from operator import attrgetter

from gearcoupling.batch.jobs import Record, fem_numbers, studied
from gearcoupling.case import Case
from gearcoupling.geometry.dimensions import Form
from gearcoupling.postprocess.extrapolation import Behaviour
from gearcoupling.quantities.definition import Quantity
from gearcoupling.quantities.records import chosen
from gearcoupling.quantities.units import shown_text
from gearcoupling.storage.document import Document, Row, document
from gearcoupling.version import VERSION


@dataclass(frozen=True)
class StudyRun:
    """Every form and load on one mesh."""

    size: float  # mm
    order: int  # of the elements
    core: str
    seconds: float
    error: float  # relative: the largest among the quantities that the tolerance applies to
    results: tuple[Record, ...]
    crust_layers: int | None = None  # None in older files, whose meshes all have the case's own

    @property
    def dofs(self) -> int:
        """Of the largest form."""
        return max(fem_numbers(record).dofs or 0 for record in self.results)

    def value(self, quantity: str, form: str | None = None, load: str | None = None) -> float:
        """A quantity goes by its path, as `root_stress_hub.tension`."""
        return float(attrgetter(quantity)(fem_numbers(chosen(self.results, form=form, load=load))) or 0.0)

    def summary(self) -> Document:
        return {
            key: getattr(self, key)
            for key in ("size", "crust_layers", "order", "core", "dofs", "seconds", "error")
        }

    def to_dict(self) -> Document:
        return {**self.summary(), "results": [record.to_dict() for record in self.results]}


@dataclass(frozen=True)
class Convergence:
    """How one quantity of one form and load behaves under refinement."""

    form: Form
    load: str
    quantity: str  # a path, as `root_stress_hub.tension`
    finest: float  # the value on the finest mesh
    extrapolated: float | None  # the finest value where there is no order; None if it diverges
    order: float | None  # as observed
    error: float | None  # relative: the true value is expected within finest·(1 ± error)
    converged: bool  # the error is within the tolerance
    behaviour: Behaviour


@dataclass(frozen=True)
class Ladder:
    """Meshes of one kind, from coarse to fine."""

    runs: tuple[StudyRun, ...]
    convergence: tuple[Convergence, ...]

    @property
    def quantities(self) -> Mapping[str, Quantity]:
        return {name: q for record in self.runs[-1].results for name, q in studied(record).items()}

    @property
    def label(self) -> str:
        return f"order {self.runs[0].order}, {self.runs[0].core} core"

    def to_dict(self) -> Document:
        return {
            "runs": [run.to_dict() for run in self.runs],
            "convergence": [asdict(entry) for entry in self.convergence],
        }


@dataclass(frozen=True)
class StudyFindings:
    case: Case
    warnings: tuple[str, ...]
    tolerance: float  # relative
    ladders: tuple[Ladder, ...]
    job: str = "run"
    version: str = VERSION

    @property
    def runs(self) -> tuple[StudyRun, ...]:
        """The meshes of the first ladder, from coarse to fine."""
        return self.ladders[0].runs

    @property
    def convergence(self) -> tuple[Convergence, ...]:
        """Each quantity's limit and error band on the first ladder."""
        return self.ladders[0].convergence

    @property
    def recommended(self) -> StudyRun | None:
        """The cheapest mesh within the tolerance: of each ladder the coarsest, and of those the fastest."""
        good = ([run for run in ladder.runs if run.error <= self.tolerance] for ladder in self.ladders)
        return min((runs[0] for runs in good if runs), key=lambda run: run.seconds, default=None)

    @property
    def verdict(self) -> str:
        """A sentence on the mesh. The verdict on the teeth is with each of `runs[-1].results`."""
        run, within = self.recommended, f"{100 * self.tolerance:g} %"
        if run is None:
            return f"No mesh is known to be within {within}."
        layers = run.crust_layers or self.case.mesh.crust_layers
        crust = f" with mesh.crust_layers = {layers}" * (layers != self.case.mesh.crust_layers)
        return (
            f"The cheapest mesh within {within} is mesh.size = {shown_text(run.size, 'mm')}{crust}, "
            f"order {run.order}, {run.core} core: {100 * run.error:.2f} % in {run.seconds:.1f} s."
        )

    def to_dict(self) -> Document:
        """The document of `study --json` and study.json."""
        return document(
            self.case,
            self.warnings,
            self.version,
            job=self.job,
            tolerance=self.tolerance,
            recommended=self.recommended.summary() if self.recommended else None,
            **self.ladders[0].to_dict(),
            comparisons=[ladder.to_dict() for ladder in self.ladders[1:]],
        )

    def to_records(self) -> list[Row]:
        """The rows of study.csv: the convergence of each quantity."""
        return [
            {"mesh.order": ladder.runs[0].order, "mesh.core": ladder.runs[0].core, **asdict(entry)}
            for ladder in self.ladders
            for entry in ladder.convergence
        ]
