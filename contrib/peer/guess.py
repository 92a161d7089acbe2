"""An initial guess for SU2 from textbook relations. Of mdgice's flow it knows the shock's shape.

The freestream's density and speed are 1.
"""

from collections.abc import Mapping

import numpy as np

from oracles import Array
from peer.grid import Grid

GAMMA = 1.4
ENTHALPY_FACTOR = GAMMA / (GAMMA - 1)  # h = this times p / rho
WIND = np.array([1.0, 0.0])


def tangents(line: Array) -> Array:
    steps = np.gradient(line, axis=0)
    steps[0, 0] = 0  # by symmetry
    return np.asarray(steps / np.linalg.norm(steps, axis=1)[:, None])


def behind_shock(shock: Array, mach: float) -> tuple[Array, Array]:
    """Pressure and velocity, by the Rankine-Hugoniot relations."""
    inward = tangents(shock)[:, ::-1] * [1, -1]
    speed = inward[:, 0]
    loss = 2 / (GAMMA + 1) * (speed - 1 / (mach**2 * speed))
    return 1 / (GAMMA * mach**2) + speed * loss, WIND - loss[:, None] * inward


def at_wall(wall: Array, nose_pressure: float, total_enthalpy: float) -> tuple[Array, Array]:
    """Newtonian pressure with a floor, and the velocity of an isentropic expansion to it."""
    along = tangents(wall)
    share = 0.05 + 0.95 * along[:, 1]**2
    speed = np.sqrt(2 * total_enthalpy * np.maximum(1 - share**(1 / ENTHALPY_FACTOR), 0))
    return nose_pressure * share, speed[:, None] * along


def initial_state(grid: Grid, flow: Mapping[str, float]) -> Array:
    """Density, momentum and energy at the nodes: linear from a boundary layer to the shock."""
    mach = flow["mach_number"]
    enthalpy = 1 / ((GAMMA - 1) * mach**2)
    total, cold = enthalpy + 0.5, enthalpy * flow["wall_temperature"] / flow["temperature"]
    height, ahead = grid.height[None, :], grid.height > 1
    outer_p, outer_v = behind_shock(grid.nodes[:, np.argmax(ahead)], mach)
    inner_p, inner_v = at_wall(grid.nodes[:, 0], 1.1 * outer_p[0], total)
    distance = np.linalg.norm(grid.nodes - grid.nodes[:, :1], axis=2)
    layer = np.tanh(distance * np.sqrt(flow["reynolds_number"]) / 2)

    pressure = inner_p[:, None] + height * (outer_p - inner_p)[:, None]
    velocity = inner_v[:, None] + height[..., None] * (outer_v - inner_v)[:, None]
    velocity *= layer[..., None]
    pressure[:, ahead], velocity[:, ahead] = enthalpy / ENTHALPY_FACTOR, WIND
    kinetic = np.sum(velocity**2, axis=2) / 2
    density = ENTHALPY_FACTOR * pressure / (cold + (total - cold) * layer - kinetic)
    return np.dstack([density, density[..., None] * velocity,
                      pressure / (GAMMA - 1) + density * kinetic])
