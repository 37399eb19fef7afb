"""`gearcoupling design`."""

from pathlib import Path
from typing import Annotated

import typer

from gearcoupling.cli.options import (
    CaseFile,
    Json,
    Settings,
    Strict,
    Units,
    read_settings,
)
from gearcoupling.cli.output import FAILED, exit_unless_passed, print_note, print_result
from gearcoupling.cli.progress import show_progress
from gearcoupling.cli.tables import print_banner, print_line, print_table
from gearcoupling.designing import report
from gearcoupling.designing.duty import load_duty
from gearcoupling.designing.job import design
from gearcoupling.designing.result import FILE_NAMES, DesignResult
from gearcoupling.reports.blocks import TONES, Banner
from gearcoupling.runtime.paths import user_path
from gearcoupling.storage.files import check_new, check_output, write_new

EXAMPLES = [
    "gearcoupling design duty.toml --angle 0.5 --max-diameter 700 -o results",
    "gearcoupling design --set load.torque=20kNm --angle 1 --confirm 0 -o new.toml",
]


def command(
    case: CaseFile = None,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            metavar="DIR",
            parser=user_path,
            help="The folder for the results, or a new FILE.toml.",
        ),
    ] = Path("results"),
    angle: Annotated[
        str | None, typer.Option(metavar="DEGREES", help="The tilt (teeth.misalignment).")
    ] = None,
    max_diameter: Annotated[
        str | None, typer.Option(metavar="MM", help="The largest sleeve (design.max_diameter).")
    ] = None,
    max_width: Annotated[
        str | None, typer.Option(metavar="MM", help="The widest hub (design.max_width).")
    ] = None,
    confirm: Annotated[
        int, typer.Option(metavar="N", help="Candidates to solve by finite elements; 0 for formulas only.")
    ] = 3,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
    units: Units = "metric",
) -> None:
    """Search for the smallest teeth that carry the loads at a tilt.

    The case gives the loads, the material and the limits in [design]. It needs no teeth: module, count,
    width, radius and backlash are chosen afresh. If the loads have hours, the teeth must last them too.
    The winner is written as a case file. If nothing fits, it says which limit to relax and exits with 1.
    """
    short = {"teeth.misalignment": angle, "design.max_diameter": max_diameter, "design.max_width": max_width}
    duty = load_duty(case, read_settings(settings) | {key: v for key, v in short.items() if v is not None})
    is_file = output.suffix.lower() == ".toml"
    if is_file:
        check_new(output)
    else:
        check_output(output, FILE_NAMES)
    with show_progress() as progress:
        result = design(duty, confirm=confirm, progress=progress)
    print_result(result, as_json, _print_tables)
    if result.winner is None:
        print_note("No case was written.")
        exit_unless_passed(result, strict)
        raise typer.Exit(FAILED)
    if is_file:
        write_new(output, result.to_toml())
    print_note(f"Wrote {output if is_file else result.save(output)}")
    exit_unless_passed(result, strict)


def _print_tables(result: DesignResult) -> None:
    for table in report.tables(result):
        print_table(table)
    if result.candidates:
        print_line(report.USAGE_NOTE)
    if result.winner is None:
        print_banner(Banner("bad", "No teeth fit. Any one of these should cure that", "", result.advice))
    elif not result.passed:
        print_banner(Banner(TONES[result.verdict], f"The verdict is: {result.verdict}", "", result.reasons))
