"""`gearcoupling view`."""

from pathlib import Path
from typing import Annotated

import typer

from gearcoupling.cli.options import Units
from gearcoupling.cli.output import print_note
from gearcoupling.postprocess.viewer.view import ALL_FIELDS
from gearcoupling.viewing.job import view

EXAMPLES = [
    "gearcoupling view results",
    "gearcoupling view results --load overload --field contact_pressure --screenshot flank.png",
    "gearcoupling view results --together --section 0 --edges",
]

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `run`, `ring` or `life` saved.")]
Field = Annotated[str | None, typer.Option(metavar="NAME", help=f"One of {', '.join(ALL_FIELDS)}.")]
Apart = Annotated[bool, typer.Option("--apart/--together", help="Pull the teeth apart to show the flanks.")]
Screenshot = Annotated[
    Path | None, typer.Option(metavar="FILE.png", help="Write a picture instead. This needs no display.")
]


def command(
    folder: Folder = Path("results"),
    form: Annotated[str | None, typer.Option(metavar="NAME", help="The form to start with.")] = None,
    load: Annotated[str | None, typer.Option(metavar="NAME", help="The load to start with.")] = None,
    angle: Annotated[str | None, typer.Option(metavar="DEG", help="A ring's tilt to start with.")] = None,
    stage: Annotated[str | None, typer.Option(metavar="N", help="A drive's stage to start with.")] = None,
    at: Annotated[
        str | None, typer.Option(metavar="PLACE", help="Where a drive's teeth touch, or a clutch's part.")
    ] = None,
    field: Field = None,
    apart: Apart = True,
    section: Annotated[str | None, typer.Option(metavar="MM", help="Cut the teeth at this z.")] = None,
    edges: Annotated[bool, typer.Option("--edges", help="Draw the mesh, the crust darker.")] = False,
    deformed: Annotated[bool, typer.Option("--deformed", help="Magnify the displacement.")] = False,
    hide: Annotated[list[str] | None, typer.Option(metavar="BODY", help="Leave out the hub, say.")] = None,
    screenshot: Screenshot = None,
    units: Units = "metric",
) -> None:
    """Look at the fields of a saved run, ring or life in 3D.

    The window lists its keys. Drag to turn, scroll to zoom, and drag with Shift to pan.
    """
    view(
        folder,
        form=form,
        load=load,
        angle=angle,
        stage=stage,
        at=at,
        field=field,
        apart=apart,
        section=section,
        edges=edges,
        deformed=deformed,
        hide=hide or (),
        screenshot=screenshot,
    )
    if screenshot:
        print_note(f"Saved {screenshot}")
