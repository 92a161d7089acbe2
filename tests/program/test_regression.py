"""The shipped cases, through the real program, against independent solutions.

The bounds lie just above what is measured. Round-off changes the path of a moving mesh from one
processor to the next, which the margin allows for.
"""

import os
from pathlib import Path

import numpy as np
import pytest

import oracles
import runs


def solve_shipped(name, folder):
    run = runs.solve(Path(os.environ["MDGICE"]), runs.ROOT / f"prm/{name}.prm", folder / "output",
                     threads=1)
    assert run.timing.status == 0, run.log
    assert run.summary["status"] == "converged"
    assert run.summary["min_jacobian"] > 0
    return run


def check_stagnation(run, flow, tolerance):
    """`tolerance` is that of the Stanton number."""
    reference = flow.reference_stanton()
    assert run.stagnation("stanton_number") == pytest.approx(reference, rel=tolerance)
    assert run.stagnation("pressure_coefficient") == pytest.approx(
        oracles.pitot(flow.mach)["cp"], rel=1e-4)
    assert run.stagnation("stand_off") == pytest.approx(
        oracles.euler_nose(flow.body, flow.mach)["standoff"], rel=0.004)
    error = abs(run.stagnation("stanton_number") / reference - 1)
    assert error <= max(0.001, 3 * run.stagnation("stanton_number_error"))
    assert run.summary["checks"] and not run.failed_checks()


@pytest.mark.parametrize("name, cells", [("regular", 200), ("irregular", pytest.approx(242, 0.1))])
def test_burgers_matches_cole_hopf(name, cells, tmp_path):
    run = solve_shipped(f"burgers/{name}", tmp_path)
    assert run.summary["cells"] == cells
    assert (run.summary["state_degree"], run.summary["geometry_degree"]) == (5, 2)

    # Nearer the inflow, the constant boundary value differs from the periodic solution.
    line = np.sort(run.table("line-late.csv"), order="x")
    line = line[line["x"] > 0.4]
    assert line["t"] == pytest.approx(0.975)
    exact = oracles.burgers(line["x"], 0.975, 1e-5)
    in_shock = np.abs(exact - 0.2) < 0.15
    in_shock &= np.abs(line["x"] - 0.695) < 1e-3
    assert np.count_nonzero(in_shock) >= 3

    error = np.abs(line["y"] - exact)
    assert np.trapz(error, line["x"]) / np.ptp(line["x"]) <= 4e-7
    assert error.max() <= 3e-4


def test_cylinder_on_the_regular_mesh(tmp_path):
    run = solve_shipped("cylinder/mach17-regular", tmp_path)
    assert [run.summary[key] for key in ("cells", "state_degree", "geometry_degree")] == [392, 5, 4]
    check_stagnation(run, runs.CYLINDER, 0.003)
    assert run.summary["shock"] == "resolved"
    assert run.asymmetry() <= 0.004
    assert run.summary["min_temperature_ratio"] >= 0.97

    euler = oracles.euler_nose("cylinder", 17.6)
    surface = np.sort(run.table("surface.csv"), order="angle")
    for side in (-1, 1):
        pressure = np.interp(side * np.array(euler["angle_deg"]), surface["angle"],
                             surface["pressure_coefficient"])
        assert pressure == pytest.approx(euler["wall_cp"], abs=0.005)


@pytest.mark.parametrize("name, flow", [("cylinder/mach17", runs.CYLINDER),
                                        ("sphere/mach5", runs.SPHERE)])
def test_ten_line_case(name, flow, tmp_path):
    check_stagnation(solve_shipped(name, tmp_path), flow, 0.0015)
