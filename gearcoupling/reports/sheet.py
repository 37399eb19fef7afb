"""The quantities of some records, laid out once for the terminal and for a page.

The terminal gives each record a column, and a page gives each a row.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from gearcoupling.case import Load
from gearcoupling.quantities.definition import Quantity, quantities_of
from gearcoupling.reports.blocks import Cell, Table, Tone, safety

# The title of each table of a page, and the subjects that it holds.
Layout = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Line:
    """One quantity, with a cell for each record."""

    label: str
    unit: str
    cells: Sequence[str | Cell]

    @property
    def subject(self) -> str:
        return self.label.partition(", ")[0]

    @property
    def qualifier(self) -> str:
        return self.label.partition(", ")[2]


@dataclass(frozen=True)
class Sheet:
    keys: Sequence[str]  # what tells the records apart, as "Form" and "Load"
    names: Sequence[Sequence[str | Cell]]  # for each record, its value of each key
    lines: Sequence[Line]

    def about(self, *subjects: str) -> list[Line]:
        return [line for subject in subjects for line in self.lines if line.subject == subject]

    def table(self, title: str = "", lines: Sequence[Line] | None = None) -> Table:
        """Lines of one subject stand under one heading."""
        lines = self.lines if lines is None else lines
        headings, groups = list(self.keys), [("", len(self.keys))]
        for subject, group in groupby(lines, lambda line: line.subject):
            alike = list(group)
            if len(alike) == 1:
                headings.append(f"{alike[0].label}\n{alike[0].unit}".strip())
                groups.append(("", 1))
                continue
            units = {line.unit for line in alike} - {""}
            shared = units.pop() if len(units) == 1 else ""
            headings += [f"{line.qualifier}\n{'' if shared else line.unit}".strip() for line in alike]
            groups.append((f"{subject}, {shared}" if shared else subject, len(alike)))
        rows = [[*name, *(line.cells[k] for line in lines)] for k, name in enumerate(self.names)]
        is_grouped = any(words for words, _ in groups)
        return Table(headings, rows if lines else [], len(self.keys), title, groups if is_grouped else ())

    def turned(self, most: int) -> list[Table]:
        """With a column for each record under its first key, and so many of those in a table."""
        labels = [key.replace("\n", ".", 1).replace("\n", ", ") for key in self.keys[1:]]
        rows = [[label, *(name[k] for name in self.names)] for k, label in enumerate(labels, 1)]
        rows += [[", ".join(filter(None, (line.label, line.unit))), *line.cells] for line in self.lines]
        headings = [first if isinstance(first, str) else first.text for first, *_ in self.names]
        return [
            Table([self.keys[0], *headings[k : k + most]], [[row[0], *row[1 + k :][:most]] for row in rows])
            for k in range(0, len(headings), most)
        ]

    def tables(self, layout: Layout) -> list[Table]:
        """A subject that the layout does not name goes into a last table, so that none is lost."""
        named = {subject for subjects in layout.values() for subject in subjects}
        tables = [self.table(title, self.about(*subjects)) for title, subjects in layout.items()]
        return [*tables, self.table("Other results", [x for x in self.lines if x.subject not in named])]


def line_of(quantity: Quantity, records: Sequence[object], loads: Sequence[Load] = ()) -> Line:
    """A safety needs each record's load, to say whether it falls short."""
    values = [quantity.of(record) for record in records]
    if quantity.required:
        pairs = zip(values, loads, strict=True)
        return Line(quantity.label, "", [safety(x, getattr(load, quantity.required)) for x, load in pairs])
    diverges = any(map(quantity.diverges_in, records))
    tone: Tone = "faint" if quantity.is_share or diverges else ""
    label = quantity.label + ", mesh-dependent" * diverges
    return Line(label, quantity.shown_unit, [Cell(quantity.text(value), tone) for value in values])


def lines_of(
    kind: type, records: Sequence[object], loads: Sequence[Load] = (), first: Iterable[str] = ()
) -> list[Line]:
    """Every listed quantity that a record has, subject by subject: those `first`, and the safeties last."""
    quantities = [
        quantity
        for quantity in quantities_of(kind).values()
        if quantity.listed and (quantity.required or any(quantity.of(r) is not None for r in records))
    ]
    lines = [line_of(q, records, loads) for q in sorted(quantities, key=lambda q: bool(q.required))]
    subjects = list(dict.fromkeys([*first, *(line.subject for line in lines)]))
    return sorted(lines, key=lambda line: subjects.index(line.subject))
