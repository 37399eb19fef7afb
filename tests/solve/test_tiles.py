"""Our own dense kernels against BLAS, for shapes that fill their tiles and shapes that do not."""

import numpy as np
import pytest

from gearcoupling.solve import lapack
from gearcoupling.solve.fronts import stride
from gearcoupling.solve.tiles import solve_below, strips_in, subtract_products


@pytest.mark.parametrize("precision", [np.float32, np.float64])
@pytest.mark.parametrize(("own", "rows"), [(0, 5), (1, 1), (4, 24), (7, 0), (30, 61), (261, 50)])
def test_a_front_is_eliminated_as_by_blas(own, rows, precision):
    size, tolerance = own + rows, 10 * float(np.finfo(precision).eps)
    panel = np.random.default_rng(0).random((own, stride(size))).astype(precision)
    panel[range(own), range(own)] += own
    expected, below = panel.copy(), panel[:, own:size].copy()
    lapack.solve_triangular(below.T, panel[:, :own].copy().T)
    expected[:, own:size] = below
    strips = strips_in(np.full(30_000, np.nan, dtype=precision), own, rows)
    solve_below(panel, size, strips)
    assert panel == pytest.approx(expected, abs=tolerance)

    height, update = strips.shape[2], 1 - below.T @ below
    for number, start in enumerate(range(0, rows, height)):
        block = np.ones((height, stride(size)), dtype=precision)
        subtract_products(strips, number, block, own + start)
        found = block[: rows - start, own + start : size]
        assert found == pytest.approx(update[start : start + height, start:], abs=tolerance)
        assert (block[:, : own + start] == 1).all() and (block[:, size:] == 1).all()
