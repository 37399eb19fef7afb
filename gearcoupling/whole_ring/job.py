"""The whole coupling under misalignment and pitch errors."""

import time
from collections.abc import Iterable, Iterator

from gearcoupling.case import Case
from gearcoupling.case.ratings import with_unsolved_tilts
from gearcoupling.case.systems import require_coupling
from gearcoupling.runtime.paths import PathLike
from gearcoupling.runtime.progress import Progress, part_of, silent
from gearcoupling.tooth_pair.solving import solve_pairs
from gearcoupling.whole_ring.conditions import angle_warnings, read_conditions, sigma_warnings
from gearcoupling.whole_ring.result import RingResult
from gearcoupling.whole_ring.solving import RingPlan, ring_warnings, solve_rings, tooth_pair_work

# Shares of a lone tilt, which show the way up to it. Its effect grows with its square.
APPROACH = (0.0, 0.5, 0.8)
SHORT_APPROACH = (0.0, 0.7)  # with listed errors, where each tilt takes a whole revolution


def ring(
    case: Case,
    angles: float | str | Iterable[float | str] | None = None,
    *,
    pitch_errors: Iterable[float | str] | PathLike | None = None,
    pitch_sigma: float | str = 0.0,
    draws: int = 20,
    seed: int = 0,
    progress: Progress = silent,
) -> RingResult:
    """Solve every tooth and both flanks, for each form, load and tilt. Writes nothing.

    Args:
        case: The coupling. Its `engaged_fraction` is not used: the ring finds the true share.
        angles: Tilts between the shafts, in degrees. By default the case's `teeth.misalignment`.
        pitch_errors: How far each hub tooth stands ahead of its place, in mm; or a file that lists that.
        pitch_sigma: The standard deviation of random pitch errors, in mm. Without it, they follow the
            case's `teeth.accuracy_grade`, if it has one.
        draws: How many sets of those to solve. The verdict follows the worst.
        seed: Makes the draws repeatable.
        progress: Called as `progress(stage, done, total)` while it works.

    Returns:
        A record for each form, load and tilt, and the verdict on them all.

    Example:
        >>> result = gc.ring(gc.example_case(), [0, 0.25, 0.5])
        >>> result.record("spherical", "nominal", 0.5).engaged_fraction < 0.7
        True
    """
    require_coupling(case, "ring")
    start = time.perf_counter()
    angles = list(angles) if isinstance(angles, Iterator) else angles  # it is read twice
    tilts, errors = read_conditions(case, angles, pitch_errors, pitch_sigma, draws, seed)
    shares = SHORT_APPROACH if errors.listed else APPROACH
    approach = [float(f"{share * tilts[0]:.3g}") for share in shares if len(tilts) == 1 and tilts[0]]
    plan = RingPlan(case, tilts, errors, approach)
    one_tooth = tooth_pair_work(case)
    whole = one_tooth + plan.work
    (pairs,), _ = solve_pairs([case], part_of(progress, "one tooth", 0, one_tooth, whole), False)
    rings = solve_rings(plan, part_of(progress, "", one_tooth, plan.work, whole))
    asked = [one for one in rings if one.record.angle in tilts]
    return RingResult(
        case=case,
        warnings=(*angle_warnings(angles), *sigma_warnings(case, errors), *ring_warnings(case, asked)),
        results=with_unsolved_tilts(case, (one.record for one in asked), max(tilts)),
        one_tooth=tuple(pair.record for pair in pairs),
        pitch_errors=errors,
        seconds=time.perf_counter() - start,
        _fields=dict(enumerate(one.fields for one in asked)),
        approach=tuple(one.record for one in rings if one.record.angle not in tilts),
    )
