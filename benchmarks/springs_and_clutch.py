"""The spring coupling's and the clutch's finite elements against theory, and against a finer mesh.

That has twice the cells each way for the clutch, and five for every three for the springs.

    python benchmarks/springs_and_clutch.py

Each is run as its example and as others of its kind, as whole processes. It takes about five minutes.
"""

import json
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from measure import hardware, measure

import gearcoupling as gc
from gearcoupling.storage.document import flattened
from gearcoupling.systems.running import run_result

SPRINGS = {
    "the example": {},
    "unlike springs": {"outer_spring.coil_diameter": 26, "outer_spring.wire_diameter": 2.5},
    "thick wire": {"inner_spring.wire_diameter": 4, "outer_spring.wire_diameter": 4},
    "few, steep coils": {"spring_coupling.coils": 20, "spring_coupling.contact_position": 0.9},
    "thin wire": {"inner_spring.wire_diameter": 0.5, "outer_spring.wire_diameter": 0.5},
}
CLUTCHES = {
    "the example": {},
    "a thin cover": {"cover.thickness": 10},
    "stiff lining, many ribs": {"lining.youngs_modulus": 20_000, "piston.rib_count": 24},
    "three thick plates": {"plates.lined_count": 3, "plates.plain_thickness": 60},
}
# What is held against theory, and what against the finer mesh.
COIL = "inner.compliance", "outer.compliance", "inner.stress_per_newton", "outer.stress_per_newton"
COVER = "cover.deflection", "cover.clamp_stress", "cover.hoop_stress", "cover_at_bolts.stress"
PACK = "pack.peak_pressure", "pack.friction_radius"


def solved(system: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """The first record, flattened, with what the run took and the estimate of its memory."""
    with tempfile.TemporaryDirectory() as folder:
        case = gc.init(Path(folder, "case.toml"), values, system=system).case
        run = measure([sys.executable, "-m", "gearcoupling", "run", "case.toml", "--json"], Path(folder))
    estimate = run_result(system).memory_needed(case)
    cost = f"{run.seconds:.0f} s, {run.peak_bytes / 1e9:.1f} GB (estimate {estimate / 1e9:.1f})"
    return flattened(json.loads(run.stdout)["results"][0]) | {"cost": cost}


def apart(
    ours: Mapping[str, Any], theirs: Mapping[str, Any], method: str, keys: tuple[str, ...]
) -> Iterator[str]:
    return (f"{key} {100 * (ours[f'fem.{key}'] / theirs[f'{method}.{key}'] - 1):+.1f} %" for key in keys)


def compare(system: str, cases: Mapping[str, Mapping[str, Any]]) -> None:
    is_spring = system == "spring-coupling"
    for name, values in cases.items():
        usual = solved(system, values)
        wire = min(values.get(f"{side}_spring.wire_diameter", 2) for side in ("inner", "outer"))
        fine = solved(
            system, {**values, "mesh.size": 0.157 * wire if is_spring else usual["fem.pack.mesh_size"] / 2}
        )
        theory = apart(usual, usual, *(("beam", COIL) if is_spring else ("analytic", COVER)))
        keys = (*COIL, "inner.surface_stress") if is_spring else (*COVER, *PACK)
        print(f"\n{system}, {name}: {usual['cost']}; finer {fine['cost']}")
        print("  from theory:", ", ".join(theory))
        print("  on the finer mesh:", ", ".join(apart(fine, usual, "fem", keys)))
        print(
            "  singular:",
            ", ".join(apart(fine, usual, "fem", tuple(usual["fem.mesh_dependent"]))),
            flush=True,
        )


if __name__ == "__main__":
    print(hardware())
    compare("press-clutch", CLUTCHES)
    compare("spring-coupling", SPRINGS)
