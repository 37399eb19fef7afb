"""The cells of a table, whatever file they came from, and the units that head them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from gearcoupling.case.reading.marks import decimal_mark, with_point
from gearcoupling.case.reading.quantity import number_and_unit
from gearcoupling.case.reading.units import normalised, scales_of
from gearcoupling.case.reading.written import TwoMeaningsError, shown, standing_for
from gearcoupling.errors import InputError

LONGEST_HEADING = 300
DATE = "the spreadsheet has made it a date: format the column as text or numbers, and type it again"
REMARKS = re.compile(r"#.*|(note|remark|comment)s?", re.IGNORECASE)  # headings of columns that are skipped
_SUM = re.compile(
    r"((grand|sub)[ -]?)?totals?:?|(sum|(zwischen|gesamt)?summe|gesamt|ergebnis|celkem|[Σ∑]):?", re.IGNORECASE
)

_MONTH = r"(?:jan|feb|mar|mär|mrz|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_DATE = re.compile(
    rf"\d+[. -]+{_MONTH}([. -]+\d+)?|{_MONTH}[ -]+\d+|\d\d?([./-])\d\d?\2(\d\d){{1,2}}|\d{{4}}-\d\d-\d\d.*",
    re.I,
)
_BRACKETS = re.compile(r"\[([^\]]*)\]|\(([^()]*(?:\([^()]*\))?)\)")
_NAMED_UNIT = re.compile(
    r"\b(?:in|units?|einheit)[:= ]+(?=([^\s(),;]+))|[\[(]([^\[\]()]+)[\])]"
    r"|(?<!\d)(?<!\d )\b([µμu]m|microns?|inch(?:es)?|thou)\b",
    re.IGNORECASE,
)
# What is left of µm in a file of an unknown code page.
_GARBLED_UNIT = re.compile(r"(?:\?|[^\x00-\x7f]){1,3}m")


@dataclass(frozen=True)
class Cell:
    text: str = ""
    is_exact: bool = False  # a workbook's own number, whose point is a decimal point
    fault: str = ""  # why it cannot be used


@dataclass(frozen=True)
class Row:
    place: str  # as "line 3"
    cells: tuple[Cell, ...]

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else Cell()

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells]

    @property
    def sum_label(self) -> int | None:
        """The column of a word such as Total, by which this row only adds up others."""
        return next((at for at, text in enumerate(self.texts) if _SUM.fullmatch(text)), None)


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty."""

    rows: Sequence[Row]
    delimiter: str = ""  # none in a workbook or a single column

    def decimal_mark(self, cells: Iterable[Cell]) -> str | None:
        """Semicolons come from places where a point may group thousands."""
        texts = (cell.text for cell in cells if not cell.is_exact)
        return decimal_mark(texts, trust_points=self.delimiter != ";")


def cell_value(cell: Cell, unit: str, mark: str | None) -> str:
    """The cell as the reader of a quantity takes it: a bare number gets the unit of its heading.

    Raises ValueError with the cure.
    """
    if cell.fault or _DATE.fullmatch(cell.text):
        raise ValueError(cell.fault or DATE)
    text = cell.text if cell.is_exact else with_point(cell.text, mark)
    if unit and (found := number_and_unit(text)) and not found[1]:
        if re.match(r"(?!1 ?/ ?\D|10\^)[\d.]", normalised(unit)):  # it would run into the number
            raise ValueError(f"its heading has a factor in the unit {unit}: use a plain unit")
        text = f"{text} {unit}"
    return standing_for(cell.text, text)


def name_and_unit(heading: str) -> tuple[str, str]:
    """Those of `Fp [µm]`, `Fp (µm)`, `Fp in µm`, `Fp/µm`, `Fp, µm` or `Fp_um`. The unit may be empty."""
    heading = " ".join(heading.split())
    if len(heading) > LONGEST_HEADING:
        return heading, ""
    for match in _BRACKETS.finditer(heading):
        name, unit = heading[: match.start()].strip(), (match[1] or match[2] or "").strip(" -–")
        if scales_of(unit := unit.removeprefix("in ")):
            return name, unit
        # Other words in the last brackets are returned too, to be refused and not overlooked.
        if match.end() == len(heading):
            return name_and_unit(name) if name_and_unit(name)[1] else (name, unit)
    for gap in re.finditer(r"^|,? in |\s*[,/_]\s*|\s+", heading):
        name, unit = heading[: gap.start()], heading[gap.end() :]
        # After a mere space, a letter is likelier a symbol, and a unit after a number is that number's.
        is_other = not gap[0].strip() and (re.fullmatch("[A-Za-z]", unit) or re.search(r"\b\d+$", name))
        if not is_other and (scales_of(unit) or _GARBLED_UNIT.fullmatch(unit)):
            return name, unit
    return heading, ""


def unit_alone(text: str) -> str | None:
    """The unit in a cell of a row of units, where a dash or a blank says none. None for any other cell."""
    name, unit = ("", text) if scales_of(text) else name_and_unit(text.removeprefix("in "))
    return None if name.strip(" -–") else unit


def check_title(title: Iterable[Row], headed: Iterable[str] = ()) -> None:
    """For a table with bare numbers: raises InputError if its title names a unit that no column has."""
    used = {scale for unit in headed for scale in scales_of(unit).items()}
    for row in title:
        text = " ".join(row.texts).strip()
        named = [unit.rstrip(".") for found in _NAMED_UNIT.findall(text) for unit in found]
        alone = [unit_alone(part.strip()) for cell in row.texts for part in re.split(r"[;\t|,]", cell)]
        for unit in named if None in alone else filter(None, alone):
            scales = scales_of(unit)
            if (
                len(unit) > 1
                and any(scale != 1 for scale in scales.values())
                and used.isdisjoint(scales.items())
            ):
                error = TwoMeaningsError(f"[{unit}] after each heading that it applies to", "their own units")
                raise InputError(
                    f"{row.place}: {shown(text, quoted=False)}: {unit} heads no column, so {error}"
                )
