"""Where the teeth of two meshed gears may touch, as linear conditions on the gears' displacements.

Each gear stays in its own frame, where its compliance is known once for all positions. Only these
conditions turn with the gears. The tooth whose tip is nearer is the slave, so that a tip's edge can bear
on the mate's flank beyond the ends of the path of contact.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array, hstack, identity

from gearcoupling.geometry.gears import GearPair
from gearcoupling.geometry.rack_cut import RackCut
from gearcoupling.machines.spur_pair.problem import PairProblem
from gearcoupling.meshing.gear import flank_name
from gearcoupling.meshing.model import Array, Indices, Mesh
from gearcoupling.meshing.sweep import facets
from gearcoupling.meshing.transform import rotation
from gearcoupling.solve.mortar import couple

PAIRS = (-1, 0, 1)  # by the pinion's tooth. It meets the wheel's tooth of the opposite number.
_WINDOW = 2.5  # Hertz's half-widths to either side of the contact
_OUT_OF_REACH = 40  # times the gap at the patch's edge. A pair of teeth gives by about 13 times that.


@dataclass(frozen=True)
class Touch:
    """One pair of teeth. Its conditions belong to the slave's nodes, and open as gaps + Σ opening·u."""

    tooth: int
    slave: int  # 0 for the pinion
    grid: Indices  # (planes, nodes): the conditions that belong to the slave's nodes up its flank
    nodes: tuple[Indices, Indices]  # of each gear
    openings: tuple[csr_array, csr_array]  # (conditions, 3·nodes), with all x first, then y, then z
    gaps: Array
    areas: Array
    rolls: tuple[Array, Array]  # of each gear's flank, along the grid
    has_tip: bool  # whether the grid starts on the tip's edge


def placement(pair: GearPair, member: int, roll: float, tooth: int = 0) -> tuple[Array, Array]:
    """The turn and the shift from a gear's frame, or that of one of its teeth, to the housing's.

    There the pinion is at the origin and drives clockwise, and the wheel is on +y. `roll` is that of the
    pinion's middle tooth.
    """
    gear, own = pair.gears[member], pair.line_length - roll if member else roll
    clockwise = 2 * own / gear.base_diameter - gear.half_base_angle - pair.working_angle
    clockwise += 2 * math.pi * tooth / gear.count + math.pi * member
    return rotation(-clockwise), np.array([0.0, member * pair.centre_distance, 0.0])


def touch(
    problem: PairProblem, meshes: Sequence[Mesh], roll: float, tooth: int, relief: float
) -> Touch | None:
    """None if these teeth are too far apart."""
    pair, order = problem.pair, problem.settings.order
    slave = int(roll + tooth * pair.base_pitch < (pair.rolls["A"] + pair.rolls["E"]) / 2)
    master, teeth = 1 - slave, (tooth, -tooth)
    cuts = [RackCut(gear) for gear in pair.gears]
    grids = [mesh.node_sets[flank_name(own)] for mesh, own in zip(meshes, teeth, strict=True)]
    # All is worked out in the frame of the master's tooth.
    axes, origin = placement(pair, master, roll, teeth[master])
    frames = [placement(pair, member, roll) for member in (0, 1)]
    turns = [axes.T @ turn for turn, _ in frames]
    flanks = [
        (mesh.points[grid] @ turn.T + shift - origin) @ axes
        for mesh, grid, (turn, shift) in zip(meshes, grids, frames, strict=True)
    ]

    profile = flanks[slave][0, :, :2]
    with np.errstate(invalid="ignore"):  # inside the base circle nothing is faced
        gaps, _, faced = cuts[master].facing(profile)
    rolls = {slave: cuts[slave].roll_at(meshes[slave].points[grids[slave][0], :2]), master: faced}
    gaps = gaps + sum(relief * _relieved(pair, member, rolls[member]) for member in (0, 1))
    is_faced = (faced >= cuts[master].foot_roll) & (faced <= pair.gears[master].tip_roll)
    window = _window(np.where(is_faced, gaps, np.inf), problem)
    if window is None:
        return None

    def exact(points: Array) -> tuple[Array, Array, Array]:
        apart, normals, _ = cuts[master].facing(points[:, :2])
        normals = np.pad(normals, ((0, 0), (0, 1)))
        return points - apart[:, None] * normals, normals, apart

    own, other = _surface(flanks[slave][:, window], order), _surface(flanks[master], order)
    interface = couple(own, "flank", other, "flank", exact)
    used = np.unique(interface.projection.indices)
    weights = {slave: identity(len(own.points), format="csr"), master: -interface.projection[:, used]}
    nodes = {slave: grids[slave][:, window].ravel(), master: grids[master].ravel()[used]}
    pinion, wheel = (
        csr_array(
            hstack([diags_array(along) @ weights[member] for along in (interface.normals @ turns[member]).T])
        )
        for member in (0, 1)
    )
    return Touch(
        tooth=tooth,
        slave=slave,
        grid=np.arange(len(own.points)).reshape(len(grids[slave]), -1),
        nodes=(nodes[0], nodes[1]),
        openings=(pinion, wheel),
        gaps=np.tile(gaps[window], len(grids[slave])),
        areas=interface.areas,
        rolls=(rolls[0][window], rolls[1][window]),
        has_tip=window.start == 0,
    )


def _relieved(pair: GearPair, member: int, rolls: Array) -> Array:
    """A parabola, from 0 at the gear's outer point of single contact to 1 at its tip."""
    length = pair.rolls["E"] - pair.rolls["D"]
    return np.maximum(1 - (pair.gears[member].tip_roll - rolls) / length, 0) ** 2


def _window(gaps: Array, problem: PairProblem) -> slice | None:
    """The nodes of the cells round the narrowest gap. A gap is infinite where no flank is faced."""
    order, pair = problem.settings.order, problem.pair
    cells = np.lib.stride_tricks.sliding_window_view(gaps, order + 1)[::order]
    narrowest = np.where(np.isfinite(cells).all(axis=1), cells.min(axis=1), np.inf)
    # At the edge of Hertz's patch the gap is a²/2R, whatever the radius.
    at_edge = max(problem.half_widths(problem.forces[-1])) ** 2 / (
        2 * min(map(pair.relative_radius, problem.places.values()))
    )
    if not narrowest.min() < _OUT_OF_REACH * at_edge + 2 * problem.tip_relief:
        return None
    near = np.flatnonzero(narrowest <= narrowest.min() + _WINDOW**2 * at_edge)
    first, last = near[0], near[-1]
    first -= first > 0 and np.isfinite(narrowest[first - 1])
    last += last + 1 < len(narrowest) and np.isfinite(narrowest[last + 1])
    return slice(order * int(first), order * int(last + 1) + 1)


def _surface(points: Array, order: int) -> Mesh:
    """Of a grid of points (planes, nodes, 3), numbered in that order."""
    grid = np.arange(points.size // 3).reshape(points.shape[:2])
    return Mesh(points.reshape(-1, 3), {}, {"flank": facets(grid, order)})
