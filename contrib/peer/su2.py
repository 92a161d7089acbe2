"""Installs SU2, and runs it on one mesh. The nose radius is 1 m, at the case's Reynolds number."""

import shutil
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import runs
from oracles import Array
from peer.guess import GAMMA
from peer.mesh import Mesh

VERSION = "8.5.0"
PREFIX = runs.ROOT / f"build/su2-{VERSION}"

# One thread, and no search for a network when MPI starts.
ENVIRONMENT = ("OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1",
               "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self", "OMPI_MCA_osc=^ucx")

# Iterations between two looks at the wall.
INTERVAL = 20

Settings = Mapping[str, object]

# mdgice's default air. The fields are over the freestream's density and speed.
GAS: Settings = {
    "SOLVER": "NAVIER_STOKES", "FLUID_MODEL": "IDEAL_GAS", "GAMMA_VALUE": GAMMA,
    "GAS_CONSTANT": 287, "PRANDTL_LAM": 0.72, "VISCOSITY_MODEL": "SUTHERLAND",
    "MU_REF": 1.716e-5, "MU_T_REF": 273.15, "SUTHERLAND_CONSTANT": 110,
    "REF_DIMENSIONALIZATION": "FREESTREAM_VEL_EQ_ONE"}

# The Courant number is so large that MAX_DELTA_TIME sets the step, even in the cells at the wall.
METHOD: Settings = {
    "CONV_NUM_METHOD_FLOW": "JST", "MUSCL_FLOW": "NO", "NUM_METHOD_GRAD": "GREEN_GAUSS",
    "TIME_DISCRE_FLOW": "EULER_IMPLICIT", "CFL_NUMBER": 1e5, "CONV_RESIDUAL_MINVAL": -16,
    "LINEAR_SOLVER": "FGMRES", "LINEAR_SOLVER_PREC": "ILU",
    "LINEAR_SOLVER_ERROR": 0.05, "LINEAR_SOLVER_ITER": 10}

FILES: Settings = {
    "MESH_FILENAME": "mesh.su2", "RESTART_SOL": "YES", "READ_BINARY_RESTART": "NO",
    "SOLUTION_FILENAME": "start", "RESTART_FILENAME": "end", "WRT_RESTART_COMPACT": "NO",
    "OUTPUT_FILES": "(RESTART_ASCII, SURFACE_CSV)", "OUTPUT_WRT_FREQ": f"(1000000, {INTERVAL})",
    "WRT_SURFACE_OVERWRITE": "NO", "SCREEN_WRT_FREQ_INNER": INTERVAL,
    "HISTORY_WRT_FREQ_INNER": INTERVAL}


@dataclass(frozen=True)
class Snapshot:
    iteration: int
    cpu_seconds: float
    heat_flux: Array  # W/m2, at the feet of the grid's lines


def install() -> Path:
    program = PREFIX / "bin/SU2_CFD"
    if program.exists():
        return program
    if not shutil.which("micromamba"):
        sys.exit("SU2 is installed from conda-forge by micromamba, which is not on the PATH. "
                 "Install micromamba, or leave out --run-peer to use SU2's recorded history.")
    print(f"Installing SU2 in {PREFIX}", file=sys.stderr, flush=True)
    log = PREFIX.with_name(PREFIX.name + ".log")
    command = ["micromamba", "create", "--yes", "--prefix", str(PREFIX), "--override-channels",
               "--channel", "conda-forge", f"su2={VERSION}"]
    if runs.execute(command, log).status != 0:
        sys.exit(f"micromamba could not install SU2 {VERSION}: see {log}")
    return program


def conditions(flow: Mapping[str, float], mesh: Mesh) -> Settings:
    sides = {"MARKER_SYM": "(front, back)"} if "front" in mesh.boundaries else {}
    return {"MACH_NUMBER": flow["mach_number"], "REYNOLDS_NUMBER": flow["reynolds_number"],
            "FREESTREAM_TEMPERATURE": flow["temperature"],
            "MARKER_ISOTHERMAL": f"(wall, {flow['wall_temperature']})",
            "MARKER_FAR": "(freestream)", "MARKER_SUPERSONIC_OUTLET": "(exit)",
            "MARKER_PLOTTING": "(wall)", "MARKER_MONITORING": "(wall)", **sides}


def write_state(path: Path, mesh: Mesh, state: Array) -> None:
    axes = "xyz"[:mesh.dimension]
    names = ["PointID", *axes, "Density", *(f"Momentum_{axis}" for axis in axes), "Energy"]
    points = mesh.copy_vectors(mesh.grid.nodes)
    rows = np.column_stack([np.arange(len(points)), points, mesh.copy_scalars(state[..., 0]),
                            mesh.copy_vectors(state[..., 1:3]), mesh.copy_scalars(state[..., 3])])
    np.savetxt(path, rows, "%.15g", ",", header=",".join(f'"{name}"' for name in names),
               comments="")


def read_points(path: Path, count: int) -> Any:
    """The first points of one of SU2's tables, which are those of the grid's first copy."""
    return np.sort(np.genfromtxt(path, delimiter=",", names=True), order="PointID")[:count]


def read_state(path: Path, mesh: Mesh) -> Array:
    shape = mesh.grid.nodes.shape[:2]
    table = read_points(path, shape[0] * shape[1])
    return np.dstack([table[name].reshape(shape)
                      for name in ("Density", "Momentum_x", "Momentum_y", "Energy")])


def iterate(folder: Path, settings: Settings, last_iteration: int) -> float:
    """Returns the CPU seconds of the whole process."""
    entries: Settings = {**settings, "ITER": last_iteration + 1}
    (folder / "case.cfg").write_text("".join(f"{key}= {value}\n" for key, value in entries.items()))
    command = ["env", "-C", str(folder), *ENVIRONMENT, str(install()), "-t", "1", "case.cfg"]
    timing = runs.execute(command, folder / "su2.log")
    if timing.status != 0:
        sys.exit(f"SU2 ended with status {timing.status}: see {folder / 'su2.log'}")
    return timing.cpu_seconds


def solve(folder: Path, mesh: Mesh, state: Array, settings: Settings,
          iterations: int) -> tuple[list[Snapshot], Array]:
    """Returns the wall's history, and the last state.

    A snapshot's time is interpolated between that of a run of one iteration and of the whole run.
    """
    folder.mkdir(parents=True, exist_ok=True)
    mesh.write(folder / "mesh.su2")
    write_state(folder / "start.csv", mesh, state)
    settings = {**GAS, **METHOD, **FILES, **settings}
    first, last = iterate(folder, settings, 0), iterate(folder, settings, iterations)
    lines = len(mesh.grid.arc_length)
    snapshots = [Snapshot(n, first + (last - first) * n / iterations,
                          read_points(folder / f"surface_{n:06}.csv", lines)["Heat_Flux"])
                 for n in range(INTERVAL, iterations + 1, INTERVAL)]
    return snapshots, read_state(folder / "end.csv", mesh)
