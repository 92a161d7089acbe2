"""Draws the curved triangles of the program's .vtu files with matplotlib."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.tri import Triangulation
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from oracles import Array

# The straight pieces into which an edge is cut.
PIECES = 12


class CurvedCells:
    """The cells of one file, interpolated by VTK's own shape functions."""

    def __init__(self, file: Path) -> None:
        if not file.is_file():
            raise FileNotFoundError(f"there is no file {file}")
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(file))
        reader.Update()
        self.grid = reader.GetOutput()
        self.nodes = vtk_to_numpy(self.grid.GetCells().GetConnectivityArray()).reshape(
            self.grid.GetNumberOfCells(), -1)

    def sample(self, array: Any, places: Array) -> Array:
        """A VTK array at places on the unit triangle, indexed by cell, place and component."""
        cell, shapes = self.grid.GetCell(0), np.zeros((len(places), self.nodes.shape[1]))
        for place, row in zip(places, shapes):
            cell.InterpolateFunctions([*place, 0], row)
        return np.asarray(shapes @ vtk_to_numpy(array)[self.nodes].reshape(*self.nodes.shape, -1))

    def positions(self, places: Array) -> Array:
        return self.sample(self.grid.GetPoints().GetData(), places)[..., :2]

    def draw_field(self, axes: Any, name: str, **style: Any) -> Any:
        """Colours the cells by a scalar. Returns what a colour bar needs."""
        places = np.array([(i, j) for j in range(PIECES + 1) for i in range(PIECES + 1 - j)])
        pieces = Triangulation(*places.T).triangles
        triangles = np.vstack([pieces + cell * len(places) for cell in range(len(self.nodes))])
        points = self.positions(places / PIECES).reshape(-1, 2)
        values = self.sample(self.grid.GetPointData().GetArray(name), places / PIECES)
        return axes.tripcolor(Triangulation(*points.T, triangles), values.ravel(),
                              shading="gouraud", **style)

    def draw_edges(self, axes: Any, **style: Any) -> None:
        corners, steps = np.array([[0, 0], [1, 0], [0, 1], [0, 0]]), np.arange(3 * PIECES + 1)
        outline = np.column_stack([np.interp(steps / PIECES, range(4), x) for x in corners.T])
        axes.add_collection(LineCollection(self.positions(outline), **style))
        axes.autoscale(tight=True)
