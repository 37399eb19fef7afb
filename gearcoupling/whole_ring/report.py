"""The report of `ring`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from gearcoupling.case import Case
from gearcoupling.postprocess.figures import SERIES
from gearcoupling.quantities.units import shown_figure, shown_text
from gearcoupling.reports import common
from gearcoupling.reports.blocks import Block, Page, Section, Text, plot
from gearcoupling.storage.text import printable
from gearcoupling.tooth_pair.record import ToothRecord
from gearcoupling.whole_ring import plots, tables
from gearcoupling.whole_ring.conditions import PitchErrors, graded_errors
from gearcoupling.whole_ring.findings import RingFindings, ring_fields_of
from gearcoupling.whole_ring.record import RingRecord
from gearcoupling.whole_ring.tables import QUANTITIES

SUBJECT = "The whole coupling under misalignment"
MOST_PATTERNS = 3
ROUND_NOTE = (
    "A free rim evens out the load by going oval, which a flange hinders. So the ring is also solved with "
    "its rims kept round, and must meet the safeties both ways."
)
_TRENDS = (
    *("worst_pressure", "root_stress_hub", "root_stress_sleeve"),
    *("engaged_fraction", "largest_tooth_force", "tilt_moment"),
)

T = TypeVar("T")
# One form under one load: the one-tooth result, and the ring at each tilt.
Series = tuple[ToothRecord, list[RingRecord]]


def summary(result: RingFindings) -> Page:
    worst = _least_margin(result, _series(result), 1)
    sections = [Section("Verdict", _verdict(result)), *(_detail(result, *one) for one in worst)]
    return Page(result.case.name, SUBJECT, sections)


def report(result: RingFindings) -> Page:
    series = _series(result)
    chosen = _least_margin(result, series, len(SERIES))
    trends = [_trends(result, chosen), *number_tables(result.case, [r for _, rs in series for r in rs])]
    if len(chosen) < len(series):
        trends.insert(
            0, Text(f"The plots show the {len(chosen)} forms and loads with the least margin.", "faint")
        )
    assumed = [*assumptions(result.case, result.pitch_errors), *common.stress_definitions()]
    sections = [
        Section("Verdict", _verdict(result)),
        Section("Against the tilt", trends),
        common.inputs(result.case),
        *(_detail(result, single, tilted) for single, tilted in chosen if any(tilted[-1].tooth_forces)),
        common.closing([*assumed, common.mesh_setting(result.case)], result.version),
    ]
    return Page(result.case.name, SUBJECT, sections)


def number_tables(case: Case, records: Sequence[RingRecord]) -> list[Block]:
    """All but the safeties, which the overview has."""
    sheet = tables.sheet(case, records)
    return [
        *replace(sheet, lines=[x for x in sheet.lines if x.subject not in ("Safety", "Verdict")]).tables(
            tables.LAYOUT
        )
    ]


def sharing_plot(records: Sequence[RingRecord], assumed_force: float) -> Block:
    """For one form under one load."""
    named = [(f"{record.angle:g}°", record) for record in records]
    if bound := records[-1].kept_round:
        named = [*_spaced(named, len(SERIES) - 1), (f"{bound.angle:g}°, {tables.ROUND}", bound)]
    states = [
        plots.Tilted(name, r.tooth_forces, r.back_forces, (r.root_cycle_hub, r.root_cycle_sleeve))
        for name, r in named
    ]
    caption = (
        "Teeth go by number. The root stress is the principal one at the fillet's worst point for fatigue."
    )
    caption += " Shaded: the back flanks." if any(any(r.back_forces) for _, r in named) else ""
    return plot(caption, plots.sharing_figure, states, assumed_force)


def _series(result: RingFindings) -> list[Series]:
    return [(single, _under(single, result.results)) for single in result.one_tooth]


def _under(single: ToothRecord, records: Sequence[RingRecord]) -> list[RingRecord]:
    """Those of the same form and load, by tilt."""
    alike = [r for r in records if (r.form, r.load) == (single.form, single.load)]
    return sorted(alike, key=lambda record: record.angle)


def _least_margin(result: RingFindings, series: Sequence[Series], count: int) -> list[Series]:
    least = [min(x.share for r in rs for x in tables.ring_margins(result.case, r)) for _, rs in series]
    return [series[index] for index in sorted(np.argsort(least, kind="stable")[:count])]


def _verdict(result: RingFindings) -> list[Block]:
    note = (
        "The engaged fraction is the mean force on a tooth over the largest. The row for one tooth is the "
        "aligned model with its assumed fraction, for comparison. The pressure is the largest of three "
        "means: across the band, along the crest of a slanting patch, and on the end of the face."
    )
    if result.case.dimensions.is_relieved:
        note += " On relieved flanks it is the peak instead, if that is higher."
    if any(record.kept_round for record in result.results):
        note += f" {ROUND_NOTE}"
    if result.pitch_errors.draws:
        note += " The stresses here are without random errors, and the safeties are those of the worst draw."
    return [
        tables.verdict_banner(result.case, result.results),
        tables.overview(result.case, result.results, result.one_tooth).table(),
        Text(note, "faint"),
        common.warnings(result.warnings),
    ]


def _trends(result: RingFindings, series: Sequence[Series]) -> Block:
    trends = []
    for single, records in series:
        records, beside = [*_under(single, result.approach), *records], tables.as_ring(result.case, single)
        quantities = [QUANTITIES[name] for name in _TRENDS]
        bounds = [record.kept_round or record for record in records] * any(r.kept_round for r in records)
        trends.append(
            plots.Trend(
                f"{single.form}, {printable(single.load)}",
                [record.angle for record in records],
                {q.title: [q.shown(q.of(record) or 0.0) for record in records] for q in quantities},
                {q.title: q.shown(beside[q.name]) for q in quantities if q.name in beside},
                {q.title: [q.shown(q.of(record) or 0.0) for record in bounds] for q in quantities if bounds},
            )
        )
    return plot("The worst tooth of the ring, beside the model of one tooth.", plots.trend_figure, trends)


def _detail(result: RingFindings, single: ToothRecord, records: Sequence[RingRecord]) -> Section:
    shown = _spaced(records, len(SERIES))
    blocks = [sharing_plot([*_under(single, result.approach), *shown], single.analytic.tooth_force)]
    if result._fields:
        driving, last = int(single.torque < 0), records[-1]
        room = MOST_PATTERNS - any(last.back_forces)
        few = _spaced([r for r in records if r.angle or len(records) <= room], room)
        patterns = [(f"Driving flanks at {r.angle:g}°", ring_fields_of(result, r), driving) for r in few]
        if any(last.back_forces):
            patterns.append((f"Back flanks at {last.angle:g}°", ring_fields_of(result, last), 1 - driving))
        caption = "A strip for each flank of the hub, with its tip on the left. Grey is out of contact."
        mean, width = (
            max(r.worst_pressure for r in few),
            result.case.dimensions.contact_width,
        )
        blocks.append(plot(caption, plots.pattern_figure, patterns, mean, width))
    if spreads := [r.spread for r in shown if r.spread]:
        drawn = [QUANTITIES[name] for name in tables.HEADLINE if name in spreads[0]]
        draws = {q.title: [[*map(q.shown, spread[q.name].values)] for spread in spreads] for q in drawn}
        errors = result.pitch_errors
        caption = (
            f"{errors.draws} draw{'s' * (errors.draws > 1)} of {_random(errors)}: the median, the middle "
            "half and the extremes. The verdict follows the worst."
        )
        blocks.append(plot(caption, plots.spread_figure, [r.angle for r in shown], draws))
    return Section(f"{single.form.title()} teeth, {single.load}", blocks, new_page=True)


def _random(errors: PitchErrors) -> str:
    sigma, wave = (shown_text(1000 * length, "µm", 3) for length in (errors.sigma, errors.once_a_turn))
    if not errors.accuracy_grade:
        return f"random pitch errors with a standard deviation of {sigma}"
    return (
        f"pitch errors at the limit of grade {errors.accuracy_grade} after ISO 1328-1, with a standard "
        f"deviation of {sigma} between hub and sleeve, and ±{wave} once a turn on each"
    )


def _spaced(items: Sequence[T], most: int) -> list[T]:
    return [items[index] for index in np.unique(np.linspace(0, len(items) - 1, most).round().astype(int))]


def assumptions(case: Case, pitch_errors: PitchErrors | None = None) -> list[str]:
    drawn, errors = pitch_errors or graded_errors(case), ""
    if listed := drawn.listed:
        span = f"{shown_figure(1000 * min(listed), 'µm', 4)} to {shown_text(1000 * max(listed), 'µm', 4)}"
        errors = f"The hub's teeth have listed pitch errors, from {span}. "
    if drawn.draws:
        errors += f"The ring's safeties follow the worst of {drawn.draws} draws of {_random(drawn)}."
    return [
        "The whole ring has every tooth and both of its flanks, with the elasticity of neighbours and rims "
        "and the exact tilted geometry. The hub is free to turn and to centre itself. The material is linear "
        "elastic.",
        f"{common.rims(case)} {ROUND_NOTE * any(case.free_rims)}".strip(),
        "The ring's contact is solved without friction. Friction enters only the tilting moment, as full "
        f"sliding on the normal forces with a coefficient of {case.teeth.friction:g}.",
        errors.strip() or "The teeth have no pitch errors.",
        "Where the mean pressure along the crest of a slanting patch, or on the outer tenth of a face, is "
        "higher than that across the band, the ring's safety is taken from that.",
    ]
