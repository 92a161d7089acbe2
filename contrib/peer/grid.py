"""Grids of quadrilaterals between the wall and the fitted shock of an mdgice run.

Lengths are in nose radii. A grid covers y >= 0, and the wind blows along +x.
"""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import CubicSpline, RegularGridInterpolator
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import brentq

from oracles import Array
from runs import Run

# Along the wall a cell's relative size is 1 / (1 + CURVATURE_WEIGHT * curvature^2), and grows by
# at most GROWTH in a nose radius.
CURVATURE_WEIGHT = 0.18
GROWTH = 2
WALL_SAMPLES = 2001

# The heights of the cells at the wall and at the shock, over the mean height.
WALL_CELL = 0.005
SHOCK_CELL = 0.5

# The cells ahead of the shock give it room to move while the flow settles.
CELLS_AHEAD = 6
GROWTH_AHEAD = 1.15

# The share of the lines over which their spacing on the shock is averaged.
SMOOTHING = 0.05


@dataclass(frozen=True)
class Grid:
    """Node (i, j) is on line i from the nose, and in layer j from the wall."""

    nodes: Array
    arc_length: Array  # of each line's foot
    height: Array  # of each layer: 0 at the wall, 1 at the shock

    def interpolate(self, values: Array, other: "Grid") -> Array:
        """Carries nodal values over to another grid. Outside this one they are held constant."""
        field = RegularGridInterpolator((self.arc_length, self.height), values)
        places = np.meshgrid(np.clip(other.arc_length, 0, self.arc_length[-1]),
                             np.clip(other.height, 0, self.height[-1]), indexing="ij")
        return np.asarray(field(tuple(places)))


def symmetric_curve(run: Run, name: str) -> CubicSpline:
    """The curve through a table's upper points and their images, by arc length from the axis."""
    table = np.sort(run.table(name), order="y")
    points = np.column_stack([table["x"], table["y"]]) / run.summary["flow"]["nose_radius"]
    upper = points[points[:, 1] > 1e-9]
    both = np.vstack([upper[::-1] * [1, -1], upper])
    length = np.append(0, np.cumsum(np.linalg.norm(np.diff(both, axis=0), axis=1)))
    return CubicSpline(length - length[-1] / 2, both)


def normals(wall: CubicSpline, feet: Array) -> Array:
    tangents = wall(feet, 1)
    return np.asarray(tangents[:, ::-1] * [-1, 1] / np.linalg.norm(tangents, axis=1)[:, None])


def feet_of_lines(wall: CubicSpline, cells: int, overhang: float) -> Array:
    """Arc lengths that crowd where the wall is curved."""
    length = np.linspace(0, wall.x[-1] + overhang, WALL_SAMPLES)
    normal = normals(wall, length)
    curvature = np.gradient(np.arctan2(normal[:, 1], -normal[:, 0]), length)
    wanted = 1 / (1 + CURVATURE_WEIGHT * curvature**2)
    size = np.min(wanted + GROWTH * np.abs(length[:, None] - length), axis=1)
    count = cumulative_trapezoid(1 / size, length, initial=0)
    return np.interp(np.linspace(0, count[-1], cells + 1), count, length)


def heights(cells: int) -> Array:
    """Vinokur's two-sided stretching up to the shock, and growing cells ahead of it."""
    strength = brentq(lambda x: np.sinh(x) / x - 1 / np.sqrt(WALL_CELL * SHOCK_CELL), 1e-3, 50)
    even = np.linspace(-0.5, 0.5, cells + 1)
    symmetric = (1 + np.tanh(strength * even) / np.tanh(strength / 2)) / 2
    skew = np.sqrt(SHOCK_CELL / WALL_CELL)
    behind = symmetric / (skew + (1 - skew) * symmetric)
    ahead = 1 + (1 - behind[-2]) * np.cumsum(GROWTH_AHEAD**np.arange(CELLS_AHEAD))
    return np.append(behind[:-1], [1, *ahead])


def meeting(shock: CubicSpline, point: Array, normal: Array) -> float:
    """The arc length at which a ray from the wall meets the shock, or its extrapolation."""
    def miss(length: float) -> float:
        return float((shock(length) - point) @ [normal[1], -normal[0]])

    return float(brentq(miss, -0.1, 1.4 * shock.x[-1]))


def smooth(values: Array) -> Array:
    """A running mean that keeps both ends in place."""
    trend = np.linspace(values[0], values[-1], values.size)
    rest = values - trend
    odd = np.concatenate([rest, -rest[-2:0:-1]])
    mean = gaussian_filter1d(odd, SMOOTHING * values.size, mode="wrap")
    return np.asarray(trend + mean[:values.size])


def shock_aligned(run: Run, along: int, across: int, overhang: float) -> Grid:
    """Lines leave the wall at right angles, and bend so as to spread smoothly along the shock.

    The grid goes on for the arc length `overhang` behind the end of the run's wall.
    """
    wall, shock = symmetric_curve(run, "surface.csv"), symmetric_curve(run, "shock.csv")
    feet, height = feet_of_lines(wall, along, overhang), heights(across)
    start, normal = wall(feet), normals(wall, feet)
    chord = shock(smooth(np.array([meeting(shock, *ray) for ray in zip(start, normal)]))) - start
    straight = normal * np.linalg.norm(chord, axis=1)[:, None]
    t = height[:, None]
    nodes = start[:, None] + t * straight[:, None] + t**2 * (2 - t) * (chord - straight)[:, None]
    nodes[0, :, 1] = 0
    return Grid(nodes, feet, height)
