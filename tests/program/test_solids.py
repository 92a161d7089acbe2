"""Small three-dimensional flows against the plane and axisymmetric ones, and their input."""
import re
import subprocess

import h5py
import numpy as np
import pytest
from conftest import CYLINDER, ROOT, SPHERE


def wall(result):
    return np.sort(np.genfromtxt(result.folder / "surface.csv", delimiter=",", names=True),
                   order="angle")


def largest_difference(solid, plane):
    """In the heating within 80 degrees, over the stagnation heating."""
    points, curve = wall(solid), wall(plane)
    expected = np.interp(points["angle"], curve["angle"], curve["stanton_number"])
    errors = np.abs(points["stanton_number"] - expected)[np.abs(points["angle"]) < 80]
    return errors.max() / plane.summary["stagnation"]["stanton_number"]


@pytest.mark.parametrize("settings, phrase", [
    (["Solver/Section Reynolds number=200"], "Now in three dimensions"),
    (["Solver/Start=guess"], "revolved by 30 degrees")], ids=["section", "guess"])
def test_a_revolved_sphere_has_the_axisymmetric_heating(mdgice, settings, phrase):
    mdgice.write("case.prm", SPHERE)
    plane = mdgice("case.prm", output="plane", settings=["Geometry/Refinement=1"]).expect(0)
    settings = settings + ["Geometry/Dimension=3", "Geometry/Sector=30"]
    solid = mdgice("case.prm", threads=2, settings=settings).expect(0, phrase)
    assert largest_difference(solid, plane) < 0.03
    assert 0 < solid.summary["asymmetry"] < 0.03
    assert solid.summary["drag"] == pytest.approx(plane.summary["drag"] / 12, rel=0.005)

    again = mdgice("case.prm", "--restart", settings=settings).expect(0, "Continuing from")
    assert again.summary["stagnation"] == solid.summary["stagnation"]


def test_an_extruded_cylinder_moves_its_mesh_and_keeps_the_plane_heating(mdgice):
    mdgice.write("case.prm", SPHERE.replace("sphere", "cylinder").replace("0.5", "0.6"))
    plane = mdgice("case.prm", output="plane", settings=["Geometry/Refinement=1"]).expect(0)
    solid = mdgice("case.prm", threads=2, settings=["Geometry/Dimension=3", "Geometry/Span=2"])
    assert largest_difference(solid.expect(0), plane) < 0.03
    assert solid.summary["heat_load"] == pytest.approx(2 * plane.summary["heat_load"], rel=0.01)
    jacobians = [row["min_jacobian"] for row in solid.table("history.csv")]
    assert len(set(jacobians)) == len(jacobians) > 2


@pytest.mark.parametrize("name, cells", [
    ("cylinder/mach17-3d", 1176), ("cylinder/mach17-3d-irregular", 1146), ("sphere/mach5-3d", 648),
    ("paper/cylinder-3d-regular", 3024), ("paper/cylinder-3d-irregular", 3180),
    ("paper/sphere-3d", 7650)])
def test_a_shipped_case_states_its_size_even_if_it_does_not_fit(mdgice, name, cells):
    result = mdgice(ROOT / f"prm/{name}.prm", "--check", threads=2)
    assert result.status in (0, 2)
    assert all(phrase in result.out + result.err for phrase in (f"{cells} cells", " GB"))
    assert re.search(r"about [\d.]+ Tflop", result.out + result.err)


@pytest.mark.parametrize("settings, phrases", [
    (["Geometry/Sector=200", "Geometry/Slices=2"], ["Geometry/Slices", "at least 3"]),
    (["Geometry/Sector=90", "Flow/Angle of attack=5"], ["Geometry/Sector", "180 or 360"]),
    (["Flow/Angle of attack=5", "Solver/Start=section"], ["Solver/Start", "angle of attack"]),
    (["Flow/Direction=1, 0, 0.1"], ["Flow/Direction", "z component"]),
    (["Output/Lines=a: 0, 1, 0, 3"], ["6 coordinates"]),
    (["Solver/Stages=Degree = 2", "Solver/Section Reynolds number=50"], ["first stage"])])
def test_bad_input_is_named(mdgice, settings, phrases):
    mdgice.check(SPHERE, settings=["Geometry/Dimension=3"] + settings).expect_refusal(*phrases)


def test_a_mesh_of_tetrahedra_is_no_section(mdgice):
    case = ROOT / "prm/sphere/mach5-tetrahedra.prm"
    mdgice(case, "--check", settings=["Solver/Maximum degree=2"]).expect(0, "valid")
    mdgice(case, "--check", settings=["Geometry/Dimension=2"]).expect_refusal("tetrahedra")


def test_a_scratch_folder_takes_the_factor_out_of_the_memory(mdgice):
    def gigabytes(name, *options):
        result = mdgice.check(SPHERE, *options, settings=["Geometry/Dimension=3",
                                                          "Geometry/Refinement=0.7"])
        size, unit = re.search(name + r" +about (\S+) (.B)", result.expect(0, "Tflop").out).groups()
        return float(size) / {"MB": 1000, "GB": 1}[unit]

    assert gigabytes("Memory") == pytest.approx(
        gigabytes("Memory", "--scratch", ".") + gigabytes("Scratch", "--scratch", "."), abs=0.15)


def test_a_missing_or_full_scratch_folder_is_named(mdgice):
    mdgice.check(CYLINDER, "--scratch", "nowhere").expect_refusal("--scratch", "nowhere")
    mdgice.check(CYLINDER, "--scratch", "/proc").expect_refusal("--scratch /proc", "0 MB free")


def test_the_papers_step_strategy_solves_a_solid(mdgice):
    mdgice.write("case.prm", SPHERE)
    plane = mdgice("case.prm", output="plane", settings=["Geometry/Refinement=1"]).expect(0)
    solid = mdgice("case.prm", threads=2, settings=[
        "Geometry/Dimension=3", "Geometry/Sector=30", "Solver/Section Reynolds number=200",
        "Solver/Unknowns=logarithmic", "Solver/Scaled auxiliary variable=true",
        "Solver/Test space=least squares", "Solver/Tolerance=0.03", "Solver/Window=2",
        "Solver/Stages=Degree = 2, Reynolds number = 10, Move mesh = false, State weight = 1e-5;"
        "Degree = 3, Reynolds number = 200, Steps = 3, Move mesh = true, State weight = 1e-9;"
        "Reynolds number = target, Strategy = rollback, Laplacian weight = 1e-3,"
        "Laplacian exponent = 1, Change limit = 0.5, Wall weight = 10, Iterations = 40"])
    assert largest_difference(solid.expect(0), plane) < 0.05


def test_a_wall_of_no_known_shape_is_taken_from_a_curved_mesh(mdgice):
    sphere = mdgice.folder / "sphere.msh"
    subprocess.run(["gmsh", "-3", "-order", "4", "-clscale", "2.5", "-format", "msh2", "-o", sphere,
                    ROOT / "prm/sphere/sector.geo"], check=True, capture_output=True)
    # A slight warp leaves the planes flat, but the wall no ellipsoid.
    lines = sphere.read_text().splitlines()
    for row in range(lines.index("$Nodes") + 2, lines.index("$EndNodes")):
        number, x, y, z = lines[row].split()
        lines[row] = f"{number} {float(x) + 1e-3 * float(x)**3} {y} {z}"
    mdgice.write("warped.msh", "\n".join(lines))

    mdgice.write("case.prm", SPHERE.replace("Body = sphere", "Nose radius = 1"))
    heat_loads = {}
    for name in ("sphere", "warped"):
        result = mdgice("case.prm", output=name, threads=2, settings=[
            f"Geometry/Mesh file={name}.msh", "Flow/Reynolds number=50", "Geometry/Layers=3",
            "Solver/Maximum degree=3"])
        with h5py.File(result.folder / "checkpoint.h5") as file:
            shape, = (patch["shape"][0].decode() for patch in file["domain/patches"].values()
                      if patch["kind"][0] == b"wall")
        heat_loads[shape] = result.summary["heat_load"]
    assert heat_loads["unknown"] == pytest.approx(heat_loads["ellipsoid"], rel=0.01)
