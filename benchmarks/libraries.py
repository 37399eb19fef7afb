"""Our assembly and factorisation against the libraries', in processor time on one thread.

python benchmarks/libraries.py        (about a minute; `pip install pypardiso` adds MKL PARDISO)
"""

import os
import time
from collections.abc import Callable

from measure import hardware


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    def once() -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    return min(once() for _ in range(repeats))


def assembly() -> None:
    import numpy as np
    import skfem
    from skfem.models.elasticity import linear_elasticity

    from gearcoupling.meshing.elements import element
    from gearcoupling.solve.assembly import stiffness
    from gearcoupling.solve.material import Elastic

    steel, mesh = Elastic(206000, 0.3), skfem.MeshHex1().refined(3)
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementHex2()), intorder=4)
    theirs = seconds(lambda: linear_elasticity(steel.lame_lambda, steel.shear_modulus).assemble(basis), 1)
    scalar, brick = skfem.Basis(mesh, skfem.ElementHex2()), element("hexahedron27")
    order = [np.abs(scalar.elem.doflocs - node).sum(axis=1).argmin() for node in brick.nodes]
    points, cells = np.ascontiguousarray(scalar.doflocs.T), scalar.element_dofs[order].T.astype(np.int64)
    if np.linalg.det(brick.gradients[0].T @ points[cells[0]]) < 0:
        cells = cells[:, brick.reflection]
    ours = seconds(lambda: stiffness(points, {brick.name: cells}, steel))
    print(f"Assembly of {len(cells)} 27-node bricks with 27 Gauss points")
    print(f"  scikit-fem {theirs:.2f} s, gearcoupling {ours:.3f} s: {theirs / ours:.0f} times (at least 20)")


def factorisation() -> None:
    import numpy as np
    from scipy.sparse import triu
    from scipy.sparse.linalg import splu

    import gearcoupling as gc
    from gearcoupling.meshing.tooth import mesh_teeth
    from gearcoupling.solve.body import assemble, condense
    from gearcoupling.tooth_pair.model import bodies
    from gearcoupling.tooth_pair.problem import tooth_problem

    problem = tooth_problem(gc.example_case(), "spherical")
    hub = assemble(bodies(mesh_teeth(problem.teeth, problem.sizing), problem.materials)[0])
    matrix = hub.matrix.tocsr()
    halves = [matrix[~held.ravel()][:, ~held.ravel()] for held in hub.reduction.supports]
    print(
        f"Ordering and factorising the two mirror halves of the spherical hub, {hub.body.unknowns} unknowns"
    )
    none, touching = np.array([], dtype=np.int64), hub.body.mesh.surface_nodes("contact")
    ours = seconds(lambda: condense(hub, none))
    condensed = seconds(lambda: condense(hub, touching, np.float32))
    print(f"  gearcoupling {ours:.2f} s in double; in single and with the compliance {condensed:.2f} s")
    options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    others = {"SciPy SuperLU": seconds(lambda: [splu(half.tocsc(), **options) for half in halves], 1)}
    try:
        from pypardiso import PyPardisoSolver
    except ImportError:
        print("  MKL PARDISO is not installed")
    else:
        upper = [triu(half, format="csr") for half in halves]

        def pardiso() -> None:
            for half in upper:
                solver = PyPardisoSolver(mtype=2)
                solver.factorize(half)
                solver.free_memory(everything=True)

        others["MKL PARDISO"] = seconds(pardiso)
    for name, spent in others.items():
        print(f"  {name} {spent:.2f} s, without the compliance: {spent / ours:.1f} times as long")


if __name__ == "__main__":
    print(hardware())
    os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"))
    assembly()
    factorisation()
