"""Makes SU2's mesh of two copies of a grid that share the axis: mirror images, or a thin wedge.

Both keep the nose off SU2's weak spots: a symmetry line, and the axis of its axisymmetric mode.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

import numpy as np
from numpy.typing import NDArray

from oracles import Array
from peer.grid import Grid

Numbers = NDArray[np.int_]

# A block of like elements is a tuple with an array of node numbers for each corner.
Block = tuple[Numbers, ...]

# SU2's codes of the elements, by their dimension and number of corners.
CODES = {(1, 2): 3, (2, 3): 5, (2, 4): 9, (3, 6): 13, (3, 8): 12}


@dataclass(frozen=True)
class Mesh:
    """The grid's own nodes come first, in their order. Those of the second copy follow."""

    grid: Grid
    directions: Array  # into which the grid's y points, in each copy
    cells: list[Block]
    boundaries: dict[str, list[Block]]

    @property
    def dimension(self) -> int:
        return 1 + self.directions.shape[1]

    def cell_count(self) -> int:
        return sum(block[0].size for block in self.cells)

    def copy_scalars(self, values: Array) -> Array:
        return np.append(values, values[1:])

    def copy_vectors(self, vectors: Array) -> Array:
        copies = zip((vectors.reshape(-1, 2), vectors[1:].reshape(-1, 2)), self.directions)
        return np.vstack([np.hstack([copy[:, :1], copy[:, 1:] * y]) for copy, y in copies])

    def write(self, path: Path) -> None:
        points = self.copy_vectors(self.grid.nodes)
        with path.open("w") as stream:
            stream.write(f"NDIME= {self.dimension}\n")
            write_blocks(stream, "NELEM", self.cells, self.dimension)
            np.savetxt(stream, points, header=f"NPOIN= {len(points)}", comments="")
            stream.write(f"NMARK= {len(self.boundaries)}\n")
            for name, blocks in self.boundaries.items():
                stream.write(f"MARKER_TAG= {name}\n")
                write_blocks(stream, "MARKER_ELEMS", blocks, self.dimension - 1)


def write_blocks(stream: TextIO, keyword: str, blocks: list[Block], dimension: int) -> None:
    stream.write(f"{keyword}= {sum(block[0].size for block in blocks)}\n")
    for block in blocks:
        code = np.full(block[0].size, CODES[dimension, len(block)])
        np.savetxt(stream, np.column_stack([code, *(corner.ravel() for corner in block)]), "%d")


def node_numbers(grid: Grid) -> tuple[Numbers, Numbers]:
    first = np.arange(grid.nodes[..., 0].size).reshape(grid.nodes.shape[:2])
    return first, np.vstack([first[:1], first[:-1] + first.size])


def edges(line: Numbers) -> Block:
    return line[:-1], line[1:]


def quadrilaterals(sheet: Numbers) -> Block:
    return sheet[:-1, :-1], sheet[1:, :-1], sheet[1:, 1:], sheet[:-1, 1:]


def mirrored(grid: Grid) -> Mesh:
    upper, lower = node_numbers(grid)
    sheet = np.vstack([lower[:0:-1], upper])
    return Mesh(grid, np.array([[1.0], [-1.0]]), [quadrilaterals(sheet)],
                {"wall": [edges(sheet[:, 0])], "freestream": [edges(sheet[:, -1])],
                 "exit": [edges(sheet[0]), edges(sheet[-1])]})


def wedge(grid: Grid, degrees: float) -> Mesh:
    """One cell thick: prisms on the axis, and hexahedra elsewhere."""
    front, back = node_numbers(grid)
    both = np.stack([front, back])

    def layer(j: int) -> list[Block]:
        return [(front[:1, j], front[1:2, j], back[1:2, j]), quadrilaterals(both[:, 1:, j])]

    prisms = (front[0, :-1], front[1, :-1], back[1, :-1], front[0, 1:], front[1, 1:], back[1, 1:])
    hexahedra = quadrilaterals(front[1:]) + quadrilaterals(back[1:])
    angle = np.radians(degrees)
    return Mesh(grid, np.array([[1, 0], [np.cos(angle), np.sin(angle)]]), [prisms, hexahedra],
                {"wall": layer(0), "freestream": layer(-1), "exit": [quadrilaterals(both[:, -1])],
                 "front": [quadrilaterals(front)], "back": [quadrilaterals(back)]})
