"""The finite-element model of one tooth pair: meshes → condensed bodies → contact → fields → numbers."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gearcoupling.geometry.dimensions import Dimensions
from gearcoupling.meshing.model import Array, Mesh
from gearcoupling.meshing.tooth import ToothMeshes, mesh_teeth
from gearcoupling.postprocess.fields import BodyField, Fields
from gearcoupling.postprocess.measure import measure
from gearcoupling.postprocess.numbers import FemNumbers
from gearcoupling.runtime.stopwatch import Stopwatch
from gearcoupling.solve.body import Body, CondensedBody, assemble, condense, condense_in_turn
from gearcoupling.solve.contact import AppliedForces, Contact, Pair, join, solve_contact
from gearcoupling.solve.coulomb import Iteration, NotConvergedError
from gearcoupling.solve.errors import PrecisionError, SolveError
from gearcoupling.solve.lapack import Precision
from gearcoupling.solve.material import Elastic
from gearcoupling.solve.mortar import couple
from gearcoupling.solve.refinement import refined
from gearcoupling.solve.stress import nodal_stresses
from gearcoupling.solve.threads import side_by_side, thread_count
from gearcoupling.tooth_pair.memory import LARGE, require_memory, solve_bytes
from gearcoupling.tooth_pair.problem import ToothLoad, ToothProblem, with_found_span

FILLETS = ("fillet_tension", "fillet_compression")
# Loads are back-substituted this many at a time, which bounds the memory of a long list.
_BATCH = 8
_MOST_RESIDUAL = 5e-9  # of the torque


@dataclass(frozen=True)
class Solved:
    numbers: FemNumbers
    fields: Fields
    history: tuple[Iteration, ...]


def bodies(meshes: ToothMeshes, materials: tuple[Elastic, Elastic]) -> tuple[Body, Body]:
    """The hub, whose bore and cut faces turn as one about z, and the sleeve, whose own stand still."""

    def supports(mesh: Mesh) -> np.ndarray:
        fixed = np.zeros(mesh.points.shape, dtype=bool)
        fixed[mesh.node_sets["support"]] = True
        fixed[mesh.node_sets["symmetry"], 2] = True
        return fixed

    twist = np.cross([0.0, 0.0, 1.0], meshes.hub.points)
    return (
        Body(meshes.hub, materials[0], supports(meshes.hub), [twist]),
        Body(meshes.sleeve, materials[1], supports(meshes.sleeve)),
    )


def solve_teeth(problem: ToothProblem, stopwatch: Stopwatch) -> Iterator[Solved]:
    """Solve every tooth load on one mesh, factorised once.

    The mesh is laid out for the patches that Hertz expects. If a real patch is far from that, the
    teeth are meshed again for what was found.

    The factors are in single precision and the answers are refined to double. Where that fails, as with a
    nearly incompressible body, the loads that are left are solved on factors in double.
    """
    done = 0
    with suppress(PrecisionError, NotConvergedError):
        for solved in solve_in(np.float32, problem, stopwatch):
            yield solved
            done += 1
        return
    yield from solve_in(np.float64, problem, stopwatch, done)


def solve_in(
    precision: Precision, problem: ToothProblem, stopwatch: Stopwatch, first: int = 0
) -> Iterator[Solved]:
    """The tooth loads from the `first` on, with factors of this precision. The mesh suits them all."""
    for _ in range(4):
        outcome = _attempt(problem, stopwatch, precision)
        if not isinstance(outcome, ToothProblem):
            break
        problem = outcome
    else:
        raise SolveError(f"the mesh could not be fitted to the {problem.teeth.form} tooth's patch")
    pair, contacts = outcome
    for start in range(first, len(contacts), _BATCH):
        batch = slice(start, start + _BATCH)
        with stopwatch.stage("postprocess"):
            solved = _recovered(pair, contacts[batch], problem.tooth_loads[batch], problem.teeth.dimensions)
        yield from solved


def _attempt(
    problem: ToothProblem, stopwatch: Stopwatch, precision: Precision
) -> tuple[Pair, list[Contact]] | ToothProblem:
    """The contact under each load; or the problem to solve instead, if the mesh did not suit a patch."""
    pair = _condensed(problem, stopwatch, precision)
    contacts: list[Contact] = []
    with stopwatch.stage("contact"):
        for tooth_load in problem.tooth_loads:
            load = AppliedForces(on_modes=[abs(tooth_load.moment) / 2])  # half the face
            contacts.append(
                solve_contact(pair, load, tooth_load.friction, like=contacts[-1] if contacts else None)
            )
    size, flank = problem.teeth.dimensions, pair.slave.body.mesh.points[pair.interface.slave_nodes]
    heights, end = flank[:, 2], size.contact_width / 2
    tooth_loads = [
        with_found_span(size, _with_found_patch(load, contact, heights, end), flank[contact.state > 0])
        for load, contact in zip(problem.tooth_loads, contacts, strict=True)
    ]
    settings, last = problem.settings, float(heights.max())
    if last < end * (1 - 1e-5) and any(contact.state[heights == last].any() for contact in contacts):
        # A patch ends only because the nodes that may touch do, so let more of them.
        settings = replace(settings, patch_travel=settings.patch_travel + last)
    if settings == problem.settings and tooth_loads == list(problem.tooth_loads):
        return pair, contacts
    return replace(problem, settings=settings, tooth_loads=tuple(tooth_loads))


def _condensed(problem: ToothProblem, stopwatch: Stopwatch, precision: Precision) -> Pair:
    with stopwatch.stage("mesh"):
        needed = require_memory(problem.teeth, problem.sizing, partial(solve_bytes, precision=precision))
        meshes = mesh_teeth(problem.teeth, problem.sizing)
        interface = couple(meshes.hub, "contact", meshes.sleeve, "contact", meshes.exact_gap)
    hub, sleeve = bodies(meshes, problem.materials)
    touching = (sleeve, interface.master_nodes), (hub, interface.slave_nodes)  # the larger first
    if needed > LARGE:
        with stopwatch.stage("factorise"):
            master, slave = condense_in_turn(*touching, precision)
    else:
        with stopwatch.stage("assemble"):
            assembled = side_by_side(lambda both: (assemble(both[0]), both[1]), touching)
        with stopwatch.stage("factorise"):
            threads = (thread_count() + 1) // 2
            master, slave = side_by_side(lambda both: condense(*both, precision, threads), assembled)
    with stopwatch.stage("contact"):
        return join(slave, master, interface)


def _with_found_patch(tooth_load: ToothLoad, contact: Contact, heights: Array, end: float) -> ToothLoad:
    """The tooth load as it is, if the mesh suited its patch; or else with the patch that was found."""
    if not tooth_load.moment:
        return tooth_load
    forces = np.linalg.norm(contact.forces, axis=1)
    # An ellipse's half-width is twice its radius of gyration. One plane alone hides a width up to the next.
    found = max(2 * float(np.sqrt(forces @ heights**2 / forces.sum())), float(heights[heights > 0].min()) / 2)
    return (
        tooth_load
        if 0.6 < min(found, end) / min(tooth_load.patch, end) < 1.4
        else replace(tooth_load, patch=found)
    )


def _recovered(
    pair: Pair, contacts: Sequence[Contact], tooth_loads: Sequence[ToothLoad], size: Dimensions
) -> list[Solved]:
    interface = pair.interface

    def residuals(sleeve: Array) -> list[float]:
        moments = (abs(tooth_load.moment) / 2 for tooth_load in tooth_loads)
        return [_torque_residual(pair.master, *both) for both in zip(sleeve, moments, strict=True)]

    contacts, *moved = refined(pair, contacts, lambda sleeve: max(residuals(sleeve)) < _MOST_RESIDUAL)
    stresses = [
        nodal_stresses(part.body.mesh, part.body.material, field, free=FILLETS)
        for part, field in zip((pair.slave, pair.master), moved, strict=True)
    ]
    spread = interface.projection.T
    dofs = pair.slave.body.unknowns + pair.master.body.unknowns
    solved = []
    for k, (contact, tooth_load) in enumerate(zip(contacts, tooth_loads, strict=True)):
        on_sleeve = spread @ (contact.pressure * interface.areas) / (spread @ interface.areas)
        hub = _field(pair.slave, moved[0][k], stresses[0][k], contact.pressure, contact.state)
        sleeve = _field(pair.master, moved[1][k], stresses[1][k], on_sleeve, np.rint(spread @ contact.state))
        residual = _torque_residual(pair.master, moved[1][k], abs(tooth_load.moment) / 2)
        twist = float(contact.amplitudes[0])
        if tooth_load.moment < 0:
            hub, sleeve, twist = hub.reflected(0), sleeve.reflected(0), -twist
        fields = Fields(hub, sleeve)
        solved.append(Solved(measure(fields, size, twist, residual, dofs), fields, contact.history))
    return solved


def _field(
    part: CondensedBody, displacement: Array, stress: Array, pressure: Array, state: np.ndarray
) -> BodyField:
    field = BodyField.untouched(part.body.mesh, displacement, stress)
    return field.touched(part.nodes, np.maximum(pressure, 0.0), state)


def _torque_residual(sleeve: CondensedBody, displacement: Array, moment: float) -> float:
    """The reactions come from K·u, so this tests the assembly, the factors and the contact together."""
    mesh = sleeve.body.mesh
    held = mesh.node_sets["support"]
    reaction = np.cross(mesh.points[held], sleeve.assembled.nodal_forces(displacement, held)[held])[
        :, 2
    ].sum()
    return float(abs(reaction + moment) / moment) if moment else 0.0
