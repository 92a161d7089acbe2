"""The benchmark's group `peer`: the error along the wall against CPU time, for mdgice and SU2."""

import argparse
import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import runs
from peer import history, su2
from peer.cases import CASES, Case, wall_error
from peer.history import Sample
from runs import Entries, Run, percent

Row = dict[str, object]

TARGET = 0.02

YARDSTICK: Entries = {"Solver/Accuracy": 0.001, "Solver/Wall accuracy": 0.003}
SETTINGS: dict[str, Entries] = {
    "degree 3": {"Solver/Accuracy": 0.1, "Solver/Wall accuracy": 0.5,
                 "Solver/Minimum degree": 3, "Solver/Maximum degree": 3},
    "loose": {"Solver/Accuracy": 0.1, "Solver/Wall accuracy": 0.2},
    "default": {}}


@dataclass(frozen=True)
class Point:
    """A whole run of mdgice."""

    label: str
    cells: int
    cpu_seconds: float
    error: float


@dataclass(frozen=True)
class Comparison:
    case: Case
    ours: list[Point]
    theirs: list[Sample]

    def bound(self) -> float:
        """The target, or else the least error in which one of SU2's grids ends, rounded up."""
        best = min(grid[-1].error for grid in history.by_grid(self.theirs))
        return max(TARGET, math.ceil(1000 * best) / 1000)

    def row(self, solver: str, result: Point | Sample) -> Row:
        return {"Case": self.case.name, "Solver": solver, "Cells": result.cells,
                "CPU seconds": f"{result.cpu_seconds:.1f}", "Largest error": percent(result.error)}

    def rows(self) -> Iterator[Row]:
        bound = self.bound()
        settled = history.first_settled(self.theirs, bound)
        for point in self.ours:
            ratio = f"{settled.cpu_seconds / point.cpu_seconds:.1f}" if point.error <= bound else ""
            yield self.row(f"mdgice, {point.label}", point) | {"SU2's time over this": ratio}
        yield self.row(f"SU2, once within {bound:.1%}", settled)
        yield self.row("SU2, at its end", self.theirs[-1])

    def draw(self, axes: Any) -> None:
        for n, grid in enumerate(history.by_grid(self.theirs)):
            axes.loglog([sample.cpu_seconds for sample in grid],
                        [100 * sample.error for sample in grid], color=f"C{(0, 9, 2, 4)[n % 4]}",
                        label=f"SU2, {grid[0].cells} cells")
        places = [(point.cpu_seconds, 100 * point.error) for point in self.ours]
        axes.loglog(*zip(*places), "o", color="tab:red", label="mdgice, whole runs")
        for point, place in zip(self.ours, places):
            axes.annotate(point.label, place, xytext=(6, -3), textcoords="offset points",
                          fontsize="small")
        axes.axhline(100 * TARGET, color="black", linestyle=":", linewidth=1)
        axes.set(title=self.case.title, xlabel="CPU seconds, on one core")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")


def plot(comparisons: list[Comparison], path: Path) -> None:
    from matplotlib.figure import Figure  # slow to load, and only this group needs it

    figure = Figure(figsize=(10, 4.2), layout="constrained")
    panels = figure.subplots(1, len(comparisons), sharex=True, sharey=True)
    for comparison, axes in zip(comparisons, panels):
        comparison.draw(axes)
    panels[0].set_ylabel("Largest error along the wall (% of peak heating)")
    figure.savefig(path, dpi=110)


def solve(program: Path, case: Case, folder: Path, entries: Entries, repeats: int = 1) -> Run:
    """The cheapest of the repeats, on one thread."""
    print(f"Running {folder.parent.name}/{folder.name}", file=sys.stderr, flush=True)
    run = min((runs.solve(program, runs.ROOT / f"prm/{case.name}.prm", folder, entries, threads=1)
               for _ in range(repeats)), key=lambda run: run.timing.cpu_seconds)
    if run.timing.status != 0:
        sys.exit(f"{folder} ended with status {run.timing.status}:\n{run.log[-2000:]}")
    return run


def compare(case: Case, options: argparse.Namespace) -> Comparison:
    folder = options.output / "peer" / Path(case.name).name
    yardstick = solve(options.program, case, folder / "yardstick", YARDSTICK)
    ours = []
    for label, entries in SETTINGS.items():
        run = solve(options.program, case, folder / label.replace(" ", "-"), entries,
                    options.repeats)
        wall = run.table("surface.csv")
        ours.append(Point(label, run.summary["cells"], run.timing.cpu_seconds,
                          wall_error(yardstick, wall["arc_length"], wall["heat_flux"])))
    samples = (history.measure(case, yardstick, folder) if options.run_peer
               else history.read(history.RECORDED))
    return Comparison(case, ours, [sample for sample in samples if sample.case == case.name])


def rows(options: argparse.Namespace) -> Iterator[Row]:
    """Also writes peer.png, and SU2's history as peer/history.csv."""
    if options.run_peer:
        su2.install()
    comparisons = [compare(case, options) for case in CASES]
    history.write(options.output / "peer/history.csv",
                  (sample for comparison in comparisons for sample in comparison.theirs))
    plot(comparisons, options.output / "peer.png")
    for comparison in comparisons:
        yield from comparison.rows()
