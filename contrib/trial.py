#!/usr/bin/python3
"""Tries one set of defaults on flows, meshes and bodies, and prints a Markdown table for each.

  flows    30 random flows over cylinders and spheres: all converge within 5 minutes, and agree
           with boundary-layer theory to 1.5% where that holds
  meshes   10 Gmsh meshes of the Mach 17.6 cylinder: at least 9 are within 2%, and 2% of symmetric
  bodies   a sphere-cone and a blunt wedge: within 1.5% at the nose, and the whole wall's heating
           moves by under 2% of that on a mesh twice as fine
  unfit    meshes that are too coarse and domains that are too small: a refusal with its cause, or
           the right answer

No run may give a wrong answer with status 0, or estimate its error at under a third of a true
error above 1%. The exit status is 1 if any group falls short.
"""

import argparse
import math
import random
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

import runs
from runs import Entries, Flow, Run, percent

TIME_ALLOWED = 300  # seconds, for a random flow
WRONG = 0.02  # a larger error with status 0 is a wrong answer

# The Reynolds number from which boundary-layer theory is a fair reference.
THEORY_HOLDS = {"cylinder": 1e5, "sphere": 1e6}

# Gmsh's numbers for its meshing algorithms. The others of Gmsh 4.8 crash on this region.
ALGORITHMS = {"MeshAdapt": 1, "Delaunay": 5, "Frontal": 6, "BAMG": 7}


@dataclass
class Outcome:
    """A row of a table, and how the run fell short."""

    row: dict[str, object]
    faults: list[str] = field(default_factory=list)
    misleads: bool = False

    def require(self, holds: bool, fault: str) -> None:
        if not holds:
            self.faults.append(fault)


Case = Callable[[str], Outcome]  # takes the name of its files


def judge(run: Run, flow: Flow, tolerance: float, row: dict[str, object]) -> Outcome:
    """What every run must satisfy, if it is to count as solved."""
    theory = flow.reynolds >= THEORY_HOLDS[flow.body]
    stanton, estimate = run.stagnation("stanton_number"), run.stagnation("stanton_number_error")
    error = stanton / flow.reference_stanton() - 1
    outcome = Outcome({
        **row, "Cells": run.summary.get("cells", ""), "Degree": run.summary.get("state_degree", ""),
        "Iterations": run.summary.get("iterations", ""), "Seconds": f"{run.timing.seconds:.0f}",
        "Stanton": "" if math.isnan(stanton) else f"{stanton:.6f}",
        "Error": percent(error, "+") if theory or math.isnan(error) else f"({error:+.2%})",
        "Estimate": percent(estimate)})

    if run.timing.status != 0:
        causes = [run.summary.get("status", f"exit status {run.timing.status}")]
        outcome.faults.append(", ".join(causes + run.failed_checks()))
    elif theory:
        honest = abs(error) <= 0.01 or estimate >= abs(error) / 3
        outcome.require(abs(error) <= tolerance, "inaccurate")
        outcome.require(honest, "estimate too low")
        outcome.misleads = not (honest and abs(error) <= WRONG)
    return outcome


def refused_or_right(run: Run) -> Outcome:
    outcome = judge(run, runs.CYLINDER, WRONG, {})
    refused = run.timing.status == 3 and (run.failed_checks() or run.summary.get("reason"))
    outcome.row["Refusal"] = outcome.faults.pop() if refused else ""
    return outcome


def random_flows(seed: int) -> Iterator[Flow]:
    generator = random.Random(seed)
    for number in range(30):
        mach = round(generator.uniform(3, 25), 1)
        reynolds = float(f"{10 ** generator.uniform(3, 7):.2g}")
        temperature = generator.randint(50, 300)
        wall = round(temperature * generator.uniform(1, 0.7 * (1 + 0.2 * mach**2)))
        yield Flow("sphere" if number % 2 else "cylinder", mach, reynolds, temperature, wall)


def make_mesh(path: Path, n_cells: int, algorithm: str, order: int, wall_size: float) -> None:
    """Meshes the cylinder with about n_cells, after multiplying the sizes at the wall."""
    path.parent.mkdir(parents=True, exist_ok=True)
    script = path.with_suffix(".geo")
    # BAMG ignores the sizes at points, and without a field fills the region with needles.
    sizes = f"""
        Field[1] = MathEval;
        Field[1].F = Sprintf("%g + %g * (Sqrt(x * x + y * y) - 1)", {wall_size} * wall_size,
                             (sideways_size - {wall_size} * wall_size) / (sideways - 1));
        Background Field = 1;""" if algorithm == "BAMG" else ""
    script.write_text((runs.ROOT / "prm/cylinder/irregular.geo").read_text() + sizes + f"""
        MeshSize{{2, 3, 4}} = {wall_size} * wall_size;
        Mesh.Algorithm = {ALGORITHMS[algorithm]};
        Mesh.ElementOrder = {order};
        Mesh.MinimumCirclePoints = 3;\n""")

    def cells_over_wanted(scale: float) -> float:
        subprocess.run(["gmsh", "-2", "-format", "msh22", "-clscale", str(scale), "-o", str(path),
                        str(script)], check=True, capture_output=True)
        elements = path.read_text().split("$Elements")[1]
        return len(re.findall(r"^\d+ (2|9|21|23) ", elements, re.MULTILINE)) / n_cells

    finer, coarser = 0.25, 8.0
    for _ in range(12):
        scale = math.sqrt(finer * coarser)
        ratio = cells_over_wanted(scale)
        if abs(ratio - 1) < 0.03:
            break
        finer, coarser = (scale, coarser) if ratio > 1 else (finer, scale)


class Trial:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options

    def solve(self, name: str, flow: Flow, geometry: Entries) -> Run:
        """Leaves NAME.prm in the output folder, so that the run can be repeated by hand."""
        options = self.options
        entries = {f"Geometry/{key}": value for key, value in geometry.items()}
        if "Mesh file" in geometry:
            entries["Solver/Shock"] = "resolved"  # on the mesh's own cells
        case = runs.write_case(options.output / f"{name}.prm", {**entries, **flow.entries()})
        return runs.solve(options.program, case, options.output / name, dict(options.set),
                          options.threads, options.time_limit)

    def solve_on_mesh(self, name: str, n_cells: int, algorithm: str, order: int,
                      wall_size: float = 1) -> Run:
        make_mesh(self.options.output / f"{name}.msh", n_cells, algorithm, order, wall_size)
        return self.solve(name, runs.CYLINDER, {"Mesh file": f"{name}.msh"})

    def random_flow(self, flow: Flow, name: str) -> Outcome:
        run = self.solve(name, flow, {"Body": flow.body})
        outcome = judge(run, flow, 0.015, {
            "Body": flow.body, "Mach": flow.mach, "Re": f"{flow.reynolds:.1e}",
            "T (K)": flow.temperature, "Wall (K)": flow.wall_temperature})
        outcome.require(run.timing.seconds <= TIME_ALLOWED, "slow")
        return outcome

    def random_mesh(self, number: int, name: str) -> Outcome:
        n_cells = round(np.geomspace(450, 1400, 10)[number])
        algorithm, order = list(ALGORITHMS)[number % 4], (1, 2, 4)[number % 3]
        wall_size = random.Random(f"{self.options.seed} {name}").uniform(0.7, 1.4)
        run = self.solve_on_mesh(name, n_cells, algorithm, order, wall_size)
        outcome = judge(run, runs.CYLINDER, 0.02, {"Algorithm": algorithm, "Order": order})
        asymmetry = math.nan if math.isnan(run.stagnation("stanton_number")) else run.asymmetry()
        outcome.row["Asymmetry"] = percent(asymmetry)
        outcome.row["Undershoot"] = f"{run.check('undershoot'):.2f}"
        outcome.require(not asymmetry > 0.02, "asymmetric")
        return outcome

    def long_body(self, flow: Flow, name: str) -> Outcome:
        geometry = {"Body": name, "Half angle": 15, "Length": 5}
        coarse = self.solve(name, flow, geometry)
        fine = self.solve(f"{name}-fine", flow, {**geometry, "Refinement": 2})
        outcome, on_fine = (judge(run, flow, 0.015, {}) for run in (coarse, fine))
        outcome.faults += [f"fine mesh: {fault}" for fault in on_fine.faults]
        outcome.misleads |= on_fine.misleads
        outcome.row |= {f"Fine: {key.lower()}": on_fine.row[key]
                        for key in ("Cells", "Seconds", "Error")}
        nose = fine.stagnation("stanton_number")
        if not math.isnan(nose + coarse.stagnation("stanton_number")):
            surface = coarse.table("surface.csv")
            change = np.abs(fine.wall_heating("y", surface["y"]) - surface["stanton_number"]).max()
            outcome.row["Largest change"] = percent(change / nose)
            outcome.require(change < 0.02 * nose, "depends on the mesh")
        return outcome

    def unfit_grid(self, geometry: Entries, name: str) -> Outcome:
        return refused_or_right(self.solve(name, runs.CYLINDER, {"Body": "cylinder", **geometry}))

    def small_domain(self, upstream: float, sideways: float, name: str) -> Outcome:
        return self.unfit_grid(
            {"Grid": "regular", "Upstream distance": upstream, "Sideways distance": sideways}, name)

    def coarse_mesh(self, name: str) -> Outcome:
        return refused_or_right(self.solve_on_mesh(name, 40, "Frontal", 2))

    def cases(self, group: str) -> dict[str, Case]:
        groups: dict[str, dict[str, Case]] = {
            "flows": {f"flow-{number:02}": partial(self.random_flow, flow)
                      for number, flow in enumerate(random_flows(self.options.seed), 1)},
            "meshes": {f"mesh-{number + 1:02}": partial(self.random_mesh, number)
                       for number in range(10)},
            "bodies": {"cone": partial(self.long_body, Flow("sphere", 8, 1e6, 220, 300)),
                       "wedge": partial(self.long_body, Flow("cylinder", 8, 1e6, 220, 300))},
            "unfit": {"coarse-grid": partial(self.unfit_grid, {"Refinement": 0.25}),
                      "coarse-mesh": self.coarse_mesh,
                      "short-domain": partial(self.small_domain, 1.3, 4),
                      "narrow-domain": partial(self.small_domain, 2, 1.7)}}
        return {name: case for name, case in groups[group].items()
                if re.search(self.options.only, name)}

    def run_group(self, group: str) -> tuple[str, bool]:
        """The group's part of the report, and whether it passed."""
        def run_case(name: str, case: Case) -> Outcome:
            outcome = case(name)
            outcome.row = {"Case": name, **outcome.row,
                           "Verdict": "; ".join(outcome.faults) or "pass"}
            print(*(f"{key} {value}" for key, value in outcome.row.items()), sep=", ",
                  file=sys.stderr, flush=True)
            return outcome

        cases = self.cases(group)
        if not cases:
            return "", True
        with ThreadPoolExecutor(self.options.jobs) as pool:
            outcomes = list(pool.map(run_case, cases, cases.values()))
        n_short = sum(bool(outcome.faults) for outcome in outcomes)
        n_misleading = sum(outcome.misleads for outcome in outcomes)
        n_excused = len(outcomes) // 10 if group == "meshes" else 0
        table = runs.markdown_table(outcome.row for outcome in outcomes)
        return (f"### {group.capitalize()}\n\n{table}\n{len(outcomes) - n_short} of "
                f"{len(outcomes)} pass; {n_misleading} mislead.\n\n",
                n_short <= n_excused and n_misleading == 0)


def assignment(text: str) -> tuple[str, str]:
    name, value = text.split("=", 1)
    return name, value


def main() -> None:
    parser = runs.make_parser(__doc__, "output/trial")
    add = parser.add_argument
    add("--jobs", type=runs.positive, default=1, help="runs at a time")
    add("--threads", type=runs.positive, help="per run; by default all cores, or 1 with --jobs")
    add("--seed", type=int, default=1, help="of the random flows and meshes")
    add("--only", default="", metavar="REGEX", help="only cases of such names")
    add("--set", type=assignment, action="append", default=[], metavar="ENTRY=VALUE",
        help="passed on to every run")
    add("--time-limit", type=runs.positive, default=1800, metavar="SECONDS",
        help="after which a run is ended; by default %(default)s")
    options = runs.parse_options(parser, ("flows", "meshes", "bodies", "unfit"))
    if options.jobs > 1 and options.threads is None:
        options.threads = 1
    if {"meshes", "unfit"} & set(options.groups) and not shutil.which("gmsh"):
        parser.error("gmsh was not found; install Debian's gmsh")

    reports, passes = zip(*map(Trial(options).run_group, options.groups))
    if not any(reports):
        parser.error("--only matches no case")
    report = "".join(reports) + ("Errors are against boundary-layer theory, and in brackets where "
                                 "the Reynolds number is too low for it.\n")
    (options.output / "trial.md").write_text(report)
    print(report, end="")
    sys.exit(0 if all(passes) else 1)


if __name__ == "__main__":
    main()
