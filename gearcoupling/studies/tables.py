"""The tables of `study`, for the terminal and for pages."""

from itertools import groupby

from gearcoupling.quantities.units import shown_figure, shown_text, shown_unit
from gearcoupling.reports.blocks import Cell, Table
from gearcoupling.studies.findings import Convergence, Ladder, StudyFindings


def mesh_table(result: StudyFindings) -> Table:
    best, unit = result.recommended, shown_unit("mm")
    rows: list[list[str | Cell]] = [
        [
            *(
                ladder.label,
                shown_figure(run.size, "mm", 4),
                str(run.crust_layers or result.case.mesh.crust_layers),
                f"{run.dofs:,}",
                f"{run.seconds:.1f}",
                f"{100 * run.error:.2f} %",
            ),
            Cell("cheapest within", "good") if run is best else "within" * (run.error <= result.tolerance),
        ]
        for ladder in result.ladders
        for run in ladder.runs
    ]
    return Table(
        ["Mesh", f"Size\n{unit}", "Crust\nlayers", "Unknowns", "Time\ns", "Largest\nerror", "Tolerance"], rows
    )


def convergence_tables(ladder: Ladder) -> list[Table]:
    """One for each form and load."""
    sizes = (shown_text(run.size, "mm", 4).replace(" ", "\n") for run in ladder.runs)
    headings = ["Quantity", *sizes, "Limit", "Band", "Order"]
    return [
        Table(headings, [_row(ladder, entry) for entry in entries], title=f"{form}, {load}")
        for (form, load), entries in groupby(ladder.convergence, lambda entry: (entry.form, entry.load))
    ]


def _row(ladder: Ladder, entry: Convergence) -> list[str | Cell]:
    quantity = ladder.quantities[entry.quantity]
    values = [*(run.value(entry.quantity, entry.form, entry.load) for run in ladder.runs), entry.extrapolated]
    is_bad = not entry.converged and quantity.study == "judged"
    return [
        quantity.title,
        *map(quantity.text, values),
        "–" if entry.error is None else Cell(f"{100 * entry.error:.2f} %", "bad" if is_bad else ""),
        Cell(entry.behaviour, "faint") if entry.order is None else f"{entry.order:.1f}",
    ]
