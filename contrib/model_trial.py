#!/usr/bin/python3
"""Tries seeded random cases with the default settings. Each group prints a Markdown table.

  turbulent  40 spheres, cones, wedges and capsules at Re 1e6 to 1e8: 38 end with status 0
  reacting   40 flights from 40 to 75 km and 3 to 8 km/s, with any catalysis: 38 end with status 0
  ramps      30 ramps and flares, sharp and blunt: 27 end with status 0, and none of those is
             beyond twice its estimate from a finer run

The exit status is 1 if a group falls short.
"""

import math
import random
import sys
from pathlib import Path

import numpy as np

import runs
from flight_trial import random_flight
from runs import Entries, Run


def logarithmic(draw: random.Random, low: float, high: float) -> float:
    return float(f"{math.exp(draw.uniform(math.log(low), math.log(high))):.3g}")


def turbulent_body(seed: int, _: Path) -> Entries:
    """The Reynolds number is on the nose radius of a blunt body, and on a slender one's length."""
    draw = random.Random(seed)
    body = ["capsule", "cone", "sphere", "wedge", "capsule"][seed % 5]
    reynolds = logarithmic(draw, 1e6, 1e8)
    entries: dict[str, object] = {
        "Geometry/Body": body, "Flow/Mach number": round(draw.uniform(4, 16), 1),
        "Flow/Temperature": round(draw.uniform(60, 250)), "Flow/Reynolds number": reynolds,
        "Wall/Temperature": round(draw.uniform(280, 600)), "Turbulence/Model": "spalart-allmaras"}
    if body == "capsule":
        base = draw.uniform(1.5, 2.5) if seed % 5 == 0 else draw.uniform(0.35, 0.6)
        entries.update({"Geometry/Base radius": round(base, 3),
                        "Geometry/Shoulder radius": round(base * draw.uniform(0.04, 0.1), 4)})
        if seed % 5 == 0:
            entries["Geometry/Half angle"] = round(draw.uniform(45, 70))
    elif body != "sphere":
        length = logarithmic(draw, 5, 200)
        entries.update({"Geometry/Half angle": round(draw.uniform(5, 25)),
                        "Geometry/Length": length, "Geometry/Reference length": length})
    if draw.random() < 0.25:
        entries["Turbulence/Onset"] = round(draw.uniform(0.1, 0.3), 2)
    return entries


def reacting_flight(seed: int, _: Path) -> Entries:
    draw = random.Random(-1 - seed)
    return {**random_flight(seed), "Flow/Altitude": round(draw.uniform(40e3, 75e3)),
            "Flow/Velocity": round(draw.uniform(3000, 8000)), "Turbulence/Model": "laminar",
            "Wall/Catalysis": draw.choice([0, 1, "supercatalytic", logarithmic(draw, 1e-3, 0.3),
                                           logarithmic(draw, 1e-3, 0.3)])}


def ramp(seed: int, profile: Path) -> Entries:
    """A plate, a hollow cylinder or a cone of 0.1 m, and as much of a ramp or a flare."""
    draw = random.Random(seed)
    kind = ["plate", "hollow", "cone"][seed % 3]
    slope = math.radians(draw.uniform(5, 12)) if kind == "cone" else 0
    turn = math.radians(draw.uniform(5, 20))
    points = [np.array([0, draw.uniform(0.03, 0.06) if kind == "hollow" else 0])]
    if seed % 2 == 1 and kind != "hollow":
        angles = np.linspace(0, math.pi / 2 - slope, 25)
        points = list(draw.uniform(0.002, 0.01) * np.c_[1 - np.cos(angles), np.sin(angles)])
    for angle in (slope, slope + turn):
        step = 0.025 * np.array([math.cos(angle), math.sin(angle)])
        points += [points[-1] + count * step for count in range(1, 5)]
    profile.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(profile, points, fmt="%.9g", delimiter=",", header="x [m],y [m]", comments="")
    return {"Geometry/Profile file": profile.name, "Geometry/Axisymmetric": kind != "plate",
            "Flow/Mach number": round(draw.uniform(5, 12), 1),
            "Flow/Reynolds number": f"{logarithmic(draw, 2e5, 1.5e6)} /m", "Flow/Temperature": 80,
            "Wall/Temperature": 295, "Gas/Model": "perfect", "Turbulence/Model": "laminar"}


def excess_over_estimate(run: Run, finer: Run) -> float:
    """The change in the peak heating on the rear half of the wall, over the run's estimate."""
    def peak(own: Run) -> float:
        wall = own.table("surface.csv")
        return float(wall["heat_flux"][wall["arc_length"] > wall["arc_length"].max() / 2].max())
    estimate = run.check("accuracy" if run.summary["shock"] == "captured" else "wall_accuracy")
    return abs(peak(run) / peak(finer) - 1) / estimate


def main() -> int:
    groups = {"turbulent": (turbulent_body, 40, 38), "reacting": (reacting_flight, 40, 38),
              "ramps": (ramp, 30, 27)}
    parser = runs.make_parser(__doc__, "output/model-trial")
    parser.add_argument("--seeds", type=int, nargs=2, metavar=("FIRST", "END"),
                        help="other seeds than the trial's own, to tune the solver on")
    parser.add_argument("--no-finer", action="store_true", help="leave out the finer runs")
    options = runs.parse_options(parser, groups)

    def solve(name: str, entries: Entries) -> Run:
        case = runs.write_case(options.output / f"{name}.prm", entries)
        return runs.solve(options.program, case, options.output / name, threads=1, time_limit=1800)

    all_passed = True
    for group in options.groups:
        make_case, count, needed = groups[group]
        seeds = range(*options.seeds or (0, count))
        rows: list[dict[str, object]] = []
        for seed in seeds:
            name = f"{group}-{seed}"
            entries = make_case(seed, options.output / f"{name}.csv")
            run = solve(name, entries)
            rows.append({"Seed": seed, "Status": run.timing.status,
                         "Shock": run.summary.get("shock"), "Cells": run.summary.get("cells"),
                         "CPU, s": f"{run.timing.cpu_seconds:.1f}",
                         "Failed checks": ", ".join(run.failed_checks())})
            if group == "ramps" and run.timing.status == 0 and not options.no_finer:
                finer = solve(f"{name}-finer", {**entries, "Geometry/Refinement": 1.5})
                excess = excess_over_estimate(run, finer)
                rows[-1]["Change over the estimate"] = f"{excess:.2f}"
                all_passed &= excess <= 2
        print(f"## {group}\n\n{runs.markdown_table(rows)}", flush=True)
        all_passed &= sum(row["Status"] == 0 for row in rows) * count >= needed * len(seeds)
    return 0 if all_passed else 1


if __name__ == "__main__":
    sys.exit(main())
