"""The files that a run writes, read by independent readers and held against one another."""
import importlib.util
import re
import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np
import pytest
from conftest import ROOT
from scipy.optimize import least_squares

import oracles

specification = importlib.util.spec_from_file_location("vtu", ROOT / "tests/io/compare_vtu.py")
vtu = importlib.util.module_from_spec(specification)
specification.loader.exec_module(vtu)

RADIUS, MACH, TEMPERATURE, PRESSURE, WALL = 0.05, 5, 200, 10, 400
SPHERE = f"""\
set Geometry/Body = sphere
set Geometry/Refinement = 0.7
set Geometry/Nose radius = {RADIUS}
set Flow/Mach number = {MACH}
set Flow/Pressure = {PRESSURE}
set Flow/Temperature = {TEMPERATURE}
set Gas/Model = perfect
set Solver/Accuracy = 0.1
set Solver/Maximum degree = 4
"""


def columns(result, name):
    return np.genfromtxt(result.folder / name, delimiter=",", names=True)


def values_at(grid, cell, position, dimension):
    """What VTK interpolates at a position in one of its cells."""
    def offset(place):
        return np.subtract(vtu.interpolate(grid, cell, place)[0][:2], position)

    fit = least_squares(offset, [0.3] * dimension, xtol=1e-15, ftol=1e-15, gtol=None)
    assert np.abs(fit.fun).max() < 1e-11
    return vtu.interpolate(grid, cell, fit.x)[1]


@pytest.fixture(scope="module")
def sphere(shared_mdgice):
    case = shared_mdgice.write("sphere.prm", SPHERE)
    return shared_mdgice(case, settings=[f"Wall/Temperature={WALL}"]).expect(0)


def test_the_summary_has_its_fixed_entries(sphere):
    summary, history = sphere.summary, columns(sphere, "history.csv")
    assert summary["status"] == "converged" and summary["reason"] is None
    assert list(history["iteration"]) == list(range(1, summary["iterations"] + 1))
    assert summary["residual"] == history["residual"][-1]
    assert summary["state_degree"] == summary["geometry_degree"] == 4
    assert 0 < summary["min_jacobian"] <= history["min_jacobian"][-1] * (1 + 1e-12)
    assert 0 < sum(summary["phase_seconds"].values()) < summary["seconds"]
    assert 10 < summary["peak_memory_mb"] < 2000
    assert 0.7 < summary["min_temperature_ratio"] <= 1
    assert 0 < summary["stagnation"]["stanton_number_error"] <= 0.1
    assert {name: check["passed"] for name, check in summary["checks"].items()} == dict.fromkeys(
        ["mesh_validity", "shock_clearance", "backflow", "mass_balance", "energy_balance",
         "undershoot", "momentum_balance", "stagnation_pressure", "wall_pressure", "heat_direction",
         "degree_change", "accuracy", "wall_accuracy", "geometry", "subsonic_outflow",
         "transition"], True)


def test_only_a_default_wall_accuracy_follows_a_loose_accuracy(sphere, mdgice):
    assert sphere.summary["checks"]["wall_accuracy"]["limit"] == 0.2
    assert re.search(r"Wall accuracy += 0.2\n", (sphere.folder / "parameters.prm").read_text())
    asked = mdgice(sphere.folder / "parameters.prm", "--restart-from", sphere.folder,
                   settings=["Solver/Wall accuracy=0.02"])
    assert asked.summary["checks"]["wall_accuracy"]["limit"] == 0.02


def test_the_stagnation_point_is_in_si_units(sphere):
    stagnation, flow = sphere.summary["stagnation"], sphere.summary["flow"]
    gas_constant = PRESSURE / flow["density"] / TEMPERATURE
    assert gas_constant == pytest.approx(287, rel=1e-3)
    speed = MACH * np.sqrt(1.4 * gas_constant * TEMPERATURE)
    enthalpy = 3.5 * gas_constant * (TEMPERATURE * (1 + 0.2 * MACH**2) - WALL)
    assert stagnation["heat_flux"] == pytest.approx(
        stagnation["stanton_number"] * flow["density"] * speed * enthalpy)
    assert stagnation["pressure"] == pytest.approx(32.6535 * PRESSURE, rel=0.01)
    assert stagnation["position"] == pytest.approx([-RADIUS, 0], abs=1e-3 * RADIUS)
    # The boundary layer of so thin a gas moves the inviscid shock a little.
    assert stagnation["stand_off"] == pytest.approx(
        oracles.billig_standoff("sphere", MACH), rel=0.1)


def test_the_surface_table_starts_at_the_headline_values(sphere):
    on_axis = columns(sphere, "surface.csv")[0]
    for name in ("heat_flux", "stanton_number", "pressure", "pressure_coefficient"):
        assert on_axis[name] == pytest.approx(sphere.summary["stagnation"][name], rel=2e-5)


def test_the_surface_table_integrates_to_the_loads(sphere):
    wall = columns(sphere, "surface.csv")
    assert wall.dtype.names == ("x", "y", "z", "angle", "pressure_coefficient", "stanton_number",
                                "skin_friction_coefficient", "pressure", "heat_flux",
                                "arc_length", "heating_error", "local_heating_error",
                                "radiative_heat_flux")
    angle = np.radians(wall["angle"])
    assert np.all(np.diff(angle) > 0) and np.all(wall["skin_friction_coefficient"][12:] > 0)
    np.testing.assert_allclose(wall["y"], RADIUS * np.sin(angle), atol=1e-4 * RADIUS)

    def total(values):
        return np.trapz(values * 2 * np.pi * RADIUS * wall["y"], angle)

    force = 0.7 * PRESSURE * MACH**2 * (wall["pressure_coefficient"] * np.cos(angle)
                                        + wall["skin_friction_coefficient"] * np.sin(angle))
    assert sphere.summary["drag"] == pytest.approx(total(force), rel=0.005)
    assert sphere.summary["heat_load"] == pytest.approx(total(wall["heat_flux"]), rel=0.005)
    assert sphere.summary["conventions"]["drag"].startswith("N,")


def test_the_stagnation_line_runs_along_the_axis_through_the_shock(sphere):
    line = columns(sphere, "line-stagnation.csv")
    assert np.abs(line["y"]).max() < 1e-13 and np.diff(line["x"]).min() > -1e-13
    assert line["x"][-1] == pytest.approx(-RADIUS, rel=1e-12)
    assert line["temperature"][[0, -1]] == pytest.approx([TEMPERATURE, WALL], rel=0.02)
    assert line["mach_number"][0] == pytest.approx(MACH, rel=0.01)
    assert np.count_nonzero((line["mach_number"] > 1) & (line["mach_number"] < 4)) >= 10


def test_the_shock_table_starts_where_the_pressure_rises(sphere):
    shock = columns(sphere, "shock.csv")
    assert np.all(np.diff(shock["y"]) >= 0) and shock["y"][-1] > 1.3 * RADIUS
    line = columns(sphere, "line-stagnation.csv")
    assert np.interp(shock["x"][0], line["x"], line["pressure"]) == pytest.approx(
        1.5 * PRESSURE, rel=0.05)


def test_vtk_interpolates_the_solution_to_the_line(sphere):
    grid = vtu.read_grid(sphere.folder / "solution.vtu")
    assert grid.GetNumberOfCells() == sphere.summary["cells"]
    for row in columns(sphere, "line-stagnation.csv")[3::10]:
        values = values_at(grid, int(row["cell"]), [row["x"], row["y"]], 2)
        assert values["velocity"][0] == pytest.approx(row["velocity_x"], abs=1e-4)
        for name in ("density", "pressure", "temperature"):
            assert values[name] == pytest.approx(row[name], rel=1e-4)


def test_vtk_interpolates_the_wall_to_the_surface_table(sphere):
    grid, wall = vtu.read_grid(sphere.folder / "wall.vtu"), columns(sphere, "surface.csv")
    per_face = len(wall) // grid.GetNumberOfCells()
    assert per_face >= 10
    for number in range(0, len(wall), 5):
        row = wall[number]
        values = values_at(grid, number // per_face, [row["x"], row["y"]], 1)
        for name in ("heat_flux", "pressure"):
            assert values[name] == pytest.approx(row[name], abs=1e-4 * wall[name].max())


def test_the_series_leads_from_the_first_mesh_to_the_solution(sphere):
    entries = list(ElementTree.parse(sphere.folder / "stages.pvd").iter("DataSet"))
    steps = [int(entry.get("timestep")) for entry in entries]
    assert steps == sorted(set(steps)) and steps[0] == 0 and len(steps) > 3
    grids = [vtu.read_grid(sphere.folder / name)
             for name in (entries[0].get("file"), entries[-1].get("file"), "solution.vtu")]
    first, last, final = (
        [vtu.interpolate(grid, cell, [0.2, 0.3])[0] for cell in range(grid.GetNumberOfCells())]
        for grid in grids)
    assert np.allclose(last, final, 0, 1e-12) and not np.allclose(first, final)


def test_the_checkpoint_is_as_documented(sphere):
    with h5py.File(sphere.folder / "checkpoint.h5") as file:
        assert dict(file.attrs).items() >= {"mdgice_checkpoint_version": 3, "dimension": 2,
                                            "state_degree": 4}.items()
        assert file["parameters"][0] == (sphere.folder / "parameters.prm").read_bytes()
        positions = file["solution/nodes"][:][file["solution/cell_nodes"][:].ravel()]
        density = np.exp(file["solution/fields"][:, 0]) * sphere.summary["flow"]["density"]
    grid = vtu.read_grid(max((sphere.folder / "stages").iterdir()))
    np.testing.assert_allclose(
        RADIUS * positions, vtu.vtk_to_numpy(grid.GetPoints().GetData())[:, :2], atol=1e-14)
    np.testing.assert_allclose(density, vtu.vtk_to_numpy(grid.GetPointData().GetArray("density")))


def test_an_adiabatic_wall_reaches_the_total_temperature(mdgice):
    result = mdgice(mdgice.write("case.prm", SPHERE), settings=["Wall/Type=adiabatic"])
    result.expect(0, "Stagnation temperature")
    assert result.summary["heat_load"] == 0
    assert columns(result, "surface.csv")["temperature"][0] == pytest.approx(
        TEMPERATURE * (1 + 0.2 * MACH**2), rel=0.02)


def test_a_failed_check_gives_status_3_a_remedy_and_all_files(mdgice, sphere):
    result = mdgice(mdgice.write("case.prm", SPHERE), "--restart-from", sphere.folder,
                    settings=[f"Wall/Temperature={WALL}", "Solver/Accuracy=1e-4"])
    result.expect(3, "FAILED  accuracy", "finer mesh")
    assert result.summary["status"] == "untrustworthy"
    assert result.summary["checks"]["accuracy"]["remedy"] in result.summary["reason"]
    assert ({path.name for path in result.folder.iterdir()}
            == {path.name for path in sphere.folder.iterdir()})
