"""Tables of a machine's records, with a column for each."""

from collections.abc import Mapping
from typing import Any

from gearcoupling.quantities.definition import Quantity, quantities_in
from gearcoupling.quantities.numerals import percent
from gearcoupling.reports.blocks import Cell, Table

MOST_COLUMNS = 2  # so that a table fits a terminal


def in_columns(title: str, records: Mapping[str, Any]) -> list[Table]:
    """Each record under its heading, and a row for each quantity that any of them has."""
    tables, entries = [], list(records.items())
    for start in range(0, len(entries), MOST_COLUMNS):
        shown = dict(entries[start : start + MOST_COLUMNS])
        rows = [
            [
                quantity.label,
                quantity.shown_unit,
                *(value_text(quantity, quantity.of(x)) for x in shown.values()),
            ]
            for quantity in quantities_in(entries[0][1]).values()
            if quantity.listed and any(quantity.of(x) not in (None, ()) for x in shown.values())
        ]
        tables.append(Table(["", "", *shown], rows, 2, title))
    return tables


def compared(title: str, formulas: Mapping[str, Any], fem: Any) -> Table:
    """The finite elements' record beside those of the formulas, and how far it is from the first."""
    rows: list[list[str | Cell]] = []
    for name, quantity in quantities_in(fem).items():
        if quantity.of(fem) is None:
            continue
        values = [quantity.of(x) if name in quantities_in(x) else None for x in formulas.values()]
        solved, is_singular = quantity.of(fem), quantity.diverges_in(fem)
        rows.append(
            [
                quantity.label + ", singular: mesh-dependent" * is_singular,
                quantity.shown_unit,
                *("" if value is None else value_text(quantity, value) for value in values),
                Cell(value_text(quantity, solved), "faint" if is_singular else ""),
                Cell(percent(solved / values[0] - 1) if solved and values[0] else "", "faint"),
            ]
        )
    return Table(["", "", *formulas, "Finite elements", "Difference"], rows, 2, title)


def value_text(quantity: Quantity, value: Any) -> str:
    if isinstance(value, tuple):
        return " / ".join(value_text(quantity, item) for item in value) or "–"
    return str(value) if isinstance(value, int) else quantity.text(value)
