"""Quadrature points on the overlaps of two sets of quadrilaterals."""

import numpy as np

from gearcoupling.meshing.model import Array, Indices
from gearcoupling.solve.kernels import kernel

_GAUSS = 5  # each way in a collapsed square: exact for the product of two biquadratics


def overlap_points(own: Array, other: Array) -> tuple[Indices, Indices, Array, Array, Array]:
    """For facets given by their corners (facets, 4, 3), lying on one surface.

    Returns for each point: its two facets, its coordinates in the unit square of each, and its
    weight in the first one's square.
    """
    centres = own.mean(axis=1)
    first, second = own[:, 2] - own[:, 0], own[:, 3] - own[:, 1]
    plane = np.stack([first, np.cross(np.cross(first, second), first)], axis=1)
    plane /= np.linalg.norm(plane, axis=2, keepdims=True)

    def flat(corners: Array, facet: Indices) -> Array:
        return (corners - centres[facet, None]) @ plane[facet].transpose(0, 2, 1)

    facet, partner = _neighbours(own, other)
    windows, subjects = flat(own[facet], facet), flat(other[partner], facet)
    pair, triangles = _clip(windows, subjects)

    line, line_weights = np.polynomial.legendre.leggauss(_GAUSS)
    u, v = (grid.ravel() for grid in np.meshgrid((line + 1) / 2, (line + 1) / 2, indexing="ij"))
    spots = (np.stack([1 - u, u * (1 - v), u * v], axis=1) @ triangles).reshape(-1, 2)
    sides = triangles[:, 1:] - triangles[:, :1]
    weights = np.outer(
        np.abs(_cross(sides[:, 0], sides[:, 1])), np.outer(line_weights, line_weights).ravel() * u / 4
    )
    pair = np.repeat(pair, _GAUSS**2)
    here, stretch = _unit_square(windows[pair], spots)
    there, _ = _unit_square(subjects[pair], spots)
    return facet[pair], partner[pair], here, there, weights.ravel() / stretch


def _neighbours(own: Array, other: Array) -> tuple[Indices, Indices]:
    """Pairs whose boxes meet, once widened enough to bridge a curved surface's sag."""

    def box(corners: Array) -> tuple[Array, Array]:
        margin = 0.25 * np.linalg.norm(corners[:, 2] - corners[:, 0], axis=1)[:, None]
        return corners.min(axis=1) - margin, corners.max(axis=1) + margin

    (low, high), (other_low, other_high) = box(own), box(other)
    meet = np.ones((len(own), len(other)), dtype=bool)
    for axis in range(3):
        meet &= (low[:, None, axis] <= other_high[:, axis]) & (high[:, None, axis] >= other_low[:, axis])
    facet, partner = np.nonzero(meet)
    return facet, partner


def _cross(first: Array, second: Array) -> Array:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]


def _unit_square(corners: Array, spots: Array) -> tuple[Array, Array]:
    """Invert the bilinear map by Newton's method. Returns the coordinates and the map's area ratio."""
    along, across = corners[:, 1] - corners[:, 0], corners[:, 3] - corners[:, 0]
    warp = corners[:, 2] - corners[:, 1] - across
    at = np.full_like(spots, 0.5)
    for _ in range(20):
        first, second = along + at[:, 1:] * warp, across + at[:, :1] * warp
        miss = spots - (corners[:, 0] + at[:, :1] * first + at[:, 1:] * across)
        det = _cross(first, second)
        step = np.stack([_cross(miss, second), _cross(first, miss)], axis=1) / det[:, None]
        at += step
        if np.abs(step).max(initial=0.0) < 1e-12:
            break
    return at, np.abs(det)


@kernel
def _clip(windows: Array, subjects: Array) -> tuple[Indices, Array]:
    """Sutherland–Hodgman against anticlockwise windows: each overlap as a fan of triangles."""
    pairs = np.empty(8 * len(windows), dtype=np.int64)
    triangles = np.empty((len(pairs), 3, 2))
    found = 0
    x, y = np.empty((5, 16)), np.empty((5, 16))  # the polygon before each of the four edges, and after
    for pair in range(len(windows)):
        window = windows[pair]
        count = 4
        for k in range(4):
            x[0, k], y[0, k] = subjects[pair, k, 0], subjects[pair, k, 1]
        for edge in range(4):
            x0, y0 = window[edge, 0], window[edge, 1]
            dx, dy = window[(edge + 1) % 4, 0] - x0, window[(edge + 1) % 4, 1] - y0
            kept = 0
            for k in range(count):
                n = (k + 1) % count
                side = dx * (y[edge, k] - y0) - dy * (x[edge, k] - x0)
                next_side = dx * (y[edge, n] - y0) - dy * (x[edge, n] - x0)
                if side >= 0:
                    x[edge + 1, kept], y[edge + 1, kept] = x[edge, k], y[edge, k]
                    kept += 1
                if side * next_side < 0:
                    share = side / (side - next_side)
                    x[edge + 1, kept] = x[edge, k] + share * (x[edge, n] - x[edge, k])
                    y[edge + 1, kept] = y[edge, k] + share * (y[edge, n] - y[edge, k])
                    kept += 1
            count = min(kept, 8)
        # Twice the window's area, since its first diagonal lies along x.
        whole = (window[2, 0] - window[0, 0]) * (window[3, 1] - window[1, 1])
        for k in range(1, count - 1):
            area = (x[4, k] - x[4, 0]) * (y[4, k + 1] - y[4, 0]) - (y[4, k] - y[4, 0]) * (
                x[4, k + 1] - x[4, 0]
            )
            if abs(area) > 1e-10 * whole:
                pairs[found] = pair
                for corner, vertex in enumerate((0, k, k + 1)):
                    triangles[found, corner, 0], triangles[found, corner, 1] = x[4, vertex], y[4, vertex]
                found += 1
    return pairs[:found], triangles[:found]
