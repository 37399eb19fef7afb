"""A table of records: a row of keys, and below it a row for each record."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from gearcoupling.case.reading.cells import (
    REMARKS,
    Cell,
    Row,
    Sheet,
    cell_value,
    check_title,
    name_and_unit,
    unit_alone,
)
from gearcoupling.case.reading.sheets import DELIMITERS, NoTableError, read_sheet, split_at
from gearcoupling.case.reading.written import shown
from gearcoupling.errors import InputError
from gearcoupling.runtime.paths import PathLike

MOST_TITLE_LINES = 50
_COUNTING = ("no", "no.", "nr", "nr.")  # headings of a column that only numbers the rows

Record = dict[str, str | None]


@dataclass(frozen=True)
class Keys:
    """What the reader must know of the keys."""

    example: str
    tidy: Callable[[str], str]  # to the one spelling
    is_known: Callable[[str], bool]
    is_text: Callable[[str], bool]  # its cells stay as they are

    def is_heading(self, text: str) -> bool:
        return "\t" not in text and self.is_known(self.tidy(name_and_unit(text)[0]))

    def count_in(self, row: Row) -> int:
        return sum(map(self.is_heading, row.texts))


def read_records(path: PathLike, keys: Keys) -> list[Record]:
    """The rows, by key. A blank cell is None. Raises InputError with the line and the cure."""
    return read_sheet(path, partial(_split, keys), partial(_records, keys))


def _split(keys: Keys, lines: list[str]) -> Sheet:
    """At the delimiter that finds most keys in the first line that has any."""
    title: list[Row] = []
    for index, line in enumerate(lines[:MOST_TITLE_LINES]):
        options = {mark: row for mark in DELIMITERS for row in split_at([line], mark).rows}
        best = max(
            options, key=lambda mark: (keys.count_in(options[mark]), len(options[mark].cells)), default=""
        )
        if best and keys.count_in(options[best]):
            # A single column has no delimiter, so its commas are in numbers, or before its unit.
            _, *others = options[best].texts
            is_single = not others or (best == "," and len(others) == 1 and unit_alone(others[0]))
            sheet = _closed(lines, "" if is_single else best, index)
            return Sheet([*title, *sheet.rows], sheet.delimiter)
        title.append(Row(f"line {index + 1}", (Cell(line.strip()),)))
    return Sheet([])


def _closed(lines: list[str], delimiter: str, start: int) -> Sheet:
    """A quote that is left open would take all further rows into one cell, this last line too."""
    *rows, last = split_at([*lines, "end"], delimiter, start).rows
    if last.texts != ["end"]:
        raise InputError(
            f"{shown(last.texts[-1].splitlines()[0], quoted=False)}: its quote is open: close it"
        )
    return Sheet(rows, delimiter)


def _records(keys: Keys, sheet: Sheet) -> list[Record]:
    start = next((at for at, row in enumerate(sheet.rows[:MOST_TITLE_LINES]) if keys.count_in(row)), None)
    if start is None:
        raise NoTableError(f"no row of keys was found: head each column with one, such as {keys.example}")
    head, *rows = sheet.rows[start:]
    headings = {at: name_and_unit(text) for at, text in enumerate(head.texts) if text}
    read = {at: name for at, (name, _) in headings.items() if name.lower() not in _COUNTING}
    names = {at: keys.tidy(name) for at, name in read.items() if not REMARKS.fullmatch(head[at].text)}
    units = {at: headings[at][1] for at in names if not keys.is_text(names[at])}
    problems = [
        f"the column {key} is there twice: keep one" for key, n in Counter(names.values()).items() if n > 1
    ]
    rows, refused = _without_headings_and_sums(keys, head, rows, units, read.keys() - units.keys())
    problems += refused
    if below := _row_of_units(rows, units):
        problems += [
            f"{head[at].text} has {unit} below it: keep one unit"
            for at, unit in below.items()
            if unit and units[at] not in ("", unit)
        ]
        units, rows = {at: below[at] or unit for at, unit in units.items()}, rows[1:]
    if not rows:
        raise InputError(problems or "it has no rows below its keys: add one for each case")
    if not all(units.values()):
        check_title(sheet.rows[:start], units.values())

    mark = sheet.decimal_mark(row[at] for row in rows for at in units)
    records = []
    for row in rows:
        # A first column without a heading numbers the rows, as data frames save them.
        if stray := [text for at, text in enumerate(row.texts) if text and at and at not in headings]:
            quote = "put decimal commas in quotes, or separate with semicolons"
            cure = quote if sheet.delimiter == "," else "add one"
            problems.append(f"{row.place}: {shown(stray[0], quoted=False)} is under no key: {cure}")
        record: Record = {}
        for at, key in names.items():
            cell = row[at]
            try:
                is_value = at in units or cell.fault
                record[key] = (cell_value(cell, units.get(at, ""), mark) if is_value else cell.text) or None
            except ValueError as error:
                problems.append(f"{row.place}: {key} = {shown(cell.text, quoted=False)}: {error}")
        records.append(record)
    if problems:
        raise InputError(problems)
    return records


def _without_headings_and_sums(
    keys: Keys, head: Row, rows: Sequence[Row], of_values: Collection[int], of_text: Collection[int]
) -> tuple[list[Row], list[str]]:
    """The other rows, and the mistakes. Tables that were joined repeat their headings."""
    kept, problems, headings = [], [], _headings(keys, head)
    for row in (row for row in rows if _headings(keys, row) != headings):
        if any(row[at].text[:1].isalpha() and keys.is_heading(row[at].text) for at in of_values):
            problems.append(
                f"{row.place}: these headings differ from those of {head.place}: make it one table"
            )
        elif (label := row.sum_label) is None:
            kept.append(row)
        elif label in of_text:
            cure = "may be a sum of other rows, or a row of its own: remove or rename it"
            problems.append(f"{row.place}: {row[label].text} {cure}")
    return kept, problems


def _row_of_units(rows: Sequence[Row], columns: Iterable[int]) -> dict[int, str | None]:
    """The unit of each column, if the first row holds nothing else."""
    found = {at: unit_alone(rows[0][at].text) for at in columns} if rows else {}
    if None in found.values() or not any(rows[0][at].text for at in found):
        return {}
    if not any(found.values()) and any(unit_alone(text) is None for text in rows[0].texts):
        return {}  # a name beside dashes
    # Only numbers have a unit: above other words, the quality ML is no millilitre.
    is_word = (row[at].text.isalpha() for at, unit in found.items() if unit for row in rows[1:])
    return {} if any(is_word) else found


def _headings(keys: Keys, row: Row) -> list[str]:
    return [keys.tidy(text) for text in row.texts if text]
