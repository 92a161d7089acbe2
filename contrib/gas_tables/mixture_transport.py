"""Viscosity and total conductivity of a reacting mixture of ideal gases, in SI units.

The mixture rules are Yos's, as in Gupta, Yos, Thompson and Lee, NASA RP-1232. The heat that
diffusing species carry in equilibrium is Butler and Brokaw's reaction conductivity.
"""
from __future__ import annotations

from pathlib import Path

import cantera
import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

Array = NDArray[np.float64]

LISTED_TEMPERATURES = (300, 1000, 4000, 10000)
SQUARE_ANGSTROM = 1e-20

# Keeps the equations regular where a species is absent.
LEAST_FRACTION = 1e-30


def read_collisions() -> dict[frozenset[str], Array]:
    """Omega(1,1) and Omega(2,2) of each listed pair, a row each."""
    lines = Path(__file__).with_name("collisions.txt").read_text().splitlines()
    rows = [line.split() for line in lines if not line.startswith("#")]
    return {frozenset(row[:2]): np.array(row[2:], dtype=float).reshape(2, -1) for row in rows}


def pair_integrals(listed: dict[frozenset[str], Array], first: str, second: str) -> Array:
    """The integrals of two species. Those of two charges are replaced later."""
    if "e-" in (first, second):
        return listed[frozenset(("neutral", "e-"))]
    if first.endswith("+") or second.endswith("+"):
        partner = "parent" if first.rstrip("+") == second.rstrip("+") else "neutral"
        return listed[frozenset((partner, "ion"))]
    if frozenset((first, second)) in listed:
        return listed[frozenset((first, second))]
    diameters = np.sqrt([listed[frozenset([name])] for name in (first, second)])
    return np.asarray(diameters.mean(axis=0)**2)


class MixtureTransport:
    """Reads the state from a Cantera mixture, whose own transport data end at 3500 K."""

    def __init__(self, mixture: cantera.Solution) -> None:
        self.mixture = mixture
        listed, names = read_collisions(), mixture.species_names
        integrals = np.array([[pair_integrals(listed, first, second) for first in names]
                              for second in names])
        self.log_areas = CubicSpline(np.log(LISTED_TEMPERATURES),
                                     np.log(np.pi * SQUARE_ANGSTROM * integrals.T),
                                     bc_type="natural")
        self.both_charged = np.outer(mixture.charges, mixture.charges) != 0
        self.atoms = np.array([[mixture.n_atoms(name, element) for name in names]
                               for element in mixture.element_names])
        self.masses = mixture.molecular_weights / cantera.avogadro
        self.known_reactions: dict[tuple[int, ...], Array] = {}

    def __call__(self) -> tuple[float, float]:
        """The viscosity and the total conductivity."""
        fractions = np.maximum(self.mixture.X, LEAST_FRACTION)
        own, other = self.masses[:, None], self.masses[None, :]
        slowness = np.sqrt(2 * own * other
                           / ((own + other) * np.pi * cantera.boltzmann * self.mixture.T))
        areas = self.cross_sections(fractions)
        diffusive, viscous = 8 / 3 * slowness * areas[0], 16 / 5 * slowness * areas[1]

        viscosity = np.sum(self.masses * fractions / (viscous @ fractions))
        ratio = own / other
        persistence = 1 + (1 - ratio) * (0.45 - 2.54 * ratio) / (1 + ratio)**2
        translation = 15 / 4 * np.sum(fractions / ((persistence * viscous) @ fractions))
        inner = np.sum((self.mixture.standard_cp_R - 5 / 2) * fractions / (diffusive @ fractions))
        reaction = self.reaction_conductivity(fractions, diffusive)
        return float(viscosity), float(cantera.boltzmann * (translation + inner + reaction))

    def cross_sections(self, fractions: Array) -> Array:
        """pi Omega(1,1) and pi Omega(2,2) of all pairs. Beyond the list they are power laws."""
        temperature = self.mixture.T
        nearest = np.log(np.clip(temperature, LISTED_TEMPERATURES[0], LISTED_TEMPERATURES[-1]))
        areas: Array = np.exp(self.log_areas(nearest)
                              + self.log_areas(nearest, 1) * (np.log(temperature) - nearest))

        # Yos's screened Coulomb collisions, with the electrons' pressure in atmospheres.
        electrons = fractions[self.mixture.species_index("e-")] * self.mixture.P / cantera.one_atm
        screening = (temperature / 1000)**4 / electrons
        logarithm = np.log(1 + 2.09e-2 * screening + 1.52 * screening**(2 / 3)) / 2
        closest_approach = cantera.electron_charge**2 / (
            4 * np.pi * cantera.epsilon_0 * cantera.boltzmann * temperature)
        areas[0, self.both_charged] = 0.795 * closest_approach**2 * logarithm
        areas[1, self.both_charged] = 1.36 * closest_approach**2 * logarithm
        return areas

    def reactions(self, fractions: Array) -> Array:
        """A row of coefficients for each reaction that forms a species from more plentiful ones.

        A trace species then appears in one reaction only, which keeps the system well posed.
        """
        order = tuple(int(species) for species in np.argsort(-fractions))
        if order not in self.known_reactions:
            base: list[int] = []
            for species in order:
                if np.linalg.matrix_rank(self.atoms[:, base + [species]]) > len(base):
                    base.append(species)
            rows = np.eye(len(order))
            rows[:, base] -= np.linalg.solve(self.atoms[:, base], self.atoms).T
            self.known_reactions[order] = np.delete(rows, base, axis=0).round(12)
        return self.known_reactions[order]

    def reaction_conductivity(self, fractions: Array, diffusive: Array) -> float:
        """H^T A^-1 H over Boltzmann's constant, where H holds the heats of reaction over R T and

        A_lm = sum over i < j of Delta_ij x_i x_j (n_li/x_i - n_lj/x_j) (n_mi/x_i - n_mj/x_j).
        """
        reactions = self.reactions(fractions)
        relative = reactions / fractions
        differences = relative[:, :, None] - relative[:, None, :]
        friction = np.einsum("lij,mij->lm",
                             differences * diffusive * np.outer(fractions, fractions) / 2,
                             differences)
        scale = 1 / np.sqrt(np.diag(friction))
        heats = scale * (reactions @ self.mixture.standard_enthalpies_RT)
        return float(heats @ np.linalg.solve(friction * np.outer(scale, scale), heats))
