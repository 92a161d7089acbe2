"""The shipped fitted shocks on tetrahedra, point by point against what is known of them."""

import numpy as np
import pytest

import oracles
import runs
from conftest import PROGRAM

CAPSULE = "capsule/sphere-cone-70"


def solve(name, folder, entries=None, megabytes=3000):
    run = runs.solve(PROGRAM, runs.ROOT / f"prm/{name}.prm", folder, entries)
    assert run.timing.status == 0, run.log
    assert run.summary["shock"] == "fitted" and run.summary["peak_memory_mb"] < megabytes
    return run


def departure(solid, plane, coordinate):
    """From the axisymmetric heating, over its peak, wherever both have a wall."""
    wall, meridian = solid.table("surface.csv"), plane.table("surface.csv")
    places, known = coordinate(wall), coordinate(meridian)
    errors = wall["stanton_number"] - np.interp(places, known, meridian["stanton_number"])
    return np.abs(errors[places <= known.max()]).max() / meridian["stanton_number"].max()


def principal_gradients(run):
    """Of the edge speed along y and z, on the nose radius and the freestream's speed."""
    wall, flow = run.table("surface.csv"), run.summary["flow"]
    near = wall[wall["pressure"] > 0.9 * run.stagnation("pressure")]
    y, z = ((near[name] / flow["nose_radius"])**2 for name in "yz")
    terms = np.column_stack([y, z, y * y, y * z, z * z, np.ones_like(y)])
    falls = -np.linalg.lstsq(terms, near["pressure_coefficient"], rcond=None)[0][:2]
    at_rest = oracles.pitot(flow["mach_number"])
    return np.sqrt(falls * at_rest["T"] / at_rest["p"])


@pytest.mark.parametrize("name", ["sphere/mach5-3d-fitted", "sphere/mach5-incidence"])
def test_a_sphere_has_the_axisymmetric_heating_about_the_wind(name, tmp_path):
    solid, plane = solve(name, tmp_path / "solid"), solve("sphere/mach5", tmp_path / "plane")
    assert solid.stagnation("stanton_number") == pytest.approx(0.00167, rel=0.015)
    assert departure(solid, plane, lambda wall: wall["angle"]) <= 0.005


def test_a_capsule_at_no_incidence_has_the_axisymmetric_heating_and_no_lift(tmp_path):
    solid = solve(f"{CAPSULE}-incidence", tmp_path / "solid", {"Flow/Angle of attack": 0}, 6000)
    plane = solve(CAPSULE, tmp_path / "plane")
    assert departure(solid, plane, lambda wall: wall["x"]) <= 0.02
    assert abs(solid.summary["coefficients"]["lift"]) < 1e-3


def test_a_capsule_at_incidence_is_hottest_on_its_windward_side_and_turns_back(tmp_path):
    summary = solve(f"{CAPSULE}-incidence", tmp_path / "solid", megabytes=6000).summary
    assert summary["wall"]["peak_position"][1] < 0
    # So blunt a body is pushed along its axis, which tilts against the lift.
    whole = summary["coefficients"]
    assert -np.tan(np.radians(15)) < whole["lift"] / whole["drag"] < -0.15
    assert whole["pitching_moment"] < 0


def test_an_ellipsoid_has_the_heating_of_its_two_velocity_gradients(tmp_path):
    """Reshotko's rule: the axisymmetric heating at the mean of both."""
    run = solve("ellipsoid/mach8", tmp_path / "solid")
    expected = oracles.stanton("sphere", 8, 1e5, 300 / 220, principal_gradients(run).mean(),
                               oracles.Gas(sutherland=110 / 220))
    assert run.stagnation("stanton_number") == pytest.approx(expected, rel=0.05)
