"""A mesh or a table as the description of a body, through the real program."""
import math
import re

import numpy as np
import pytest
from conftest import ROOT
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

FLOW = """\
set Flow/Mach number = 5
set Flow/Reynolds number = 1e4
set Flow/Temperature = 300
set Wall/Temperature = 400
set Gas/Model = perfect
"""
GRID_CASE = FLOW + "set Geometry/Mesh file = grid.xyz\n"
RADIUS = 25
CENTRE = np.array([40, 7, -100])


def plot3d(points):
    """The text of one block, from an array of its points with the coordinates last."""
    sizes = " ".join(map(str, points.shape[2::-1]))
    return f"1\n{sizes}\n" + "\n".join(f"{value:.12e}" for value in np.moveaxis(points, 3, 0).flat)


def sphere_grid(first_cell=1e-6, last_angle=90):
    """In mm, in a plane y = constant, about a sphere that faces a flow along -z."""
    angles = np.radians(np.linspace(0, last_angle, 19))
    radii = RADIUS * (1 + np.r_[0, np.geomspace(first_cell, 1.5, 12)])
    rays = np.stack([np.sin(angles), 0 * angles, np.cos(angles)], axis=-1)
    return (CENTRE + radii[:, None, None] * rays)[None]


GRID_SETTINGS = ["Flow/Direction=-z", "Geometry/Axisymmetric=true", "Geometry/File unit=mm"]


def columns(result, name, *headings):
    return np.array([[float(row[key]) for key in headings] for row in result.table(name)]).squeeze()


@pytest.fixture(scope="module")
def spheres(shared_mdgice):
    """The same sphere from a finite-volume grid, and built in."""
    shared_mdgice.write("grid.xyz", plot3d(sphere_grid()))
    shared_mdgice.write("grid.prm", GRID_CASE)
    shared_mdgice.write("body.prm", FLOW + "set Geometry/Body = sphere\n")
    line = "Output/Lines=ahead: 0.045, 0.007, -0.07, 0.045, 0.007, -0.076"
    return (shared_mdgice("grid.prm", settings=[*GRID_SETTINGS, line], output="grid").expect(0),
            shared_mdgice("body.prm", settings=["Geometry/Nose radius=25 mm"]).expect(0))


def test_a_finite_volume_grid_gives_the_heating_of_its_body_at_its_own_nodes(spheres):
    grid, body = spheres
    grid.expect(0, "only the wall is taken from the file (19 nodes)", "25 mm long and 50 mm across")
    assert grid.summary["shock"] == "fitted"
    nodes = columns(grid, "wall-nodes.csv", "x", "y", "z")
    assert nodes == pytest.approx(sphere_grid()[0, 0] / 1000, abs=1e-9)

    flow = body.summary["flow"]
    dynamic_pressure = flow["density"] * flow["velocity"]**2 / 2
    for name, own_name, unit in [("heat_flux", "heat_flux", 1), ("pressure", "pressure", 1),
                                 ("skin_friction_coefficient", "shear_stress", dynamic_pressure)]:
        angles, values = columns(body, "surface.csv", "angle", name).T
        found = columns(grid, "wall-nodes.csv", own_name)
        expected = unit * np.interp(np.linspace(0, 90, 19), angles, values)
        assert found[1:] == pytest.approx(expected[1:], rel=0.01)
    assert float(grid.table("wall-nodes.csv")[0]["heat_flux"]) == pytest.approx(
        body.summary["stagnation"]["heat_flux"], rel=0.005)


def test_results_are_in_the_coordinates_of_the_file(spheres):
    grid, _ = spheres
    nose = (CENTRE + [0, 0, RADIUS]) / 1000
    assert grid.summary["stagnation"]["position"] == pytest.approx(nose, abs=1e-7)
    wall = columns(grid, "surface.csv", "x", "y", "z")
    assert np.linalg.norm(1000 * wall - CENTRE, axis=1) == pytest.approx(RADIUS, rel=1e-5)
    assert columns(grid, "shock.csv", "z").max() == pytest.approx(
        nose[2] + grid.summary["stagnation"]["stand_off"] * RADIUS / 1000, abs=1e-6)

    line = columns(grid, "line-ahead.csv", "x", "y", "velocity_x", "velocity_y", "velocity_z")
    assert np.allclose(line[:, :2], [0.045, 0.007])
    assert line[0, 2] > 0 and line[0, 3] == 0 and line[0, 4] < 0

    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(grid.folder / "solution.vtu"))
    reader.Update()
    points = vtk_to_numpy(reader.GetOutput().GetPoints().GetData())
    velocity = vtk_to_numpy(reader.GetOutput().GetPointData().GetArray("velocity"))
    assert np.linalg.norm(1000 * points - CENTRE, axis=1).min() == pytest.approx(RADIUS, rel=1e-5)
    assert velocity[:, 2].min() < -grid.summary["flow"]["velocity"] / 2
    assert not velocity[:, 1].any()


@pytest.mark.parametrize("first_cell, setting, phrases", [
    (0.1, "Flow/Reynolds number=1e3", ["Size        432 cells"]),
    (0.1, "Geometry/Layers=0", ["Size        432 cells"]),
    (1e-6, "Flow/Reynolds number=1e3", ["only the wall", "cells are too thin"]),
    (1e-6, "Solver/Shock=resolved", ["Size        432 cells", "times as long as they are thick"]),
])
def test_when_the_shock_is_resolved(mdgice, first_cell, setting, phrases):
    mdgice.write("grid.xyz", plot3d(sphere_grid(first_cell)))
    result = mdgice.check(GRID_CASE, settings=[*GRID_SETTINGS, setting]).expect(0, *phrases)
    assert "Shock       fitted" not in result.out


def test_a_wall_that_closes_in_is_solved_to_its_widest_point(mdgice):
    mdgice.write("grid.xyz", plot3d(sphere_grid(last_angle=162)))
    mdgice.check(GRID_CASE, settings=GRID_SETTINGS).expect(0, "solved to (0.065, 0.007, -0.1) m")


def test_a_fitted_shock_does_not_go_with_entries_for_the_cells(mdgice):
    mdgice.write("grid.xyz", plot3d(sphere_grid()))
    mdgice.check(GRID_CASE, settings=["Solver/Shock=fitted", "Geometry/Layers=4"]
                 ).expect_refusal("Geometry/Layers", "needs a resolved shock")


@pytest.mark.parametrize("heading, setting, kind, phrase", [
    ("x [mm], r [mm]", "", "axisymmetric", "an arc of radius 25 mm"),
    ("x [mm], r [mm]", "Geometry/Axisymmetric=false", "plane", "50 mm across"),
    ("x, r", "Geometry/File unit=m", "axisymmetric", "50 m across"),
    ("x [mm], r [mm]", "Geometry/File unit=cm", "axisymmetric",
     "overrides the file's own unit, mm"),
])
def test_what_was_understood_of_a_table_is_said(mdgice, heading, setting, kind, phrase):
    angles = [math.radians(9 * i) for i in range(11)]
    rows = [f"{RADIUS * (1 - math.cos(a)):.5f}, {RADIUS * math.sin(a):.5f}" for a in angles]
    mdgice.write("a.csv", "\n".join([heading, *rows]))
    result = mdgice.check(FLOW + "set Geometry/Profile file = a.csv\n",
                          settings=[setting] if setting else []).expect(0, phrase)
    assert re.search(r"a\.csv, (\w+),", result.out)[1] == kind


def test_a_built_in_body_is_described_in_the_unit_of_its_radius(mdgice):
    cone = FLOW + "set Geometry/Body = cone\nset Geometry/Half angle = 10\n"
    mdgice.check(cone, settings=["Geometry/Nose radius=2 in"]).expect(
        0, "10 in long", "an arc of radius 2 in, a line at 10 degrees")
    mdgice.check(cone, settings=["Geometry/Nose radius=25"]).expect_refusal('Write "25 mm"')


def test_a_body_that_is_not_of_revolution_is_fitted_in_three_dimensions(mdgice):
    case = ROOT / "prm/ellipsoid/mach8.prm"
    # The entries that a run records must lead to the same case again.
    recorded = ["Solver/Shock=fitted", "Geometry/Dimension=3", "Geometry/Axisymmetric=false"]
    mdgice(case, "--check", settings=recorded).expect(
        0, "nose radius 1 m", "1 m to 1.5 m from the axis", "9 meridians over 90 degrees")
    mdgice.write("a.csv", "0, 0\n0.2, 0.6\n0.4, 0.8\n1, 1\n")
    mdgice.check(FLOW + "set Geometry/Profile file = a.csv\nset Geometry/Nose radius = 1\n",
                 settings=recorded).expect_refusal("Geometry/Dimension", "on a plane body")


def test_half_a_plane_grid_gives_the_loads_on_the_whole_body(mdgice):
    mdgice.write("grid.xyz", plot3d(sphere_grid()))
    half = mdgice(mdgice.write("grid.prm", GRID_CASE), output="half",
                  settings=["Flow/Direction=-z", "Geometry/File unit=mm",
                            "Geometry/Axisymmetric=false"]).expect(0).summary
    whole = mdgice(mdgice.write("body.prm", FLOW + "set Geometry/Body = cylinder\n"),
                   settings=["Geometry/Nose radius=25 mm"]).expect(0).summary
    for load in ("drag", "heat_load"):
        assert half[load] == pytest.approx(whole[load], rel=1e-3)
    assert half["coefficients"] == pytest.approx(whole["coefficients"], rel=1e-3, abs=1e-6)


@pytest.mark.parametrize("setting, is_fitted", [
    ("Geometry/Sector=90", True), ("Geometry/Slices=4", True), ("Solver/Shock=resolved", False),
    ("Solver/Start=section", False)])
def test_the_slicing_of_a_revolved_body_does_not_choose_its_shock(mdgice, setting, is_fitted):
    case = FLOW + "set Geometry/Body = sphere\nset Geometry/Dimension = 3\n"
    result = mdgice.check(case, settings=["Geometry/Refinement=0.5", setting]).expect(0)
    assert ("Shock       fitted" in result.out) == is_fitted
