"""Equilibrium air, the walls that flight needs, and trajectories."""
import math
import os
import re
import signal

import numpy as np
import pytest
from conftest import ROOT

SPHERE = ROOT / "prm/flight/sphere.prm"
FIXED_WALL = ["Wall/Type=isothermal", "Wall/Temperature=1500"]
STEFAN_BOLTZMANN = 5.670374419e-8

ENTRY = "set Geometry/Body = sphere\nset Wall/Type = radiative\nset Flow/Trajectory file = é.csv\n"
TABLE = """Zeit <b>
t [s];h [km];V [km/s]
0;120;7,5
10;52;5
14;50;4,8
20;47;4,4
80;15;0,33
90;10;0,2
"""


def columns(rows, *names):
    return (np.array([float(row[name]) for row in rows]) for name in names)


def test_a_sphere_in_equilibrium_air_agrees_with_boundary_layer_theory(mdgice):
    # With Cantera's states: 10787 Pa, and 732 kW/m2 at a velocity gradient of 2168 / s.
    result = mdgice(SPHERE, settings=FIXED_WALL).expect(0, "too thin for chemical equilibrium")
    nose = result.summary["stagnation"]
    assert nose["pressure"] == pytest.approx(10787, rel=0.005)
    assert nose["heat_flux"] == pytest.approx(732e3 * math.sqrt(nose["velocity_gradient"] / 2168),
                                              rel=0.07)
    assert "The model is a perfect gas" not in result.out
    behind_shock = float(result.table("line-stagnation.csv")[0]["density"])
    assert behind_shock / result.summary["flow"]["density"] == pytest.approx(14.309, rel=0.01)


def test_cold_equilibrium_air_is_a_perfect_gas(mdgice):
    tunnel = FIXED_WALL[:1] + ["Flow/Altitude=", "Flow/Temperature=70", "Flow/Velocity=500",
                               "Flow/Density=1e-3", "Wall/Temperature=100"]
    # Sutherland's law through the table's viscosities at the wall and at the total temperature.
    same_viscosity = ["Gas/Reference viscosity=7.126e-6", "Gas/Reference temperature=100",
                      "Gas/Sutherland temperature=96"]
    real = mdgice(SPHERE, settings=tunnel + ["Gas/Model=equilibrium air"]).expect(0)
    perfect = mdgice(SPHERE, settings=tunnel + same_viscosity, output="perfect").expect(0)
    assert [run.summary["flow"]["gas"] for run in (real, perfect)] == ["equilibrium air", "perfect"]
    for name in ("heat_flux", "pressure", "stand_off"):
        assert real.summary["stagnation"][name] == pytest.approx(
            perfect.summary["stagnation"][name], rel=0.01)


def test_a_state_outside_a_users_table_is_reported_with_its_place(mdgice):
    table = (ROOT / "source/physics/gas/tables/air.txt").read_text()
    mdgice.write("gas.txt", table.replace("temperatures 15 ", "temperatures 220 "))
    settings = ["Gas/Table file=gas.txt", "Flow/Velocity=1500", "Wall/Type=isothermal",
                "Wall/Temperature=200"]
    mdgice(SPHERE, settings=settings).expect(3, "The check gas_table failed", "The gas at (",
                                             "covers 220 to 15000 K")


def test_the_error_of_the_shipped_sphere_is_within_its_estimate(mdgice):
    usual = mdgice(SPHERE).expect(0).summary["stagnation"]
    fine = mdgice(SPHERE, settings=["Geometry/Refinement=1.5"], output="fine").expect(0)
    assert usual["heat_flux"] == pytest.approx(fine.summary["stagnation"]["heat_flux"],
                                               rel=usual["stanton_number_error"])


def test_a_radiative_wall_radiates_what_it_receives(mdgice):
    settings = ["Wall/Emissivity=0.7", "Flow/Velocity=9 km/s"]
    result = mdgice(SPHERE, settings=settings).expect(0, "Radiative heat flux")
    convection, radiation, temperature = columns(
        result.table("surface.csv"), "heat_flux", "radiative_heat_flux", "temperature")
    emitted = 0.7 * STEFAN_BOLTZMANN * temperature**4
    assert emitted == pytest.approx(convection + radiation, rel=1e-3)


def test_the_wall_takes_its_temperature_from_a_table(mdgice):
    mdgice.write("wall.csv", "arc length (mm), temperature (C)\n0, 1226.85\n2000, 426.85\n")
    settings = ["Wall/Type=isothermal", "Wall/Temperature file=wall.csv"]
    result = mdgice(SPHERE, settings=settings).expect(0)
    arc_length, temperature = columns(result.table("surface.csv"), "arc_length", "temperature")
    assert temperature == pytest.approx(1500 - 400 * arc_length, rel=0.01)
    mdgice.write("wall.csv", "0 1500\n2 800\n")
    mdgice(SPHERE, "--restart", settings=settings).expect_refusal("other contents")


def test_a_trajectory_that_is_killed_and_resumed(mdgice):
    mdgice.write("é.csv", TABLE.encode("utf-16"))
    mdgice.write("<i>.prm", ENTRY)
    process = mdgice.start("<i>.prm")
    mdgice.wait_for(process, "point-3/parameters.prm")
    process.send_signal(signal.SIGKILL)
    before = mdgice.finish(process).table("trajectory.csv")
    result = mdgice("<i>.prm", "--restart").expect(3, "heat_load failed", "Skipped points")

    rows = result.table("trajectory.csv")
    assert list(rows[0])[:9] == ["time", "altitude", "velocity", "status", "heat_flux",
                                 "peak_heat_flux", "wall_temperature", "pressure", "drag"]
    statuses = [row["status"] for row in rows]
    assert statuses == ["rarefied"] + 3 * ["converged"] + ["transonic", "subsonic"]
    assert rows[:2] == before[:2]
    time, heat_flux, estimate = columns(rows[1:4], "time", "heat_flux", "sutton_graves")
    assert heat_flux == pytest.approx(estimate, rel=0.15)
    load = np.sum(np.diff(time) * (heat_flux[1:] + heat_flux[:-1]) / 2)
    assert result.summary["trajectory"]["stagnation_heat_load"] == pytest.approx(load)
    assert float(result.table("heat-load.csv")[0]["heat_load"]) == pytest.approx(load, rel=0.01)
    report = (result.folder / "report.html").read_text()
    assert "Sutton-Graves" in report and "<i>" not in report

    alone = mdgice(SPHERE, settings=["Flow/Altitude=47 km", "Flow/Velocity=4400"], output="alone")
    assert heat_flux[-1] == pytest.approx(alone.summary["stagnation"]["heat_flux"], rel=0.005)
    mdgice("<i>.prm", output="alone").expect_refusal("no trajectory wrote")


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two cores")
def test_two_threads_solve_the_halves_of_a_trajectory_side_by_side(mdgice):
    mdgice.write("é.csv", TABLE.replace("80;15", "22;46;4,2\n80;15"))
    process = mdgice.start(mdgice.write("case.prm", ENTRY), threads=2)
    for point in (2, 4):
        mdgice.wait_for(process, f"point-{point}/parameters.prm")
    process.terminate()
    stopped = mdgice.finish(process).expect(3)
    assert stopped.summary["status"] == "interrupted"
    assert [row["status"] for row in stopped.table("trajectory.csv")[1:5]] == 2 * [
        "interrupted", "pending"]

    both = mdgice("case.prm", "--restart", threads=2).expect(3, "Each point by itself passed")
    assert re.findall(r"^ +(\d)/7 ", both.out, re.MULTILINE) == list("1234567")
    alone = mdgice("case.prm", output="alone").expect(3, "Each point by itself passed")
    first, second = (next(columns(run.table("trajectory.csv")[1:5], "heat_flux"))
                     for run in (both, alone))
    assert first == pytest.approx(second, rel=0.005)


def test_a_bad_row_is_refused_before_any_is_solved(mdgice):
    mdgice.write("é.csv", TABLE.replace("4,4", "25"))
    mdgice(mdgice.write("case.prm", ENTRY)).expect_refusal("é.csv, line 6", "outside the table")
    assert not (mdgice.folder / "out").exists()
