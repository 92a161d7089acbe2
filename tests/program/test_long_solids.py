"""The shipped three-dimensional cases, against theory and the axisymmetric solution."""

import numpy as np
import pytest

import runs
from conftest import PROGRAM


def solve(name, folder, **options):
    run = runs.solve(PROGRAM, runs.ROOT / f"prm/{name}.prm", folder, **options)
    assert run.timing.status == 0, run.log
    assert run.summary["peak_memory_mb"] < 20_000
    return run


@pytest.mark.parametrize("name, flow, tolerance", [
    ("cylinder/mach17-3d", runs.CYLINDER, 0.02),
    ("cylinder/mach17-3d-irregular", runs.CYLINDER, 0.02),
    ("sphere/mach5-3d", runs.SPHERE, 0.05)])
def test_the_heating_is_right_and_the_same_at_equal_angles(name, flow, tolerance, tmp_path):
    run = solve(name, tmp_path / "output")
    assert run.stagnation("stanton_number") == pytest.approx(flow.reference_stanton(),
                                                             rel=tolerance)
    assert run.variation() <= tolerance


def test_unstructured_tetrahedra_have_the_axisymmetric_heating(tmp_path):
    plane = solve("sphere/mach5", tmp_path / "plane",
                  entries={"Flow/Reynolds number": 1000, "Geometry/Refinement": 1.5})
    wall = solve("sphere/mach5-tetrahedra", tmp_path / "solid").table("surface.csv")
    errors = wall["stanton_number"] - plane.wall_heating("angle", wall["angle"])
    assert np.abs(errors).max() <= 0.03 * plane.stagnation("stanton_number")
