"""The key `teeth.accuracy_grade`. analytic/accuracy.py has the errors that it stands for."""

import re
from collections.abc import Iterator
from typing import Any

from gearcoupling.analytic.accuracy import COARSEST, DIAMETERS, FINEST, MODULES, Accuracy
from gearcoupling.geometry.dimensions import Dimensions

# AGMA 2015 numbers its grades A2 to A11 as ISO does. The older Q numbers run the other way.
# The standard's own name is taken whole, or the part in "ISO 1328-1" would pass for the finest grade.
_STANDARD = r"iso ?(?:1328(?!-2\b)(?:-1\b)?+(?::2013)?(?!\d))?[ ,-]*"
_GRADE = re.compile(rf"(?:{_STANDARD})?(?:grade|class|a)? ?(\d{{1,2}})(?:\.0)?")


def to_grade(value: Any) -> int:
    match = _GRADE.fullmatch(str(value).strip().casefold())
    if not match or not FINEST <= int(match[1]) <= COARSEST:
        raise ValueError(
            f"must be a grade of ISO 1328-1, from {FINEST}, the finest, to {COARSEST}: "
            "AGMA's Q numbers and a spline's tolerance class are other scales"
        )
    return int(match[1])


def grade_warnings(accuracy: Accuracy | None, size: Dimensions) -> Iterator[str]:
    if accuracy is None:
        return
    start = f"teeth.accuracy_grade = {accuracy.grade}"
    if not (
        MODULES[0] <= size.module <= MODULES[1] and DIAMETERS[0] <= 2 * size.pitch_radius <= DIAMETERS[1]
    ):
        yield f"{start}: ISO 1328-1 does not cover teeth of this size, so its formulas are extrapolated"
    if size.backlash < (used := accuracy.backlash_used(size.hub.pressure_angle)):
        yield (
            f"{start}: its pitch errors may take up to {used:.3g} mm of backlash, and there is "
            f"{size.backlash:.3g} mm: the parts may not go together"
        )
