"""`gearcoupling run`."""

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gearcoupling.case import Case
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
from gearcoupling.cli.tables import print_banner, print_columns, print_line, print_table
from gearcoupling.main_job import tables
from gearcoupling.main_job.files import file_names
from gearcoupling.main_job.pictures import RENDERER
from gearcoupling.main_job.result import RunResult
from gearcoupling.runtime.heap import reserve
from gearcoupling.runtime.isolation import started_early
from gearcoupling.systems.running import run, run_result
from gearcoupling.tooth_pair.memory import LIBRARIES, require_memory
from gearcoupling.tooth_pair.problem import tooth_problem
from gearcoupling.whole_ring import tables as ring_tables

if TYPE_CHECKING:
    from gearcoupling.machines.solved import MachineRun

EXAMPLES = [
    "gearcoupling run my.toml -o results",
    "gearcoupling run --set hub.face_width=80 --size 1.2 --strict",
]


def command(
    case: CaseFile = None,
    output: Output = Path("results"),
    aligned: Annotated[
        bool, typer.Option("--aligned", help="Skip the ring at the tilt, which is then not assessed.")
    ] = False,
    size: Size = None,
    order: Order = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
    no_report: NoReport = False,
    units: Units = "metric",
) -> None:
    """Solve the teeth by finite elements, beside Hertz.

    For every form under every load: contact pressure, root stresses, twist and safeties, with the
    fields as .vtu files and a report for the browser. If the case has a tilt, the whole ring is solved
    at it too, and the verdict covers both. A case whose `system` names another machine is solved as that.
    """
    chosen, saving = read_any_case(case, settings, size, order), Saving(output, no_report)
    is_coupling = isinstance(chosen, Case)
    names = file_names(chosen) if isinstance(chosen, Case) else run_result(chosen.system).file_names(chosen)
    if isinstance(chosen, Case):
        _reserve_memory(chosen)
    with started_early(RENDERER) if is_coupling and not no_report else nullcontext():
        result = saving.solve(names, lambda progress: run(chosen, aligned=aligned, progress=progress))
        print_result(result, as_json, _print_tables)
        saving.finish(result, f"Solved in {result.timings.total:.1f} s.")
    exit_unless_passed(result, strict)


def _reserve_memory(case: Case) -> None:
    problem = tooth_problem(case, case.hub.forms[0])
    reserve(0.8 * (require_memory(problem.teeth, problem.sizing) - LIBRARIES))  # the estimate reads high


def _print_tables(result: "RunResult | MachineRun") -> None:
    if not isinstance(result, RunResult):
        print_line(result.case.name, "bold")
        for table in result.tables():
            print_table(table)
        print_banner(result.banner())
        return
    case = result.case
    print_columns(tables.sheet(case, result.results), case.name)
    if tilted := [record.tilted for record in result.results if record.tilted]:
        print_columns(ring_tables.sheet(case, tilted), ring_tables.title_in_run(case))
    print_banner(tables.verdict_banner(case, result.results))
