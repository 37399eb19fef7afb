"""The parameters of a sweep's cases: all the combinations of its values."""

import itertools
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

from gearcoupling.case import Case
from gearcoupling.case.overrides import overridden, path_and_key
from gearcoupling.case.reading.fields import fold
from gearcoupling.case.reading.lists import read_list
from gearcoupling.case.reading.sheets import MOST_MISTAKES
from gearcoupling.case.reading.table import Table, holds_several, inner_tables, two_meanings, unit_of
from gearcoupling.case.reading.written import as_written, shown, standing_for
from gearcoupling.errors import InputError

MOST_CASES = 10_000  # a night's work for a workstation
NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"

Parameters = dict[str, Any]


def check_length(count: float) -> None:
    if count > MOST_CASES:
        raise InputError(
            f"the sweep has {count:,.0f} cases, and {MOST_CASES:,} are allowed: take fewer, or split it"
        )


def tidy_key(key: str) -> str:
    """One spelling for each key. The name of a load stays as it is."""
    parts = [part.strip() for part in key.split(".")]
    if fold(parts[0]) in ("load", "loads") and len(parts) > 1:
        return ".".join(["load", *parts[1:-1], fold(parts[-1])])
    return ".".join(map(fold, parts))


def plain(key: str, value: Any) -> Any:
    """A value that JSON can hold. Text that is a bare number becomes one, unless it is a name."""
    if isinstance(value, str) and path_and_key(key)[1] == "name":
        return value
    if hasattr(value, "tolist") and not hasattr(value, "units"):  # numpy's
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [plain(key, item) for item in value]
    if value is None or isinstance(value, int):
        return value
    text = str(value).strip()
    if not re.fullmatch(NUMBER, text) or not math.isfinite(float(text)):
        return value if isinstance(value, str) and value == text else text
    if text.lstrip("+-").isdigit():
        return int(text)
    return float(text) if as_written(value) is value else standing_for(as_written(value), float(text))


def combinations(
    vary: Mapping[str, Iterable[Any] | str], rows: Sequence[Mapping[str, Any]], root: type[Table] = Case
) -> list[Parameters]:
    """Every row with every combination of the values, the last key changing fastest."""
    keys = [*map(tidy_key, vary), *map(tidy_key, dict.fromkeys(key for row in rows for key in row))]
    if not keys:
        raise InputError("nothing to sweep: give values, as in --vary hub.face_width=70,80,90, or a --table")
    folded = [key.casefold() for key in keys]
    if twice := [key for key in keys if folded.count(key.casefold()) > 1]:
        raise InputError(f"{key}: varied twice: give all its values in one place" for key in twice)
    axes = {tidy_key(key): _values(key, values) for key, values in vary.items()}
    check_length(max(len(rows), 1) * math.prod(map(len, axes.values())))
    grid = [
        {
            **{tidy_key(key): plain(key, value) for key, value in row.items()},
            **dict(zip(axes, values, strict=True)),
        }
        for row in rows or [{}]
        for values in itertools.product(*axes.values())
    ]
    _check_meanings(grid, root)
    return grid


def _values(key: str, given: Iterable[Any] | str) -> list[Any]:
    if not (values := read_list(key, given)):
        raise InputError(f"{key}: it has no values: give at least one")
    return [plain(key, value) for value in values]


def _check_meanings(grid: Sequence[Parameters], root: type[Table]) -> None:
    """An impossible case only fails, but a value with two meanings stops the sweep before it starts."""
    texts = {(key, value): None for case in grid for key, value in case.items() if isinstance(value, str)}
    problems = []
    for key, text in texts:
        table, name = _home(key, root)
        if cure := two_meanings(table, name, text) if table else None:
            problems.append(f"{key} = {shown(text)}: {cure}")
    if problems:
        raise InputError(problems[:MOST_MISTAKES])


def _home(key: str, root: type[Table]) -> tuple[type[Table] | None, str]:
    """The table of a dotted key, if there is one, and the key in it."""
    path, name = path_and_key(key)
    table, is_list = root, False
    for part in ["load"] if path.partition(".")[0] == "load" else path.split("."):
        if part in inner_tables(table):
            table, is_list = inner_tables(table)[part], holds_several(table, part)
        elif not is_list:  # in a list it is a name or a position
            return None, name
    return table, name


def parameter_unit(key: str, root: type[Table]) -> str:
    """That of its resolved values."""
    table, name = _home(key, root)
    return unit_of(table, name) if table else ""


def as_resolved(parameters: Parameters, case: Table) -> Parameters:
    """With each quantity as the case read it: a number in the case's units. A blank shows what was used."""
    data, marker = case.to_dict(), object()

    def find(marked: Any, original: Any) -> Any:
        if marked is marker:
            return original
        if not isinstance(marked, dict | list) or not original:
            return None
        if isinstance(marked, dict):
            found = (find(item, original.get(key)) for key, item in marked.items())
        else:
            found = (find(*pair) for pair in zip(marked, original, strict=True))
        return next((value for value in found if value is not None), None)

    resolved = {}
    for key, given in parameters.items():
        value = find(overridden(data, {key: marker}, []), data)
        if isinstance(value, list):
            value = " ".join(map(str, value))
        resolved[key] = value if isinstance(value, Real | str) else given
    return resolved
