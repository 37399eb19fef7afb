"""How much memory a solve will take, worked out before meshing."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gearcoupling.errors import InputError
from gearcoupling.geometry.teeth import Teeth
from gearcoupling.meshing.grading import PATCH, Sizing
from gearcoupling.meshing.tooth import node_counts
from gearcoupling.runtime.memory import GB, memory_available
from gearcoupling.solve.threads import thread_count

Estimate = Callable[[Teeth, Sizing], float]  # in bytes

# Below this, the cores are filled with whatever can be done side by side. Above it, memory comes first.
LARGE = 2 * GB
LIBRARIES = 0.27 * GB


def solve_bytes(teeth: Teeth, sizing: Sizing, precision: type[np.floating] = np.float32) -> float:
    """The peak of one tooth pair's solve.

    Nested dissection fills n^(4/3) entries in three dimensions. Between the two counts below, the factors
    gain tiers instead. The coefficients are rounded up from benchmarks/scaling.py.
    """
    nodes, touching = node_counts(teeth, sizing)
    growth = (nodes / min(max(nodes, 60_000), 480_000)) ** (1 / 3)
    each = 10_200 * growth * (1 if precision is np.float32 else 1.8)
    threads = 1 + 0.2 * math.log2(max(thread_count() / 2, 1))  # each has its own fronts under way
    return LIBRARIES + each * threads * nodes + 26 * np.dtype(precision).itemsize * touching**2


def memory_needed(teeth: Teeth, sizing: Sizing, estimate: Estimate = solve_bytes) -> float:
    """In bytes."""
    # Counting a mesh far beyond any machine would itself take long.
    size = max(sizing.size, PATCH * teeth.dimensions.module / 30)
    needed = estimate(teeth, replace(sizing, size=size))
    return needed * min(size / sizing.size, 1e20) ** 4


def require_memory(
    teeth: Teeth, sizing: Sizing, estimate: Estimate = solve_bytes, scale: float = 1.0
) -> float:
    """The bytes needed. Raises InputError if the mesh will not fit, naming a size that would.

    `scale` is the sizing's size over the case's `mesh.size`.
    """
    needed, available = memory_needed(teeth, sizing, estimate), memory_available()
    if needed <= available:
        return needed
    problem = (
        f"mesh.size = {sizing.size / scale:g} mm would need about {needed / GB:.3g} GB "
        f"for the {teeth.form} tooth, and {available / GB:.3g} GB is available"
    )
    size = max(sizing.size / scale, PATCH * teeth.dimensions.module / 30)
    while size < teeth.dimensions.module:
        size = round(1.1 * size, 1 - math.floor(math.log10(1.1 * size)))
        if memory_needed(teeth, replace(sizing, size=scale * size), estimate) <= 0.9 * available:
            raise InputError(f"{problem}: mesh.size = {size:g} mm would fit")
    raise InputError(f"{problem}: no size would fit, so free some memory or lower mesh.crust_layers")
