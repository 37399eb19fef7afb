"""`gearcoupling export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gearcoupling.cli.options import CaseFile, Json, Order, Output, Settings, Size, read_case
from gearcoupling.cli.output import print_note, print_result
from gearcoupling.cli.progress import show_progress
from gearcoupling.cli.tables import print_table
from gearcoupling.reports.blocks import Table

if TYPE_CHECKING:
    from gearcoupling.exports.job import ExportResult

EXAMPLES = [
    "gearcoupling export my.toml --to calculix -o decks",
    "gearcoupling export --to step",
    "gearcoupling export my.toml --to dynamics --set hub.length=380",
]


def command(
    to: Annotated[
        str, typer.Option("--to", metavar="FORMAT", help="calculix, abaqus, nastran, step or dynamics.")
    ],
    case: CaseFile = None,
    output: Output = Path("results"),
    size: Size = None,
    order: Order = None,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Write decks for another solver, solids for CAD, or data for a drive train.

    A deck holds the aligned tooth that `run` solves, for one form under one load. STEP files hold the hub
    tooth and the sleeve tooth. dynamics.json holds masses and stiffnesses in SI, from the whole ring.
    """
    chosen = read_case(case, settings, size, order)
    from gearcoupling.exports.job import export

    with show_progress() as progress:
        result = export(chosen, to, output, progress=progress)
    print_result(result, as_json, _print_table)
    print_note(f"Saved in {output}")


def _print_table(result: "ExportResult") -> None:
    rows = [[file.form, file.load or file.body or "", file.name] for file in result.files]
    headings = ["Form", "Body" if result.to == "step" else "Load", "File"]
    print_table(Table(headings, rows, 3, result.case.name))
