"""SU2's error against its CPU time: measured on a sequence of grids, and kept as a table."""

import csv
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from peer import su2
from peer.cases import Case, wall_error
from peer.grid import shock_aligned
from peer.guess import initial_state
from runs import Run

RECORDED = Path(__file__).with_name("history.csv")


class Sample(NamedTuple):
    case: str
    cells: int
    iteration: int
    cpu_seconds: float  # those of the coarser grids included
    error: float


def measure(case: Case, yardstick: Run, folder: Path) -> Iterator[Sample]:
    flow = yardstick.summary["flow"]
    radius, spent = flow["nose_radius"], 0.0
    grids = [shock_aligned(yardstick, level.along, level.across, case.overhang)
             for level in case.levels]
    previous, state = grids[0], initial_state(grids[0], flow)
    for level, grid in zip(case.levels, grids):
        name, mesh = f"su2-{level.along}x{level.across}", case.mesh(grid)
        print(f"Running {folder.name}/{name}", file=sys.stderr, flush=True)
        settings = {**su2.conditions(flow, mesh), "JST_SENSOR_COEFF": case.dissipation,
                    "MAX_DELTA_TIME": level.time_step}
        snapshots, state = su2.solve(folder / name, mesh, previous.interpolate(state, grid),
                                     settings, level.iterations)
        for snapshot in snapshots:
            # At a given Reynolds number the heat flux varies inversely with the body's size.
            error = wall_error(yardstick, grid.arc_length * radius, snapshot.heat_flux / radius)
            yield Sample(case.name, mesh.cell_count(), snapshot.iteration,
                         round(spent + snapshot.cpu_seconds, 2), round(error, 5))
        previous, spent = grid, spent + snapshots[-1].cpu_seconds


def write(path: Path, samples: Iterable[Sample]) -> None:
    with path.open("w") as stream:
        csv.writer(stream, lineterminator="\n").writerows([Sample._fields, *samples])


def read(path: Path) -> list[Sample]:
    with path.open() as stream:
        return [Sample(row["case"], int(row["cells"]), int(row["iteration"]),
                       float(row["cpu_seconds"]), float(row["error"]))
                for row in csv.DictReader(stream)]


def by_grid(samples: list[Sample]) -> list[list[Sample]]:
    sizes = dict.fromkeys(sample.cells for sample in samples)
    return [[sample for sample in samples if sample.cells == cells] for cells in sizes]


def first_settled(samples: list[Sample], bound: float) -> Sample:
    """The first sample from which the error stays within the bound on that grid.

    An error that only passes through the bound, as it changes sign, does not count.
    """
    return next(sample for grid in by_grid(samples) for n, sample in enumerate(grid)
                if all(later.error <= bound for later in grid[n:]))
