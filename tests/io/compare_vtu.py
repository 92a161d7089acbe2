"""Fails unless VTK interpolates FOLDER/fields.vtu to the rows of FOLDER/samples.csv."""
import csv
import sys
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def read_grid(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def interpolate(grid, number, place):
    """The position and all values at reference coordinates of one cell, by VTK's own shapes."""
    cell = grid.GetCell(number)
    points = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
    position, weights = [0.0] * 3, [0.0] * len(points)
    cell.EvaluateLocation(reference(0), [*place, 0, 0][:3], position, weights)
    data = grid.GetPointData()
    return position, {data.GetArrayName(i): weights @ vtk_to_numpy(data.GetArray(i))[points]
                      for i in range(data.GetNumberOfArrays())}


def main(folder):
    grid = read_grid(folder / "fields.vtu")
    with open(folder / "samples.csv", newline="") as file:
        rows = [{name: float(text) for name, text in row.items()} for row in csv.DictReader(file)]
    assert rows
    for row in rows:
        axes = [axis for axis in "xyz" if axis in row]
        place = [row[f"reference_{axis}"] for axis in axes]
        position, values = interpolate(grid, int(row["cell"]), place)
        np.testing.assert_allclose(position, [row.get(axis, 0) for axis in "xyz"], 0, 1e-12)
        assert len(values) == 2
        for name, value in values.items():
            np.testing.assert_allclose(value, row[name], 0, 1e-11)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
