"""A spur pair in finite elements: meshes → conditions of contact → condensed gears → each position.

Each gear is held at its bore, and half of its face is solved. The pinion's bore turns under the torque.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import block_diag, csr_array

from gearcoupling.analytic.gear_stress import normal_force
from gearcoupling.geometry.rack_cut import RackCut
from gearcoupling.machines.spur_pair.problem import PairProblem
from gearcoupling.machines.spur_pair.touching import PAIRS, Touch, touch
from gearcoupling.meshing.gear import gear_mesh
from gearcoupling.meshing.gear_outline import GearSizing
from gearcoupling.meshing.model import Array, Indices, Mesh, MeshError
from gearcoupling.meshing.quality import quality
from gearcoupling.runtime.stopwatch import Stopwatch
from gearcoupling.solve import coulomb
from gearcoupling.solve.body import Body, CondensedBody, assemble, condense
from gearcoupling.solve.fillet import Fillet
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.threads import side_by_side

_REACH = 1.2  # of the fine cells to either side of a patch's middle, in half-widths


@dataclass(frozen=True)
class Position:
    roll: float  # of the pinion's middle tooth
    touches: Sequence[Touch]


@dataclass(frozen=True)
class PairModel:
    problem: PairProblem
    gears: Sequence[CondensedBody]
    fillets: Sequence[Fillet]  # of the middle teeth, on the side in tension
    alone: dict[str, Position]  # one pair of plain involutes, at each of the problem's places
    cycle: Sequence[Position]


@dataclass(frozen=True)
class State:
    """One position under one load."""

    position: Position
    pressures: Sequence[Array]  # for each touch: (planes, nodes), MPa
    shares: dict[int, float]  # of the torque, by the pinion's tooth
    turn: float  # of the pinion's bore, in radians
    loads: Sequence[Array]  # on each gear's condensed nodes: (nodes, 3), N
    root_stress: tuple[float, float]  # the largest principal stress, over the whole face

    @property
    def is_on_edge(self) -> bool:
        """Whether a tip's edge bears, where the pressure has no limit."""
        pairs = zip(self.position.touches, self.pressures, strict=True)
        return any(one.has_tip and pressure[:, 0].max() > 0 for one, pressure in pairs)


def pair_model(problem: PairProblem, watch: Stopwatch) -> PairModel:
    with watch.stage("mesh"):
        meshes = [mesh_of(problem, member) for member in (0, 1)]
        for mesh in meshes:
            quality(mesh)
        alone = {name: _position(problem, meshes, roll, (0,), 0.0) for name, roll in problem.places.items()}
        cycle = [_position(problem, meshes, roll, PAIRS, problem.tip_relief) for roll in problem.cycle]
    material = Elastic(*problem.elasticity)
    touches = [x for at in (*alone.values(), *cycle) for x in at.touches]
    grids = [mesh.node_sets["fillet_tension"] for mesh in meshes]
    kept = [np.unique(np.concatenate([grids[k].ravel(), *(x.nodes[k] for x in touches)])) for k in (0, 1)]
    with watch.stage("assemble"):
        bodies = [assemble(Body(mesh, material, _supports(mesh))) for mesh in meshes]
    with watch.stage("factorise"):
        gears = side_by_side(lambda member: condense(bodies[member], kept[member]), (0, 1))
    fillets = [
        Fillet.of(mesh.points[grid], problem.settings.order, material)
        for mesh, grid in zip(meshes, grids, strict=True)
    ]
    return PairModel(problem, gears, fillets, alone, cycle)


def mesh_of(problem: PairProblem, member: int) -> Mesh:
    pair = problem.pair

    def own(rolls: Sequence[float] | Array) -> list[float]:
        return [pair.line_length - roll if member else roll for roll in rolls]

    stops = {}
    for tooth in PAIRS:
        rolls = problem.cycle + tooth * pair.base_pitch
        on_path = rolls[(rolls > pair.rolls["A"] - 1e-9) & (rolls < pair.rolls["E"] + 1e-9)]
        stops[-tooth if member else tooth] = own(on_path)
    reach = _REACH * max(problem.half_widths(problem.forces[-1]))
    patches = own(list(problem.places.values()))
    sizing = GearSizing(patches, problem.patch_size, reach, stops, problem.coarseness, problem.settings.order)
    return gear_mesh(RackCut(pair.gears[member]), problem.bores[member], pair.face_width, sizing)


def solve_position(model: PairModel, position: Position, force: float) -> State:
    """Without friction, under the tangential force F_t. Raises NotConvergedError."""
    pair, touches = model.problem.pair, position.touches
    openings = [_opening(gear, touches, member) for member, gear in enumerate(model.gears)]
    responses = [opening @ gear.compliance for opening, gear in zip(openings, model.gears, strict=True)]
    x, y, z = model.gears[0].body.mesh.points[model.gears[0].nodes].T
    levers = openings[0] @ np.column_stack([y, -x, 0 * z]).ravel()
    half_torque = normal_force(pair, force) * pair.pinion.base_diameter / 4

    # The solver has a normal and two tangents at each node. These have only the first.
    normal = np.array([1.0, 0.0, 0.0])
    compliance = sum(opening @ response.T for opening, response in zip(openings, responses, strict=True))
    solution = coulomb.solve(
        coulomb.Problem(
            compliance=np.kron(compliance, np.diag(normal)),
            modes=np.outer(levers, normal)[:, :, None],
            distances=np.outer(np.concatenate([one.gaps for one in touches]), normal),
            applied=np.array([half_torque]),
            friction=0.0,
            movable=np.tile(normal > 0, (len(levers), 1)),
        )
    )
    forces = np.where(solution.state == coulomb.State.OPEN, 0.0, solution.forces[:, 0])
    ends = np.cumsum([len(one.gaps) for one in touches])[:-1]
    parts = list(zip(touches, np.split(forces, ends), np.split(levers, ends), strict=True))
    pinion, wheel = (_root_stress(model, member, forces @ responses[member]) for member in (0, 1))
    return State(
        position=position,
        pressures=[(own / one.areas)[one.grid] for one, own, _ in parts],
        shares={one.tooth: abs(float(own @ arms)) / half_torque for one, own, arms in parts},
        turn=float(solution.amplitudes[0]),
        loads=[(opening.T @ forces).reshape(-1, 3) for opening in openings],
        root_stress=(pinion, wheel),
    )


def wind_up(problem: PairProblem, force: float) -> float:
    """What both blanks twist between bore and root circle, in mm along the line of action.

    A ring's mean twist is T/(4π·G·b)·(1/r_i² − 1/r_o²), however the torque is spread round it.
    """
    pair, shear_modulus = problem.pair, Elastic(*problem.elasticity).shear_modulus
    pairs = zip(pair.gears, problem.bores, strict=True)
    softness = sum(gear.base_diameter**2 * (bore**-2 - gear.root_diameter**-2) for gear, bore in pairs)
    return normal_force(pair, force) * softness / (4 * math.pi * shear_modulus * pair.face_width)


def _position(
    problem: PairProblem, meshes: Sequence[Mesh], roll: float, teeth: Sequence[int], relief: float
) -> Position:
    touches = [found for tooth in teeth if (found := touch(problem, meshes, roll, tooth, relief))]
    if not touches:
        raise MeshError(f"no involutes face each other where the pinion's roll is {roll:.4g} mm")
    return Position(float(roll), touches)


def _supports(mesh: Mesh) -> np.ndarray:
    fixed = np.zeros(mesh.points.shape, dtype=bool)
    fixed[mesh.node_sets["bore"]] = True
    fixed[mesh.points[:, 2] == 0, 2] = True
    return fixed


def _opening(gear: CondensedBody, touches: Sequence[Touch], member: int) -> csr_array:
    """All the conditions, in terms of the gear's condensed unknowns."""
    stacked = csr_array(block_diag([one.openings[member] for one in touches], format="csr"))
    unknowns = np.concatenate([_unknowns(gear, one.nodes[member]).T.ravel() for one in touches])
    entries = stacked.data, unknowns[stacked.indices], stacked.indptr
    return csr_array(entries, shape=(stacked.shape[0], 3 * len(gear.nodes)))


def _unknowns(gear: CondensedBody, nodes: Indices) -> Indices:
    return 3 * np.searchsorted(gear.nodes, nodes)[..., None] + np.arange(3)


def _root_stress(model: PairModel, member: int, displacements: Array) -> float:
    gear = model.gears[member]
    moved = displacements[_unknowns(gear, gear.body.mesh.node_sets["fillet_tension"])]
    return float(model.fillets[member].stresses(moved)[1].max())
