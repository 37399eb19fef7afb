"""The stress in the core, under a hardened flank.

A coupling's patch is so wide that its largest stress lies far below the case. The ring keeps no stresses
within a tooth, so one aligned tooth is solved under the ring's largest force.
"""

from dataclasses import replace

import numpy as np
from matplotlib.tri import Triangulation

from gearcoupling.analytic.hertz import tooth_force
from gearcoupling.case import Case
from gearcoupling.geometry.dimensions import BODIES, BodyName, Form
from gearcoupling.lifetime.record import CoreStress
from gearcoupling.lifetime.strength import is_hardened, material_of
from gearcoupling.meshing.model import Array
from gearcoupling.postprocess.fields import BodyField
from gearcoupling.postprocess.flank import MIDDLE_SHARE
from gearcoupling.runtime.stopwatch import Stopwatch
from gearcoupling.tooth_pair.model import solve_teeth
from gearcoupling.tooth_pair.problem import tooth_problem
from gearcoupling.whole_ring.problem import COARSENING


def core_stresses(case: Case, form: Form, force: float, pressure: float) -> dict[BodyName, CoreStress]:
    """For each hardened body, under a tooth force. `pressure` is the ring's worst, which a tilt gathers."""
    bodies = [body for body in BODIES if is_hardened(case, body)]
    if not bodies or not force:
        return {}
    torque = force / tooth_force(case.dimensions, 1.0, case.teeth.engaged_fraction)
    problem = tooth_problem(case.with_values({"load": [{"torque": torque}]}), form)
    settings = replace(problem.settings, size=COARSENING * problem.settings.size, core="brick")
    (solved,) = solve_teeth(replace(problem, settings=settings), Stopwatch())
    gathering, found = max(pressure / solved.numbers.worst_pressure, 1.0), {}
    for body in bodies:
        material, middle = material_of(case, body), case.dimensions.hub.thickness / 2
        start = min(material.case_depth or 0.0, middle)  # deeper still, there would be no metal
        stress, depth = below_flank(getattr(solved.fields, body), start, middle)
        found[body] = CoreStress(
            stress=gathering * stress,
            depth=depth,
            safety=material.yield_strength / (gathering * stress),
            aligned_stress=stress,
        )
    return found


def below_flank(solved: BodyField, start: float, end: float) -> tuple[float, float]:
    """The largest von Mises stress between two depths, and its depth.

    It is sought in the middle of the face, under the middle of the band, away from its singular edges.
    """
    points, sets = solved.mesh.points, solved.mesh.node_sets
    flank, back = (points[sets[name][0], :2] for name in ("flank", "back_flank"))
    heights = (1 + MIDDLE_SHARE * np.linspace(-1, 1, 13)) / 2
    line = np.column_stack([np.interp(heights, solved.flank().height[0], values) for values in flank.T])
    normals = np.gradient(line, axis=0)[:, ::-1] * [1, -1]
    normals *= np.sign(normals @ (back - flank).mean(axis=0))[:, None] / np.hypot(*normals.T)[:, None]
    depths, middle = np.linspace(start, end, 41), points[:, 2] == 0
    samples = line + depths[:, None, None] * normals
    deepest = _interpolated(points[middle, :2], solved.von_mises[middle], samples).max(axis=1)
    return float(deepest.max()), float(depths[deepest.argmax()])


def _interpolated(nodes: Array, values: Array, samples: Array) -> Array:
    """Linearly, and 0 outside.

    Importing SciPy's griddata would alter the caller's warning filters, and matplotlib's own search refuses
    the flat triangles along a straight edge.
    """
    triangles = Triangulation(*nodes.T).triangles
    corners = np.concatenate([nodes[triangles] - nodes[0], np.ones((*triangles.shape, 1))], axis=2)
    areas = np.abs(np.linalg.det(corners))
    is_sound = areas > 1e-9 * areas.max()
    inverses, at_corners = np.linalg.inv(corners[is_sound]), values[triangles[is_sound]]
    found = np.zeros(samples.shape[:-1])
    for index in np.ndindex(found.shape):
        shares = np.append(samples[index] - nodes[0], 1.0) @ inverses
        inside = shares.min(axis=1).argmax()
        found[index] = shares[inside] @ at_corners[inside] if shares[inside].min() > -1e-9 else 0.0
    return found
