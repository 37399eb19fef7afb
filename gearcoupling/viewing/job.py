"""The fields of a run, a ring or a life, in a window or as a picture."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from gearcoupling.case.reading.quantity import read_quantity
from gearcoupling.case.reading.units import ANGLE, LENGTH
from gearcoupling.errors import InputError
from gearcoupling.postprocess.viewer.view import ALL_FIELDS, View
from gearcoupling.quantities.units import shown_in, shown_system
from gearcoupling.runtime.isolation import CrashError, isolated
from gearcoupling.runtime.paths import PathLike, user_path
from gearcoupling.storage.files import check_output
from gearcoupling.viewing.screenshot import save_screenshot

if TYPE_CHECKING:
    from gearcoupling.lifetime.result import LifeResult
    from gearcoupling.machines.solved import MachineRun
    from gearcoupling.main_job.result import RunResult
    from gearcoupling.whole_ring.result import RingResult


def view(
    source: "RunResult | RingResult | LifeResult | MachineRun | PathLike",
    *,
    form: str | None = None,
    load: str | None = None,
    angle: float | str | None = None,
    stage: int | str | None = None,
    at: str | None = None,
    field: str | None = None,
    apart: bool = True,
    section: float | str | None = None,
    edges: bool = False,
    deformed: bool = False,
    hide: Iterable[str] = (),
    screenshot: PathLike | None = None,
    units: str | None = None,
) -> None:
    """Show the fields of a run, a ring or a life in a window, and return when it is closed.

    The arguments set what is shown first. VTK runs in a process of its own, so its crash is an exception.

    Args:
        source: A result of `run`, `ring` or `life`, the folder of a saved one, or its JSON file.
        form: The hub's form. By default the first.
        load: The load's name. By default the first.
        angle: A ring's tilt, in degrees. By default the first.
        stage: A drive's stage, counted from 1. By default the first.
        at: Where a drive's teeth touch: "pitch" (the default), "pinion-root" or "wheel-root". Of a clutch,
            the part: "pack" (the default), "cover", "cover-at-bolts" or "cover-hinged".
        field: "von_mises", "max_principal", "mid_principal", "min_principal" or "contact_pressure", in MPa;
            "displacement", in µm; "slip_state"; or "crust". By default the von Mises stress of a run, and
            the contact pressure of a ring, which has only those two. A life has "wear", in µm, "damage"
            and "fatigue_usage".
        apart: Pull the bodies apart, so that both loaded flanks are seen.
        section: Cut the teeth at this z, in mm from the middle of the face.
        edges: Draw the mesh.
        deformed: Draw the displacement, magnified. Not for a ring.
        hide: "hub", "sleeve", or a list of them. Other machines name their own bodies.
        screenshot: Write this PNG file and open no window, which needs no display. An earlier screenshot
            is replaced. Any other file of that name is kept as NAME.kept.png, with a warning.
        units: "metric" (the default) or "inch", for the scales and labels.

    Raises:
        InputError: The source holds no result, or not what is asked for.
        RuntimeError: There is no display, or no renderer.

    Example:
        >>> result = gc.run(gc.example_case())
        >>> gc.view(result, load="overload", field="contact_pressure", screenshot="flank.png")
    """
    angle = None if angle is None else read_quantity("angle", angle, ANGLE)
    section = None if section is None else read_quantity("section", section, LENGTH)
    target = None if screenshot is None else user_path(screenshot)
    hidden = frozenset([hide] if isinstance(hide, str) else hide)
    name = (field or "").lower().replace("-", "_").replace(" ", "_")
    problems = []
    if name and name not in ALL_FIELDS:
        problems.append(f"there is no field {field!r}: choose from {', '.join(ALL_FIELDS)}")
    if target and (target.suffix.lower() != ".png" or target.is_dir()):
        problems.append(f"screenshot = {screenshot}: name a file that ends in .png")
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "_fields"):
        problems.append(f"a {type(source).__name__} has no fields to view: pass a run, a ring or a life")
    if problems:
        raise InputError(problems)
    if isinstance(source, str | os.PathLike):
        source = _summary(user_path(source), needs_ring=angle is not None)
    if target:
        check_output(target.parent)
    elif sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise RuntimeError("there is no display to open a window on: use --screenshot FILE.png instead")

    wanted = {"form": form, "load": load, "angle": angle, "stage": stage, "at": at}
    options = View(name, hidden, apart, deformed, section, edges)
    with shown_in(units):
        arguments = (shown_system(), source, wanted, options, target is not None)
    with isolated("gearcoupling.viewing.gallery:show_in", *arguments) as wait:
        try:
            picture = wait(None)
        except (CrashError, ImportError) as error:
            raise RuntimeError(f"3D rendering is not available ({error}): {_cure()}") from None
    if target:
        save_screenshot(target, picture)


def _cure() -> str:
    if sys.platform == "linux":
        return "install OpenGL, or on a Debian server libosmesa6"
    return "it needs a graphics driver with OpenGL 3.2, which a remote desktop or a virtual machine may lack"


def _summary(path: Path, needs_ring: bool) -> Path:
    """The file that describes a saved result. Of several in one folder, the latest is taken."""
    if path.is_file():
        return path
    found = [file for name in ("summary.json", "life.json", "ring.json") if (file := path / name).is_file()]
    if not found:
        raise InputError(
            f"{path} holds no result to view: `gearcoupling run -o DIR`, `ring` or `life` saves one"
        )
    return found[-1] if needs_ring else max(found, key=lambda file: file.stat().st_mtime)
