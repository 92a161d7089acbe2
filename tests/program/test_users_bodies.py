"""The body that is solved is the one in the user's table or CAD file."""
import math
import re
import subprocess

import numpy as np
import pytest
from conftest import ROOT

FLOW = """\
set Flow/Mach number = 9
set Flow/Reynolds number = 2e5
set Flow/Temperature = 60
set Wall/Temperature = 290
set Gas/Model = perfect
"""
PROFILE = FLOW + "set Geometry/Profile file = body.csv\n"


def capsule(n_points, half_angle=60, nose=300, base=700, shoulder=35):
    """Points in mm at even steps along a sphere-cone, as far as the crest of its shoulder."""
    slope = math.radians(half_angle)
    flank = (base - shoulder + (shoulder - nose) * math.cos(slope)) / math.sin(slope)
    ends = np.cumsum([0, nose * (math.pi / 2 - slope), flank, shoulder * slope])
    lengths = np.linspace(0, ends[-1], 2000 * (n_points - 1) + 1)
    heading = np.interp((lengths[1:] + lengths[:-1]) / 2, ends, [math.pi / 2, slope, slope, 0])
    steps = lengths[1] * np.stack([np.cos(heading), np.sin(heading)], axis=1)
    return np.vstack([[0, 0], np.cumsum(steps, axis=0)])[::2000]


def table(points, heading="x [mm],r [mm]", digits=5):
    return "\n".join([heading, *(f"{x:.{digits}f},{y:.{digits}f}" for x, y in points)])


def solve(mdgice, points, *settings, status=0, **options):
    mdgice.write("body.csv", table(points, **options))
    case = mdgice.write("case.prm", PROFILE)
    return mdgice(case, "--overwrite", settings=settings).expect(status)


def built_in(mdgice, *entries):
    return mdgice(mdgice.write("built-in.prm", FLOW), output="built-in",
                  settings=[f"Geometry/{entry}" for entry in entries]).expect(0).summary


def assert_same_body(found, expected, tolerance=0.003):
    assert found["checks"]["geometry"]["passed"]
    assert found["drag"] == pytest.approx(expected["drag"], rel=tolerance)
    assert found["stagnation"]["heat_flux"] == pytest.approx(expected["stagnation"]["heat_flux"],
                                                             rel=tolerance)


def test_a_table_gives_the_same_capsule_at_any_number_of_points(mdgice):
    expected = built_in(mdgice, "Body=capsule", "Half angle=60", "Nose radius=0.3",
                        "Base radius=0.7", "Shoulder radius=0.035")
    for n_points in (46, 59, 83):
        assert_same_body(solve(mdgice, capsule(n_points)).summary, expected)
    noise = np.random.default_rng(1).normal(0, 0.1, (120, 2))
    noisy = solve(mdgice, capsule(120) + noise)
    assert_same_body(noisy.summary, expected, tolerance=0.01)
    assert "your points" in (noisy.folder / "report.html").read_text()


def test_the_shipped_aeroshell_has_the_heating_of_another_code(mdgice):
    # LAURA's, with finite-rate chemistry, from Mazaheri, J. Spacecraft and Rockets 50(2), 2013.
    result = mdgice(ROOT / "prm/flight/aeroshell.prm").expect(0, "equilibrium air")
    wall = np.genfromtxt(result.folder / "surface.csv", delimiter=",", names=True)
    assert np.interp([0, 0.65, 2, 3], wall["y"], wall["heat_flux"]) == pytest.approx(
        [306e3, 318e3, 171e3, 149e3], rel=0.07)


def test_a_cone_is_solved_on_behind_its_flat_tip(mdgice):
    result = solve(mdgice, [(0, 0), (0, 10), (200, 10 + 200 * math.tan(math.radians(12)))],
                   "Geometry/Nose radius=10 mm")
    assert float(result.table("surface.csv")[-1]["x"]) == pytest.approx(0.2, rel=0.01)


@pytest.mark.parametrize("heading, turn, phrase", [
    ("x [mm],y [mm]", [[1, 0], [0, 1]], "Geometry/Axisymmetric"),
    ("x [mm],y [mm]", [[0, 1], [1, 0]], "Flow/Direction"),
    ("x,r", [[1, 0], [0, 1]], "Geometry/File unit")])
def test_an_outline_with_two_readings_is_refused(mdgice, heading, turn, phrase):
    mdgice.write("body.csv", table(capsule(60, half_angle=20, base=500) @ turn, heading))
    stated = ["Geometry/Axisymmetric=true"] if phrase == "Flow/Direction" else []
    mdgice.check(PROFILE, settings=stated).expect_refusal(phrase)


def test_an_aerofoil_may_list_one_side_after_the_other(mdgice):
    angles = np.linspace(0, math.pi, 41)
    side = np.stack([100 * (1 - np.cos(angles)), 30 * np.sin(angles)], axis=1)
    mdgice.write("body.csv", table(np.vstack([side, side * [1, -1]]), "x [mm],y [mm]"))
    mdgice.check(PROFILE).expect(0, "plane, nose radius 0.009 m")


NOSE = "Sphere(1) = {0, 0, 0, 20}; Cylinder(2) = {0, 0, 0, 50, 0, 0, 20};" \
       "BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};"
HOLLOW = NOSE + "Cylinder(4) = {0, 0, 0, 60, 0, 0, 17};" \
                "BooleanDifference{Volume{3}; Delete;}{Volume{4}; Delete;}"
IN_ITS_FAR_FIELD = NOSE + "Box(4) = {-200, -200, -200, 500, 400, 400};" \
                          "BooleanDifference{Volume{4}; Delete;}{Volume{3}; Delete;}"
ALONG_Z = NOSE + "Rotate{{0, 1, 0}, {0, 0, 0}, Pi / 2}{Volume{3};}"


def check_cad(mdgice, script, name, *settings):
    source = mdgice.write("a.geo", f'SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 3; {script}\n')
    subprocess.run(["gmsh", "-2" if name.endswith("stl") else "-0", source, "-o",
                    mdgice.folder / name], check=True, stdout=subprocess.DEVNULL)
    return mdgice.check(FLOW + f"set Geometry/Mesh file = {name}\n", settings=settings)


@pytest.mark.parametrize("script, name, settings", [
    (HOLLOW, "a.step", []), (IN_ITS_FAR_FIELD, "a.step", []),
    (ALONG_Z, "a.step", ["Flow/Direction=-z"]), (NOSE, "a.stl", ["Geometry/File unit=mm"]),
    (HOLLOW + "Mesh.Binary = 1;", "a.stl", ["Geometry/File unit=mm"])])
def test_a_solid_gives_its_outer_wall(mdgice, script, name, settings):
    text = check_cad(mdgice, script, name, *settings).expect(0, "axisymmetric", "70 mm long").out
    assert float(re.search(r"nose radius (\S+) m", text)[1]) == pytest.approx(0.02, rel=1e-3)


def test_a_solid_along_another_axis_is_told_the_direction(mdgice):
    check_cad(mdgice, ALONG_Z, "a.step").expect_refusal("Flow/Direction", "-z")


def test_the_option_file_beside_an_stl_file_sees_no_environment(mdgice, monkeypatch):
    monkeypatch.setenv("PRIVATE_WORD", "swordfish")
    mdgice.write("a.stl.opt", 'Physical Surface(StrCat("wall ", GetEnv("PRIVATE_WORD"))) = {1};\n')
    result = check_cad(mdgice, NOSE, "a.stl", "Geometry/File unit=mm").expect(0)
    assert "swordfish" not in result.out + result.err
