"""The units in which tables and reports are shown. Results, JSON and CSV are always metric."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, TypeVar

from gearcoupling.errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

SYSTEMS = ("metric", "inch")

Values = TypeVar("Values", float, "NDArray[Any]")

_INCH, _POUND = 25.4, 0.45359237  # mm and kg, by definition
_POUND_FORCE, _FOOT = _POUND * 9.80665, 0.3048  # N and m
_BTU = 1055.05585262  # J
# For each metric unit: the one that takes its place, and how many of the metric one make that.
_CUSTOMARY = {
    "mm": ("in", _INCH),
    "µm": ("thou", _INCH),
    "mm³": ("in³", _INCH**3),
    "N": ("lbf", _POUND_FORCE),
    "kN": ("kip", _POUND_FORCE),
    "MPa": ("psi", _POUND_FORCE / _INCH**2),
    "N·m": ("lbf·in", _POUND_FORCE * _INCH / 1000),
    "kN·m": ("kip·in", _POUND_FORCE * _INCH / 1000),
    "MN·m/rad": ("10⁶ lbf·in/rad", _POUND_FORCE * _INCH / 1000),
    "kW": ("hp", 550 * 12 * _POUND_FORCE * _INCH / 1e6),
    "N/mm": ("lbf/in", _POUND_FORCE / _INCH),
    "mm²/N": ("in²/lbf", _INCH**2 / _POUND_FORCE),
    "m/s": ("in/s", _INCH / 1000),
    "g": ("lb", 1000 * _POUND),
    "g/ml": ("lb/in³", 1e6 * _POUND / _INCH**3),
    "mm^2/s": ("cSt", 1.0),
    "kg": ("lb", _POUND),
    "N/(mm·µm)": ("10⁶ psi", 1000 * _POUND_FORCE / _INCH**2),
    "m²": ("ft²", _FOOT**2),
    "l": ("ft³", 1000 * _FOOT**3),
    "l/min": ("ft³/min", 1000 * _FOOT**3),
    "kg/m³": ("lb/ft³", _POUND / _FOOT**3),
    "kg·m²": ("lb·ft²", _POUND * _FOOT**2),
    "mm/N": ("in/lbf", _INCH / _POUND_FORCE),
    "MPa/N": ("psi/lbf", 1 / _INCH**2),
    "N·m/rad": ("lbf·in/rad", _POUND_FORCE * _INCH / 1000),
    "J": ("ft·lbf", _POUND_FORCE * _FOOT),
    "J/mm²": ("ft·lbf/in²", _POUND_FORCE * _FOOT / _INCH**2),
    "kW/m²": ("hp/ft²", 0.55 * _POUND_FORCE / _FOOT),
    "W/(m²·K)": ("Btu/(h·ft²·°F)", _BTU / 3600 / _FOOT**2 * 9 / 5),
    "mm³/MJ": ("in³/(10⁶ ft·lbf)", _INCH**3 / (_POUND_FORCE * _FOOT)),
    "K": ("°F", 5 / 9),  # always a difference
}
_system = ContextVar("units", default="metric")


@contextmanager
def shown_in(system: str | None) -> Iterator[None]:
    """Within the block, in this thread, quantities are shown in one of `SYSTEMS`. None changes nothing."""
    system = system or _system.get()
    if system not in SYSTEMS:
        raise InputError(f"units = {system}: choose {' or '.join(SYSTEMS)}")
    token = _system.set(system)
    try:
        yield
    finally:
        _system.reset(token)


def shown_system() -> str:
    """For a child process, which does not inherit it."""
    return _system.get()


def shown_unit(unit: str) -> str:
    return _conversion(unit)[0]


def shown_value(value: Values, unit: str) -> Values:
    return value / _conversion(unit)[1]


def shown_figure(value: float, unit: str, digits: int = 6) -> str:
    """To at most `digits` significant digits, and with no exponent for a modulus in psi."""
    return f"{float(f'{shown_value(value, unit):.{digits}g}'):.12g}"


def shown_text(value: float, unit: str, digits: int = 6) -> str:
    """The same with its unit."""
    return f"{shown_figure(value, unit, digits)} {shown_unit(unit)}"


def _conversion(unit: str) -> tuple[str, float]:
    return _CUSTOMARY.get(unit, (unit, 1.0)) if _system.get() == "inch" else (unit, 1.0)
