"""The quantities that a sweep shows, and its table, for the terminal and for pages."""

from dataclasses import replace
from typing import Any

from gearcoupling.analytic.verdict import objections_of
from gearcoupling.batch.jobs import CHECK, LIFE, SweptRecord, record_names
from gearcoupling.case import Case
from gearcoupling.lifetime.record import LifeRecord
from gearcoupling.main_job.findings import RunRecord
from gearcoupling.quantities.definition import Quantity, quantities_in, quantities_of
from gearcoupling.quantities.numerals import safety_text
from gearcoupling.quantities.units import (
    shown_figure,
    shown_unit,
)
from gearcoupling.reports.blocks import Banner, Cell, verdict
from gearcoupling.reports.sheet import Line, Sheet, line_of
from gearcoupling.reports.verdicts import banner
from gearcoupling.sweeps.findings import SweepFindings
from gearcoupling.sweeps.grid import parameter_unit
from gearcoupling.systems.loading import machine_named
from gearcoupling.systems.running import run_result
from gearcoupling.whole_ring.record import RingRecord
from gearcoupling.whole_ring.tables import HEADLINE

_MOST_COLUMNS = 18
_ALIGNED = (
    "fem.pressure_line",
    "deviation.pressure_line",
    "fem.pressure_relieved",
    "fem.total_stress_hub",
    "fem.total_stress_sleeve",
)
_RING = (*HEADLINE, *(f"kept_round.{name}" for name in HEADLINE[1:]))
_DRAWN = (*(f"worst_draw.{x}" for x in HEADLINE), *(f"kept_round.worst_draw.{x}" for x in HEADLINE[1:]))
_LIFE = (
    *("fatigue.hub.safety", "fatigue.sleeve.safety"),
    *("wear.depth", "wear.hours_to_limit", "wear.allowed_coefficient"),
)


def shown_quantities(result: SweepFindings) -> list[Quantity]:
    """Of the aligned tooth, the ring or the life, as far as any case has them."""
    records = [record for run in result.runs for record in run.results]
    rings = [ring for r in records if isinstance(ring := getattr(r, "tilted", r), RingRecord)]
    # With an accuracy grade, the verdict follows the draws and not the perfect teeth.
    perfect = _RING if any(not ring.spread for ring in rings) else ()
    if not is_of_teeth(result):
        found = _summed_up(result, records)
    elif result.job == LIFE.name:
        found = [quantities_of(LifeRecord)[name] for name in _LIFE]
    elif any(isinstance(record, RingRecord) for record in records):
        found = [quantities_of(RingRecord)[name] for name in (*perfect, *_DRAWN)]
    else:
        tilted = (f"tilted.{name}" for name in (*perfect[1:], *_DRAWN))
        found = [quantities_of(RunRecord)[name] for name in (*_ALIGNED, *tilted)]
    return [quantity for quantity in found if any(quantity.of(record) is not None for record in records)]


def is_of_teeth(result: SweepFindings) -> bool:
    """Whether it solved a coupling's teeth, so that each record has a form and a load."""
    return isinstance(result.case, Case) and result.job != CHECK.name


def _summed_up(result: SweepFindings, records: list[SweptRecord]) -> list[Quantity]:
    if result.job != CHECK.name:
        return list(run_result(result.case.system).HEADLINE)
    if isinstance(result.case, Case):
        parts = dict.fromkeys(part for record in records for part in getattr(record, "margins", ()))
        return [Quantity(f"Margin, {x.replace('_', ' ')}", digits=3, name=f"margins.{x}") for x in parts]
    kind: type = machine_named(result.case.system).check_result
    return [*quantities_of(kind).values(), Quantity("Least margin", digits=3, name="least_margin")]


def sheet(result: SweepFindings, with_safeties: bool) -> Sheet:
    """A record for each case, form and load, and an empty one for a case that was not solved."""
    names: list[list[str]] = []
    records: list[SweptRecord | None] = []
    units = {key: parameter_unit(key, type(result.case)) for key in result.keys}
    for number, run in enumerate(result.runs, 1):
        start = [str(number), *(_shown(run.parameters.get(key), unit) for key, unit in units.items())]
        names += [[*start, ", ".join(record_names(r))] for r in run.results] or [[*start, ""]]
        records += run.results or [None]
    lines = [line_of(quantity, records) for quantity in shown_quantities(result)]
    has_safeties = with_safeties and is_of_teeth(result) and result.job != LIFE.name
    for subject in ("pressure", "hub root", "sleeve root") if has_safeties else ():
        cells = [safety_text(_least_safety(r, subject)) if r else "–" for r in records]
        lines.append(Line(f"Least safety, {subject}", "", cells))
    lines.append(
        Line("Verdict", "", [verdict(r.verdict) if r else Cell("not solved", "bad") for r in records])
    )
    keys = ("\n".join([*key.rsplit(".", 1), shown_unit(unit)]).strip() for key, unit in units.items())
    if result.job == CHECK.name:  # a case has one record
        return Sheet(["Case", *keys], [name[:-1] for name in names], lines)
    return Sheet(["Case", *keys, "Form, load" if is_of_teeth(result) else "Result"], names, lines)


def is_wide(found: Sheet) -> bool:
    """Then it reads better with a column for each record."""
    return len(found.keys) + len(found.lines) > max(_MOST_COLUMNS, len(found.names) / 2)


def verdict_banner(result: SweepFindings) -> Banner:
    found = banner(objections_of(result), result.runs, (), "cases")
    return replace(found, detail=f"Varied: {', '.join(result.keys)}.")


def _least_safety(record: SweptRecord, subject: str) -> float | None:
    """By any method, aligned or tilted."""
    quantities = quantities_in(record).values()
    found = (q.of(record) for q in quantities if q.required and subject in q.label)
    return min((safety for safety in found if safety is not None), default=None)


def _shown(value: Any, unit: str) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return shown_figure(value, unit, 10 if shown_unit(unit) == unit else 6)
    return "" if value is None else str(value)
