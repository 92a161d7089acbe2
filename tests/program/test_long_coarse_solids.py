"""Small three-dimensional flows against the plane and axisymmetric ones."""
import subprocess

import h5py
import pytest
from conftest import ROOT, SPHERE
from solids import check_revolved_sphere, largest_difference


def test_a_revolved_sphere_starts_from_a_guess(mdgice):
    check_revolved_sphere(mdgice, "Solver/Start=guess", "revolved by 30 degrees")


def test_an_extruded_cylinder_moves_its_mesh_and_keeps_the_plane_heating(mdgice):
    mdgice.write("case.prm", SPHERE.replace("sphere", "cylinder").replace("0.5", "0.6"))
    plane = mdgice("case.prm", output="plane", settings=["Geometry/Refinement=1"]).expect(0)
    solid = mdgice("case.prm", threads=2, settings=["Geometry/Dimension=3", "Geometry/Span=2"])
    assert largest_difference(solid.expect(0), plane) < 0.03
    assert solid.summary["checks"]["wall_accuracy"]["passed"]
    assert solid.summary["heat_load"] == pytest.approx(2 * plane.summary["heat_load"], rel=0.01)
    jacobians = [row["min_jacobian"] for row in solid.table("history.csv")]
    assert len(set(jacobians)) == len(jacobians) > 2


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
    # These stages end on one degree, which gives no error estimate.
    checks = solid.expect(3, "no error estimate").summary["checks"]
    assert [name for name, check in checks.items() if not check["passed"]] == ["accuracy"]
    assert largest_difference(solid, plane) < 0.05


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
