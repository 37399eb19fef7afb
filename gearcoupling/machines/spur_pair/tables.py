"""The tables of a drive's run, for the terminal and the page."""

from collections.abc import Sequence
from dataclasses import replace

from gearcoupling.geometry.gears import GEARS
from gearcoupling.machines.columns import value_text
from gearcoupling.machines.spur_pair.record import Compared, Elements, PairRecord
from gearcoupling.quantities.definition import Quantity, quantities_of
from gearcoupling.quantities.numerals import percent
from gearcoupling.quantities.units import shown_text
from gearcoupling.reports.blocks import Cell, Table


def _singly(quantity: Quantity) -> list[Quantity]:
    """One for each of a pair of values."""
    members = {"single_contact_stress": (" B", " D"), "root_stress": tuple(f", {gear}" for gear in GEARS)}
    if quantity.name not in members:
        return [quantity]
    words = enumerate(members[quantity.name])
    return [replace(quantity, name=f"{quantity.name}.{k}", label=quantity.label + word) for k, word in words]


COMPARED = {one.name: one for quantity in quantities_of(Compared).values() for one in _singly(quantity)}
_OWN = {
    name: quantity
    for name, quantity in quantities_of(Elements).items()
    if name not in quantities_of(Compared)
}
HEADLINE = [
    replace((COMPARED | _OWN)[name], name=f"fem.{name}")
    for name in (
        "contact_stress",
        "root_stress.0",
        "root_stress.1",
        "mesh_stiffness",
        "transmission_error_range",
    )
]


def alike(records: Sequence[PairRecord]) -> list[list[PairRecord]]:
    """In groups of those that have the same numbers."""
    groups: dict[tuple[int, float], list[PairRecord]] = {}
    for record in records:
        groups.setdefault((record.stage, record.tangential_force), []).append(record)
    return list(groups.values())


def title(group: Sequence[PairRecord]) -> str:
    record, loads = group[0], ", ".join(record.load for record in group)
    force = shown_text(record.tangential_force, "N", 5)
    return f"Stage {record.stage}, {record.model}, under {loads}: {force} without load factors"


def tables(records: Sequence[PairRecord]) -> list[Table]:
    return [_table(group) for group in alike(records)]


def _table(group: Sequence[PairRecord]) -> Table:
    analytic, fem = group[0].analytic, group[0].fem
    rows: list[list[str | Cell]] = []
    for quantity in COMPARED.values():
        by_formula, solved = quantity.of(analytic), quantity.of(fem)
        apart = Cell(percent(solved / by_formula - 1 if solved and by_formula else None), "faint")
        rows.append(
            [quantity.label, quantity.shown_unit, quantity.text(by_formula), quantity.text(solved), apart]
        )
    rows += [[x.label, x.shown_unit, "", value_text(x, x.of(fem)), ""] for x in _OWN.values()]
    heading = "Finite elements" + "\nmesh-dependent" * fem.mesh_dependent
    return Table(["", "", "Formula", heading, "Difference"], rows, 2, title(group))
