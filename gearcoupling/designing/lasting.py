"""How much of their life some teeth use, by formula. It only steers the search: `life` then corrects it."""

import math
from functools import lru_cache

import numpy as np

from gearcoupling.analytic import sliding
from gearcoupling.analytic.fatigue import LONG_LIFE, Woehler, miner_safety, pulsating_stress
from gearcoupling.analytic.tooth import ToothFormulas
from gearcoupling.analytic.validity import judged
from gearcoupling.case import Case
from gearcoupling.case.service import Wear
from gearcoupling.geometry.dimensions import BODIES
from gearcoupling.lifetime.by_formula import depth_estimate
from gearcoupling.lifetime.spectrum import Point, Spectrum
from gearcoupling.lifetime.strength import is_hardened, material_of, required_safety, root_strength

WEAR, CORE, FATIGUE = "wear", "{} core", "{} root in fatigue"
COMPRESSION = 1.2  # the stress in the far fillet, over that in the near one
CORE_SHARE = 0.7  # of the pressure: Hertz's 0.558, and the tooth's own shear
# A root's stress rises with this power of the torque, since a heavier load spreads further along the face.
TORQUE_POWER = 0.85


def life_usage(case: Case, spectrum: Spectrum, model: ToothFormulas) -> dict[str, float]:
    """Required over estimated safety, for whatever the case gives the data."""
    heaviest = max(abs(point.torque) for point in spectrum.points)
    pressure, *roots = np.max([judged(tooth) for tooth in model.states(heaviest)], axis=0).tolist()
    usage = {}
    for body, stress, beam in zip(BODIES, roots, model.beams, strict=True):
        if strength := root_strength(case, body, beam):
            bearable = _bearable(spectrum, strength.curve, round(strength.sensitivity, 2))
            usage[FATIGUE.format(body)] = (
                required_safety(case) * stress / (bearable * strength.endurance_limit)
            )
        if is_hardened(case, body):
            usage[CORE.format(body)] = CORE_SHARE * pressure / material_of(case, body).yield_strength
    if (allowed := allowed_depth(case)) and case.wear and case.wear.coefficient:
        usage[WEAR] = depth_estimate(model, spectrum, case.wear.coefficient) / allowed
    return {name: share for name, share in usage.items() if share}


def allowed_depth(case: Case) -> float | None:
    """The allowable wear, but no more than a hardened case."""
    depths = (case.wear or Wear()).allowable, *(material_of(case, body).case_depth for body in BODIES)
    return min(filter(None, depths), default=None)


def largest_radius(spectrum: Spectrum) -> float:
    """Of the datum circle, that keeps every load within its sliding speed."""
    speeds = ((x, sliding.sliding_speed(1.0, x.speed or 0.0, x.misalignment or 0.0)) for x in spectrum.loads)
    return min((sliding.sliding_limit(load.peak) / each for load, each in speeds if each), default=math.inf)


@lru_cache(maxsize=256)
def _bearable(spectrum: Spectrum, curve: Woehler, sensitivity: float) -> float:
    """The root stress under the heaviest torque that the duty allows, over the limit at the knee.

    A tilted turn counts as one cycle from zero, as it nearly is on a worn crown.
    """
    heaviest = max(abs(point.torque) for point in spectrum.points)

    def cycle(ends: tuple[Point, ...], count: float) -> tuple[float, float]:
        high, *other = sorted(((abs(end.torque) / heaviest) ** TORQUE_POWER for end in ends), reverse=True)
        low = -COMPRESSION * sum(other)
        return float(pulsating_stress((high - low) / 2, (high + low) / 2, sensitivity)), count

    cycles = [cycle((run.point,), run.turns) for run in spectrum.runs if run.slides]
    cycles += [cycle(swing.ends, swing.count) for swing in spectrum.swings]
    cycles += [cycle(swing.ends, LONG_LIFE) for swing in spectrum.uncounted]
    levels, counts = np.transpose(cycles)
    return float(miner_safety(curve, levels, counts))
