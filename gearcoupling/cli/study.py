"""`gearcoupling study`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from gearcoupling.cli.options import CaseFile, Json, NoReport, Order, Output, Settings, Units, read_case
from gearcoupling.cli.output import print_result
from gearcoupling.cli.saving import Saving
from gearcoupling.cli.tables import print_line, print_table
from gearcoupling.studies.result import FILE_NAMES, StudyResult
from gearcoupling.studies.tables import convergence_tables, mesh_table

EXAMPLES = [
    "gearcoupling study my.toml --tolerance 1%",
    "gearcoupling study --sizes 3.2,2.4,1.6 --orders 1,2 --cores brick,tet",
    "gearcoupling study my.toml --job ring --set teeth.misalignment=0.5",
]

Sizes = Annotated[
    str | None,
    typer.Option("--sizes", metavar="MM,MM,...", help="Element sizes. Without them, it chooses and refines."),
]
Tolerance = Annotated[
    str, typer.Option("--tolerance", metavar="SHARE", help="The error to stay within, as 0.01 or 1%.")
]
Job = Annotated[
    str, typer.Option("--job", metavar="run|ring", help="What to solve: one tooth, or the whole ring.")
]
Orders = Annotated[str | None, typer.Option("--orders", metavar="1,2", help="Compare element orders.")]
Cores = Annotated[str | None, typer.Option("--cores", metavar="brick,tet", help="Compare mesh cores.")]


def command(
    case: CaseFile = None,
    sizes: Sizes = None,
    tolerance: Tolerance = "3%",
    job: Job = "run",
    output: Output = Path("results"),
    order: Order = None,
    orders: Orders = None,
    cores: Cores = None,
    settings: Settings = None,
    as_json: Json = False,
    no_report: NoReport = False,
    units: Units = "metric",
) -> None:
    """Find the mesh's error, and the cheapest mesh that will do.

    Solves a ladder of meshes, and gives each quantity's observed order, extrapolated value and error
    band. Each mesh is kept as it finishes, so the same command resumes an interrupted study.
    """
    chosen = read_case(case, settings, order=order)
    from gearcoupling.studies.job import study

    solve = partial(
        study, chosen, sizes, job=job, tolerance=tolerance, orders=orders or (), cores=cores or ()
    )
    saving = Saving(output, no_report)
    result = saving.solve(FILE_NAMES, lambda progress: solve(cache=output, progress=progress))
    print_result(result, as_json, _print_tables)
    saving.finish(result)


def _print_tables(result: StudyResult) -> None:
    print_line(result.case.name, "bold")
    for ladder in result.ladders:
        for table in convergence_tables(ladder):
            print_table(replace(table, title=f"{table.title}: {ladder.label}"))
    print_table(mesh_table(result))
    print_line(result.verdict)
