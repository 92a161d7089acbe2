#!/usr/bin/env python3
"""Prints Cantera's flow behind a frozen normal shock, for tests/physics/reacting_air.cc.

A row has the distance in m, the temperature in K, the mass fractions of NO, N and O, and their
production in mol/(m3 s). It needs what make_tables.py needs.
"""
import cantera
import numpy as np
from make_tables import REACTING_SPECIES, REACTIONS, RECIPES, EquilibriumGas
from mixture_transport import Array
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

DENSITY, TEMPERATURE, SPEED = 3e-4, 250, 6000
DISTANCES = (1e-4, 1e-3, 1e-2, 1e-1)


def make_air() -> cantera.Solution:
    library = EquilibriumGas(RECIPES["air"]).mixture
    air = cantera.Solution(thermo="ideal-gas", kinetics="gas",
                           species=[library.species(name) for name in REACTING_SPECIES])
    for before, after, factor, exponent, theta, partners in REACTIONS:
        sides = [" + ".join(side.split() + ["M"] * bool(partners)) for side in (before, after)]
        rate = {"A": factor / 1000, "b": exponent, "Ea": theta * cantera.gas_constant}
        entries = {"equation": " <=> ".join(sides), "rate-constant": rate}
        if partners:
            entries.update({"type": "three-body",
                            "efficiencies": dict(zip(REACTING_SPECIES, partners))})
        air.add_reaction(cantera.Reaction.from_dict(entries, air))
    return air


def main() -> None:
    air = make_air()
    air.TDY = TEMPERATURE, DENSITY, REACTING_SPECIES
    cold, mass = air.Y, DENSITY * SPEED
    momentum, enthalpy = air.P + mass * SPEED, air.h + SPEED**2 / 2

    def slopes(_: float, fractions: Array) -> Array:
        def excess(speed: float) -> float:
            air.TPY = 1000, momentum - mass * speed, fractions
            air.TP = 1000 * air.density * speed / mass, air.P
            return float(air.h + speed**2 / 2 - enthalpy)
        excess(brentq(excess, 0.02 * SPEED, 0.3 * SPEED, xtol=1e-11))
        return np.array(air.net_production_rates * air.molecular_weights / mass)

    flow = solve_ivp(slopes, (0, DISTANCES[-1]), cold, "Radau", DISTANCES, rtol=1e-9, atol=1e-12)
    for distance, fractions in zip(DISTANCES, flow.y.T):
        slopes(distance, fractions)
        row = [distance, air.T, *fractions[2:], *1000 * air.net_production_rates[2:]]
        print(", ".join(f"{value:.6g}" for value in row))


if __name__ == "__main__":
    main()
