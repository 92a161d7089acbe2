"""Turbulent flow, transition, and what is written of the boundary layer."""
import numpy as np
import pytest

from conftest import ROOT

CAPSULE = ROOT / "prm/turbulent/capsule.prm"

CONE = """\
set Geometry/Body = cone
set Geometry/Half angle = 10
set Geometry/Nose radius = 2 mm
set Geometry/Length = 0.5 m
set Flow/Mach number = 5
set Flow/Temperature = 100
set Flow/Reynolds number = 2.5e7 /m
set Wall/Temperature = 300
set Gas/Model = perfect
set Solver/Wall accuracy = 0.03
"""
STATIONS = (0.3, 0.45)


def table(result, name):
    return np.genfromtxt(result.folder / name, delimiter=",", names=True)


def along(result, name, column, stations=STATIONS):
    rows = table(result, name)
    return np.interp(stations, rows["arc_length"], rows[column])


def reference_heating(result, turbulent):
    """Eckert's reference temperature on a sharp cone, with Taylor and Maccoll's edge at Mach 5."""
    pressure = 2.309 * result.summary["flow"]["pressure"]
    mach, temperature = 4.292, 128.1
    speed = mach * np.sqrt(1.4 * 287 * temperature)
    recovery = temperature * (1 + 0.2 * 0.72**(1 / 3 if turbulent else 1 / 2) * mach**2)
    mean = (temperature + 300) / 2 + 0.22 * (recovery - temperature)
    flux = pressure / (287 * mean) * speed
    reynolds = flux * (np.array(STATIONS) + 0.009) * (mean + 110) / (1.456e-6 * mean**1.5)
    friction = 1.176 * 0.0296 * reynolds**-0.2 if turbulent else 0.332 * np.sqrt(3 / reynolds)
    return friction * 0.72**(-2 / 3) * flux * 1004.5 * (recovery - 300)


@pytest.fixture(scope="module")
def undecided(shared_mdgice):
    shared_mdgice.write("gauges.csv", "s [mm], q [W/cm2]\n300, 1.5\n450, 1.2\n900, 1\n")
    settings = ["Output/Gauges file=gauges.csv", "Output/Profiles=300 mm, 0.45"]
    return shared_mdgice(shared_mdgice.write("cone.prm", CONE), settings=settings)


def test_a_case_that_may_turn_turbulent_must_choose_and_is_shown_both_walls(undecided):
    undecided.expect(3, "Turbulence/Model = laminar", "Turbulent heat load")
    assert [name for name, check in undecided.summary["checks"].items()
            if not check["passed"]] == ["transition"]
    assert along(undecided, "surface.csv", "heat_flux") == pytest.approx(
        reference_heating(undecided, False), rel=0.15)
    assert along(undecided, "turbulent-surface.csv", "heat_flux") == pytest.approx(
        reference_heating(undecided, True), rel=0.15)


def test_the_boundary_layer_has_the_cones_edge_and_gives_back_the_heating(undecided):
    layer = table(undecided, "boundary-layer.csv")
    assert along(undecided, "boundary-layer.csv", "edge_mach_number")[1] == pytest.approx(
        4.292, rel=0.1)
    drop = layer["recovery_enthalpy"] - layer["wall_enthalpy"]
    assert layer["film_coefficient"] * drop == pytest.approx(
        along(undecided, "surface.csv", "heat_flux", layer["arc_length"]))
    assert layer["wall_enthalpy"] == pytest.approx(1004.5 * 300, rel=0.01)


def test_a_profile_starts_at_the_wall_with_the_slope_of_its_heating(undecided):
    rows = table(undecided, "profiles.csv")
    for station, heating in zip(STATIONS, along(undecided, "surface.csv", "heat_flux")):
        own = rows[rows["arc_length"] == station]
        assert own["temperature"][0] == pytest.approx(300, rel=1e-3)
        slope = np.polyfit(own["wall_distance"][:6], own["temperature"][:6], 2)[1]
        assert slope * 1.846e-5 * 1004.5 / 0.72 == pytest.approx(heating, rel=0.03)
        assert own["tangential_velocity"][-1] > 900


def test_gauges_stand_beside_their_measurements(undecided):
    gauges = table(undecided, "gauges.csv")
    assert gauges["measured_heat_flux"] == pytest.approx([15e3, 12e3, 10e3])
    assert gauges["heat_flux"][:2] == pytest.approx(
        along(undecided, "surface.csv", "heat_flux"), rel=2e-3)
    assert np.isnan(gauges["heat_flux"][2])
    assert any("1 of the 3 gauges" in warning for warning in undecided.summary["warnings"])


def test_transition_starts_where_the_laminar_layer_reaches_its_reynolds_number(mdgice, undecided):
    onset = along(undecided, "boundary-layer.csv", "re_theta", 0.2)
    settings = ["Turbulence/Model=spalart-allmaras", "Turbulence/Extent=0.02",
                f"Turbulence/Onset Reynolds number={onset}"]
    result = mdgice(mdgice.write("cone.prm", CONE), settings=settings).expect(0)
    ahead, behind = (0.05, 0.18), (0.4, 0.48)
    assert along(result, "surface.csv", "heat_flux", ahead) == pytest.approx(
        along(undecided, "surface.csv", "heat_flux", ahead), rel=0.02)
    assert along(result, "surface.csv", "heat_flux", behind) == pytest.approx(
        along(undecided, "turbulent-surface.csv", "heat_flux", behind), rel=0.12)


def test_a_turbulent_run_restarts_at_another_reynolds_number(mdgice):
    first = mdgice(CAPSULE).expect(0).summary
    second = mdgice(CAPSULE, "--restart", settings=["Flow/Reynolds number=4e6"])
    second.expect(0, "Continuing from")
    # A laminar load grows with the root of the density, and a turbulent one with its 0.8th power.
    exponent = np.log(second.summary["heat_load"] / first["heat_load"]) / np.log(4 / 3)
    assert 0.7 < exponent < 0.9


def test_a_resolved_shock_is_refused(mdgice):
    mdgice.check(CONE, settings=["Turbulence/Model=spalart-allmaras", "Solver/Shock=resolved"]
                 ).expect_refusal("Turbulence/Model", "Solver/Shock = fitted")


def test_a_sharp_plate_has_the_friction_of_cfl3d(mdgice):
    """With the same model, on NASA's Turbulence Modeling Resource."""
    result = mdgice(ROOT / "prm/turbulent/plate.prm").expect(0)
    layer = table(result, "boundary-layer.csv")
    stations = np.interp([4000, 7000, 10000, 13000], layer["re_theta"], layer["arc_length"])
    assert along(result, "surface.csv", "skin_friction_coefficient", stations) == pytest.approx(
        [0.0023031, 0.0020799, 0.0019523, 0.0018653], rel=0.02)
