"""One line of a strength check, and the allowables that most lines share."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol

from gearcoupling.analytic.formula import Formula, figure, formula
from gearcoupling.analytic.safety import safety_factor
from gearcoupling.analytic.verdict import Objection, Verdict, judgement, shortfall
from gearcoupling.case.parts import Allowables

NOT_IN_CASE = "not in the case"


class AnyLoad(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def peak(self) -> bool: ...

    @property
    def design_torque(self) -> float: ...


class Rated(Protocol):
    """The case of a gear coupling, or of another machine that borrows its checks."""

    @property
    def allowables(self) -> Allowables: ...


@dataclass(frozen=True)
class Check:
    """A value against its allowable. A line that only informs has no verdict, and does not stop a pass."""

    part: str  # the table of the case
    name: str
    load: str | None  # None if it is the same under every load
    value: float
    allowable: float | None
    unit: str
    safety: float | None  # allowable over value; None if either is absent or the value is zero
    required_safety: float
    passed: bool
    formula: str  # "τ = 16·T/(π·d³)"
    numbers: str  # "16·480e6/(π·360³)", in N and mm
    basis: str  # where the allowable comes from: "τ_d = 0.6·785/3"
    verdict: Verdict | None = None
    reasons: tuple[str, ...] = ()

    @property
    def place(self) -> str:
        """The name, and the load if it has one."""
        return f"{self.name}, {self.load}" if self.load else self.name


@dataclass(frozen=True)
class Unchecked:
    """Unless the case leaves the part out altogether, this stops a pass."""

    part: str
    reason: str


Line = Check | Unchecked


def check_line(
    part: str,
    name: str,
    load: AnyLoad | None,
    actual: Formula,
    allowable: Formula | None = None,
    required: float = 1.0,
    objections: Iterable[Objection] = (),
) -> Check:
    """`objections` are those beyond the safety: an allowable that is not known, or parts that do not fit."""
    if math.isnan(actual.value):
        raise ArithmeticError(f"{part}, {name}: the value is not a number")
    safety = safety_factor(allowable.value, actual.value) if allowable else None
    judged = judgement([*shortfall("it", safety, required), *objections])
    return Check(
        part=part,
        name=name,
        load=load.name if load else None,
        value=actual.value,
        allowable=allowable.value if allowable else None,
        unit=actual.unit,
        safety=safety,
        required_safety=required,
        passed=judged["passed"],
        formula=actual.in_symbols,
        numbers=actual.in_numbers,
        basis=f"{allowable.symbol} = {allowable.in_numbers}" if allowable else "",
        verdict=judged["verdict"] if allowable or judged["reasons"] else None,
        reasons=judged["reasons"],
    )


def stated(symbol: str, value: float, unit: str) -> Formula:
    """A number that is given, not worked out."""
    return Formula(symbol, figure(value), value, unit, {})


def torque_of(load: AnyLoad) -> float:
    """In N·mm, as the formulas take it. Its direction does not matter to them."""
    return 1000 * abs(load.design_torque)


def allowable_stress(case: Rated, yield_strength: float, peak: bool = False) -> Formula:
    safety = case.allowables.peak_safety if peak else case.allowables.safety
    return formula("σ_d = {R_e}/{k}", yield_strength / safety, "MPa", R_e=yield_strength, k=safety)


def allowable_shear(case: Rated, yield_strength: float, peak: bool) -> Formula:
    normal, ratio = allowable_stress(case, yield_strength, peak), case.allowables.shear_ratio
    return formula("τ_d = {c}·{R_e}/{k}", ratio * normal.value, "MPa", c=ratio, **normal.numbers)


def allowable_pressure(case: Rated, own: float | None) -> Formula:
    return stated("p_d", own or case.allowables.pressure, "MPa")
