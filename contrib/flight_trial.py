#!/usr/bin/python3
"""Tries equilibrium gases in flight. Each group prints a Markdown table.

  spheres    five spheres against a self-similar boundary layer in equilibrium: within 7%,
             and in at most twice the time of a perfect gas
  flights    50 random spheres and capsules, from 25 to 70 km and 2 to 9 km/s: all converge
  entry      prm/flight/entry.prm, and five of its points alone: at most 20 times their mean

The exit status is 1 if a group falls short.
"""

import math
import random
import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import runs
from runs import ROOT, Entries, Run, percent

Solve = Callable[[str, Entries], Run]
Table = list[dict[str, object]]


class Sphere(NamedTuple):
    """A radius of 1 m and a wall at 1500 K, by theory with Cantera's states in place of the tables.

    The heat flux is that of a self-similar boundary layer with this velocity gradient.
    """

    name: str
    flow: Entries
    pitot_pressure: float
    density_ratio: float
    heat_flux: float
    gradient: float


def in_air(altitude: int, speed: int) -> tuple[str, Entries]:
    return (f"{altitude} km, {speed / 1000:g} km/s",
            {"Flow/Altitude": f"{altitude} km", "Flow/Velocity": speed})


SPHERES = [Sphere(*in_air(30, 2000), 69121, 6.200, 52.3e3, 1052),
           Sphere(*in_air(50, 4000), 15770, 10.880, 339e3, 1642),
           Sphere(*in_air(60, 6000), 10787, 14.309, 732e3, 2168),
           Sphere(*in_air(65, 7500), 8929, 17.253, 1059e3, 2483),
           Sphere("CO2, 160 K, 30 Pa, 5 km/s",
                  {"Gas/Model": "equilibrium CO2", "Flow/Temperature": 160, "Flow/Pressure": 30,
                   "Flow/Velocity": 5000}, 24280, 21.880, 709e3, 1479)]

PERFECT_CO2 = {"Gas/Gamma": 1.3, "Gas/Gas constant": 188.9, "Gas/Reference viscosity": 1.47e-5,
               "Gas/Sutherland temperature": 222}


def spheres(solve: Solve) -> tuple[Table, bool]:
    rows: Table = []
    passed = True
    for index, sphere in enumerate(SPHERES):
        entries = {"Geometry/Body": "sphere", "Wall/Temperature": 1500, **sphere.flow,
                   "Turbulence/Model": "laminar"}
        run = solve(f"sphere-{index}", entries)
        twin = solve(f"sphere-{index}-perfect", {
            **entries, **(PERFECT_CO2 if "Gas/Model" in entries else {}), "Gas/Model": "perfect"})
        # The self-similar heating goes with the root of the gradient.
        theory = sphere.heat_flux * math.sqrt(run.stagnation("velocity_gradient") / sphere.gradient)
        heating = run.stagnation("heat_flux") / theory - 1
        pressure = run.stagnation("pressure") / sphere.pitot_pressure - 1
        behind_shock = run.table("line-stagnation.csv")["density"][0]
        density = behind_shock / run.summary["flow"]["density"] / sphere.density_ratio - 1
        slowdown = run.timing.cpu_seconds / twin.timing.cpu_seconds
        passed &= (run.timing.status == 0 and abs(heating) < 0.07 and abs(pressure) < 0.005
                   and abs(density) < 0.01 and slowdown <= 2)
        rows.append({"Flight": sphere.name, "Status": run.timing.status,
                     "Heat flux, kW/m2": f"{run.stagnation('heat_flux') / 1e3:.4g}",
                     "Against theory": percent(heating, "+"), "Pressure": percent(pressure, "+"),
                     "Density ratio": percent(density, "+"),
                     "CPU, s": f"{run.timing.cpu_seconds:.1f}",
                     "Over a perfect gas": f"{slowdown:.2f}"})
    return rows, passed


def random_flight(seed: int) -> Entries:
    draw = random.Random(seed)
    radius = round(math.exp(draw.uniform(math.log(0.3), math.log(3))), 2)
    entries: dict[str, object] = {
        "Geometry/Body": "sphere", "Geometry/Nose radius": radius,
        "Flow/Altitude": round(draw.uniform(25e3, 70e3)),
        "Flow/Velocity": round(draw.uniform(2000, 9000)), "Turbulence/Model": "laminar"}
    if draw.random() < 0.5:
        entries["Wall/Type"] = "radiative"
    else:
        entries["Wall/Temperature"] = round(draw.uniform(300, 1500))
    if seed % 2 == 1:
        is_cone = seed % 4 == 1
        base = radius * (draw.uniform(1.5, 2.5) if is_cone else draw.uniform(0.35, 0.6))
        entries.update({"Geometry/Body": "capsule", "Geometry/Base radius": round(base, 3),
                        "Geometry/Shoulder radius": round(base * draw.uniform(0.04, 0.1), 4)})
        if is_cone:
            entries["Geometry/Half angle"] = round(draw.uniform(45, 70))
    return entries


def flights(solve: Solve) -> tuple[Table, bool]:
    rows: Table = []
    for seed in range(50):
        entries = random_flight(seed)
        run = solve(f"flight-{seed}", entries)
        rows.append({"Seed": seed, **{key.split("/")[1]: value for key, value in entries.items()},
                     "Status": run.timing.status, "CPU, s": f"{run.timing.cpu_seconds:.1f}",
                     "Failed checks": ", ".join(run.failed_checks())})
    return rows, all(row["Status"] == 0 for row in rows)


def entry(solve: Solve) -> tuple[Table, bool]:
    """Each point that is solved alone must also agree with the trajectory's, within 1%."""
    case = {"Geometry/Body": "capsule", "Geometry/Half angle": 45, "Geometry/Nose radius": 0.5,
            "Geometry/Base radius": 0.75, "Geometry/Shoulder radius": 0.075,
            "Wall/Type": "radiative", "Turbulence/Model": "laminar"}
    whole = solve("entry", {**case, "Flow/Trajectory file": ROOT / "prm/flight/entry.csv"})
    points = whole.table("trajectory.csv")
    rows: Table = [{"Points": "all", "Status": whole.timing.status,
                    "CPU, s": f"{whole.timing.cpu_seconds:.1f}"}]
    passed = whole.timing.status == 0
    seconds = []
    for index in range(4, len(points), 10):
        point = points[index]
        alone = solve(f"entry-{index + 1}", {**case, "Flow/Altitude": point["altitude"],
                                             "Flow/Velocity": point["velocity"]})
        difference = point["heat_flux"] / alone.stagnation("heat_flux") - 1
        passed &= abs(difference) < 0.01
        seconds.append(alone.timing.cpu_seconds)
        rows.append({"Points": index + 1, "Status": alone.timing.status,
                     "CPU, s": f"{seconds[-1]:.1f}",
                     "The trajectory's heat flux": percent(difference, "+")})
    return rows, passed and whole.timing.cpu_seconds <= 20 * float(np.mean(seconds))


def main() -> int:
    groups = {"spheres": spheres, "flights": flights, "entry": entry}
    options = runs.parse_options(runs.make_parser(__doc__, "output/flight-trial"), groups)

    def solve(name: str, entries: Entries) -> Run:
        case = runs.write_case(options.output / f"{name}.prm", entries)
        return runs.solve(options.program, case, options.output / name, threads=1, time_limit=900)

    all_passed = True
    for name in options.groups:
        rows, passed = groups[name](solve)
        print(f"## {name}\n\n{runs.markdown_table(rows)}", flush=True)
        all_passed &= passed
    return 0 if all_passed else 1


if __name__ == "__main__":
    sys.exit(main())
