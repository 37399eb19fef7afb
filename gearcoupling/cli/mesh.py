"""`gearcoupling mesh`."""

from pathlib import Path
from typing import TYPE_CHECKING

from gearcoupling.cli.options import CaseFile, Json, Order, Output, Settings, Size, Units, read_case
from gearcoupling.cli.output import print_note, print_result
from gearcoupling.cli.progress import show_progress
from gearcoupling.cli.tables import print_columns
from gearcoupling.storage.files import check_output

if TYPE_CHECKING:
    from gearcoupling.meshes.result import MeshResult

EXAMPLES = ["gearcoupling mesh my.toml -o results", "gearcoupling mesh --size 1.2 --set mesh.core=tet"]


def command(
    case: CaseFile = None,
    output: Output = Path("results"),
    size: Size = None,
    order: Order = None,
    settings: Settings = None,
    as_json: Json = False,
    units: Units = "metric",
) -> None:
    """Write the meshes that `run` would solve, and report their quality."""
    chosen = read_case(case, settings, size, order)
    from gearcoupling.meshes.job import mesh
    from gearcoupling.meshes.result import file_names

    check_output(output, file_names(chosen))
    with show_progress() as progress:
        result = mesh(chosen, progress=progress)
        result.save(output)
    print_result(result, as_json, _print_table)
    print_note(f"Saved in {output}")


def _print_table(result: "MeshResult") -> None:
    from gearcoupling.meshes.tables import sheet

    print_columns(sheet(result.meshes), result.case.name)
