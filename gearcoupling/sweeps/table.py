"""A sweep's table: a row of the case's keys, and below it a row for each case."""

from functools import partial

from gearcoupling.case import Case
from gearcoupling.case.reading.records import Keys, read_records
from gearcoupling.case.reading.table import Table, inner_tables
from gearcoupling.runtime.paths import PathLike
from gearcoupling.sweeps.grid import Parameters, check_length, tidy_key


def read_table(path: PathLike, root: type[Table] = Case) -> list[Parameters]:
    """The rows, by key. A blank cell is None. Raises InputError with the line and the cure."""
    rows = read_records(path, Keys(_example(root), tidy_key, partial(_is_key, root), _is_text))
    check_length(len(rows))
    return rows


def _example(root: type[Table]) -> str:
    """A key to show in a cure."""
    name, table = next(iter(inner_tables(root).items()))
    return (
        "hub.face_width" if root is Case else f"{name}.{next(k for k in table.model_fields if k != 'name')}"
    )


def _is_key(root: type[Table], key: str) -> bool:
    table, _, rest = key.partition(".")
    return table in root.model_fields and (bool(rest) or table == "name")


def _is_text(key: str) -> bool:
    """The 10.9 of a bolt's class is a name, and no proof of a decimal point."""
    return key.rpartition(".")[2] in ("name", "class", "property_class")
