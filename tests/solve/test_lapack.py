"""LAPACK is handed addresses, so whatever would make it misread one is refused first."""

import ctypes

import numpy as np
import pytest

from gearcoupling.solve import lapack

MATRIX = np.array([[4.0, 2, 0], [2, 5, 3], [0, 3, 10]], order="F")


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_a_factor_gives_the_inverse(precision):
    factor, rows = MATRIX.astype(precision), np.eye(3, dtype=precision, order="F")
    assert lapack.cholesky(factor) and not lapack.cholesky(-MATRIX.astype(precision))
    lapack.solve_triangular(rows, factor)
    assert rows @ rows.T == pytest.approx(np.linalg.inv(MATRIX))


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (MATRIX.astype(np.float16), "float64"),
        (MATRIX.astype(np.int64), "float64"),
        (MATRIX.astype(MATRIX.dtype.newbyteorder()), "float64"),
        (MATRIX.copy("C"), "Fortran order"),
        (np.eye(6, order="F")[:3, :3], "without gaps"),
        (np.zeros(73, np.uint8)[1:].view(float).reshape(3, 3).T, "aligned"),
        (np.ones((3, 2), order="F"), "shape"),
        (read_only(MATRIX.copy("F")), "read-only"),
    ],
)
def test_an_array_of_another_type_or_layout_is_refused(matrix, message):
    with pytest.raises((TypeError, ValueError), match=message):
        lapack.cholesky(matrix)


def test_arrays_that_do_not_fit_together_are_refused():
    with pytest.raises(ValueError, match="shape"):
        lapack.solve_triangular(np.ones((5, 4), order="F"), MATRIX)
    with pytest.raises(TypeError, match="one precision"):
        lapack.solve_triangular(np.ones((5, 3), np.float32, order="F"), MATRIX)


@pytest.mark.skipif(lapack._integer_type() is ctypes.c_int64, reason="this LAPACK counts in 64 bits")
def test_a_size_beyond_the_integers_is_refused():
    with pytest.raises(OverflowError):
        lapack.solve_triangular(np.empty((2**31, 0), order="F"), np.empty((0, 0)))


@pytest.mark.parametrize("integer", [ctypes.c_int32, ctypes.c_int64])
def test_the_width_of_the_integers_is_taken_from_the_library(monkeypatch, integer):
    def version(*addresses):
        for address, number in zip(addresses, (3, 12, 0), strict=True):
            integer.from_address(address).value = number

    monkeypatch.setattr(lapack, "_routine", lambda *_: version)
    assert lapack._integer_type.__wrapped__() is integer
