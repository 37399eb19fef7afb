"""The report of `sweep`."""

from dataclasses import replace

from gearcoupling.batch.jobs import CHECK, SWEPT, job_named
from gearcoupling.batch.report import assumptions
from gearcoupling.case import Case
from gearcoupling.reports import common
from gearcoupling.reports.blocks import Block, Page, Section, Text, plot
from gearcoupling.reports.inputs import input_tables
from gearcoupling.sweeps.findings import SweepFindings
from gearcoupling.sweeps.plots import sweep_figures
from gearcoupling.sweeps.tables import is_of_teeth, is_wide, sheet, verdict_banner

MOST_ROWS, MOST_NOTEBOOK_ROWS = 1000, 40


def summary(result: SweepFindings) -> Page:
    blocks = [*_verdict(result), *_plots(result), *_table(result, MOST_NOTEBOOK_ROWS)]
    return Page(result.case.name, _subject(result), [Section("Verdict", blocks)])


def report(result: SweepFindings) -> Page:
    varied = f"These figures are those of the base case. The sweep varies {', '.join(result.keys)}."
    case, title = result.case, "Inputs of the base case"
    sections = [
        Section("Verdict", [*_verdict(result), *_plots(result)]),
        Section("The cases", _table(result, MOST_ROWS)),
        common.inputs(case, title) if isinstance(case, Case) else Section(title, input_tables(case), True),
        common.closing([varied, *_assumptions(result)], result.version),
    ]
    return Page(case.name, _subject(result), sections)


def _subject(result: SweepFindings) -> str:
    return f"A sweep of cases, by {'formula' if result.job == CHECK.name else 'finite elements'}"


def _assumptions(result: SweepFindings) -> list[str]:
    if not is_of_teeth(result):
        return [f"Each case is treated as by `gearcoupling {result.job}`, whose report has the assumptions."]
    is_tilted = any(getattr(record, "tilted", None) for run in result.runs for record in run.results)
    job = job_named(result.job, SWEPT)
    return [common.mesh_setting(result.case), *assumptions(job, result.case, is_tilted)]


def _verdict(result: SweepFindings) -> list[Block]:
    # The sweep's own warnings sum up those of its cases.
    return [verdict_banner(result), common.warnings(result.warnings)]


def _plots(result: SweepFindings) -> list[Block]:
    figures = sweep_figures(result)
    crowded = sum(len(run.results) for run in result.runs) > MOST_ROWS
    for figure in figures.values():
        figure.suptitle("")  # the page has the name
        for axes in figure.axes if crowded else ():
            axes.set_rasterization_zorder(2.1)  # the curves, or the file would grow with their points
    what = "Each form and load" if is_of_teeth(result) else "The results"
    return [plot(f"{what} against what was varied.", figures.get, name) for name in figures]


def _table(result: SweepFindings, most: int) -> list[Block]:
    found = sheet(result, with_safeties=True)
    table = found.table()
    note = "Each safety is the least by any method, aligned or tilted." * is_of_teeth(result)
    note += "A margin is the least safety over what is required." * (result.job == CHECK.name)
    if is_wide(found):
        return [*found.turned(most=8), Text(note, "faint")]
    if len(table.rows) > most:
        note += f" These are the first {most} rows of {len(table.rows)}: sweep.csv has them all."
    return [replace(table, rows=table.rows[:most]), Text(note, "faint")]
