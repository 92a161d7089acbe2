#!/usr/bin/env python3
"""Makes the data of the gases in source/physics/gas/tables, or checks the equilibrium tables.

It needs Cantera 3 and SciPy, both of which conda-forge has. doc/flow.md gives the format.
"""
from __future__ import annotations

import argparse
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import cantera
import numpy as np
from mixture_transport import (
    LISTED_TEMPERATURES, SQUARE_ANGSTROM, Array, MixtureTransport, pair_integrals, read_collisions)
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

# From 6000 to 20,000 K, the terms of NASA's fits for c_p / R, from T^-2 to T^4. Cantera's files
# lack these (McBride, Zehe and Gordon, NASA TP-2002-211556).
HOT_FITS = {
    "Ar": [-9.951265080e8, 6.458887260e5, -1.675894697e2, 2.319933363e-2, -1.721080911e-6,
           6.531938460e-11, -9.740147729e-16],
    "C": [4.432528010e8, -2.886018412e5, 7.737108320e1, -9.715281890e-3, 6.649595330e-7,
          -2.230078776e-11, 2.899388702e-16],
    "CO": [8.868662960e8, -7.500377840e5, 2.495474979e2, -3.956351100e-2, 3.297772080e-6,
           -1.318409933e-10, 1.998937948e-15],
}
HOT_FITS_END = 20000


# Park's rates (J. Thermophysics and Heat Transfer 7(3), 1993): both sides, then A, n and theta of
# A T^n exp(-theta / T) in cm, mol and s, and the factors on A for each partner of a collision.
REACTING_SPECIES = {"N2": 0.767, "O2": 0.233, "NO": 0., "N": 0., "O": 0.}
REACTIONS: list[tuple[str, str, float, float, float, list[float]]] = [
    ("N2", "N N", 7.0e21, -1.6, 113200, [1, 1, 1, 30 / 7, 30 / 7]),
    ("O2", "O O", 2.0e21, -1.5, 59500, [1, 1, 1, 5, 5]),
    ("NO", "N O", 5.0e15, 0, 75500, [1, 1, 22, 22, 22]),
    ("N2 O", "NO N", 6.4e17, -1, 38400, []),
    ("NO O", "O2 N", 8.4e12, 0, 19450, []),
]


def sutherland_air(temperature: float) -> float:
    """The perfect gas's default, so that a Reynolds number means one density in both gases."""
    return float(1.716e-5 * (temperature / 273.15)**1.5 * (273.15 + 110) / (temperature + 110))


def sutherland_co2(temperature: float) -> float:
    return float(1.370e-5 * (temperature / 273)**1.5 * (273 + 222) / (temperature + 222))


@dataclass
class Recipe:
    species: str
    cold_fractions: str
    cold_viscosity: Callable[[float], float]
    cold_prandtl_number: float


RECIPES = {
    "air": Recipe("N2 O2 Ar NO N O N2+ O2+ NO+ N+ O+ Ar+ e-", "N2:0.7808 O2:0.2095 Ar:0.0097",
                  sutherland_air, 0.72),
    "co2": Recipe("CO2 CO O2 C O CO+ O2+ C+ O+ e-", "CO2:1", sutherland_co2, 0.78),
}


def polynomials(edges: list[float], zones: list[list[float]]) -> cantera.SpeciesThermo:
    numbers: list[float] = [len(zones)]
    for index, zone in enumerate(zones):
        numbers += edges[index:index + 2] + zone
    return cantera.Nasa9PolyMultiTempRegion(edges[0], edges[-1], STANDARD_PRESSURE, numbers)


def joined(fit: cantera.SpeciesThermo, edge: float,
           terms: list[float] | None = None) -> list[float]:
    """A zone with these terms, or a constant c_p, that meets the fit's h and s at its edge."""
    terms = terms or [0, 0, fit.cp(edge) / cantera.gas_constant, 0, 0, 0, 0]
    bare = polynomials([edge / 2, 2 * edge], [terms + [0, 0]])
    return terms + [(fit.h(edge) - bare.h(edge)) / cantera.gas_constant,
                    (fit.s(edge) - bare.s(edge)) / cantera.gas_constant]


def continued(species: cantera.Species) -> cantera.Species:
    """The species with a constant specific heat beyond its fit, where polynomials run wild."""
    fit = species.thermo
    edges = sorted(set(fit.input_data["temperature-ranges"]))  # Argon repeats its last.
    # The older fits lack the first two of the nine terms.
    zones = [([0, 0] + zone)[-9:] for zone in fit.input_data["data"][:len(edges) - 1]]
    if species.name in HOT_FITS:
        zones.append(joined(fit, edges[-1], HOT_FITS[species.name]))
        edges.append(HOT_FITS_END)
        fit = polynomials(edges, zones)
    result = cantera.Species(species.name, species.composition, charge=species.charge)
    result.thermo = polynomials([TEMPERATURES[0] / 2, *edges, 2 * TEMPERATURES[-1]],
                                [joined(fit, edges[0]), *zones, joined(fit, edges[-1])])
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


def reacting_species(gas: EquilibriumGas, name: str) -> dict[str, object]:
    """Its enthalpy counts from that of the molecules at 0 K, as the tables' energy does."""
    species = gas.mixture.species(name)
    shift = 0.
    for element, count in species.composition.items():
        molecule = gas.mixture.species(element + "2").thermo
        shift += count / 2 * (molecule.h(COLD) - molecule.cp(COLD) * COLD) / cantera.gas_constant
    zones = species.thermo.coeffs[1:].reshape(-1, 11)
    zones[:, 9] -= shift
    return {"name": name, "molar mass": species.molecular_weight / 1000,
            "cold fraction": REACTING_SPECIES[name],
            "fits": [{"up to": zone[1], "terms": list(zone[2:])} for zone in zones]}


def write_mechanism(gas: EquilibriumGas, path: Path) -> None:
    """In SI units, with moles. A line holds one species, reaction or pair."""
    names, listed = list(REACTING_SPECIES), read_collisions()
    parts: dict[str, list[object]] = {
        "sources": ["Made by contrib/gas_tables/make_tables.py.",
                    "Fits: McBride, Zehe and Gordon, NASA TP-2002-211556.",
                    "Rates: Park, J. Thermophysics and Heat Transfer 7(3), 1993.",
                    "Collisions: Wright, Bose, Palmer and Levin, AIAA Journal 43(12), 2005."],
        "species": [reacting_species(gas, name) for name in names],
        "reactions": [{"sides": [before.split(), after.split()], "factor": factor * 1e-6,
                       "exponent": exponent, "activation temperature": theta, "partners": partners}
                      for before, after, factor, exponent, theta, partners in REACTIONS],
        "collisions": [{"pair": [first, second], "cubics": np.polyfit(
            np.log(LISTED_TEMPERATURES),
            np.log(np.pi * SQUARE_ANGSTROM * pair_integrals(listed, first, second).T),
            3).T.tolist()} for index, first in enumerate(names) for second in names[index:]]}
    lists = [f'"{key}": [\n' + ",\n".join(map(json.dumps, items)) + "]"
             for key, items in parts.items()]
    path.write_text("{" + ",\n".join(lists) + "}\n")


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
    if not arguments.check:
        write_mechanism(EquilibriumGas(RECIPES["air"]), FOLDER / "reacting-air.json")


if __name__ == "__main__":
    main()
