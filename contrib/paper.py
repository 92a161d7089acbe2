#!/usr/bin/python3
"""Solves the case behind a figure of the paper, draws it, and prints our numbers beside its own.

  3-5, 6-8      Burgers' equation on the regular and the irregular mesh
  9-12, 13-16   the cylinder in two dimensions
  17-23, 24-30  the cylinder in three dimensions, on a smaller mesh unless --full is given
  31-35         the sphere, likewise

Figures of one case share its run, which goes on from its checkpoint. Options that are not listed
here, such as --threads or --scratch, go to the program. The exit status is 1 if a run fails.
"""

import argparse
import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import oracles
import runs
from curved_cells import CurvedCells
from runs import Run
from verify import burgers_errors, draw_solution

VISCOSITIES = (1e-3, 1e-4, 1e-5)


@dataclass(frozen=True)
class Case:
    """A file in prm/paper/ with the paper's numbers, and a smaller case that stands in for it."""

    name: str
    cells: int
    degrees: str
    stanton: float | None = None
    smaller: str = ""


def panels(count: int, height: float = 4) -> Any:
    return plt.subplots(1, count, figsize=(4 * count + 1, height), layout="constrained",
                        squeeze=False)[1][0]


def space_time(solved: list[Run]) -> None:
    for axes, run, viscosity in zip(panels(3), solved, VISCOSITIES):
        draw_solution(axes, run, "y")
        axes.set(title=f"viscosity {viscosity:g}", xlabel="x", ylabel="t")


def profiles(solved: list[Run]) -> None:
    for axes, run, viscosity in zip(panels(3), solved, VISCOSITIES):
        for name in ("early", "late"):
            line = run.table(f"line-{name}.csv")
            axes.plot(line["x"], line["y"], label=f"t = {line['t'][0]:g}")
        x = line["x"][line["x"] > 0.4]
        axes.plot(x, oracles.burgers(x, line["t"][0], viscosity), "k:", label="Cole-Hopf")
        axes.set(title=f"viscosity {viscosity:g}", xlabel="x", ylabel="y")
        axes.legend()


def history(solved: list[Run]) -> None:
    axes, rows = panels(1)[0], solved[-1].table("history.csv")
    for degree in np.unique(rows["degree"]):
        own = rows[rows["degree"] == degree]
        axes.semilogy(own["iteration"], own["residual"], ".-", label=f"degree {degree:.0f}")
    axes.set(xlabel="iteration", ylabel="residual")
    axes.legend()


def on_the_way(mach: float, reynolds: float) -> Callable[[list[Run]], None]:
    """Draws the stage that is nearest to these conditions."""
    def draw(solved: list[Run]) -> None:
        axes, rows = panels(1, 6)[0], solved[0].table("history.csv")
        row = rows[np.hypot(np.log(rows["mach_number"] / mach),
                            np.log(rows["reynolds_number"] / reynolds)).argmin()]
        cells = CurvedCells(solved[0].folder / f"stages/stage-{row['stage']:03.0f}.vtu")
        plt.colorbar(cells.draw_field(axes, "temperature"), label="K")
        cells.draw_edges(axes, colors="white", linewidths=0.4)
        axes.set(title=f"Mach {row['mach_number']:g}, Re {row['reynolds_number']:g}",
                 aspect="equal")
    return draw


def fields(solved: list[Run]) -> None:
    for axes, name in zip(panels(3), ("temperature", "mach_number", "pressure")):
        draw_solution(axes, solved[0], name)
        axes.set_title(name)


def in_the_report(solved: list[Run]) -> None:
    print(f"The meshes and fields of all stages are in {solved[0].folder / 'report.html'}.")


def stagnation_line(solved: list[Run]) -> None:
    line = solved[0].table("line-stagnation.csv")
    for axes, name in zip(panels(2), ("temperature", "pressure")):
        axes.plot(line["x"], line[name] / solved[0].summary["flow"][name])
        axes.set(xlabel="x", ylabel=f"{name} over the freestream's")


def wall(solved: list[Run]) -> None:
    surface = solved[0].table("surface.csv")
    for axes, name in zip(panels(2), ("pressure_coefficient", "stanton_number")):
        axes.plot(surface["angle"], surface[name], ".", markersize=2)
        axes.set(xlabel="angle, degrees", ylabel=name.replace("_", " "))


Drawings = list[Callable[[list[Run]], None]]
BURGERS: Drawings = [space_time, profiles, history]
SOLID: Drawings = [*[in_the_report] * 4, history, stagnation_line, wall]

# In the paper's order. Its first two figures are from earlier work.
CASES: list[tuple[Case, Drawings]] = [
    (Case("burgers-regular", 200, "5, 2"), BURGERS),
    (Case("burgers-irregular", 242, "5, 2"), BURGERS),
    (Case("cylinder-regular", 388, "5, 4", 0.0077), [on_the_way(17.6, 500), fields, history, wall]),
    (Case("cylinder-irregular", 526, "5, 4", 0.0077), [on_the_way(5, 100), fields, history, wall]),
    (Case("cylinder-3d-regular", 3024, "5, 4", 0.0077, "cylinder/mach17-3d"), SOLID),
    (Case("cylinder-3d-irregular", 3183, "5, 4", 0.0077, "cylinder/mach17-3d-irregular"), SOLID),
    (Case("sphere-3d", 7161, "5, 3", 0.00167, "sphere/mach5-3d"), SOLID[2:])]
FIGURES = dict(enumerate([(case, draw) for case, drawings in CASES for draw in drawings], start=3))


def solve(command: list[str], folder: Path) -> Run:
    log, summary = folder.with_name(folder.name + ".log"), folder / "summary.json"
    print(f"Solving; the progress is in {log}.", flush=True)
    timing = runs.execute([*command, "--output", str(folder), "--restart"], log, time_limit=1e8)
    if timing.status not in (0, 3):
        sys.exit(log.read_text())
    return Run(folder, timing, log.read_text(), json.loads(summary.read_text()))


def comparison(case: Case, solved: list[Run]) -> list[tuple[str, object, object]]:
    """Rows of a quantity, the paper's value and ours."""
    run, summary = solved[-1], solved[-1].summary
    rows: list[tuple[str, object, object]] = [
        ("Status", "", ", ".join(each.summary["status"] for each in solved)),
        ("Cells", case.cells, summary["cells"]),
        ("Degrees of the state and the cells", case.degrees,
         f"{summary['state_degree']}, {summary['geometry_degree']}")]
    if case.stanton is None:
        return rows + [(f"Mean error at a viscosity of {viscosity:g}", "",
                        f"{burgers_errors(each, viscosity)['mean']:.1e}")
                       for each, viscosity in zip(solved, VISCOSITIES)]
    return rows + [("Stanton number", case.stanton, f"{run.stagnation('stanton_number'):.5f}"),
                   ("Asymmetry", "", runs.percent(summary["asymmetry"] or np.nan))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("figure", type=int, choices=FIGURES, metavar="FIGURE")
    parser.add_argument("--full", action="store_true", help="take the paper's 3D mesh")
    parser.add_argument("--program", type=Path, default=runs.ROOT / "build/mdgice")
    parser.add_argument("--output", type=Path, default=Path("output/paper"))
    options, others = parser.parse_known_args()
    if not options.program.is_file():
        parser.error(f"{options.program} is not a program; build it with contrib/run --version")

    case, draw = FIGURES[options.figure]
    name = case.smaller if case.smaller and not options.full else f"paper/{case.name}"
    command = [str(options.program.resolve()), str(runs.ROOT / f"prm/{name}.prm"), *others]
    folder = options.output / Path(name).name
    if case.stanton is None:
        solved = [solve([*command, "--set", f"Problem/Viscosity={viscosity}"],
                        folder / f"{viscosity:.0e}") for viscosity in VISCOSITIES]
    else:
        solved = [solve(command, folder)]

    print(runs.markdown_table(dict(zip(("", "The paper", f"prm/{name}.prm"), row))
                              for row in comparison(case, solved)))
    plt.switch_backend("agg")
    draw(solved)
    if plt.get_fignums():
        picture = options.output / f"figure-{options.figure}.png"
        plt.savefig(picture, dpi=100)
        print(f"The picture is {picture}.")
    sys.exit(any(run.timing.status != 0 for run in solved))


if __name__ == "__main__":
    main()
