#!/usr/bin/python3
"""Runs the paper's cases, and makes the tables and pictures of doc/paper.md.

  burgers     shock formation on the regular and the irregular mesh, with burgers.png
  cylinder    the Mach 17.6 cylinder on both meshes, with paper-cylinder.png
  devices     short cases without anisotropy, elementwise stiffening or increment limiting
  departures  the regular cases of the paper, with each of their departures from it undone alone

The pictures are written to the output folder. The exit status is 1 if a shipped case fails.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from PIL import Image

import oracles
import runs
from curved_cells import CurvedCells
from runs import Entries, Run, percent

Row = dict[str, object]
Variants = dict[str, Entries]

MESHES = ("regular", "irregular")
VISCOSITY = 1e-5

# The regular cylinder case, on a third of the cells and only as far as Mach 8 and Re 400.
SHORT_CYLINDER: Entries = {
    "Geometry/Divisions along": 8,
    "Geometry/Divisions across": 9,
    "Geometry/Grading": 1.15,
    "Flow/Mach number": 8,
    "Flow/Reynolds number": 400,
    "Solver/Stages": "Degree = 3, Mach number = 5, Reynolds number = 50, Iterations = 12, "
                     "Outflow pull = 1, Initial damping = 100, Jacobian bound = 5e-5; "
                     "Reynolds number = 200, Steps = 2, Iterations = 10, Initial damping = 1; "
                     "Mach number = target, Steps = 2, Iterations = 5, Outflow pull = 0; "
                     "Reynolds number = target, Thickness floor = 6, Wall weight = 3, "
                     "Iterations = 100, Tolerance = 0.01",
}

DEVICES: Variants = {
    "no anisotropy": {"Solver/Laplacian": "isotropic"},
    "no elementwise stiffening": {"Solver/Elementwise stiffening": "false"},
}
BURGERS_DEPARTURES: Variants = {
    "unscaled sigma": {"Solver/Scaled auxiliary variable": "false"},
    "identity floor 1e-7": {"Solver/Identity floor": 1e-7},
}


def stages_without(*names: str) -> Entries:
    """The stages of the paper's cylinder, with these options left at the paper's values."""
    listed = (runs.ROOT / "prm/paper/cylinder.inc").read_text().split("set Stages =")[1]
    stages = " ".join(listed.replace("\\", " ").split()[:-1])
    return {"Solver/Stages": re.sub(rf", ({'|'.join(names)}) = [^,;]+", "", stages)}


CYLINDER_DEPARTURES: Variants = {
    "conservative unknowns": {"Solver/Unknowns": "conservative"},
    "unscaled sigma": {"Solver/Scaled auxiliary variable": "false"},
    "nodal tests": {"Solver/Test space": "nodal"},
    "the penalty of Table 1": stages_without("Penalty weight", "Jacobian bound", "Thickness floor"),
    "the Laplacian of Table 1": {"Solver/Laplacian weight": 1e-5, "Solver/Laplacian exponent": -1},
    "the P1 term of Table 1": {"Solver/Curvature weight": 1e-3, "Solver/Curvature exponent": 3},
    "identity floor 1e-7": {"Solver/Identity floor": 1e-7},
    "change limit 0.1": {"Solver/Change limit": 0.1},
    "sliding wall nodes": {"Solver/Slide on walls": "true"},
    "no wall weight": stages_without("Wall weight"),
    "no freestream weight": stages_without("Freestream weight"),
    "no temperature jump weight": {"Solver/Temperature jump weight": 0,
                                   **stages_without("Temperature jump weight")},
    "no outflow pull": stages_without("Outflow pull"),
    "no geodesic acceleration": {"Solver/Geodesic acceleration": "false"},
    "no predictor": {"Solver/Predictor": "false"},
}


def late_line(run: Run) -> Any:
    """The part of t = 0.975 on which the constant inflow has not yet had an effect."""
    line = np.sort(run.table("line-late.csv"), order="x")
    return line[line["x"] > 0.4]


def burgers_errors(run: Run, viscosity: float) -> dict[str, float]:
    """The mean error on that line, and the total variation in excess of the exact solution's."""
    line = late_line(run)
    exact = oracles.burgers(line["x"], 0.975, viscosity)
    variations = [np.abs(np.diff(values)).sum() for values in (line["y"], exact)]
    return {"mean": np.trapz(np.abs(line["y"] - exact), line["x"]) / np.ptp(line["x"]),
            "wiggle": variations[0] / variations[1] - 1}


def effort(run: Run) -> Row:
    history = run.table("history.csv")
    return {"Iterations": history.size, "Factorisations": int(history["factorisations"].sum()),
            "Least det": f"{history['min_jacobian'].min():.0e}",
            "CPU seconds": f"{run.timing.cpu_seconds:.0f}"}


def draw_solution(axes: Any, run: Run, field: str) -> None:
    """Colours a field, and draws the curved cells' edges over it."""
    cells = CurvedCells(run.folder / "solution.vtu")
    cells.draw_field(axes, field, cmap="viridis")
    cells.draw_edges(axes, colors="white", linewidths=0.4)
    axes.set_aspect("equal")


class Verification:
    """Each group is a method that yields the rows of its table."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.failures: list[str] = []

    def solve(self, case: str, name: str, entries: Entries) -> Run:
        folder = self.options.output / name.replace(" ", "-")
        return runs.solve(self.options.program, runs.ROOT / f"prm/paper/{case}.prm", folder,
                          entries, threads=self.options.threads)

    def shipped(self, kind: str, field: str, panels: Any) -> Iterator[tuple[str, Run]]:
        """Solves a case on both meshes, and draws each solution in its panel."""
        for mesh, axes in zip(MESHES, panels):
            run = self.solve(f"{kind}-{mesh}", f"{kind}-{mesh}", {})
            if run.timing.status != 0:
                self.failures.append(f"{kind}-{mesh}")
            if run.summary:
                draw_solution(axes, run, field)
                axes.set_title(f"{mesh}, {run.summary['cells']} cells")
                yield mesh, run

    def save(self, figure: Any, name: str) -> None:
        """A palette makes the file a third of the size."""
        for axes in [axes for axes in figure.axes if not axes.has_data()]:
            axes.remove()
        path = self.options.output / f"{name}.png"
        figure.savefig(path, dpi=80)
        Image.open(path).convert("RGB").quantize(128).save(path, optimize=True)

    def burgers(self) -> Iterator[Row]:
        figure, panels = plt.subplots(1, 3, figsize=(11, 3.8), layout="constrained")
        across = np.linspace(-100, 100, 801)
        shock = 0.5 + 0.2 * 0.975
        panels[2].plot(across, oracles.burgers(shock + VISCOSITY * across, 0.975, VISCOSITY), "k",
                       linewidth=1, label="Cole-Hopf")
        for mesh, run in self.shipped("burgers", "y", panels):
            line = late_line(run)
            panels[2].plot((line["x"] - shock) / VISCOSITY, line["y"], ".", ms=4, label=mesh)
            errors = burgers_errors(run, VISCOSITY)
            yield {"Mesh": mesh, "Cells": run.summary["cells"],
                   "Mean error": f"{errors['mean']:.1e}",
                   "Excess variation": percent(errors["wiggle"]), **effort(run)}
        for axes in panels[:2]:
            axes.set(xlabel="x", ylabel="t")
        panels[2].set(xlim=(-100, 100), xlabel="distance from the shock / viscosity", ylabel="y",
                      title="t = 0.975")
        panels[2].legend()
        self.save(figure, "burgers")

    def cylinder(self) -> Iterator[Row]:
        figure, panels = plt.subplots(1, 3, figsize=(11, 4.5), layout="constrained",
                                      width_ratios=(1, 1, 2))
        for mesh, run in self.shipped("cylinder", "temperature", panels):
            surface = np.sort(run.table("surface.csv"), order="angle")
            panels[2].plot(surface["angle"], surface["stanton_number"], linewidth=1, label=mesh)
            yield {"Mesh": mesh, "Cells": run.summary["cells"], **heating(run), **effort(run)}
        panels[2].plot(0, runs.CYLINDER.reference_stanton(), "ko", label="boundary-layer theory")
        panels[2].set(xlabel="angle, degrees", ylabel="Stanton number")
        panels[2].legend()
        self.save(figure, "paper-cylinder")

    def variants(self, burgers: Variants, cylinder: Variants, size: Entries) -> Iterator[Row]:
        """The regular Burgers case and the regular cylinder, as they are and with each change."""
        unchanged: Variants = {"none": {}}
        for name, entries in (unchanged | burgers).items():
            run = self.solve("burgers-regular", f"burgers {name}", entries)
            yield {"Case": "Burgers", "Change": name, **ending(run),
                   "Mean error": f"{burgers_errors(run, VISCOSITY)['mean']:.1e}"}
        for name, entries in (unchanged | cylinder).items():
            run = self.solve("cylinder-regular", f"cylinder {name}", {**size, **entries})
            yield {"Case": "Cylinder", "Change": name, **ending(run), **heating(run)}

    def devices(self) -> Iterator[Row]:
        # Burgers' equation has no density or pressure to limit.
        unlimited: Variants = {"no increment limiting": {"Solver/Change limit": 1e6}}
        return self.variants(DEVICES, DEVICES | unlimited, SHORT_CYLINDER)

    def departures(self) -> Iterator[Row]:
        return self.variants(BURGERS_DEPARTURES, CYLINDER_DEPARTURES, {})


def ending(run: Run) -> Row:
    return {"End": run.summary["status"], "Residual": f"{run.summary['residual']:.1e}",
            **effort(run)}


def heating(run: Run) -> Row:
    return {"Stanton number": f"{run.stagnation('stanton_number'):.5f}",
            "Asymmetry": percent(run.asymmetry()),
            "Pressure coefficient": f"{run.stagnation('pressure_coefficient'):.3f}"}


def main() -> None:
    parser = runs.make_parser(__doc__, "output/verification")
    parser.add_argument("--threads", type=runs.positive, default=1, help="by default %(default)s")
    options = runs.parse_options(parser, ("burgers", "cylinder", "devices", "departures"))
    plt.switch_backend("agg")
    verification = Verification(options)
    for group in options.groups:
        table = runs.markdown_table(getattr(verification, group)())
        print(f"\n### {group.capitalize()}\n\n{table}", end="", flush=True)
    if verification.failures:
        sys.exit(f"These cases failed: {', '.join(verification.failures)}")


if __name__ == "__main__":
    main()
