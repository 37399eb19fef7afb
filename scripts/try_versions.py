"""Install gearcoupling in a fresh environment, and run a coarse `run`, `ring` and `export` there.

    python3.11 scripts/try_versions.py oldest     # each dependency at its minimum in pyproject.toml
    python3.13 scripts/try_versions.py newest     # each at its latest release

The environment is of the Python that runs this script, and is removed afterwards.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COARSE = ["--size", "6", "--set", "hub.forms=spherical"]
JOBS = [
    ["hertz", "--set", "hub.face_width=3.5 in"],
    ["run", *COARSE, "-o", "run"],
    ["ring", *COARSE, "--order", "1", "--angle", "0.2", "-o", "ring"],
    ["export", *COARSE, "--set", "mesh.core=tet", "--to", "nastran", "-o", "decks"],
    ["export", "--set", "hub.forms=crowned", "--set", "hub.crown_radius=900", "--to", "step", "-o", "solids"],
    ["run", "--set", "system=spring-coupling", "--size", "0.8", "-o", "springs"],
    ["run", "--set", "system=press-clutch", "--size", "30", "-o", "clutch"],
]


def oldest(requirement: str) -> str:
    pinned, count = re.subn(r"^([\w.\[\]-]+)\s*>=", r"\1==", requirement)
    if not count:
        sys.exit(f"pyproject.toml declares no minimum for {requirement}")
    return pinned


def install(python: Path, folder: Path, requirements: list[str]) -> None:
    # From a copy, since a build leaves files behind, and takes up stale ones.
    ignored = shutil.ignore_patterns(".*", "build", "tests", "results", "*.egg-info", "__pycache__")
    source = shutil.copytree(ROOT, folder / "source", symlinks=True, ignore=ignored)
    pip = [python, "-m", "pip", "--disable-pip-version-check"]
    run([*pip, "install", "--no-compile", "--only-binary", ":all:", source, *requirements], folder)
    print(*run([*pip, "freeze", "--exclude", "gearcoupling"], folder).stdout.split())


def run(call: list[str | Path], folder: Path) -> subprocess.CompletedProcess[str]:
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {"PYTHONUTF8": "1"}
    done = subprocess.run(call, cwd=folder, env=env, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        print(done.stdout[-2000:], done.stderr, sep="\n", file=sys.stderr)
        sys.exit(f"Exit status {done.returncode} from: {' '.join(map(str, call))}")
    return done


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("versions", choices=["oldest", "newest"])
    wants_oldest = parser.parse_args().versions == "oldest"
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    print("Python", sys.version.split()[0])
    with tempfile.TemporaryDirectory(prefix="gearcoupling-") as name:
        folder = Path(name)
        venv.create(folder / "venv", with_pip=True, symlinks=os.name != "nt")
        python = folder / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        install(python, folder, [oldest(requirement) for requirement in declared] if wants_oldest else [])
        for job in JOBS:
            done = run([python, "-m", "gearcoupling", *job, "--json"], folder)
            if re.search("Traceback|left out", done.stderr):  # a report that lacks its pictures exits with 0
                sys.exit(done.stderr)
            print("Passed: gearcoupling", *job)
            if job[-1] == "run":
                print(
                    "  pressure_line:", json.loads(done.stdout)["results"][0]["fem"]["pressure_line"], "MPa"
                )


if __name__ == "__main__":
    main()
