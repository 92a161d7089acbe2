#!/usr/bin/env python3
"""Prints prm/flight/entry.csv: a point mass with no lift, over an Earth that does not turn."""
from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.integrate import solve_ivp

EARTH_RADIUS, GRAVITY, GAS_CONSTANT = 6356766, 9.80665, 287.053

# The US Standard Atmosphere 1976: geopotential heights, and the temperatures there.
HEIGHTS = (0, 11e3, 20e3, 32e3, 47e3, 51e3, 71e3, 84852)
TEMPERATURES = (288.15, 216.65, 216.65, 228.65, 270.65, 270.65, 214.65, 186.946)

# A return from a low orbit. The mass over the drag area is in kg/m2.
ALTITUDE, SPEED, DESCENT_DEGREES, BALLISTIC_COEFFICIENT = 80e3, 7500, 3, 300
LAST_SPEED, POINTS = 1500, 50


def density(altitude: float) -> float:
    heights = np.linspace(0, EARTH_RADIUS * altitude / (EARTH_RADIUS + altitude), 1000)
    middles = np.interp((heights[1:] + heights[:-1]) / 2, HEIGHTS, TEMPERATURES)
    pressure = 101325 * np.exp(-GRAVITY / GAS_CONSTANT * np.sum(np.diff(heights) / middles))
    return float(pressure / (GAS_CONSTANT * np.interp(heights[-1], HEIGHTS, TEMPERATURES)))


def rates(_: float, state: Sequence[float]) -> list[float]:
    altitude, speed, descent = state
    radius = EARTH_RADIUS + altitude
    gravity = GRAVITY * (EARTH_RADIUS / radius)**2
    drag = density(altitude) * speed**2 / (2 * BALLISTIC_COEFFICIENT)
    return [-speed * np.sin(descent), gravity * np.sin(descent) - drag,
            (gravity / speed - speed / radius) * np.cos(descent)]


def main() -> None:
    seconds = np.arange(0, 300)
    flight = solve_ivp(rates, (0, seconds[-1]), [ALTITUDE, SPEED, np.radians(DESCENT_DEGREES)],
                       dense_output=True, rtol=1e-8).sol
    print(f"# A ballistic entry at {DESCENT_DEGREES} degrees with {BALLISTIC_COEFFICIENT} kg/m2, "
          "from contrib/ballistic_entry.py")
    print("time [s], altitude [km], velocity [m/s]")
    for time in np.linspace(0, seconds[flight(seconds)[1] > LAST_SPEED][-1], POINTS).round(1):
        altitude, speed, _ = flight(time)
        print(f"{time:.1f}, {altitude / 1000:.3f}, {speed:.1f}")


if __name__ == "__main__":
    main()
