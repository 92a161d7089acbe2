#!/usr/bin/python3
"""Tries equilibrium gases in flight and against measurements. Each group prints a Markdown table.

  spheres    five spheres against a self-similar boundary layer in equilibrium: within 7%
  flights    50 random spheres and capsules, from 25 to 70 km and 2 to 9 km/s: 48 converge
  cone       Cleary's sphere-cone in a wind tunnel, as a perfect gas and as equilibrium air
  tube       Rose and Stark's hemisphere in a shock tube, and Sawada and Dendou's stand-off

The exit status is 1 if the spheres or the flights fall short.
"""

import math
import random
import sys
from collections.abc import Callable

import numpy as np

import runs
from runs import Entries, Run, percent

Solve = Callable[[str, Entries], Run]
Table = list[dict[str, object]]

# A radius of 1 m and a wall at 1500 K. Each has the pitot pressure, and the heat flux at a velocity
# gradient, from a boundary-layer solution with Cantera's states in place of the tables.
SPHERES: list[tuple[str, Entries, float, float, float]] = [
    ("30 km, 2 km/s", {"Flow/Altitude": 30e3, "Flow/Velocity": 2000}, 69121, 52.3e3, 1052),
    ("50 km, 4 km/s", {"Flow/Altitude": 50e3, "Flow/Velocity": 4000}, 15770, 339e3, 1642),
    ("60 km, 6 km/s", {"Flow/Altitude": 60e3, "Flow/Velocity": 6000}, 10787, 732e3, 2168),
    ("65 km, 7.5 km/s", {"Flow/Altitude": 65e3, "Flow/Velocity": 7500}, 8929, 1059e3, 2483),
    ("CO2, 160 K, 30 Pa, 5 km/s", {"Gas/Model": "equilibrium CO2", "Flow/Temperature": 160,
                                   "Flow/Pressure": 30, "Flow/Velocity": 5000}, 24280, 709e3, 1479)]

# J. W. Cleary, NASA TN D-5450 (1969): the heat flux in W/m2 at distances along the wall of the
# large nose, in its radii, for each Reynolds number per foot.
CONE_RADIUS = 0.02794
CONE_DISTANCES = (1.94, 2.85, 3.75, 5.57, 9.21, 11.03, 12.85, 14.66, 16.48)
CONE_HEATING = {0.4e6: (13230, 10750, 8950, 7760, 7160, 6590, 6560, 6560, 6560),
                1.2e6: (26320, 20890, 16720, 14930, 14330, 13720, 12540, 12540, 11950),
                1.8e6: (31730, 26270, 22340, 19560, 16800, 16770, 16770, 16770, 15630)}

# P. H. Rose and W. I. Stark, "Stagnation point heat-transfer measurements in dissociated air",
# figure 12: the temperature, pressure and speed behind the tube's shock, and a fit to the
# model-digitised points, in W/m2.
TUBE = ((3122, 1045500, 2384, 73e6), (2992, 105140, 2398, 30e6), (4528, 243750, 3733, 114e6),
        (4244, 24501, 3752, 38e6))


def spheres(solve: Solve) -> tuple[Table, bool]:
    rows: Table = []
    passed = True
    for index, (name, flow, pitot, heat_flux, gradient) in enumerate(SPHERES):
        run = solve(f"sphere-{index}",
                    {"Geometry/Body": "sphere", "Wall/Temperature": 1500, **flow})
        # The self-similar heating goes with the root of the gradient.
        expected = heat_flux * math.sqrt(run.stagnation("velocity_gradient") / gradient)
        heating = run.stagnation("heat_flux") / expected - 1
        pressure = run.stagnation("pressure") / pitot - 1
        passed &= run.timing.status == 0 and abs(heating) < 0.07 and abs(pressure) < 0.005
        rows.append({"Flight": name, "Status": run.timing.status,
                     "Heat flux, kW/m2": f"{run.stagnation('heat_flux') / 1e3:.4g}",
                     "Against theory": percent(heating, "+"), "Pressure": percent(pressure, "+"),
                     "Stand-off, radii": f"{run.stagnation('stand_off'):.4f}",
                     "CPU, s": f"{run.timing.cpu_seconds:.1f}"})
    return rows, passed


def random_flight(seed: int) -> Entries:
    draw = random.Random(seed)
    radius = round(math.exp(draw.uniform(math.log(0.3), math.log(3))), 2)
    entries: dict[str, object] = {
        "Geometry/Body": "sphere", "Geometry/Nose radius": radius,
        "Flow/Altitude": round(draw.uniform(25e3, 70e3)),
        "Flow/Velocity": round(draw.uniform(2000, 9000))}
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
    return rows, sum(row["Status"] == 0 for row in rows) >= 48


def cone(solve: Solve) -> tuple[Table, bool]:
    rows: Table = []
    for reynolds, measured in CONE_HEATING.items():
        for gas in ("perfect", "equilibrium air"):
            run = solve(f"cone-{reynolds:.0f}-{gas.split()[0]}", {
                "Geometry/Body": "cone", "Geometry/Half angle": 15, "Geometry/Length": 17,
                "Geometry/Nose radius": CONE_RADIUS, "Gas/Model": gas, "Flow/Mach number": 10.6,
                "Flow/Total temperature": "2000 R", "Flow/Reynolds number": f"{reynolds} /ft",
                "Wall/Temperature": 311})
            wall = np.sort(run.table("surface.csv"), order="arc_length")
            excess = np.interp(CONE_DISTANCES, wall["arc_length"] / CONE_RADIUS,
                               wall["heat_flux"]) / np.array(measured) - 1
            rows.append({"Re per foot": f"{reynolds:.2g}", "Gas": gas, "Status": run.timing.status,
                         "Mean": f"{excess.mean():+.0%}", "Least": f"{excess.min():+.0%}",
                         "Most": f"{excess.max():+.0%}"})
    return rows, True


def tube(solve: Solve) -> tuple[Table, bool]:
    def sphere(radius: float, temperature: float, pressure: float, speed: float) -> Run:
        return solve(f"tube-{speed}", {
            "Geometry/Body": "sphere", "Geometry/Nose radius": radius, "Wall/Temperature": 296,
            "Gas/Model": "equilibrium air", "Flow/Temperature": temperature,
            "Flow/Pressure": pressure, "Flow/Velocity": speed})

    def row(name: str, run: Run, ours: float, measured: float) -> dict[str, object]:
        return {"Quantity": name, "Status": run.timing.status, "Measured": measured,
                "mdgice": f"{ours:.3g}", "Difference": f"{ours / measured - 1:+.0%}"}

    rows: Table = []
    for temperature, pressure, speed, measured in TUBE:
        run = sphere(0.0066, temperature, pressure, speed)
        rows.append(row(f"MW/m2 at {temperature} K, {pressure} Pa, {speed} m/s", run,
                        run.stagnation("heat_flux") / 1e6, measured / 1e6))
    # K. Sawada and E. Dendou, Shock Waves 11 (2001), case 3, as GDTk's examples quote it.
    run = sphere(0.0318, 296, 20000, 4680)
    rows.append(row("Stand-off in mm at 296 K, 20000 Pa, 4680 m/s", run,
                    31.8 * run.stagnation("stand_off"), 2.59))
    return rows, True


def main() -> int:
    groups = {"spheres": spheres, "flights": flights, "cone": cone, "tube": tube}
    options = runs.parse_options(runs.make_parser(__doc__, "output/flight-trial"), groups)

    def solve(name: str, entries: Entries) -> Run:
        case = runs.write_case(options.output / f"{name}.prm", entries)
        return runs.solve(options.program, case, options.output / name, threads=1, time_limit=180)

    all_passed = True
    for name in options.groups:
        rows, passed = groups[name](solve)
        print(f"## {name}\n\n{runs.markdown_table(rows)}", flush=True)
        all_passed &= passed
    return 0 if all_passed else 1


if __name__ == "__main__":
    sys.exit(main())
