"""Sweep a section's cells along z into bricks, or into pyramids and tetrahedra under a brick crust."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from gearcoupling.meshing.elements import cell_type, element
from gearcoupling.meshing.model import Array, Flags, Indices
from gearcoupling.meshing.section import SectionMesh

Corner = tuple[int, int]  # a vertex of the section, and 0 or 1 for the near or far plane of a layer


class Sweep:
    """The numbering of a swept mesh. Node `level·size + k` is the section's node k at a level.

    At order 2 the section has nodes in the middle of its edges and quadrilaterals, and there is a level
    in the middle of each layer. Every cell type finds all its nodes in that product.
    """

    def __init__(self, section: SectionMesh, order: int, layers: int) -> None:
        self.section, self.order, self.layers = section, order, layers
        self._nodes = {frozenset([vertex]): vertex for vertex in range(len(section.points))}
        # The middle nodes of each quadrilateral's edges, by its centre.
        self._edges: dict[int, list[int]] = {}
        for cell in [*section.crust.tolist(), *section.core.tolist()] if order == 2 else []:
            middles = [self._add(edge) for edge in pairwise([*cell, cell[0]])]
            if len(cell) == 4:
                self._edges[self._add(cell)] = middles
        self.size = len(self._nodes)
        self.levels = order * layers + 1
        counts = np.array([len(among) for among in self._nodes])
        vertices = [vertex for among in self._nodes for vertex in among]
        # (nodes, vertices): straight-sided positions of the section's nodes.
        self.straight = csr_array(
            (np.repeat(1 / counts, counts), vertices, np.concatenate([[0], np.cumsum(counts)]))
        )

    def chain(self, vertices: Iterable[int]) -> Indices:
        """All the section's nodes along a chain of vertices."""
        first, *rest = vertices
        nodes = [first]
        for start, end in pairwise([first, *rest]):
            nodes += [self._nodes[frozenset([start, end])], end] if self.order == 2 else [end]
        return np.array(nodes)

    def grid(self, nodes: Indices, levels: int | None = None) -> Indices:
        """(levels, nodes): the mesh's nodes above some of the section's."""
        return self.size * np.arange(levels or self.levels)[:, None] + nodes

    def bend(self, straight: Array, curved: Array) -> Array:
        """Move each quadrilateral's centre by half as much as its edges' middles have moved."""
        if self._edges:
            curved[list(self._edges)] += (curved - straight)[list(self._edges.values())].sum(axis=1) / 2
        return curved

    def cells(self) -> tuple[dict[str, Indices], dict[str, Flags]]:
        """The cells by type, and which of them are crust."""
        crust, core = self.section.crust.tolist(), self.section.core.tolist()
        bricks = crust + core if len(core[0]) == 4 else crust
        shapes = {"hexahedron": [[(vertex, plane) for plane in (0, 1) for vertex in cell] for cell in bricks]}
        if len(core[0]) == 3:
            shapes["pyramid"], shapes["tetra"] = _split_prisms(core, crust)
        cells, in_crust = {}, {}
        for shape, corners in shapes.items():
            name = cell_type(shape, self.order)
            parents = element(name).parents
            vertices, planes = np.array(corners).transpose(2, 0, 1)
            layer = np.column_stack(
                [self._between(vertices[:, among], planes[:, among]) for among in parents]
            )
            cells[name] = np.concatenate([layer + k * self.order * self.size for k in range(self.layers)])
            in_crust[name] = np.tile(
                np.arange(len(layer)) < len(crust) * (shape == "hexahedron"), self.layers
            )
        return cells, in_crust

    def _add(self, vertices: Iterable[int]) -> int:
        return self._nodes.setdefault(frozenset(vertices), len(self._nodes))

    def _between(self, vertices: Indices, planes: Indices) -> Indices:
        """The node in the middle of each row of corners."""
        nodes = np.array([self._nodes[frozenset(among)] for among in vertices.tolist()])
        return nodes + self.size * (self.order * planes.sum(axis=1) // planes.shape[1])


def facets(grid: Indices, order: int) -> Indices:
    """The quadrilaterals of a grid of nodes. Their normal is the first axis crossed with the second."""
    steps = (element(cell_type("quad", order)).nodes * order).astype(int)
    rows, columns = (np.arange(0, count - 1, order) for count in grid.shape)
    return grid[rows[:, None, None] + steps[:, 0], columns[None, :, None] + steps[:, 1]].reshape(
        -1, len(steps)
    )


def _split_prisms(triangles: list[list[int]], crust: list[list[int]]) -> tuple[list[list[Corner]], ...]:
    """A pyramid and a tetrahedron for a prism on the crust, and three tetrahedra for any other.

    Each side's diagonal starts at its lower-ranked vertex, so neighbours agree. Vertices off the crust
    rank first, which makes one of them the apex of each pyramid.
    """
    on_crust = {vertex for cell in crust for vertex in cell}
    crust_edges = {frozenset(edge) for cell in crust for edge in pairwise([*cell, cell[0]])}

    def rank(vertex: int) -> tuple[bool, int]:
        return vertex in on_crust, vertex

    pyramids, tetrahedra = [], []
    for triangle in triangles:
        first = triangle.index(min(triangle, key=rank))
        a, b, c = triangle[first:] + triangle[:first]
        tetrahedra.append([(a, 1), (c, 1), (b, 1), (a, 0)])
        base = [(b, 0), (b, 1), (c, 1), (c, 0)]
        if frozenset([b, c]) in crust_edges:
            pyramids.append([*base, (a, 0)])
        else:
            halves = [(0, 1, 2), (0, 2, 3)] if rank(b) < rank(c) else [(0, 1, 3), (1, 2, 3)]
            tetrahedra += [[*(base[k] for k in half), (a, 0)] for half in halves]
    return pyramids, tetrahedra
