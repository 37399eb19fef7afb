"""Meshes and fields as VTK files and PyVista grids. docs/results.md lists the arrays."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import meshio
import numpy as np

from gearcoupling.meshing.elements import element
from gearcoupling.meshing.model import Array, Flags, Indices, Mesh
from gearcoupling.postprocess.fields import GRIDS, BodyField

if TYPE_CHECKING:
    import pyvista

_VTK_TYPES = {
    "tetra": 10,
    "hexahedron": 12,
    "pyramid": 14,
    "tetra10": 24,
    "pyramid13": 27,
    "hexahedron27": 29,
}
# A 14-node pyramid as two 10-node tetrahedra. The middle of its base is that of their shared edge.
_HALVES = np.array([[0, 1, 2, 4, 5, 6, 13, 9, 10, 11], [0, 2, 3, 4, 13, 7, 8, 9, 11, 12]])


def write_mesh(path: Path, mesh: Mesh, point_data: Mapping[str, np.ndarray] | None = None) -> None:
    """Uncompressed, since zlib would take as long as the solve."""
    surface, column = np.zeros(len(mesh.points), dtype=np.int8), np.zeros(len(mesh.points), dtype=np.int16)
    for code, name in enumerate(GRIDS, start=1):
        if (grid := mesh.node_sets.get(name)) is not None:
            surface[grid], column[grid] = code, np.arange(grid.shape[1])
    compact = {
        name: values.astype(np.float32 if values.dtype.kind == "f" else np.int8)
        for name, values in (point_data or {}).items()
    }
    blocks, crust, halves = [], [], []
    for name, block in mesh.cells.items():
        # VTK has no 14-node pyramid, and meshio cannot read its 13-node one.
        split = name == "pyramid14"
        nodes = block[:, _HALVES].reshape(-1, 10) if split else block
        blocks.append(("tetra10" if split else name, nodes.astype(np.int32)))
        crust.append(_crust(mesh)[name].repeat(2 if split else 1).astype(np.int8))
        halves.append(np.full(len(nodes), split, dtype=np.int8))
    contents = meshio.Mesh(
        mesh.points,
        blocks,
        point_data={**compact, "surface": surface, "surface_column": column},
        cell_data={"crust": crust, **({"half_pyramid": halves} if "pyramid14" in mesh.cells else {})},
    )
    meshio.vtu.write(path, contents, compression=None)


def write_field(path: Path, field: BodyField) -> None:
    write_mesh(path, field.mesh, field.point_data())


def read_field(path: Path) -> BodyField:
    """Raises ValueError for a file that `write_field` did not write."""
    try:
        points, cells, crust, data = _read(path)
        grids = {}
        for code, name in enumerate(GRIDS, start=1):
            if len(nodes := np.flatnonzero(data["surface"] == code)):
                columns = data["surface_column"][nodes]
                grids[name] = nodes[np.lexsort([columns, points[nodes, 2]])].reshape(
                    -1, int(columns.max()) + 1
                )
        mesh = Mesh(points, cells, node_sets=grids, crust=crust)
        displacement, stress, pressure = (
            data[name].astype(float) for name in ("displacement", "stress", "contact_pressure")
        )
        return BodyField(mesh, displacement, stress, pressure, data["slip_state"].astype(np.int64))
    except OSError:
        raise
    except Exception as error:  # meshio lets XML, base64 and its own errors through
        raise ValueError(f"{path} is damaged, or is not a field file of gearcoupling") from error


def to_pyvista(mesh: Mesh, point_data: Mapping[str, np.ndarray] | None = None) -> "pyvista.UnstructuredGrid":
    import pyvista

    cells = _vtk_cells(mesh)
    listed = [
        np.column_stack([np.full(len(block), block.shape[1]), block]).ravel() for block in cells.values()
    ]
    types = [np.full(len(block), _VTK_TYPES[name], dtype=np.uint8) for name, block in cells.items()]
    grid = pyvista.UnstructuredGrid(np.concatenate(listed), np.concatenate(types), mesh.points.copy())
    for name, values in (point_data or {}).items():
        grid.point_data[name] = values.copy()
    grid.cell_data["crust"] = np.concatenate(list(_crust(mesh).values())).astype(np.int8)
    return grid


def field_to_pyvista(field: BodyField, whole: bool = True) -> "pyvista.UnstructuredGrid":
    """Over the whole face, or only the solved half."""
    shown = field.whole() if whole else field
    return to_pyvista(shown.mesh, shown.point_data())


def _crust(mesh: Mesh) -> Mapping[str, Flags]:
    """Only a tooth has one."""
    return mesh.crust or {name: np.zeros(len(block), dtype=bool) for name, block in mesh.cells.items()}


def _vtk_cells(mesh: Mesh) -> dict[str, Indices]:
    """VTK has no 14-node pyramid. The node that it lacks, in the middle of the base, is a brick's as well."""
    return {
        name.replace("pyramid14", "pyramid13"): block[:, :13] if name == "pyramid14" else block
        for name, block in mesh.cells.items()
    }


class _Contents(NamedTuple):
    points: Array
    cells: dict[str, Indices]
    crust: dict[str, Flags]
    point_data: Mapping[str, np.ndarray]


def _read(path: Path) -> _Contents:
    try:
        contents = meshio.vtu.read(path)
    except KeyError as error:
        if error.args != ("pyramid13",):
            raise
        return _read_with_13_node_pyramids(path)
    cells, crust = {}, {}
    for k, block in enumerate(contents.cells):
        nodes, flags = block.data.astype(np.int64), contents.cell_data["crust"][k] > 0
        if (
            "half_pyramid" in contents.cell_data
            and (split := contents.cell_data["half_pyramid"][k] > 0).any()
        ):
            cells["pyramid14"] = np.empty((split.sum() // 2, 14), dtype=np.int64)
            cells["pyramid14"][:, _HALVES] = nodes[split].reshape(-1, 2, 10)
            crust["pyramid14"], nodes, flags = flags[split][::2], nodes[~split], flags[~split]
        cells[block.type], crust[block.type] = nodes, flags
    return _Contents(np.array(contents.points), cells, crust, contents.point_data)


def _read_with_13_node_pyramids(path: Path) -> _Contents:
    """As the first release saved them. The middle of each one's base is found in the brick beside it."""
    import pyvista

    grid = pyvista.UnstructuredGrid(path)
    codes = {name: _VTK_TYPES[name] for name in ("hexahedron27", "pyramid13", "tetra10")}
    bricks, pyramids, tetrahedra = (np.array(grid.cells_dict[np.uint8(c)], np.int64) for c in codes.values())
    middles = {
        frozenset(corners): middle
        for node, among in enumerate(element("hexahedron27").parents)
        if len(among) == 4
        for corners, middle in zip(bricks[:, among].tolist(), bricks[:, node], strict=True)
    }
    whole = np.column_stack([pyramids, [middles[frozenset(base)] for base in pyramids[:, :4].tolist()]])
    cells = {"hexahedron27": bricks, "pyramid14": whole, "tetra10": tetrahedra}
    flags = np.array(grid.cell_data["crust"]) > 0
    crust = {name: flags[grid.celltypes == code] for name, code in zip(cells, codes.values(), strict=True)}
    data = {name: np.array(values) for name, values in grid.point_data.items()}
    return _Contents(np.array(grid.points), cells, crust, data)
