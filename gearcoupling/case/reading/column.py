"""A table of one value for each of some numbered things, such as a measuring machine writes for teeth."""

import re
from collections.abc import Sequence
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
from gearcoupling.case.reading.lists import to_list
from gearcoupling.case.reading.sheets import NoTableError, read_sheet, split_at
from gearcoupling.case.reading.units import LONGEST_TEXT, normalised, scales_of
from gearcoupling.case.reading.written import TwoMeaningsError, as_written, shown
from gearcoupling.errors import InputError
from gearcoupling.runtime.paths import PathLike

# In lines like `2,3`, this share of tooth numbers is enough, or one slip would turn all into decimals.
COUNTING_SHARE = 0.75

_ONE_NUMBER = re.compile(r"[+-]?(?:(?:\d+[ -])?\d+/\d+|\d*[.,]?\d+\.?(?:e[+-]?\d+)?) ?([^\d.,].*)?", re.I)
_NUMBERED = re.compile(r"(?:[^\W\d]+\.? ?|#)?(\d{1,6})(?:[.,]0*)?")  # 7, 7.0 or Z7
_STARTS_WITH_NUMBER = re.compile(r"[\s\",;|]*[+−–-]?[.,]?\d")
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A).*")  # but not a spreadsheet's #DIV/0!


def read_column(path: PathLike, thing: str) -> list[tuple[str, str]]:
    """The place in the file and the value of each `thing`, in the order of their numbers if it has any.

    The values are for the reader of a quantity. Raises InputError with the line and the cure.
    """
    return read_sheet(path, partial(_split, thing), partial(_values, thing))


def _is_number(text: str) -> bool:
    match = _ONE_NUMBER.fullmatch(normalised(text)) if len(text) <= LONGEST_TEXT else None
    return match is not None and (not match[1] or bool(scales_of(match[1])))


def _split(thing: str, lines: list[str]) -> Sheet:
    """Comments go, but those above the values stay as a title, since they may name the unit."""
    start = next((at for at, line in enumerate(lines) if _STARTS_WITH_NUMBER.match(line)), 0)
    lines = [*lines[:start], *(_COMMENT.sub("", line) for line in lines[start:])]
    body = {number: line for number, line in enumerate(lines[start:], start + 1) if line.strip(" \t,;|")}
    if len(body) == 1:
        return _from_list(lines[:start], *body.popitem())
    for delimiter in ";\t|":
        if 2 * sum(delimiter in line for line in body.values()) > len(body):
            return split_at(lines, delimiter)
    pairs = [re.fullmatch(r"\s*(\d+) +([^/]+)", line) for line in body.values()]
    if all(pair and _is_number(pair[2]) for pair in pairs):  # columns that only spaces part
        return split_at([re.sub(r"(?<=\S) +", "\t", line, count=1) for line in lines], "\t")
    whole, parted = split_at(lines, ""), split_at(lines, ",")
    rows = [row for row in whole.rows if _STARTS_WITH_NUMBER.match(row[0].text)]
    return parted if not rows or _has_columns(thing, rows, parted) else whole


def _from_list(title: list[str], number: int, line: str) -> Sheet:
    try:
        items = to_list(line.replace('","', ";").strip('"') if '","' in line else line, may_repeat=True)
    except ValueError as error:
        raise InputError(f"line {number}: {shown(line, quoted=False)}: {error}") from None
    values = [Row(f"line {number}", (Cell(as_written(item)),)) for item in items]
    return Sheet([*split_at(title, "").rows, *values])


def _has_columns(thing: str, rows: Sequence[Row], parted: Sheet) -> bool:
    """Whether the commas in these unsplit rows part cells, or mark decimals. `2,3` can be either."""
    with_comma = [row for row in rows if "," in row[0].text]
    if not all(_is_number(row[0].text) for row in with_comma):
        return True
    firsts = {row[0].text.partition(",")[0] for row in with_comma}
    if len(firsts & set(map(str, range(len(rows) + 2)))) < max(COUNTING_SHARE * len(rows), 2):
        return False
    title, _ = _title_and_body(parted.rows)
    if title and not title[-1][0].text.startswith("#") and unit_alone(title[-1][1].text) is None:
        return True
    row = with_comma[1]
    number, _, value = row[0].text.partition(",")
    error = TwoMeaningsError(f"{number};{value} for {thing} {number} with {value}", f"{number}.{value}")
    raise InputError(f"{row.place}: {row[0].text}: {error}, and so in every line")


def _title_and_body(rows: Sequence[Row]) -> tuple[Sequence[Row], Sequence[Row]]:
    """The body begins with a row of numbers. One like `Module;4` still belongs to the title."""

    def has_values(row: Row) -> bool:
        first = next(text for text in row.texts if text)
        return any(map(_is_number, row.texts)) and bool(_is_number(first) or _NUMBERED.fullmatch(first))

    start = next((at for at, row in enumerate(rows) if has_values(row)), len(rows))
    while start and all(cell.fault or not cell.text for cell in rows[start - 1].cells):
        start -= 1
    return rows[:start], rows[start:]


def _upright(rows: Sequence[Row]) -> Sequence[Row]:
    """Values may also run along the last row, with a row of their numbers above it or not."""
    wide = [row for row in rows if sum(map(_is_number, row.texts)) > 3]
    if not 0 < len(wide) <= 2 or list(rows[-len(wide) :]) != wide:
        return rows
    columns = (tuple(row[at] for row in wide) for at in range(max(len(row.cells) for row in wide)))
    turned = (Row(f"{wide[-1].place}, column {at}", cells) for at, cells in enumerate(columns, 1))
    return [*rows[: -len(wide)], *(row for row in turned if any(row.texts))]


def _values(thing: str, sheet: Sheet) -> list[tuple[str, str]]:
    title, rows = _title_and_body(_upright(sheet.rows))
    rows = [row for row in rows if row.sum_label is None]
    if len(rows) < 2:
        raise NoTableError(f"no column of numbers was found: give a line with one value for each {thing}")
    head = title[-1] if title else Row("", ())
    rows = [row for row in rows if row.texts != head.texts]  # of tables that were joined
    columns = {at: [row[at] for row in rows] for at in range(max(len(row.cells) for row in rows))}
    column, order = _roles(thing, head, columns)
    unit = _heading_unit(title, column)
    beside = [unit_alone(row[column + 1].text) for row in rows]  # a column of units
    mark = sheet.decimal_mark(columns[column])
    values, problems = [], []
    for row, own in zip(rows, beside, strict=True):
        try:
            if not row[column].text:
                raise ValueError("the value is missing")
            values.append((row.place, cell_value(row[column], (all(beside) and own) or unit, mark)))
        except ValueError as error:
            written = row[column].text or next(text for text in row.texts if text)
            problems.append(f"{row.place}: {shown(written, quoted=False)}: {error}")
    if problems:
        raise InputError(problems)
    return [values[at] for at in order]


def _roles(thing: str, head: Row, columns: dict[int, list[Cell]]) -> tuple[int, Sequence[int]]:
    """The column of the values, and the order of the rows."""
    orders = {at: order for at, cells in columns.items() if (order := _order(cells))}
    numeric = [at for at, cells in columns.items() if any(c.fault or _is_number(c.text) for c in cells)]
    others = [at for at in numeric if at not in orders] or numeric[-1:]
    column, *rivals = [at for at in others if not at or not REMARKS.fullmatch(head[at].text)] or others
    if rivals:
        names = " and ".join(head[at].text or f"column {at + 1}" for at in (column, *rivals))
        raise InputError(
            f"{names} could each hold the values: keep one, and beside it at most the {thing} numbers, "
            f"from 1 to {len(columns[column])} with none left out or repeated"
        )
    orders.pop(column, None)
    # A data frame puts its own count of the rows before the true numbers.
    return column, [*orders.values()][-1] if orders else range(len(columns[column]))


def _order(cells: Sequence[Cell]) -> list[int] | None:
    """The rows by their numbers, if these cells count them from 0 or from 1."""
    numbers = [int(match[1]) for cell in cells if (match := _NUMBERED.fullmatch(cell.text))]
    if sorted(numbers) not in (list(range(len(cells))), list(range(1, len(cells) + 1))):
        return None
    return sorted(range(len(cells)), key=numbers.__getitem__)


def _heading_unit(title: Sequence[Row], column: int) -> str:
    """It stands in the heading, or in a row of units below that."""
    for row in reversed(title):
        unit = unit_alone(row[column].text) or name_and_unit(row[column].text)[1]
        if unit and (scales_of(unit) or not row[0].text.startswith("#")):
            return unit
        if any(unit_alone(text) is None for text in row.texts):
            break
    check_title(title)
    return ""
