"""`gearcoupling sweep`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from gearcoupling.cli.options import (
    CaseFile,
    Json,
    NoReport,
    Order,
    Output,
    Settings,
    Size,
    Strict,
    Units,
    read_any_case,
)
from gearcoupling.cli.output import exit_unless_passed, print_result
from gearcoupling.cli.saving import Saving
from gearcoupling.cli.tables import print_banner, print_line, print_rows, print_table
from gearcoupling.errors import InputError
from gearcoupling.sweeps import tables
from gearcoupling.sweeps.result import FILE_NAMES, SweepResult

EXAMPLES = [
    "gearcoupling sweep my.toml --vary hub.sweep_radius=250,335,500 --vary teeth.friction=0:0.3:4",
    "gearcoupling sweep my.toml --job ring --vary teeth.misalignment=0,0.3,0.6",
    "gearcoupling sweep my.toml --table cases.csv --scheduler tcp://127.0.0.1:8786",
]

Vary = Annotated[
    list[str] | None,
    typer.Option(
        "--vary",
        metavar="KEY=VALUES",
        help="A list, as 250,335,500, or START:STOP:COUNT. Repeat it for a grid of all combinations.",
    ),
]
Table = Annotated[
    Path | None,
    typer.Option("--table", metavar="FILE", help="CSV or .xlsx: a row of keys, then a row for each case."),
]
Job = Annotated[
    str, typer.Option("--job", metavar="run|ring|life|check", help="The command to solve each case as.")
]
Workers = Annotated[
    int | None,
    typer.Option("--workers", metavar="N", help="At most this many local processes. Default: one per core."),
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster.")
]


def command(
    case: CaseFile = None,
    vary: Vary = None,
    table: Table = None,
    job: Job = "run",
    output: Output = Path("results"),
    workers: Workers = None,
    scheduler: Scheduler = None,
    size: Size = None,
    order: Order = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
    no_report: NoReport = False,
    units: Units = "metric",
) -> None:
    """Solve a grid or a table of cases.

    A case that fails is recorded, and the rest go on. Each result is kept as it finishes, so the same
    command resumes an interrupted sweep.
    """
    chosen, values = read_any_case(case, settings, size, order), _read_vary(vary or [])
    from gearcoupling.sweeps.job import sweep

    solve = partial(sweep, chosen, values, job=job, table=table, workers=workers, scheduler=scheduler)
    saving = Saving(output, no_report)
    result = saving.solve(FILE_NAMES, lambda progress: solve(cache=output, progress=progress))
    print_result(result, as_json, _print_table)
    solved, resumed = sum(run.error is None for run in result.runs), sum(run.resumed for run in result.runs)
    earlier = f", {resumed} of them earlier" if resumed else ""
    saving.finish(result, f"Solved {solved} of {len(result.runs)} cases{earlier}.")
    if not solved:
        raise RuntimeError("no case could be solved")
    exit_unless_passed(result, strict)


def _read_vary(options: list[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    problems = []
    for option in options:
        key, equals, text = (part.strip() for part in option.partition("="))
        if not key or not equals:
            problems.append(f"--vary {option}: write KEY=VALUES, as in hub.face_width=70,80,90")
        elif key in values:
            problems.append(f"{key}: varied twice: give all its values in one place")
        values[key] = text
    if problems:
        raise InputError(problems)
    return values


def _print_table(result: SweepResult) -> None:
    sheet = tables.sheet(result, with_safeties=False)
    if tables.is_wide(sheet):
        print_line(result.case.name, "bold")
        for table in sheet.turned(most=6):
            print_table(table)
    else:
        print_rows(sheet, result.case.name)
    print_banner(tables.verdict_banner(result))
