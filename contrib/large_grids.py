#!/usr/bin/env python3
"""Measures what reading a finite-volume grid of a cylinder costs, by format and size.

Prints the processor time and peak memory of `mdgice --check`, beyond those of the built-in body.
"""
import argparse
import math
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

FLOW = """\
set Flow/Mach number = 8
set Flow/Reynolds number = 1e5
set Flow/Temperature = 220
set Wall/Temperature = 300
"""

Array = NDArray[np.float64]


def grid(n_cells: int, n_planes: int) -> Array:
    """The points by plane, layer and column. The first cells are a millionth thick."""
    n = round(math.sqrt(n_cells)) + 1
    z, radius, angle = np.meshgrid(0.01 * np.arange(n_planes), 1 + np.geomspace(1e-6, 2, n) - 1e-6,
                                   np.linspace(-np.pi / 2, np.pi / 2, n), indexing="ij")
    return np.stack([-radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)


def cells(points: Array) -> NDArray[np.int64]:
    numbers = np.arange(points.size // 3).reshape(points.shape[:3])
    corners = [corner for plane in numbers
               for corner in (plane[:-1, :-1], plane[:-1, 1:], plane[1:, 1:], plane[1:, :-1])]
    return np.array(corners, dtype=np.int64).reshape(len(corners), -1).T


def write_plot3d(path: Path, points: Array, binary: bool) -> None:
    sizes = np.array([1, *points.shape[2::-1]], dtype=np.int32)
    with open(path, "wb") as file:
        for array in (sizes, np.moveaxis(points, 3, 0)):
            np.asarray(array).tofile(file, sep="" if binary else "\n")
            file.write(b"" if binary else b"\n")


def write_su2(path: Path, points: Array) -> None:
    dimension, own = 1 + len(points), cells(points)
    with open(path, "w") as file:
        file.write(f"NDIME= {dimension}\nNELEM= {len(own)}\n")
        np.savetxt(file, own, fmt=("9" if dimension == 2 else "12") + " %d" * own.shape[1])
        file.write(f"NPOIN= {points.size // 3}\n")
        np.savetxt(file, points.reshape(-1, 3)[:, :dimension], fmt="%.15e")
        file.write("NMARK= 0\n")


def write_grids(folder: Path, n_cells: int) -> list[Path]:
    plane = grid(n_cells, 1)
    write_plot3d(folder / "binary.xyz", plane, binary=True)
    write_plot3d(folder / "text.xyz", plane, binary=False)
    write_su2(folder / "quadrilaterals.su2", plane)
    write_su2(folder / "hexahedra.su2", grid(n_cells, 2))
    with open(folder / "text.msh", "w") as file:
        nodes, own = plane.reshape(-1, 3), 1 + cells(plane)
        file.write(f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{len(nodes)}\n")
        np.savetxt(file, np.c_[1 + np.arange(len(nodes)), nodes], fmt="%d %.16g %.16g %.16g")
        file.write(f"$EndNodes\n$Elements\n{len(own)}\n")
        np.savetxt(file, np.c_[1 + np.arange(len(own)), own], fmt="%d 3 2 1 1 %d %d %d %d")
        file.write("$EndElements\n")
    subprocess.run(["gmsh", "-save", "-bin", folder / "text.msh", "-o", folder / "binary.msh"],
                   check=True, stdout=subprocess.DEVNULL)
    return sorted(path for path in folder.iterdir() if path.suffix != ".prm")


def cost(program: Path, case: Path, setting: str) -> Array:
    """Seconds and MB. A process of its own starts the run, which would inherit our peak memory."""
    measure = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
               "print(*resource.getrusage(resource.RUSAGE_CHILDREN)[:3])")
    result = subprocess.run(["python3", "-c", measure, program, case, "--check", "--threads", "1",
                             "--set", setting], capture_output=True, text=True)
    if result.returncode != 0:
        raise SystemExit(result.stderr)
    user, system, kilobytes = map(float, result.stdout.splitlines()[-1].split())
    return np.array([user + system, kilobytes / 1000])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path(__file__).parents[1] / "build/mdgice")
    parser.add_argument("--cells", type=int, nargs="+", default=[100_000, 1_000_000])
    options = parser.parse_args()
    print("| File | Cells | MB on disk | Seconds | MB of memory |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        case = Path(name) / "case.prm"
        case.write_text(FLOW)
        built_in = cost(options.program, case, "Geometry/Body=cylinder")
        for n_cells in options.cells:
            for path in write_grids(case.parent, n_cells):
                own = cost(options.program, case, f"Geometry/Mesh file={path}")
                seconds, memory = own - built_in
                print(f"| {path.name} | {n_cells:,} | {path.stat().st_size / 1e6:.0f} "
                      f"| {seconds:.1f} | {memory:.0f} |", flush=True)


if __name__ == "__main__":
    main()
