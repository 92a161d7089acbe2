"""The fitted shock: whole walls, refinement, checks, restarts, and a coarse solid."""
import signal

import numpy as np
import pytest
from conftest import CYLINDER, ROOT

import oracles
import runs

SPHERE = """\
set Geometry/Body = sphere
set Flow/Mach number = 8
set Flow/Reynolds number = 1e6
set Flow/Temperature = 200
set Wall/Temperature = 400
set Gas/Model = perfect
set Turbulence/Model = laminar
"""

# Arc lengths in nose radii and Stanton numbers, from a separate solver with a fitted shock.
CAPSULES = {
    "sphere-cone-70": (0.02, [(0.2, 0.01402), (0.5, 0.01071), (1, 0.009068), (1.5, 0.008681),
                              (1.9, 0.009343), (2, 0.01013), (2.04, 0.01149), (2.07, 0.009357)]),
    "fire-2": (0.03, [(0.1, 0.01505), (0.2, 0.0149), (0.3, 0.01497), (0.34, 0.01555),
                      (0.355, 0.01663), (0.3602, 0.01897), (0.365, 0.01154)])}


def columns(result, name="surface.csv"):
    return np.genfromtxt(result.folder / name, delimiter=",", names=True)


def heating(result):
    return result.expect(0).summary["stagnation"]["stanton_number"]


def departure(result, reference):
    """At each point of the wall, relative as the column local_heating_error is."""
    wall, exact = columns(result), columns(reference)
    values = np.interp(wall["arc_length"], exact["arc_length"], exact["heat_flux"])
    return np.abs(wall["heat_flux"] - values) / np.maximum(values, values.max() / 100)


@pytest.fixture(scope="module")
def sphere(shared_mdgice):
    return shared_mdgice(shared_mdgice.write("case.prm", SPHERE)).expect(0, "Shock       fitted")


def test_a_sphere_has_the_nose_of_euler_and_boundary_layer_theory(sphere):
    nose, summary = oracles.euler_nose("sphere", 8), sphere.summary
    stagnation, speed = summary["stagnation"], summary["flow"]["velocity"]
    assert summary["shock"] == "fitted"
    assert heating(sphere) == pytest.approx(
        runs.Flow("sphere", 8, 1e6, 200, 400).reference_stanton(), rel=0.006)
    assert stagnation["velocity_gradient"] == pytest.approx(nose["gradient"] * speed, rel=0.005)
    assert stagnation["stand_off"] == pytest.approx(nose["standoff"], rel=0.005)
    assert summary["wall"]["peak_heat_flux"] == stagnation["heat_flux"]
    assert columns(sphere)["heat_flux"][0] == pytest.approx(stagnation["heat_flux"], rel=1e-3)

    shock = columns(sphere, "shock.csv")
    assert shock["x"][0] == pytest.approx(-1 - stagnation["stand_off"])
    assert np.all(np.diff(shock["y"]) > 0)
    wall = columns(sphere)
    np.testing.assert_allclose(wall["arc_length"], np.radians(wall["angle"]), atol=1e-4)
    dynamic_pressure = summary["flow"]["density"] * speed**2 / 2
    assert summary["coefficients"] == pytest.approx(
        {"drag": summary["drag"] / dynamic_pressure / np.pi, "lift": 0, "pitching_moment": 0})


@pytest.mark.parametrize("name", CAPSULES)
def test_a_capsule_has_the_wall_of_another_solver(mdgice, name):
    result = mdgice(ROOT / f"prm/capsule/{name}.prm").expect(0, "on the shoulder", "Peak heat flux")
    tolerance, stations = CAPSULES[name]
    places, expected = np.transpose(stations)
    wall = columns(result)
    found = np.interp(places * result.summary["flow"]["nose_radius"], wall["arc_length"],
                      wall["stanton_number"])
    np.testing.assert_allclose(found, expected, atol=tolerance * expected.max())
    for error in ("heating_error", "local_heating_error"):
        assert result.summary["wall"][error] == wall[error].max() <= 0.02
    assert result.summary["separation"] == []


def test_a_coarse_grid_is_refined_until_its_wall_is_accurate(mdgice):
    fine = mdgice(mdgice.write("fine.prm", SPHERE + "set Geometry/Refinement = 2\n"), output="fine")
    case = mdgice.write("case.prm", SPHERE + "set Geometry/Refinement = 0.35\n")
    first_cells = int(mdgice(case, "--check").out.split("Size")[1].split()[0])
    result = mdgice(case, settings=["Solver/Maximum degree=4"]).expect(0)
    assert result.summary["cells"] > first_cells
    assert departure(result, fine).max() < result.summary["wall"]["local_heating_error"] <= 0.02


def test_the_flow_round_a_hot_tight_shoulder_stays_attached(mdgice):
    """A gas that turns a convex corner expands all the way, so nothing can separate it."""
    result = mdgice(mdgice.write("case.prm", SPHERE), settings=[
        "Geometry/Body=capsule", "Geometry/Base radius=0.7", "Geometry/Shoulder radius=0.02",
        "Flow/Mach number=22", "Flow/Temperature=60", "Wall/Temperature=3500"])
    wall = columns(result.expect(0))
    shoulder = wall[wall["y"] > 0.694]
    assert len(shoulder) > 20 and np.all(np.diff(shoulder["pressure"]) < 0)
    assert np.all(shoulder["skin_friction_coefficient"] > 0)


def test_a_cylinder_in_a_turned_wind_feels_a_force_through_its_centre(mdgice):
    result = mdgice(mdgice.write("case.prm", CYLINDER),
                    settings=["Flow/Angle of attack=20", "Geometry/Moment centre=1000 mm, 0"])
    assert heating(result) == pytest.approx(0.00769, rel=0.003)
    straight = mdgice("case.prm", output="straight").expect(0).summary["coefficients"]
    assert result.summary["coefficients"]["drag"] == pytest.approx(straight["drag"], rel=1e-4)
    wall = columns(result)
    np.testing.assert_allclose(wall["arc_length"], np.radians(wall["angle"]), atol=2e-3)
    assert abs(result.summary["coefficients"]["pitching_moment"]) < 1e-3


@pytest.mark.parametrize("wall", ["adiabatic", "slip"])
def test_a_wall_that_takes_no_heat_stagnates_at_the_total_temperature(mdgice, wall):
    text = SPHERE.replace("Wall/Temperature = 400", f"Wall/Type = {wall}")
    summary = mdgice(mdgice.write("case.prm", text)).expect(0).summary
    assert summary["shock"] == "fitted"
    assert summary["stagnation"]["temperature"] == pytest.approx(200 * 13.8, rel=0.005)


def test_one_degree_alone_is_not_accurate(mdgice):
    result = mdgice(mdgice.write("case.prm", SPHERE), settings=[
        "Solver/Shock=resolved", "Flow/Reynolds number=200", "Geometry/Refinement=0.5",
        "Solver/Stages=Degree = 3, Reynolds number = 20; Reynolds number = target, Steps = 3"])
    result.expect(3, "FAILED  accuracy", "no error estimate")


def test_a_stopped_run_retraces_its_steps(mdgice, sphere):
    case = mdgice.write("case.prm", SPHERE + "set Output/Checkpoint interval = 0\n")
    for stop, stage in [(signal.SIGTERM, 0), (signal.SIGKILL, 1), (signal.SIGKILL, 2)]:
        process = mdgice.start(case, "--restart")
        assert any(line.startswith("stage") for line in process.stdout)
        mdgice.wait_for(process, f"stages/stage-00{stage}.vtu")
        process.send_signal(stop)
        mdgice.finish(process)
    result = mdgice(case, "--restart").expect(0, "Continuing from")
    assert heating(result) == pytest.approx(heating(sphere), rel=1e-6)
    assert result.summary["iterations"] == sphere.summary["iterations"]


@pytest.fixture(scope="module")
def faster(shared_mdgice, sphere):
    """The sphere at a Mach number a fifth higher: from the stored flow, and afresh."""
    settings = ["Flow/Mach number=9.6"]
    return (shared_mdgice("case.prm", "--restart-from", sphere.folder, output="warm",
                          settings=settings).expect(0),
            shared_mdgice("case.prm", output="cold", settings=settings).expect(0))


def test_a_restart_at_another_mach_number_ends_where_a_fresh_start_does_and_sooner(faster):
    warm, cold = faster
    assert departure(warm, cold).max() < 0.02
    assert 0 < warm.summary["iterations"] < cold.summary["iterations"]


@pytest.mark.xfail(strict=True, reason="the estimate's two degrees need 5 of a fresh start's 11")
def test_a_restart_takes_a_third_of_the_iterations(faster):
    warm, cold = faster
    assert warm.summary["iterations"] <= cold.summary["iterations"] / 3


def test_a_restart_follows_the_wall_and_the_reynolds_number(mdgice, sphere):
    result = mdgice(mdgice.write("case.prm", SPHERE), "--restart-from", sphere.folder,
                    settings=["Wall/Temperature=500", "Flow/Reynolds number=1.5e6"])
    # The Stanton number hardly depends on the wall, and falls as the root of the Reynolds number.
    assert heating(result) == pytest.approx(heating(sphere) / 1.5**0.5, rel=0.04)


def test_a_sweep_goes_on_from_its_last_point(mdgice, sphere):
    result = mdgice(mdgice.write("case.prm", SPHERE), "--restart-from", sphere.folder,
                    "--sweep", "Flow/Mach number=8,9.6")
    first, second = result.expect(0).table("sweep.csv")
    assert float(first["stanton_number"]) == pytest.approx(heating(sphere), rel=1e-6)
    assert float(second["stanton_number"]) == pytest.approx(
        runs.Flow("sphere", 9.6, 1e6, 200, 400).reference_stanton(), rel=0.007)
    assert 0 < int(second["iterations"]) < sphere.summary["iterations"]


def test_a_solid_on_one_rank_or_two_has_the_axisymmetric_wall(mdgice):
    case = mdgice.write("case.prm", SPHERE.replace("1e6", "1e4"))
    plane = mdgice(case, output="plane").expect(0)
    settings = ["Geometry/Dimension=3", "Geometry/Sector=90", "Solver/Shock=fitted",
                "Solver/Maximum degree=3", "Solver/Accuracy=0.3", "Solver/Wall accuracy=0.5"]
    solid = mdgice(case, settings=settings, threads=2).expect(0)
    assert departure(solid, plane).max() < 0.1
    assert solid.summary["coefficients"] == pytest.approx(plane.summary["coefficients"], rel=0.005)
    shared = mdgice(case, settings=settings, output="ranks", ranks=2)
    assert heating(shared) == pytest.approx(heating(solid), rel=1e-6)


@pytest.mark.parametrize("settings, phrases", [
    (["Flow/Angle of attack=40"], ["Angle of attack", "limit is 30"]),
    (["Flow/Angle of attack=5", "Solver/Shock=fitted", "Geometry/Sector=90"], ["180 or 360"]),
    (["Solver/Shock=fitted", "Geometry/Grid=regular"], ["needs a resolved shock"]),
    (["Solver/Wall weight=3"], ["Wall weight", "applies only to a resolved shock"]),
    (["Solver/Strategy=rollback"], ["Strategy", "Solver/Shock = resolved"]),
    (["Geometry/Moment centre=1, 2, 3, 4"], ["three coordinates"])])
def test_what_a_fitted_shock_cannot_do_is_refused(mdgice, settings, phrases):
    mdgice.check(SPHERE, settings=settings).expect_refusal(*phrases)


def test_an_angle_of_attack_alone_makes_a_solid(mdgice):
    mdgice.check(SPHERE, settings=["Flow/Angle of attack=5"]).expect(
        0, "revolved by 180 degrees", "Shock       fitted")


@pytest.mark.parametrize("reynolds, shock", [(1900, "resolved"), (2000, "fitted")])
def test_the_shock_is_fitted_from_a_reynolds_number_of_2000(mdgice, reynolds, shock):
    out = mdgice.check(SPHERE, settings=[f"Flow/Reynolds number={reynolds}"]).expect(0).out
    assert ("Shock       fitted" in out) == (shock == "fitted")


def test_the_estimate_counts_the_thickness_of_the_shock(mdgice):
    case = mdgice.write("case.prm", SPHERE.replace("1e6", "500"))
    fitted = mdgice(case, settings=["Solver/Shock=fitted"])
    fitted.expect(3, "FAILED  accuracy", "the shock's thickness matters")
    stagnation = fitted.summary["stagnation"]
    miss = abs(stagnation["stanton_number"] / heating(mdgice(case, output="resolved")) - 1)
    assert 0.01 < miss < stagnation["stanton_number_error"] < 0.03
