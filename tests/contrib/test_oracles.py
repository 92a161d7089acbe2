"""The reference solutions, against closed forms, their own equations and the paper's figures."""

import numpy as np
import pytest

import oracles
import runs


def test_burgers_solves_its_equation_from_its_initial_data():
    x, t, mu, h = np.linspace(0, 1, 41), 0.8, 1e-2, 1e-4
    left, y, right = (oracles.burgers(x + dx, t, mu) for dx in (-h, 0, h))
    before, after = (oracles.burgers(x, t + dt, mu) for dt in (-h, h))
    residual = (after - before + y * (right - left)) / (2 * h) - mu * (left - 2 * y + right) / h**2
    assert np.abs(residual).max() < 1e-5
    assert oracles.burgers(x, 1e-9, mu) == pytest.approx(np.sin(2 * np.pi * x) / np.pi + 0.2)


@pytest.mark.parametrize("mach", [1.5, 5, 20])
def test_viscous_shock_is_beckers_at_his_prandtl_number(mach):
    x = np.linspace(-3, 1, 9)
    shock = oracles.viscous_shock(x, mach, oracles.Gas(prandtl=0.75, sutherland=None))
    assert oracles.becker_x(shock["v"], mach) == pytest.approx(x, abs=1e-6)


def test_euler_solution_reaches_the_pitot_pressure():
    nose = oracles.euler_nose("sphere", 8)
    assert nose["wall_cp"][0] == pytest.approx(oracles.pitot(8)["cp"], rel=1e-5)
    assert nose["standoff"] == pytest.approx(oracles.billig_standoff("sphere", 8), rel=0.12)


def test_heating_is_the_papers():
    assert runs.CYLINDER.reference_stanton() == pytest.approx(0.0077, rel=0.002)
    assert runs.SPHERE.reference_stanton() == pytest.approx(0.00167, rel=0.002)
