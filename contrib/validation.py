#!/usr/bin/python3
"""Compares mdgice with measurements. Each group prints a Markdown table.

  cone       Cleary's sphere-cone in a wind tunnel, with three models of its air
  tube       Rose and Stark's hemisphere in a shock tube
  stand-off  two spheres in ballistic ranges, one near equilibrium and one far from it

With --picture it draws them. doc/evidence.md gives the sources.
"""

import itertools
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import pictures
import runs
from runs import Entries, Run

Solve = Callable[[str, Entries], Run]
Table = list[dict[str, object]]
COLOURS = (pictures.BLUE, pictures.ORANGE, pictures.GREY)

# J. W. Cleary, NASA TN D-5450 (1969): the heat flux in W/m2 at distances along the wall of the
# large nose, in its radii, for each Reynolds number per foot.
CONE_RADIUS = 0.02794
CONE_ACCURACY = 0.06
CONE_DISTANCES = (1.94, 2.85, 3.75, 5.57, 9.21, 11.03, 12.85, 14.66, 16.48)
CONE_HEATING = {0.4e6: (13230, 10750, 8950, 7760, 7160, 6590, 6560, 6560, 6560),
                1.2e6: (26320, 20890, 16720, 14930, 14330, 13720, 12540, 12540, 11950),
                1.8e6: (31730, 26270, 22340, 19560, 16800, 16770, 16770, 16770, 15630)}

# P. H. Rose and W. I. Stark, "Stagnation point heat-transfer measurements in dissociated air",
# figure 12. For each pressure in the tube, in Pa: the Mach number of its shock; the temperature,
# pressure and speed behind that; and a fit to the model-digitised points, in W/m2.
TUBE_SCATTER = 0.12
TUBE = {13332: ((5.5, 1821, 481830, 1574, 21.9e6), (7, 2613, 791650, 2055, 47.1e6),
                (8.5, 3354, 1186900, 2551, 90.1e6)),
        1333.2: ((7.5, 2795, 91744, 2228, 24.4e6), (10, 3668, 167980, 3079, 62.5e6),
                 (13, 5144, 286070, 4047, 148e6), (16, 6451, 437700, 5040, 292e6)),
        133.32: ((9.5, 3218, 15224, 2935, 16.5e6), (12, 4244, 24501, 3752, 37.8e6),
                 (14, 5266, 33466, 4400, 65.7e6), (16, 5853, 44101, 5078, 106e6))}

# The radius, temperature, pressure and speed, and the measured stand-off in radii.
RANGES = {"Sawada and Dendou": (0.0318, 296, 20000, 4680, 2.59 / 31.8),
          "Nonaka and others": (0.007, 293, 4850, 3490, 0.112)}
GASES = ("reacting air", "equilibrium air", "perfect")

# Nonaka and others, figure 10: the gap between the wall and the shock, in radii, at angles from the
# stagnation line. It is the mean of both sides, which differ by 2%.
SHAPE_ANGLES = (0, 10, 20, 30, 40, 50, 60, 70, 80)
SHAPE_GAPS = (0.112, 0.115, 0.126, 0.144, 0.164, 0.195, 0.241, 0.309, 0.402)


def sphere(radius: float, temperature: float, pressure: float, speed: float) -> Entries:
    return {"Geometry/Body": "sphere", "Geometry/Nose radius": radius, "Wall/Temperature": 296,
            "Gas/Model": "equilibrium air", "Flow/Temperature": temperature,
            "Flow/Pressure": pressure, "Flow/Velocity": speed}


def cone_runs(solve: Solve, reynolds: float) -> dict[str, Run]:
    """The perfect gas is given the other's freestream, or finds its own from the tunnel's data."""
    body = {"Geometry/Body": "cone", "Geometry/Half angle": 15, "Geometry/Length": 17,
            "Geometry/Nose radius": CONE_RADIUS, "Wall/Temperature": 311}
    tunnel = {"Flow/Mach number": 10.6, "Flow/Total temperature": "2000 R",
              "Flow/Reynolds number": f"{reynolds} /ft"}
    name = f"cone-{reynolds:.0f}"
    real = solve(name, {**body, **tunnel, "Gas/Model": "equilibrium air"})
    stream = {f"Flow/{key.capitalize()}": real.summary["flow"][key]
              for key in ("density", "velocity", "temperature")}
    body["Gas/Model"] = "perfect"
    return {"equilibrium air": real,
            "perfect, same freestream": solve(name + "-same", {**body, **stream}),
            "perfect, own freestream": solve(name + "-own", {**body, **tunnel})}


def cone(solve: Solve, axes: Any) -> Table:
    rows: Table = []
    for (reynolds, values), colour in zip(CONE_HEATING.items(), COLOURS):
        measured = np.array(values) / 1e3
        axes.errorbar(CONE_DISTANCES, measured, CONE_ACCURACY * measured, fmt="o", markersize=3,
                      linewidth=0.8, color=colour, label=f"Re {reynolds / 1e6:g} million / ft")
        for (gas, run), style in zip(cone_runs(solve, reynolds).items(), ("-", "", ":")):
            wall = run.table("surface.csv")
            distances, heating = wall["arc_length"] / CONE_RADIUS, wall["heat_flux"] / 1e3
            axes.plot(distances, heating, linestyle=style, color=colour)
            excess = np.interp(CONE_DISTANCES, distances, heating) / measured - 1
            rows.append({"Re per foot": f"{reynolds:.2g}", "Gas": gas, "Status": run.timing.status,
                         "Mean": f"{excess.mean():+.1%}", "Least": f"{excess.min():+.0%}",
                         "Most": f"{excess.max():+.0%}"})
    axes.set(xlim=(1, 17.5), ylim=(0, 45), xlabel="Distance along the wall, nose radii",
             ylabel="Heat flux, kW/m2",
             title="Cleary's cone; dotted, perfect gas")
    axes.legend()
    return rows


def tube(solve: Solve, axes: Any) -> Table:
    rows: Table = []
    for (pressure, states), colour in zip(TUBE.items(), COLOURS):
        ours = []
        for mach, *stream, measured in states:
            run = solve(f"tube-{pressure:.0f}-{mach}", sphere(0.0066, *stream))
            ours.append(run.stagnation("heat_flux") / 1e6)
            rows.append({"Tube, Pa": pressure, "Shock Mach": mach, "Status": run.timing.status,
                         "Measured, MW/m2": measured / 1e6, "mdgice": f"{ours[-1]:.3g}",
                         "Difference": f"{1e6 * ours[-1] / measured - 1:+.0%}"})
        machs, fit = np.array(states)[:, 0], np.array(states)[:, -1] / 1e6
        axes.fill_between(machs, (1 - TUBE_SCATTER) * fit, (1 + TUBE_SCATTER) * fit, color=colour,
                          alpha=0.2, linewidth=0)
        axes.plot(machs, ours, color=colour, label=f"{pressure:.0f} Pa in the tube")
    axes.set(yscale="log", xlabel="Mach number of the tube's shock", ylabel="Heat flux, MW/m2",
             title="Rose and Stark's hemisphere")
    axes.set_yticks([20, 50, 100, 200], ["20", "50", "100", "200"])
    axes.legend(loc="upper left")
    return rows


def stand_off(solve: Solve, axes: Any) -> Table:
    rows: Table = []
    for (source, (*flow, measured)), gas in itertools.product(RANGES.items(), GASES):
        run = solve(f"range-{source.split()[0]}-{gas.split()[0]}",
                    {**sphere(*flow), "Gas/Model": gas})
        ours = run.stagnation("stand_off")
        rows.append({"Source": source, "Gas": gas, "Status": run.timing.status,
                     "Measured, radii": f"{measured:.3g}", "mdgice": f"{ours:.3g}",
                     "Difference": f"{ours / measured - 1:+.0%}"})
        if source.startswith("Nonaka"):
            shock = np.sort(run.table("shock.csv"), order="y")
            angles = np.degrees(np.arctan2(shock["y"], -shock["x"]))
            gaps = np.hypot(shock["x"], shock["y"]) / flow[0] - 1
            axes.plot(angles, gaps, color=COLOURS[GASES.index(gas)], label=gas)
            excess = np.interp(SHAPE_ANGLES, angles, gaps) / SHAPE_GAPS - 1
            rows[-1]["Mean along the shock"] = f"{excess.mean():+.0%}"
    axes.plot(SHAPE_ANGLES, SHAPE_GAPS, "o", markersize=3, color="black", label="measured")
    axes.set(xlim=(0, 82), ylim=(0, 0.6), xlabel="Degrees from the stagnation line",
             ylabel="Gap between wall and shock, radii", title="Nonaka's sphere")
    axes.legend()
    return rows


def main() -> int:
    groups = {"cone": cone, "tube": tube, "stand-off": stand_off}
    parser = runs.make_parser(__doc__, "output/validation")
    parser.add_argument("--picture", type=Path, metavar="PNG", help="where to write it")
    parser.add_argument("--tube-points", type=Path, metavar="CSV",
                        help="single points to draw: under a header, the tube's pressure, the "
                        "shock's Mach number and the heat flux in W/m2")
    options = runs.parse_options(parser, groups)

    def solve(name: str, entries: Entries) -> Run:
        case = runs.write_case(options.output / f"{name}.prm",
                               {**entries, "Turbulence/Model": "laminar"})
        return runs.solve(options.program, case, options.output / name, threads=1)

    plt.rcParams.update({"font.size": 9, "legend.frameon": False})
    axes = dict(zip(groups, pictures.make_figure("ABC", 3.8, [1.2, 1.2, 1])))
    for name in options.groups:
        rows = groups[name](solve, axes.get(name))
        print(f"## {name}\n\n{runs.markdown_table(rows)}", flush=True)
    if options.tube_points:
        points = np.loadtxt(options.tube_points, delimiter=",", skiprows=1)
        for pressure, colour in zip(TUBE, COLOURS):
            _, machs, heating = points[np.isclose(points[:, 0], pressure)].T
            axes["tube"].plot(machs, heating / 1e6, ".", markersize=3, color=colour)
    if options.picture:
        pictures.save(options.picture)
    return 0


if __name__ == "__main__":
    sys.exit(main())
