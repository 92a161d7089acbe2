"""The cases of the comparison, with SU2's best settings for each, and the measure of error."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from oracles import Array
from peer.grid import Grid
from peer.mesh import Mesh, mirrored, wedge
from runs import Run


@dataclass(frozen=True)
class Level:
    """One of SU2's grids. Each starts from the solution on the one before."""

    along: int
    across: int
    time_step: float  # in nose radii over the freestream's speed
    iterations: int


@dataclass(frozen=True)
class Case:
    name: str  # of the file in prm/
    title: str
    mesh: Callable[[Grid], Mesh]
    overhang: float  # in nose radii: keeps the error of SU2's outflow off the compared wall
    dissipation: tuple[float, float]  # JST's coefficients of the second and fourth difference
    levels: tuple[Level, ...]


CASES = (
    Case("cylinder/mach17", "Cylinder, Mach 17.6", mirrored,
         overhang=0.2, dissipation=(0.5, 0.005),
         levels=(Level(26, 80, 0.2, 200), Level(52, 160, 0.1, 400))),
    Case("capsule/sphere-cone-70", "70° sphere-cone, Mach 10", partial(wedge, degrees=1.5),
         overhang=0.01, dissipation=(0.85, 0.002),
         levels=(Level(40, 36, 0.2, 240), Level(68, 64, 0.2, 400),
                 Level(102, 96, 0.07, 1000))),
)


def wall_error(yardstick: Run, arc_length: Array, heat_flux: Array) -> float:
    """The largest difference over the peak heating, at those points that the yardstick covers."""
    wall = yardstick.table("surface.csv")
    difference = heat_flux - np.interp(arc_length, wall["arc_length"], wall["heat_flux"])
    covered = arc_length <= wall["arc_length"].max()
    return float(np.abs(difference[covered]).max() / wall["heat_flux"].max())
