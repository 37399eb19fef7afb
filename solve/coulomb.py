"""Coulomb contact on a dense compliance, by a semi-smooth Newton method (Alart and Curnier, 1991).

Each node has a normal and two tangents. With forces f on the slave and rigid amplitudes q, the
distances are d = C·f + G·q + d₀: the gap along the normal, and the slip in this step across it.

    f_n ≥ 0,  d_n ≥ 0,  f_n·d_n = 0,  |f_t| ≤ μ·f_n,  f_t = −μ·f_n·d_t/|d_t| where d_t ≠ 0,  Gᵀ·f + Q = 0.

The conditions are met exactly. The weight r = 1/C_nn that compares forces with distances steers the
iteration only, and has no effect on the answer.
"""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from gearcoupling.meshing.model import Array, Flags, Indices
from gearcoupling.solve.errors import SolveError
from gearcoupling.solve.kernels import kernel

TOLERANCE = 1e-9
_SETTLING = 1e-4  # from this residual down the matrix hardly changes, and the last step's factor serves again

LuFactor = tuple[Array, Indices]  # of SciPy's LU


class State(IntEnum):
    OPEN = 0
    STICK = 1
    SLIP = 2


@dataclass(frozen=True)
class Iteration:
    """One step of Newton's method."""

    residual: float  # of the contact conditions and of equilibrium, over the forces
    sticking: int
    slipping: int


class NotConvergedError(SolveError):
    def __init__(self, message: str, history: tuple[Iteration, ...] = ()) -> None:
        super().__init__(message)
        self.history = history


@dataclass(frozen=True)
class Problem:
    """The data of the equations above, for n nodes."""

    compliance: Array  # C: (3n, 3n), in single or double precision
    modes: Array  # G: (n, 3, modes)
    distances: Array  # d₀: (n, 3)
    applied: Array  # Q: (modes,)
    friction: float
    movable: Flags  # (n, 3); False for a tangent that the supports hold, as on a plane of symmetry


@dataclass(frozen=True)
class Solution:
    """The unknowns of the equations above, and the way to them."""

    forces: Array  # f: (n, 3)
    amplitudes: Array  # q
    distances: Array  # d: (n, 3)
    state: Indices  # (n,), of State
    history: tuple[Iteration, ...]


@dataclass(frozen=True)
class _Point:
    """An iterate, and what the contact law makes of it."""

    forces: Array
    amplitudes: Array
    distances: Array
    trial: Array  # f − r·d
    state: Indices
    residual: float


def solve(problem: Problem, guess: tuple[Array, Array] | None = None, max_iterations: int = 200) -> Solution:
    """Raises NotConvergedError, with the history, if the conditions cannot be met."""
    count = len(problem.distances)
    rest = np.zeros((count, 3)), np.zeros(len(problem.applied))
    if (
        not problem.applied.any()
        and problem.distances[:, 0].min() >= -1e-12 * np.abs(problem.distances).max()
    ):
        return Solution(*rest, problem.distances, np.full(count, State.OPEN), ())
    history: list[Iteration] = []
    if guess is None:
        # Without friction the system is a third of the size, and it all but finds the patch.
        smooth = replace(problem, friction=0.0, applied=_borne_by_pressure(problem))
        closed = replace(_evaluate(smooth, *rest), state=np.full(count, State.SLIP))
        point = _iterate(smooth, closed, history, max_iterations)
        guess = point.forces, point.amplitudes
        point = _evaluate(problem, *guess)
        if problem.friction > 0:
            point = replace(point, state=np.where(point.state == State.OPEN, State.OPEN, State.STICK))
    else:
        point = _evaluate(problem, *guess)
    point = _iterate(problem, point, history, max_iterations)
    return Solution(point.forces, point.amplitudes, point.distances, point.state, tuple(history))


def _borne_by_pressure(problem: Problem) -> Array:
    """The applied loads, less those on modes that only friction can hold."""
    normal = problem.modes[:, 0]
    return np.where(
        np.abs(normal).max(axis=0) > 1e-9 * np.abs(problem.modes).max(axis=(0, 1)), problem.applied, 0
    )


def _iterate(problem: Problem, point: _Point, history: list[Iteration], limit: int) -> _Point:
    best, stalled, factor = np.inf, 0, None
    while not point.residual < TOLERANCE:
        if len(history) >= limit or not point.state.any():
            cause = (
                f"in {limit} iterations" if point.state.any() else "because the load pulls the bodies apart"
            )
            raise NotConvergedError(
                f"the contact did not converge {cause} (residual {point.residual:.1e})", tuple(history)
            )
        # Full steps converge fastest, but can circle among a few states. Shorter ones break the circle.
        share = 1.0 if stalled < 4 or stalled % 4 == 3 else 0.5
        forces, amplitudes, factor = _newton_step(problem, point, factor)
        before = point
        point = _evaluate(
            problem,
            before.forces + share * (forces - before.forces),
            before.amplitudes + share * (amplitudes - before.amplitudes),
        )
        # A slip that turns right round has passed through sticking.
        reverses = (point.trial[:, 1:] * point.forces[:, 1:]).sum(axis=1) < 0
        if not point.residual < TOLERANCE:
            point.state[(point.state == State.SLIP) & (before.state == State.SLIP) & reverses] = State.STICK
        is_settling = point.residual < min(_SETTLING, before.residual / 10)
        factor = factor if is_settling and np.array_equal(point.state, before.state) else None
        best, stalled = (point.residual, 0) if point.residual < 0.9 * best else (best, stalled + 1)
        counts = np.bincount(point.state, minlength=3)
        history.append(Iteration(point.residual, int(counts[State.STICK]), int(counts[State.SLIP])))
    return point


def elastic_distances(problem: Problem, forces: Array) -> Array:
    """C·f, summed in double precision."""
    return _product(problem.compliance, forces.ravel()).reshape(-1, 3)


def _weights(problem: Problem) -> Array:
    return 1 / problem.compliance.diagonal()[::3].astype(float)


def _evaluate(problem: Problem, forces: Array, amplitudes: Array) -> _Point:
    elastic = elastic_distances(problem, forces)
    distances = (elastic + problem.modes @ amplitudes + problem.distances) * problem.movable
    trial = forces - _weights(problem)[:, None] * distances
    pressure = np.maximum(trial[:, 0], 0.0)
    pull = np.hypot(trial[:, 1], trial[:, 2])
    sticks = pull < problem.friction * pressure
    state = np.where(pressure > 0, np.where(sticks, State.STICK, State.SLIP), State.OPEN)
    held = np.where(sticks, 1.0, problem.friction * pressure / np.where(pull > 0, pull, 1.0))
    admissible = np.column_stack([pressure, held[:, None] * trial[:, 1:]])
    size = max(float(np.abs(forces).max()), float(pressure.max()), 1e-300)
    unbalanced = np.einsum("nak,na->k", problem.modes, forces) + problem.applied
    reach = np.abs(problem.modes).max(axis=(0, 1)) * max(float(np.abs(forces).sum()), 1e-150)
    residual = max(np.abs(forces - admissible).max() / size, (np.abs(unbalanced) / reach).max(initial=0.0))
    return _Point(forces, amplitudes, distances, trial, state, float(residual))


def _newton_step(problem: Problem, point: _Point, earlier: LuFactor | None) -> tuple[Array, Array, LuFactor]:
    """Solve the conditions as linearised at a point. Open nodes drop out; slipping ones keep two unknowns."""
    count, friction = len(point.state), problem.friction
    slips = (point.state == State.SLIP) & (friction > 0)
    pull = np.maximum(np.hypot(point.trial[:, 1], point.trial[:, 2]), 1e-300)
    heading = point.trial[:, 1:] / pull[:, None]

    # For each unknown: the distance that it holds at zero, and the way in which its force acts.
    tests = np.tile(np.eye(3), (count, 1, 1))
    tests[slips, 1, 1:] = heading[slips, ::-1] * [-1, 1]
    acts = tests.copy()
    acts[slips, 0, 1:] = friction * heading[slips]
    used = problem.movable & (point.state == State.STICK)[:, None]
    used[:, 0] = point.state != State.OPEN
    used[slips, 1] = problem.movable[slips].all(axis=1)
    # Sideways slip turns the friction force, like a spring that softens as the slip grows.
    slip_compliance = np.zeros((count, 3))
    slip_compliance[slips, 1] = (pull[slips] / (friction * point.trial[slips, 0]) - 1) / _weights(problem)[
        slips
    ]

    nodes, _ = np.nonzero(used)
    tests, acts, slip_compliance = tests[used], acts[used], slip_compliance[used]
    if earlier is None:
        matrix = _project(problem.compliance, nodes, acts, tests).T
        matrix[np.diag_indices(len(nodes))] += slip_compliance
    factor = earlier or lu_factor(matrix, overwrite_a=True, check_finite=False)

    def closing(distances: Array) -> Array:
        return -lu_solve(factor, distances.astype(factor[0].dtype), check_finite=False).astype(float)

    def acting(amounts: Array) -> Array:
        return np.column_stack([np.bincount(nodes, amounts * way, count) for way in acts.T])

    responses = closing(np.einsum("ua,uak->uk", tests, problem.modes[nodes]))
    resultants = np.einsum("ua,uak->ku", acts, problem.modes[nodes])
    reach = np.abs(problem.modes).max(axis=(0, 1))
    stiffness = resultants @ responses / np.outer(reach, reach)
    amounts, amplitudes = np.einsum("ua,ua->u", tests, point.forces[nodes]), point.amplitudes
    for _ in range(2):  # the second round refines what an earlier factor, or one in single precision, gives
        distances = (
            elastic_distances(problem, acting(amounts)) + problem.modes @ amplitudes + problem.distances
        )
        amounts += closing(np.einsum("ua,ua->u", tests, distances[nodes]) + slip_compliance * amounts)
        # A mode that nothing holds at this step stays where it is.
        unbalanced = problem.applied + resultants @ amounts
        change = np.linalg.lstsq(stiffness, -unbalanced / reach, rcond=1e-12)[0] / reach
        amounts, amplitudes = amounts + responses @ change, amplitudes + change
    return acting(amounts), amplitudes, factor


@kernel
def _product(matrix: Array, vector: Array) -> Array:
    out = np.empty(len(matrix))
    for i in range(len(matrix)):
        total = 0.0
        for j in range(len(vector)):
            total += matrix[i, j] * vector[j]
        out[i] = total
    return out


@kernel
def _project(compliance: Array, nodes: Indices, left: Array, right: Array) -> Array:
    """M_uv = left_u · C(node_u, node_v) · right_v."""
    out = np.empty((len(nodes), len(nodes)), dtype=compliance.dtype)
    row = np.empty(len(compliance))
    for u in range(len(nodes)):
        x, y, z = compliance[3 * nodes[u]], compliance[3 * nodes[u] + 1], compliance[3 * nodes[u] + 2]
        a, b, c = left[u, 0], left[u, 1], left[u, 2]
        for k in range(len(row)):
            row[k] = a * x[k] + b * y[k] + c * z[k]
        for v in range(len(nodes)):
            at = np.uint64(3 * nodes[v])  # unsigned: no test for a negative index
            first, second, third = row[at], row[at + np.uint64(1)], row[at + np.uint64(2)]
            out[u, v] = first * right[v, 0] + second * right[v, 1] + third * right[v, 2]
    return out
