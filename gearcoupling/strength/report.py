"""The report of `check`."""

from itertools import groupby

from gearcoupling.analytic.verdict import objections_of
from gearcoupling.case.ratings import Margin
from gearcoupling.quantities.numerals import number
from gearcoupling.quantities.units import shown_figure, shown_system, shown_unit, shown_value
from gearcoupling.reports import common
from gearcoupling.reports.blocks import Banner, Block, Cell, Page, Section, Table, Text, safety, verdict
from gearcoupling.reports.verdicts import banner
from gearcoupling.strength.findings import CheckFindings, part_name
from gearcoupling.strength.record import NOT_IN_CASE, Check

SUBJECT = "Strength of the whole coupling, by formula"
_ASSUMPTIONS = (
    "Each line is a handbook formula for a nominal stress under a static torque. Safety is the allowable "
    "over the value. Fatigue and wear are not assessed.",
    "The teeth are checked as `gearcoupling hertz` checks them: by Hertz's line contact and an estimate of "
    "the root stress, allowing for the tilt and for a free rim by formula.",
)


def summary(result: CheckFindings) -> Page:
    return Page(result.case.name, SUBJECT, [Section("Verdict", [*_verdict(result), *_lines(result)])])


def report(result: CheckFindings) -> Page:
    sections = [
        Section("Verdict", [*_verdict(result), _overview(result)]),
        Section("The checks", _lines(result)),
        common.inputs(result.case),
        common.closing(_ASSUMPTIONS),
    ]
    return Page(result.case.name, SUBJECT, sections)


def check_blocks(result: CheckFindings) -> list[Block]:
    """For the report of another job, which has the warnings already."""
    return [verdict_banner(result), Text(left_out(result)), *_lines(result)]


def verdict_banner(result: CheckFindings) -> Banner:
    judged = [line for line in result.checks if line.verdict]
    margins = [
        Margin(f"the {part_name(line.part)} ({line.place})", line.safety, line.required_safety)
        for line in judged
    ]
    return banner(objections_of(result), judged, margins, "checks")


def left_out(result: CheckFindings) -> str:
    absent = [line.part for line in result.not_checked if line.reason == NOT_IN_CASE]
    return f"Not checked, as the case leaves them out: {', '.join(absent)}." if absent else ""


def working_note() -> str:
    if shown_system() == "metric":
        return "Formulas are in N and mm, so a torque is in N·mm."
    return "The formulas are worked in metric units, so only a metric report shows the numbers put into them."


def working(line: Check) -> str:
    """The formula with its numbers put in, unless that adds nothing."""
    return "" if shown_system() != "metric" or line.formula.endswith(f"= {line.numbers}") else line.numbers


def derivation(line: Check) -> str:
    """The same for an allowable that was worked out."""
    return line.basis if shown_system() == "metric" and ("/" in line.basis or "·" in line.basis) else ""


def with_unit(value: float, line: Check) -> str:
    return f"{number(shown_value(value, line.unit))} {shown_unit(line.unit)}"


def catalogue_table(result: CheckFindings) -> Table:
    rows = [
        [
            c.name,
            shown_figure(c.torque / 1000, "kN·m", 5),
            shown_figure(c.outer_diameter, "mm", 4),
            f"{c.largest_tilt:g}",
            number(shown_value(c.rating_index, "kN")),
        ]
        for c in result.catalogue
    ]
    units = {"Torque": "kN·m", "Diameter": "mm", "Tilt": "°", "Rating index": "kN"}
    headings = ["Coupling", *(f"{name}\n{shown_unit(unit)}" for name, unit in units.items())]
    return Table(headings, rows, title="Catalogue couplings, for comparison")


def _verdict(result: CheckFindings) -> list[Block]:
    return [verdict_banner(result), common.warnings(result.warnings), Text(left_out(result))]


def _overview(result: CheckFindings) -> Table:
    rows = []
    for part, lines in groupby(result.checks, lambda line: line.part):
        if bounded := [line for line in lines if line.safety is not None]:
            worst = min(bounded, key=lambda line: (line.safety or 0) / line.required_safety)
            rows.append((part_name(part).capitalize(), worst.place, *_outcome(worst)))
    headings = ["Part", "Check", "Value", "Allowable", "Safety", "Required", "Verdict"]
    return Table(headings, rows, labels=2, title="The least margin of each part")


def _lines(result: CheckFindings) -> list[Block]:
    blocks: list[Block] = [Text(working_note(), "faint")]
    for part, lines in groupby(result.checks, lambda line: line.part):
        rows: list[list[str | Cell]] = []
        for (name, _), group in groupby(lines, lambda line: (line.name, line.formula)):
            alike = list(group)
            rows.append(
                [Cell(name, "lead"), Cell(alike[0].formula, "lead", is_formula=True), *[Cell("", "lead")] * 5]
            )
            for line in alike:
                numbers = f"= {working(line)}" if working(line) else ""
                rows.append([line.load or "", Cell(numbers, "faint", is_formula=True), *_outcome(line)])
        headings = [
            "Check and load",
            "Formula and its numbers",
            "Value",
            "Allowable",
            "Safety",
            "Required",
            "Verdict",
        ]
        blocks.append(Table(headings, rows, labels=2, title=part_name(part).capitalize()))
    return [*blocks, catalogue_table(result)]


def _outcome(line: Check) -> list[str | Cell]:
    value = with_unit(line.value, line)
    if line.allowable is None:
        return [value, "", "", "", verdict(line.verdict)]
    required = Cell(f"{line.required_safety:g}", "faint")
    factor = safety(line.safety, line.required_safety)
    allowable = Cell(with_unit(line.allowable, line), note=derivation(line))
    return [value, allowable, factor, required, verdict(line.verdict)]
