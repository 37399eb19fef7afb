"""The lines of a machine's check."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from gearcoupling.analytic.formula import Formula
from gearcoupling.analytic.verdict import judgement, not_assessed
from gearcoupling.strength.record import NOT_IN_CASE, Check, Line, Unchecked, check_line, stated


@dataclass(frozen=True)
class Lines:
    """Writes the lines of one part under one load."""

    part: str
    load: str | None = None

    def informing(self, name: str, value: Formula) -> Check:
        return replace(check_line(self.part, name, None, value), load=self.load)

    def judged(
        self,
        name: str,
        value: Formula,
        allowable: Formula | None,
        required: float = 1.0,
        beyond_method: Iterable[str] = (),
    ) -> Check:
        """Beyond its method a safety proves nothing either way, so the line is then not assessed."""
        line = replace(check_line(self.part, name, None, value, allowable, required), load=self.load)
        objections = [not_assessed(reason) for reason in beyond_method]
        return replace(line, **judgement(objections)) if objections else line

    def joint_pressure(
        self, name: str, pressure: Formula, own: float | None, usual: float, strengths: Iterable[float | None]
    ) -> Check:
        """The pressure in a joint. The `usual` allowable is for steels that do not yield under it."""
        is_soft = not own and any(strength and strength < usual for strength in strengths)
        doubts = [
            "allowables.pressure is for a stronger steel: give the joint its allowable_pressure"
        ] * is_soft
        return self.judged(name, pressure, stated("p_d", own or usual, "MPa"), beyond_method=doubts)

    def limited(self, name: str, value: Formula, symbol: str, limit: float | None) -> list[Line]:
        """Judged if the case has a limit for it. Otherwise it informs, and is listed as left out."""
        if limit is None:
            return [self.informing(name, value), Unchecked(f"a limit for the {name}", NOT_IN_CASE)]
        return [self.judged(name, value, stated(symbol, limit, value.unit))]
