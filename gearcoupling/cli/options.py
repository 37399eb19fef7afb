"""The options that commands share, and the case that they describe."""

import tomllib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gearcoupling.case import Case
from gearcoupling.case.systems import not_a_coupling
from gearcoupling.errors import InputError
from gearcoupling.quantities.units import shown_in
from gearcoupling.runtime.paths import user_path
from gearcoupling.systems.loading import load_case

if TYPE_CHECKING:
    from gearcoupling.case.machine import Machine

CaseFile = Annotated[
    Path | None,
    typer.Argument(metavar="CASE", help="A case file. Without one, the reference case.", show_default=False),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Change a value, as in hub.face_width=80. May be repeated."
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document instead of tables.")]
Output = Annotated[
    Path, typer.Option("--output", "-o", metavar="DIR", parser=user_path, help="The folder for the results.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with status 3 unless the verdict is a pass.")]
NoReport = Annotated[bool, typer.Option("--no-report", help="Save the numbers without report.html.")]
Size = Annotated[
    str | None,
    typer.Option(
        "--size", metavar="MM", help="Element size in the contact patch and the fillets (mesh.size)."
    ),
]
Order = Annotated[
    str | None, typer.Option("--order", metavar="1|2", help="Linear or quadratic elements (mesh.order).")
]


def _show_in(context: typer.Context, units: str) -> str:
    """Until the command ends."""
    context.with_resource(shown_in(units.strip().lower()))
    return units


Units = Annotated[
    str,
    typer.Option(
        "--units", metavar="metric|inch", callback=_show_in, help="Of tables and reports, not of JSON or CSV."
    ),
]


def read_case(
    path: Path | None, settings: list[str] | None, size: str | None = None, order: str | None = None
) -> Case:
    """The gear coupling that CASE, --set, --size and --order describe."""
    case = read_any_case(path, settings, size, order)
    if not isinstance(case, Case):
        raise not_a_coupling(case.system)
    return case


def read_any_case(
    path: Path | None, settings: list[str] | None, size: str | None = None, order: str | None = None
) -> "Case | Machine":
    """The same for a command that serves every machine."""
    mesh = {key: value for key, value in (("mesh.size", size), ("mesh.order", order)) if value is not None}
    return load_case(path, read_settings(settings) | mesh)


def read_settings(settings: list[str] | None) -> dict[str, Any]:
    """The values of --set by key. They stay text, which each key reads in its own way."""
    values, problems = {}, []
    for setting in settings or ():
        key, equals, text = setting.partition("=")
        if equals and key.strip():
            values[key.strip()] = _value(text.strip())
        else:
            problems.append(f"--set {setting}: write KEY=VALUE, as in hub.face_width=80")
    if problems:
        raise InputError(problems)
    return values


def _value(text: str) -> Any:
    """Lists, tables and quoted text are TOML. Nothing at all restores the default."""
    if text.startswith(("[", "{", '"', "'")):
        try:
            return tomllib.loads(f"value = {text}")["value"]
        except (tomllib.TOMLDecodeError, RecursionError):
            pass
    return text or None
