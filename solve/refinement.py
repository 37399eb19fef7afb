"""Contact on factors in single precision, refined to double."""

from collections.abc import Callable, Sequence

import numpy as np

from gearcoupling.meshing.model import Array
from gearcoupling.solve.body import has_settled, improve
from gearcoupling.solve.contact import Contact, Pair, corrected, displacements, nodal_loads, with_rigid_motion
from gearcoupling.solve.threads import side_by_side


def refined(
    pair: Pair, contacts: Sequence[Contact], is_balanced: Callable[[Array], bool]
) -> tuple[Sequence[Contact], Array, Array]:
    """The contacts and their `displacements` to double precision, though the factors are in single.

    Each step refines the displacements under the contact forces, and then those forces (Wilkinson's
    iterative refinement), until nothing changes and the master's elastic field `is_balanced`.
    Raises PrecisionError if that does not converge.
    """
    if not pair.slave.factors[0].is_single:
        return contacts, *displacements(pair, contacts)
    loads = nodal_loads(pair, contacts)
    fields, changes = [np.zeros_like(load) for load in loads], list[float]()
    while True:
        bodies = zip((pair.slave, pair.master), loads, fields, strict=True)
        changes.append(max(side_by_side(lambda job: improve(*job), bodies)))
        if has_settled(changes) and len(changes) > 2 and is_balanced(fields[1]):
            return contacts, *with_rigid_motion(pair, contacts, *fields)
        if len(changes) > 1:  # the first step only repeats the compliance's own error
            contacts = side_by_side(lambda each: corrected(pair, *each), zip(contacts, *fields, strict=True))
            loads = nodal_loads(pair, contacts)
