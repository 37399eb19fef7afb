"""Dense routines in single or double precision, in place and without the GIL.

SciPy's Python wrappers hold the GIL, so these call the same library through its Cython table.
Matrices are in Fortran order, and symmetric ones are kept in their lower triangle. LAPACK sees only
addresses, and would read or overwrite other memory in silence, so every array is checked first.
"""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numba.extending import get_cython_function_address
from numpy.typing import NDArray

from gearcoupling.meshing.model import Array

Integer = type[ctypes.c_int32] | type[ctypes.c_int64]
Precision = type[np.float32] | type[np.float64]


class Routines(NamedTuple):
    """What a kernel needs to call LAPACK by itself, which takes everything by address."""

    potrf: Callable[..., None]
    trsm: Callable[..., None]
    syrk: Callable[..., None]
    flags: NDArray[np.uint8]  # lower, right, transposed, not so
    integers: NDArray[np.signedinteger]  # room for four
    ones: Array  # 1 and −1


def routines(precision: Precision) -> Routines:
    """For one thread."""
    letter = _letter(np.dtype(precision))
    return Routines(
        _routine("lapack", f"{letter}potrf", 5),
        _routine("blas", f"{letter}trsm", 11),
        _routine("blas", f"{letter}syrk", 10),
        np.array(list(b"LRTN"), dtype=np.uint8),
        np.zeros(4, dtype=_integer_type()),
        np.array([1, -1], dtype=precision),
    )


def cholesky(matrix: Array) -> bool:
    """A ← L, with A = L·Lᵀ. False if A is not positive definite."""
    return _lapack("potrf", b"L", len(matrix), _square(_written(matrix), len(matrix))) == 0


def solve_triangular(rows: Array, factor: Array) -> None:
    """B ← B·L⁻ᵀ."""
    count, order = _written(rows).shape
    _call("blas", "trsm", b"R", b"L", b"T", b"N", count, order, 1.0, _square(factor, order), rows)


def _written(array: Array) -> Array:
    if not array.flags.writeable:
        raise ValueError("LAPACK would write into a read-only array")
    return array


def _square(matrix: Array, order: int) -> Array:
    if matrix.shape != (order, order):
        raise ValueError(f"LAPACK needs the shape {(order, order)}, not {matrix.shape}")
    return matrix


def _lapack(name: str, *arguments: object) -> int:
    """Call a routine whose last argument is its status, and return that."""
    status = _integer(0)
    _call("lapack", name, *arguments, status)
    if status.value < 0:
        raise ValueError(f"argument {-status.value} of {name} is wrong")
    return status.value


def _call(library: str, name: str, *arguments: object) -> None:
    """Pass everything by reference, and each matrix with its leading dimension."""
    kinds = {argument.dtype for argument in arguments if isinstance(argument, np.ndarray)}
    if len(kinds) > 1:
        raise TypeError("LAPACK needs all its arrays in one precision")
    letter = _letter(*kinds)
    passed: list[object] = []
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            passed.append(_address(argument))
            if argument.ndim == 2:
                passed.append(ctypes.byref(_integer(max(len(argument), 1))))
        elif isinstance(argument, int):
            passed.append(ctypes.byref(_integer(argument)))
        elif isinstance(argument, float):
            passed.append(ctypes.byref((ctypes.c_float if letter == "s" else ctypes.c_double)(argument)))
        elif isinstance(argument, ctypes.c_int32 | ctypes.c_int64):
            passed.append(ctypes.byref(argument))
        else:
            passed.append(argument)
    _routine(library, letter + name, len(passed))(*passed)


def _address(array: Array) -> int:
    if not (array.flags.f_contiguous and array.flags.aligned):
        raise ValueError("LAPACK needs an aligned array in Fortran order, without gaps")
    return array.ctypes.data


def _letter(kind: np.dtype) -> str:
    if kind not in (np.float32, np.float64):  # nor is one of the other byte order
        raise TypeError(f"LAPACK needs float32 or float64, not {kind}")
    return "s" if kind == np.float32 else "d"


def _integer(value: int) -> ctypes.c_int32 | ctypes.c_int64:
    integer = _integer_type()(value)
    if integer.value != value:
        raise OverflowError(f"{value} is too large for the integers of SciPy's LAPACK")
    return integer


@cache
def _integer_type() -> Integer:
    """SciPy can be built with either width. Have LAPACK write its version, and see how much it fills."""
    version = np.full((3, 2), -1, dtype=np.int32)
    _routine("lapack", "ilaver", 3)(*(number.ctypes.data for number in version))
    return ctypes.c_int32 if version[0, 1] == -1 else ctypes.c_int64


@cache
def _routine(library: str, name: str, arguments: int) -> Callable[..., None]:
    address = get_cython_function_address(f"scipy.linalg.cython_{library}", name)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(address)
