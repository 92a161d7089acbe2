#!/usr/bin/python3
"""Stagnation heating of the Mach 17.6 cylinder by OpenFOAM's rhoCentralFoam, against CPU time.

Needs Debian's `openfoam` (v1912), numpy and scipy. Writes a case, runs it on one core and prints
its history as CSV. A level is cells per 90 degrees, cells outwards, wall spacing / R, steps:

    peer_rhocentralfoam.py FOLDER 20,40,2e-4,10000 40,80,1e-4,32000

Kurganov flux, van Leer limiter, local time steps at Courant 0.3, a shock-shaped mesh and a first
guess that already has a shock and a boundary layer. OpenFOAM's Sutherland model fixes Pr = 0.690,
which raises the right Stanton number from 0.007700 to 0.007895 (`oracles.stanton`); errors are
against the latter. Peak is the error of the largest Stanton number on the wall. Asymmetry is the
largest left/right difference over the stagnation value. CPU time is the solver's alone, coarser
levels included.

peer_history.csv is the history of the command above. Over its last quarter the error rises from
2.2% to 4.2%. Other set-ups, measured once each on an AMD EPYC virtual core with its neighbour in
use (the cost per step varied 1.5x):

    mesh                 cells  spacing  steps  CPU s  Stanton  error  peak  error in last quarter
    quads 20x40            800  2e-4     30000     77  0.00859  +8.8%  +22%  8.7 to 8.9, settled
      unlimited gradients  800  2e-4     10000     25  0.00816  +3.3%  +19%  2.8 to 3.4
      full (asym. 2.1%)   1600  2e-4     10000     55  0.00868  +9.9%  +14%  9.8 to 9.9, settled
    hybrid 20x40          1300  2e-4     10000     36  0.01293   +64%  +64%  59 to 64, rising
    triangles 20x40       1600  2e-4     10000     45  0.01486   +88%  +88%  72 to 98, oscillating

No run gave a smooth wall distribution: near the nose the heating wiggles by about 10%, so the
small errors are partly luck. With --full, the hybrid and triangle meshes (all diagonals one way)
crash within about 50 steps, also at half the Courant number or after a first-order start; the cause
was not found. Finer or unstructured triangles were not tried. An expert may well do better.
"""

import argparse
import csv
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.interpolate import RegularGridInterpolator
from scipy.optimize import brentq

from oracles import Array

Face = list[int]

GAMMA, R_GAS, SUTHERLAND = 1.4, 287.0, 110.0
MACH, REYNOLDS, T_INF, RHO_INF = 17.6, 376930.0, 293.15, 1e-3  # the radius is 1 m
CP = GAMMA * R_GAS / (GAMMA - 1)
V_INF, P_INF = MACH * (GAMMA * R_GAS * T_INF) ** 0.5, RHO_INF * R_GAS * T_INF
T_WALL, T_TOTAL = 2.5 * T_INF, T_INF + V_INF**2 / (2 * CP)
MU_SCALE = RHO_INF * V_INF / REYNOLDS * (T_INF + SUTHERLAND) / T_INF**1.5
PRANDTL = GAMMA / (1.32 + 1.77 * (GAMMA - 1))  # modified Eucken, fixed by OpenFOAM: 0.6903
K_WALL = CP / PRANDTL * MU_SCALE * T_WALL**1.5 / (T_WALL + SUTHERLAND)
STANTON = 0.007895  # boundary-layer theory at that Prandtl number
STANDOFF, MARGIN = 0.385, 1.25  # the inflow boundary is MARGIN shock distances from the wall
QUAD_DEPTH = {"quads": np.inf, "hybrid": 0.02, "triangles": 0.0}  # quads beyond it are cut in two
SAMPLES = 20  # outputs per level


@dataclass(frozen=True)
class Level:
    """One mesh of the sequence, and the steps taken on it."""

    around: int
    outwards: int
    spacing: float
    steps: int

    @property
    def interval(self) -> int:
        return max(1, self.steps // SAMPLES)


def level(text: str) -> Level:
    around, outwards, spacing, steps = text.split(",")
    return Level(int(around), int(outwards), float(spacing), int(steps))


def write(path: Path, kind: str, body: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    header = f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}"
    path.write_text(f"{header}\n{body}\n")


def foam_list(rows: Sequence[object]) -> str:
    items = (f"({' '.join(map(str, row))})" if isinstance(row, list) else str(row) for row in rows)
    return f"{len(rows)}\n(\n" + "\n".join(items) + "\n)"


class Mesh:
    """Follows the shock's shape; grows geometrically from the wall, then levels off."""

    def __init__(self, kind: str, size: Level, full: bool) -> None:
        def heights(core: float) -> Array:
            s = np.r_[0, np.geomspace(1e-7, 1, 4000)]
            index = np.log1p(s / core) + 3 * s
            return np.interp(np.linspace(0, index[-1], size.outwards + 1), index, s)

        def excess_spacing(core: float) -> float:
            return float(heights(core)[1] * MARGIN * STANDOFF - size.spacing)

        angle = np.linspace(-np.pi / 2 if full else 0, np.pi / 2, size.around * (1 + full) + 1)
        height = heights(brentq(excess_spacing, 1e-6, 1))
        radius = 1 + MARGIN * np.outer(height, STANDOFF + 0.16 * angle**2 + 0.102 * angle**4)
        self.xy = np.stack([-radius * np.cos(angle), radius * np.sin(angle)]).T.reshape(-1, 2)
        self.centres = (angle[1:] + angle[:-1]) / 2, (height[1:] + height[:-1]) / 2
        self.full, self.stride = full, size.outwards + 1
        self.cells: list[list[int]] = []
        self.parents: list[int] = []  # the quad that each cell came from
        for quad, (i, j) in enumerate(np.ndindex(len(angle) - 1, size.outwards)):
            a, b = i * self.stride + j, (i + 1) * self.stride + j
            cut = height[j] * MARGIN * STANDOFF >= QUAD_DEPTH[kind]
            self.cells += [[a, b, b + 1], [a, b + 1, a + 1]] if cut else [[a, b, b + 1, a + 1]]
            self.parents += [quad] * (2 if cut else 1)

    def save(self, folder: Path) -> Array:
        """Writes a polyMesh one cell thick; returns each wall cell's index and wall distance."""
        xy, n, inner, wall = self.xy, len(self.xy), [], []
        unpaired: dict[tuple[int, int], int] = {}
        for cell, nodes in enumerate(self.cells):
            for a, b in zip(nodes, nodes[1:] + nodes[:1]):
                if (b, a) in unpaired:
                    inner.append((unpaired.pop((b, a)), cell, [b, a, a + n, b + n]))
                else:
                    unpaired[a, b] = cell
        inner.sort()

        patches: dict[str, list[tuple[int, Face]]] = {
            name: [] for name in ("wall", "inflow", "outflow", "axis")}
        for (a, b), cell in unpaired.items():
            side = "axis" if max(a, b) < self.stride and not self.full else "outflow"
            name = side if abs(a - b) == 1 else "inflow" if a % self.stride else "wall"
            patches[name].append((cell, [a, b, b + n, a + n]))
            if name == "wall":
                edge, offset = xy[b] - xy[a], xy[self.cells[cell]].mean(axis=0) - xy[a]
                wall.append((cell, np.linalg.det([edge, offset]) / np.hypot(*edge)))
        patches["span"] = [(cell, face) for cell, nodes in enumerate(self.cells)
                           for face in (nodes[::-1], [node + n for node in nodes])]

        faces, entries = [(owner, face) for owner, _, face in inner], []
        for name, members in patches.items():
            kind = {"wall": "wall", "axis": "symmetry", "span": "empty"}.get(name, "patch")
            entries.append(
                f"{name} {{ type {kind}; nFaces {len(members)}; startFace {len(faces)}; }}")
            faces += members
        points = [[*point, z] for z in (0, 0.1) for point in xy.tolist()]
        write(folder / "points", "vectorField", foam_list(points))
        write(folder / "faces", "faceList", foam_list([face for _, face in faces]))
        write(folder / "owner", "labelList", foam_list([owner for owner, _ in faces]))
        write(folder / "neighbour", "labelList", foam_list([other for _, other, _ in inner]))
        write(folder / "boundary", "polyBoundaryMesh", foam_list(entries))
        return np.array(wall)


def first_guess(mesh: Mesh) -> Array:
    """(p, T, u, v) per cell: the freestream outside the shock, Newtonian flow inside."""
    angle, height = np.meshgrid(*mesh.centres, indexing="ij")
    ramp = np.tanh(height * MARGIN * STANDOFF / 0.002)
    speed = 0.5 * V_INF * angle * ramp
    p = P_INF + 0.92 * RHO_INF * V_INF**2 * (0.15 + 0.85 * np.cos(angle) ** 2)
    temperature = T_WALL + (T_TOTAL - T_WALL) * ramp - speed**2 / (2 * CP)
    layer = np.stack([p, temperature, speed * np.sin(angle), speed * np.cos(angle)], axis=-1)
    quads = np.where(height[..., None] * MARGIN < 1, layer, [P_INF, T_INF, V_INF, 0])
    return quads.reshape(-1, 4)[mesh.parents]


def refine(state: Array, coarse: Mesh, fine: Mesh) -> Array:
    parts = np.bincount(coarse.parents)
    quads = np.stack([np.bincount(coarse.parents, field) / parts for field in state.T], axis=-1)
    table = RegularGridInterpolator(coarse.centres, quads.reshape(len(coarse.centres[0]), -1, 4))
    inside = [np.clip(new, old[0], old[-1]) for old, new in zip(coarse.centres, fine.centres)]
    values: Array = table(tuple(np.meshgrid(*inside, indexing="ij")))
    return values.reshape(-1, 4)[fine.parents]


def write_settings(case: Path, size: Level, courant: float, limit_gradients: bool) -> None:
    smoothing = 1.6 / size.outwards  # freer local steps set the boundary layer ringing
    write(case / "system/controlDict", "dictionary", f"""
        startFrom startTime; startTime 0; stopAt endTime; endTime {size.interval * SAMPLES};
        deltaT 1; timePrecision 10; writeControl timeStep; writeInterval {size.interval};
        writePrecision 10; runTimeModifiable no; maxCo {courant}; maxDeltaT 1;
        rDeltaTSmoothingCoeff {smoothing}; DebugSwitches {{ SolverPerformance 0; }}""")
    gradient = "cellLimited Gauss linear 1" if limit_gradients else "Gauss linear"
    write(case / "system/fvSchemes", "dictionary", f"""
        fluxScheme Kurganov; ddtSchemes {{ default localEuler; }}
        divSchemes {{ default Gauss linear; }} gradSchemes {{ default {gradient}; }}
        laplacianSchemes {{ default Gauss linear corrected; }}
        snGradSchemes {{ default corrected; }} interpolationSchemes {{ default linear;
        reconstruct(rho) vanLeer; reconstruct(T) vanLeer; reconstruct(U) vanLeerV; }}""")
    write(case / "system/fvSolution", "dictionary", """
        solvers { "rho.*" { solver diagonal; } "(U|e)" { solver smoothSolver;
        smoother symGaussSeidel; tolerance 1e-12; relTol 0.01; maxIter 10; } }""")
    write(case / "constant/turbulenceProperties", "dictionary", "simulationType laminar;")
    write(case / "constant/thermophysicalProperties", "dictionary", f"""
        thermoType {{ type hePsiThermo; mixture pureMixture; specie specie; thermo hConst;
        equationOfState perfectGas; energy sensibleInternalEnergy; transport sutherland; }}
        mixture {{ specie {{ molWeight {8314.47 / R_GAS}; }} thermodynamics {{ Cp {CP}; Hf 0; }}
        transport {{ As {MU_SCALE}; Ts {SUTHERLAND}; }} }}""")


def write_state(folder: Path, state: Array) -> None:
    velocity = np.pad(state[:, 2:], ((0, 0), (0, 1)))
    for name, kind, units, values, inflow, wall in (
        ("p", "scalar", "1 -1 -2 0", state[:, 0], P_INF, "zeroGradient"),
        ("T", "scalar", "0 0 0 1", state[:, 1], T_INF, f"fixedValue; value uniform {T_WALL}"),
        ("U", "vector", "0 1 -1 0", velocity, f"({V_INF} 0 0)", "noSlip"),
    ):
        write(folder / name, f"vol{kind.title()}Field", f"""dimensions [{units} 0 0 0];
            internalField nonuniform List<{kind}> {foam_list(values.tolist())};
            boundaryField {{ inflow {{ type fixedValue; value uniform {inflow}; }}
            wall {{ type {wall}; }} outflow {{ type zeroGradient; }}
            axis {{ type symmetry; }} span {{ type empty; }} }}""")


def read_state(folder: Path) -> Array:
    columns = []
    for name in "pTU":
        field = (folder / name).read_text().split("internalField")[1].split(";")[0]
        head, body = field.split("(", 1)
        values = np.array(re.sub("[()]", " ", body).split(), float)
        columns.append(values.reshape(int(head.split()[-1]), -1))
    return np.hstack(columns)[:, :4]


def measure(state: Array, mesh: Mesh, wall: Array) -> dict[str, float]:
    """The solver's own two-point wall flux, on the one or two faces at the stagnation point."""
    p, temperature = state[wall[:, 0].astype(int), :2].T
    heat_flux = K_WALL * (temperature - T_WALL) / wall[:, 1]
    stanton = heat_flux / (CP * RHO_INF * V_INF * (T_TOTAL - T_WALL))
    nose, p_nose = (float(np.interp(0, mesh.centres[0], values)) for values in (stanton, p))
    row = {"stanton_number": nose,
           "pressure_coefficient": 2 * (p_nose - P_INF) / RHO_INF / V_INF**2,
           "error_percent": 100 * (nose / STANTON - 1),
           "peak_error_percent": 100 * (stanton.max() / STANTON - 1)}  # the true peak is the nose
    if mesh.full:
        row["asymmetry_percent"] = 100 * np.abs(stanton - stanton[::-1]).max() / nose
    return row


def solve(case: Path) -> list[float]:
    """Runs the solver; returns the CPU seconds that it had used after each step."""
    with (case / "log").open("w") as log:
        if subprocess.call(["rhoCentralFoam"], cwd=case, stdout=log, stderr=log,
                           env={"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}):
            raise SystemExit(f"rhoCentralFoam failed: see {log.name}")
    return list(map(float, re.findall(r"ExecutionTime = (\S+)", (case / "log").read_text())))


def history(options: argparse.Namespace) -> Iterator[dict[str, float]]:
    """Solves on each level from the one before, and yields a row per saved state."""
    coarse, spent = None, 0.0
    for number, size in enumerate(options.levels):
        case = options.folder / f"level{number}"
        mesh = Mesh(options.mesh, size, options.full)
        wall = mesh.save(case / "constant/polyMesh")
        if coarse is None:
            state = first_guess(mesh)
        else:
            state = refine(state, coarse, mesh)
        write_state(case / "0", state)
        write_settings(case, size, options.courant, not options.unlimited_gradients)
        seconds = solve(case)
        for step in range(size.interval, len(seconds) + 1, size.interval):
            state = read_state(case / str(step))
            yield {"cells": len(mesh.cells), "cpu_seconds": spent + seconds[step - 1],
                   **measure(state, mesh, wall)}
        coarse, spent = mesh, spent + seconds[-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="where to write the case; must not exist yet")
    parser.add_argument("levels", nargs="*", type=level, help="AROUND,OUTWARDS,SPACING,STEPS",
                        default=[Level(20, 40, 2e-4, 10000), Level(40, 80, 1e-4, 32000)])
    parser.add_argument("--mesh", choices=QUAD_DEPTH, default="quads")
    parser.add_argument("--full", action="store_true", help="both sides, with no symmetry plane")
    parser.add_argument("--unlimited-gradients", action="store_true",
                        help="survives only on coarse quadrilaterals")
    parser.add_argument("--courant", type=float, default=0.3)
    options = parser.parse_args()
    if not shutil.which("rhoCentralFoam"):
        parser.error("rhoCentralFoam was not found; install Debian's openfoam")
    if options.folder.exists():
        parser.error(f"{options.folder} exists; name a new folder")

    table = csv.writer(sys.stdout, lineterminator="\n")
    for number, row in enumerate(history(options)):
        if number == 0:
            table.writerow(row)
        table.writerow(f"{value:.5g}" for value in row.values())


if __name__ == "__main__":
    main()
