"""The machines that a case's `system` may name."""

from collections.abc import Mapping
from typing import Any, Protocol

from gearcoupling.case.reading.fields import to_choice
from gearcoupling.case.reading.written import shown
from gearcoupling.errors import InputError

COUPLING = "gear-coupling"
# A machine's one registration. Its folder in machines/ has the same name, with _ for -.
MACHINES: tuple[str, ...] = ("gearbox", "conveyor-drive", "spring-coupling", "press-clutch")


class OfSystem(Protocol):
    @property
    def system(self) -> str: ...


def system_of(tables: Mapping[str, Any]) -> str:
    """The system that some folded tables describe. Raises InputError if there is none of that name."""
    written = tables.get("system") or COUPLING
    try:
        return to_choice(written, (COUPLING, *MACHINES))
    except ValueError as error:
        raise InputError(f"system = {shown(written)}: {error}") from None


def not_a_coupling(system: str, command: str = "") -> InputError:
    what = f"`{command}`" if command else "this command"
    return InputError(
        f'system = "{system}": {what} serves only a gear coupling: use `check`, `run` or `sweep`'
    )


def require_coupling(case: OfSystem, command: str) -> None:
    if case.system != COUPLING:
        raise not_a_coupling(case.system, command)
