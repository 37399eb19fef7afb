"""What `sweep` returns, and its files."""

from pathlib import Path
from typing import TYPE_CHECKING

from gearcoupling.batch.jobs import RUN
from gearcoupling.reports.blocks import Page
from gearcoupling.reports.showing import Reported
from gearcoupling.runtime.paths import PathLike
from gearcoupling.storage.document import Document, read_document, saved_file, to_json
from gearcoupling.storage.text import to_csv
from gearcoupling.sweeps.findings import SweepFindings
from gearcoupling.systems.loading import case_from

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SUMMARY, TABLE = "sweep.json", "sweep.csv"
FILE_NAMES = (SUMMARY, TABLE, "sweep.png")


class SweepResult(SweepFindings, Reported):
    """Variants of one case. `save` writes sweep.json, sweep.csv, sweep.png and report.html.

    It passes if every variant was solved and passes. Units are those of its job.

    Attributes:
        case: The base case.
        warnings: Those of the variants, summed up.
        runs: For each variant in the order given, its `parameters`, and its `results` or its `error`.
        job: "run", "ring", "life" or "check".
        version: Of gearcoupling, that solved it.

    Example:
        >>> gc.sweep(gc.example_case(), {"teeth.friction": [0, 0.2]}).runs[1].parameters
        {'teeth.friction': 0.2}
    """

    _command = "sweep"

    def figures(self) -> dict[str, "Figure"]:
        """The plots by name: pressure, root stresses and twist against the parameters."""
        from gearcoupling.sweeps.plots import sweep_figures

        return sweep_figures(self)

    def _write(self, stage: Path) -> None:
        from gearcoupling.postprocess.series import save_png

        (stage / SUMMARY).write_text(to_json(self.to_dict()), encoding="ascii")
        (stage / TABLE).write_bytes(to_csv(self.to_records()))
        for name, figure in self.figures().items():
            save_png(figure, stage / f"{name}.png")

    def _summary(self) -> Page:
        from gearcoupling.sweeps.report import summary

        return summary(self)

    def _report(self) -> Page:
        from gearcoupling.sweeps.report import report

        return report(self)


def load_sweep(folder: PathLike) -> SweepResult:
    """Open a saved sweep.

    Args:
        folder: What `sweep -o` or `SweepResult.save` wrote, or the sweep.json in it.

    Returns:
        The result as it was saved. Raises InputError if it is missing or damaged.

    Example:
        >>> gc.load_sweep("results").keys
        ['teeth.friction']
    """
    return read_document(saved_file(folder, SUMMARY), SweepResult, "sweep", _with_unsolved_tilts, case_from)


def _with_unsolved_tilts(content: Document) -> Document:
    """The first release solved a tilted case as an aligned one, and let it pass."""
    if content.get("job", RUN.name) == RUN.name and "system" not in content["case"]:
        for run in content["runs"]:
            tilt = run["parameters"].get("teeth.misalignment", content["case"]["teeth"].get("misalignment"))
            if tilt and not all(record.get("tilted") for record in run["results"]):
                run["unjudged"] = [f"the teeth were solved aligned only, and not at their tilt of {tilt:g}°"]
    return content
