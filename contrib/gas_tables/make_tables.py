#!/usr/bin/env python3
"""Makes the tables of equilibrium air and CO2 in source/physics/gas/tables, or checks them.

It needs Cantera 3 and SciPy, both of which conda-forge has. doc/flight.md gives the format.
"""
from __future__ import annotations

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import cantera
import numpy as np
from mixture_transport import Array, MixtureTransport
from scipy.interpolate import CubicSpline, RectBivariateSpline

FOLDER = Path(__file__).resolve().parents[2] / "source/physics/gas/tables"

# Dissociation is sharp in the energy and gentle in the density.
DENSITIES = np.geomspace(1e-8, 1e3, 34)
ENERGIES = np.geomspace(1e4, 2e8, 497)
TRUSTED_TEMPERATURES = (15, 15000)

# Each density is computed at these, and then interpolated to the ENERGIES. The dense, hot corner
# lies beyond the fits, and serves only to keep the table smooth.
TEMPERATURES = np.geomspace(10, 2e5, 1200)

# The gas is perfect below the first, where NASA's fits end. Up to the second it does not react,
# and its transport blends from a law for cold gas into kinetic theory.
COLD, WARM = 200, 400

# NASA's fits are for 1 bar, which Cantera's files do not say.
STANDARD_PRESSURE = 1e5


def keyes_air(temperature: float) -> float:
    """Keyes's viscosity, which holds in cold wind tunnels where Sutherland's is too low."""
    return float(1.488e-6 * np.sqrt(temperature)
                 / (1 + 122.1 / temperature * 10**(-5 / temperature)))


def sutherland_co2(temperature: float) -> float:
    return float(1.370e-5 * (temperature / 273)**1.5 * (273 + 222) / (temperature + 222))


@dataclass
class Recipe:
    species: str
    cold_fractions: str
    cold_viscosity: Callable[[float], float]
    cold_prandtl_number: float


RECIPES = {
    "air": Recipe("N2 O2 Ar NO N O N2+ O2+ NO+ N+ O+ e-", "N2:0.7808 O2:0.2095 Ar:0.0097",
                  keyes_air, 0.72),
    "co2": Recipe("CO2 CO O2 C O CO+ O2+ C+ O+ e-", "CO2:1", sutherland_co2, 0.78),
}


def continued(species: cantera.Species) -> cantera.Species:
    """The species with a constant specific heat beyond its fit, where polynomials run wild."""
    fit = species.thermo
    edges = sorted(set(fit.input_data["temperature-ranges"]))  # Argon repeats its last.

    def constant_from(edge: float) -> list[float]:
        heat = fit.cp(edge) / cantera.gas_constant
        return [0, 0, heat, 0, 0, 0, 0, fit.h(edge) / cantera.gas_constant - heat * edge,
                fit.s(edge) / cantera.gas_constant - heat * np.log(edge)]

    # The older fits lack the first two of the nine terms.
    fitted = [([0, 0] + zone)[-9:] for zone in fit.input_data["data"][:len(edges) - 1]]
    zones = [constant_from(edges[0]), *fitted, constant_from(edges[-1])]
    bounds = [TEMPERATURES[0] / 2, *edges, 2 * TEMPERATURES[-1]]
    numbers = [len(zones)]
    for index, zone in enumerate(zones):
        numbers += bounds[index:index + 2] + zone
    result = cantera.Species(species.name, species.composition, charge=species.charge)
    result.thermo = cantera.Nasa9PolyMultiTempRegion(bounds[0], bounds[-1], STANDARD_PRESSURE,
                                                     numbers)
    return result


class EquilibriumGas:
    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        library = {}
        for file in ("nasa_gas.yaml", "airNASA9.yaml"):  # The second reaches higher, and wins.
            library.update({each.name: each for each in cantera.Species.list_from_file(file)})
        self.mixture = cantera.Solution(
            thermo="ideal-gas",
            species=[continued(library[name]) for name in recipe.species.split()])
        self.transport = MixtureTransport(self.mixture)
        self.mixture.TDX = COLD, 1, recipe.cold_fractions
        self.energy_at_zero = self.mixture.u - self.mixture.cv * COLD

    def state(self, density: float, temperature: float) -> Array:
        """Energy, temperature, pressure, viscosity and conductivity."""
        self.mixture.TDX = temperature, density, self.recipe.cold_fractions
        if temperature > WARM:
            self.mixture.equilibrate("TV", rtol=1e-11)
        viscosity = self.recipe.cold_viscosity(temperature)
        transport = np.array([1, self.mixture.cp / self.recipe.cold_prandtl_number]) * viscosity
        if temperature > COLD:
            # This weight has two continuous derivatives, as Newton's method needs.
            place = min(1., np.log(temperature / COLD) / np.log(WARM / COLD))
            weight = place**3 * (10 - 15 * place + 6 * place**2)
            transport = transport**(1 - weight) * np.array(self.transport())**weight
        return np.array([self.mixture.u - self.energy_at_zero, temperature, self.mixture.P,
                         *transport])

    def rows(self, density: float) -> Array:
        """The table's four columns at all ENERGIES."""
        states = []
        for temperature in TEMPERATURES:
            states.append(self.state(density, temperature))
            if states[-1][0] > 1.1 * ENERGIES[-1]:
                break
        logarithms = np.log(states)
        spline = CubicSpline(logarithms[:, 0], logarithms[:, 1:], extrapolate=False)
        return np.asarray(np.exp(spline(np.log(ENERGIES))))


def write_table(gas: EquilibriumGas, path: Path) -> None:
    rows = np.vstack([gas.rows(density) for density in DENSITIES])
    heading = f"""\
# {gas.recipe.cold_fractions} by moles, in chemical equilibrium among {gas.recipe.species}.
# Made by contrib/gas_tables/make_tables.py with Cantera {cantera.__version__}, from NASA's
# thermodynamic fits (McBride and others) and the collision integrals of Wright and others.
densities {DENSITIES[0]:g} {DENSITIES[-1]:g} {len(DENSITIES)}
energies {ENERGIES[0]:g} {ENERGIES[-1]:g} {len(ENERGIES)}
temperatures {TRUSTED_TEMPERATURES[0]} {TRUSTED_TEMPERATURES[1]}
# temperature, pressure, viscosity and total conductivity, in SI units"""
    np.savetxt(path, rows, fmt="%.7g", header=heading, comments="")


def check_table(gas: EquilibriumGas, path: Path, count: int) -> None:
    """Prints the largest errors of cubic splines through the table, at random states."""
    rows = np.loadtxt(path, comments=("#", "densities", "energies", "temperatures"))
    splines = [RectBivariateSpline(np.log(DENSITIES), np.log(ENERGIES),
                                   np.log(column).reshape(len(DENSITIES), -1)) for column in rows.T]
    low, high = np.log([[DENSITIES[0], 2 * TRUSTED_TEMPERATURES[0]],
                        [DENSITIES[-1], TRUSTED_TEMPERATURES[1]]])
    errors = []
    for density, temperature in np.exp(np.random.default_rng(1).uniform(low, high, (count, 2))):
        energy, *exact = np.log(gas.state(density, temperature))
        errors.append(np.array([spline.ev(np.log(density), energy) for spline in splines]) - exact)
    names = ("temperature", "pressure", "viscosity", "conductivity")
    print(f"{path.name}: " + ", ".join(
        f"{name} {error:.3%}" for name, error in zip(names, np.abs(errors).max(axis=0))))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", type=int, metavar="COUNT",
                        help="compare the tables with Cantera at so many random states")
    arguments = parser.parse_args()
    for name, recipe in RECIPES.items():
        if arguments.check:
            check_table(EquilibriumGas(recipe), FOLDER / f"{name}.txt", arguments.check)
        else:
            write_table(EquilibriumGas(recipe), FOLDER / f"{name}.txt")


if __name__ == "__main__":
    main()
