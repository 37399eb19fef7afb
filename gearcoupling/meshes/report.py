"""What a notebook shows of `mesh`, and the mesh in other reports."""

from gearcoupling.case import Case
from gearcoupling.meshes.findings import MeshFindings
from gearcoupling.meshes.tables import sheet
from gearcoupling.postprocess.mesh_plots import section_figure
from gearcoupling.quantities.units import shown_text
from gearcoupling.reports import common
from gearcoupling.reports.blocks import Block, Page, Section, Text, plot


def summary(result: MeshFindings) -> Page:
    form = result.meshes[0].form
    meshes = [result._meshes[form, body] for body in ("hub", "sleeve")]
    blocks: list[Block] = [
        Text(mesh_description(result.case)),
        common.warnings(result.warnings),
        sheet(result.meshes).table(),
        plot(f"The mesh of the {form} form in the middle of the face.", section_figure, meshes),
    ]
    return Page(result.case.name, "The meshes of the teeth", [Section("Mesh", blocks)])


def mesh_description(case: Case) -> str:
    mesh = case.mesh
    core = "graded bricks" if mesh.core == "brick" else "tetrahedra, joined to it by pyramids"
    size = shown_text(mesh.size, "mm", 4)
    return (
        f"The elements are {'linear' if mesh.order == 1 else 'quadratic'}, and {size} long in the "
        f"contact patch. Under the flanks and fillets lies a crust of bricks, {mesh.crust_layers} layers "
        f"deep, and the core is of {core}. The counts are for the half of the face that is solved."
    )
