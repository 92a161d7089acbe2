#!/usr/bin/python3
"""Draws the pictures of the tutorial and the manual, and writes them into doc/.

  step-N             from the files of the step in FOLDER, by default build/doc/tutorial/step-N
  capsule            from the output FOLDER of prm/capsule/sphere-cone-70.prm
  cylinder           from the output FOLDER of prm/cylinder/mach17-regular.prm
"""

import argparse
import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.patches import Wedge
from PIL import Image

import oracles
from curved_cells import CurvedCells
from oracles import Array
from runs import CYLINDER, ROOT

BLUE, ORANGE, GREY = "#1f5fa8", "#d9601a", "#555555"
THEORY = {"color": "black", "linewidth": 0.8, "linestyle": "--"}


def read_table(file: Path) -> Any:
    return np.genfromtxt(file, delimiter=",", names=True)


def make_figure(layout: str, height: float, widths: list[float], width: float = 10) -> list[Any]:
    """The axes of a mosaic such as "AB;AC", in the order of their letters."""
    _, axes = plt.subplot_mosaic(layout, figsize=(width, height), layout="constrained",
                                 width_ratios=widths)
    return [axes[letter] for letter in sorted(axes)]


def draw_solution(axes: Any, file: Path, field: str, label: str = "", colours: str = "inferno",
                  edges: str = "#ffffff70") -> None:
    """A field under the cells' edges. A label adds a colour bar."""
    cells = CurvedCells(file)
    image = cells.draw_field(axes, field, cmap=colours)
    cells.draw_edges(axes, colors=edges, linewidths=0.4)
    axes.set_aspect("equal")
    if label:
        axes.figure.colorbar(image, cax=axes.inset_axes([1.04, 0, 0.04, 1]), label=label)


def draw_space_time(axes: Any, file: Path, title: str) -> None:
    draw_solution(axes, file, "y", colours="coolwarm", edges="#000000a0")
    axes.set(title=title, xlabel="x", ylabel="t")


def draw_profile(axes: Any, line: Any, x: Array, values: Array, **style: Any) -> None:
    """Values along a sampled line, with a tick wherever it enters another cell."""
    faces = np.flatnonzero(np.diff(line["cell"])).tolist()
    axes.plot(x, values, marker="|", markevery=faces, **style)


def draw_heating(axes: Any, surface: Any) -> None:
    axes.plot(surface["angle"], surface["stanton_number"], color=BLUE, label="computed")
    axes.plot(0, CYLINDER.reference_stanton(), "o", color=ORANGE, label="boundary-layer theory")
    axes.set(title="Wall heating", xlabel="degrees from the stagnation point",
             ylabel="Stanton number", xlim=(-90, 90), ylim=(0, None), xticks=range(-90, 91, 30))
    axes.legend(loc="lower center")


def step_1(folder: Path) -> None:
    fixed, moving, profile = make_figure("ABC", 3.4, [1, 1, 1.1])
    for axes, name, colour in ((fixed, "fixed", ORANGE), (moving, "moving", BLUE)):
        draw_space_time(axes, folder / f"{name}.vtu", f"y on the {name} mesh")
        line = read_table(folder / f"{name}.csv")
        draw_profile(profile, line, line["x"], line["y"], color=colour, label=name)
    x = np.linspace(0.55, 0.85, 600)
    profile.plot(x, oracles.burgers(x, 0.975, 1e-3), label="Cole-Hopf", **THEORY)
    profile.set(title="t = 0.975", xlabel="x", ylabel="y", xlim=x[[0, -1]])
    profile.legend()


def step_2(folder: Path) -> None:
    strip, profile, steps = make_figure("AA;BC", 4.8, [1, 1])
    strip.get_gridspec().set_height_ratios([1, 2.6])
    draw_solution(strip, folder / "solution.vtu", "density", colours="coolwarm", edges="black")
    strip.set(title="Density and mesh at Re = 1000", xlabel="x", ylabel="y")

    line = read_table(folder / "line.csv")
    behind = 1 / oracles.normal_shock(3)[0]
    steep = line[np.abs(line["velocity_x"] - (1 + behind) / 2) < 0.3]
    middle = np.interp(-(1 + behind) / 2, -steep["velocity_x"], steep["x"])
    draw_profile(profile, line, 1000 * (line["x"] - middle), line["velocity_x"], color=BLUE,
                 label="computed")
    speeds = behind + (1 - behind) / (1 + np.exp(np.linspace(-9, 30, 300)))
    profile.plot(oracles.becker_x(speeds, 3), speeds, label="Becker", **THEORY)
    profile.set(title="Inside the shock", xlabel="Re (x − shock)", ylabel="speed", xlim=(-15, 10))
    profile.legend()

    history = read_table(folder / "history.csv")
    rolled = np.flatnonzero(history["factorisations"] > 1)
    steps.semilogy(history["min_jacobian"], color=GREY, label="least det")
    steps.semilogy(history["residual"], color=BLUE, label="residual")
    steps.plot(rolled, history["residual"][rolled], ".", color=ORANGE, label="rolled back")
    steps.set(title="Convergence", xlabel="iteration")
    steps.legend()


def step_3(folder: Path) -> None:
    field, profile, heating = make_figure("ABC", 3.8, [0.6, 1, 1])
    draw_solution(field, folder / "solution.vtu", "temperature")
    field.set(title="Temperature", xlabel="x", ylabel="y", xlim=(-2.4, 0), ylim=(-2.5, 2.5))
    line = read_table(folder / "line.csv")
    draw_profile(profile, line, line["x"], line["temperature"], color=BLUE)
    profile.set(title="Stagnation line", xlabel="x", ylabel="T / T∞", xlim=(-1.5, -0.98))
    draw_heating(heating, read_table(folder / "surface.csv"))


def step_4(folder: Path) -> None:
    start, field, heating = make_figure("ABC", 3.6, [1, 1, 1.1])
    CurvedCells(folder / "first-guess.vtu").draw_edges(start, colors=GREY, linewidths=0.4)
    start.set(title="Gmsh's mesh", xlabel="x (m)", ylabel="radius (m)", aspect="equal")
    draw_solution(field, folder / "solution.vtu", "temperature", "K")
    field.set(title="Temperature", xlabel="x (m)")
    for axes in (start, field):
        axes.locator_params(nbins=4)
    surface = read_table(folder / "surface.csv")
    heating.plot(surface["y"], surface["heat_flux"] / 1e3, color=BLUE)
    heating.set(title="Wall heating", xlabel="radius (m)", ylabel="kW/m²", ylim=(0, None))


def step_5(folder: Path) -> None:
    field, profile = make_figure("AB", 3.6, [1, 1.3], width=8)
    draw_space_time(field, folder / "solution.vtu", "y and the mesh")
    line = read_table(folder / "line.csv")
    draw_profile(profile, line, line["x"], line["y"], color=BLUE, label="computed")
    x = np.linspace(0.58, 0.66, 300)
    profile.plot(x, 1 / (1 + np.exp((x - 0.35 - 0.3 * 0.9) * 0.3 / 1e-3)), label="exact", **THEORY)
    profile.set(title="t = 0.9", xlabel="x", ylabel="y", xlim=x[[0, -1]])
    profile.legend()


def step_6(folder: Path) -> None:
    field, heating = make_figure("AB", 3.6, [1, 1.6], width=8)
    draw_solution(field, folder / "section.vtu", "temperature")
    field.set(title="Temperature in the section", xlabel="x", ylabel="radius")
    solid, section = read_table(folder / "solid.csv"), read_table(folder / "section.csv")
    heating.plot(solid["angle"], solid["stanton_number"], ".", color=BLUE, markersize=2,
                 label="tetrahedra, all azimuths")
    heating.plot(section["angle"], section["stanton_number"], label="axisymmetric", **THEORY)
    heating.set(title="Wall heating", xlabel="degrees from the stagnation point",
                ylabel="Stanton number", xlim=(0, 90), ylim=(0, None))
    heating.legend()


def step_8(folder: Path) -> None:
    field, profile = make_figure("AB", 3.4, [1.3, 1])
    draw_solution(field, folder / "solution.vtu", "density", colours="coolwarm", edges="#000000a0")
    field.set(title="Density and the mesh", xlabel="x", ylabel="t", aspect="auto")
    line = read_table(folder / "line.csv")
    draw_profile(profile, line, line["x"], line["density"], color=BLUE, label="computed")
    x = np.linspace(0, 1, 1000)
    exact = oracles.riemann((x - 0.5) / 0.2, (1, 0, 1), (0.125, 0, 0.1))
    profile.plot(x, exact[0], label="exact", **THEORY)
    profile.set(title="t = 0.2", xlabel="x", ylabel="density")
    profile.legend()


def cylinder(folder: Path) -> None:
    start, field, heating = make_figure("ABC", 4.4, [1, 1, 1.5], width=12)
    CurvedCells(min((folder / "stages").glob("*.vtu"))).draw_edges(start, colors=GREY,
                                                                   linewidths=0.5)
    draw_solution(field, folder / "solution.vtu", "temperature", "K")
    surface = read_table(folder / "surface.csv")
    radius = np.hypot(surface["x"], surface["y"]).mean()
    for axes, title in ((start, "The mesh it starts from"), (field, "Final mesh and temperature")):
        axes.add_patch(Wedge((0, 0), radius, 90, 270, color="#c9ced6", linewidth=0))
        axes.set(title=title, aspect="equal", xlim=(-3.05 * radius, 0),
                 ylim=(-2.4 * radius, 2.4 * radius))
        axes.set_axis_off()
    draw_heating(heating, surface)


def capsule(folder: Path) -> None:
    field, shoulder, heating = make_figure("ABC", 4, [0.8, 1.1, 1.5], width=12)
    surface = read_table(folder / "surface.csv")
    x, y = surface["x"], surface["y"]
    radius, rear = y.max(), x.max() + 0.02 * y.max()
    for axes, label in ((field, ""), (shoulder, "K")):
        axes.fill([*x, rear, rear], [*y, y[-1], 0], color="#c9ced6", linewidth=0)
        draw_solution(axes, folder / "solution.vtu", "temperature", label)
        axes.set_axis_off()
    field.set(title="Temperature behind the fitted shock")
    shoulder.set(title="The mesh at the shoulder", xlim=(rear - 0.3 * radius, rear),
                 ylim=(0.8 * radius, 1.15 * radius))

    arc, flux = 1000 * surface["arc_length"], surface["heat_flux"] / 1000
    heating.plot(arc, flux, color=BLUE)
    heating.set(title="Wall heating", xlabel="mm from the stagnation point", ylabel="kW/m²",
                xlim=(0, None), ylim=(0, None))


PICTURES_OF_CASES = ("capsule", "cylinder")
PICTURES: dict[str, Callable[[Path], None]] = {
    "step-1": step_1, "step-2": step_2, "step-3": step_3, "step-4": step_4, "step-5": step_5,
    "step-6": step_6, "step-8": step_8, "capsule": capsule, "cylinder": cylinder}


def save(file: Path) -> None:
    """Writes the present figure: drawn large to smooth thin layers, and with a palette for size."""
    large = io.BytesIO()
    plt.savefig(large, dpi=220, bbox_inches="tight")
    picture = Image.open(large).convert("RGB").reduce(2)
    file.parent.mkdir(exist_ok=True)
    picture.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2).save(file, optimize=True)
    print(file)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("picture", choices=PICTURES)
    parser.add_argument("folder", type=Path, nargs="?", metavar="FOLDER")
    options = parser.parse_args()
    name = options.picture
    if name in PICTURES_OF_CASES and options.folder is None:
        parser.error(f"{name} needs the FOLDER of a run")
    plt.rcParams.update({"font.size": 9, "legend.frameon": False, "axes.spines.top": False,
                         "axes.spines.right": False})
    try:
        PICTURES[name](options.folder or ROOT / "build/doc/tutorial" / name)
    except FileNotFoundError as error:
        parser.error(f"{error}; run {name} first")
    save(ROOT / "doc" / (f"images/{name}.png" if name in PICTURES_OF_CASES
                         else f"tutorial/{name}/results.png"))


if __name__ == "__main__":
    main()
