"""Reacting air, catalytic walls, blowing, and radiation from the gas."""
import numpy as np
import pytest

import oracles

SPHERE = """\
set Geometry/Body = sphere
set Geometry/Nose radius = 1
set Turbulence/Model = laminar
set Wall/Temperature = 1500
"""
FLIGHT = SPHERE + "set Flow/Altitude = 50 km\nset Flow/Velocity = 4 km/s\n"
RETURN = SPHERE.replace("Wall/Temperature = 1500", "Wall/Type = radiative")


def heating(result):
    return result.expect(0).summary["stagnation"]["heat_flux"]


def table(result, name):
    return np.genfromtxt(result.folder / name, delimiter=",", names=True)


def test_catalysis_sets_the_heating_as_in_a_similar_boundary_layer(mdgice):
    """The ratios to equilibrium are those of a self-similar layer with the same rates."""
    case = mdgice.write("case.prm", FLIGHT)
    equilibrium = heating(mdgice(case))
    for catalysis, ratio in ((0, 0.61), (0.01, 0.85), (1, 1.02)):
        result = mdgice(case, output=f"out-{catalysis}",
                        settings=[f"Wall/Catalysis={catalysis}", "Gas/Lewis number=1.4"])
        assert result.summary["flow"]["gas"] == "reacting air"
        assert heating(result) / equilibrium == pytest.approx(ratio, abs=0.04)
        diffused = result.summary["stagnation"]["diffusive_heat_flux"]
        assert diffused > 0.2 * equilibrium if catalysis else abs(diffused) < 1e-3

        line = table(result, "line-stagnation.csv")
        fractions = np.array([line[f"mass_fraction_{name}"] for name in "N2 O2 NO N O".split()])
        assert fractions.min() > -1e-3 and fractions[4].max() > 0.1
        assert np.dot([0, 1, 15.999 / 30.006, 0, 1], fractions) == pytest.approx(0.233, rel=1e-3)


def test_air_that_is_too_cold_to_react_heats_as_in_equilibrium(mdgice):
    case = mdgice.write("case.prm", SPHERE.replace("1500", "300") + "set Flow/Mach number = 7\n"
                        "set Flow/Total temperature = 1000\nset Flow/Reynolds number = 1e5\n")
    reacting = mdgice(case, output="reacting", settings=["Gas/Model=reacting air"])
    assert heating(reacting) == pytest.approx(heating(mdgice(case)), rel=0.01)


def test_blowing_blocks_the_heat_as_in_a_similar_boundary_layer(mdgice):
    case = mdgice.write("case.prm", SPHERE.replace("1500", "400") + "set Gas/Model = perfect\n"
                        "set Flow/Mach number = 6\nset Flow/Temperature = 200\n"
                        "set Flow/Reynolds number = 1e6\n")
    flow = mdgice(case).expect(0).summary["flow"]
    gas, gradient = oracles.Gas(sutherland=110 / 200), oracles.euler_nose("sphere", 6)["gradient"]
    for blowing in (0.002, 0.004):
        rate = blowing * flow["density"] * flow["velocity"]
        result = mdgice(case, "--overwrite", settings=[f"Wall/Blowing rate={rate}"]).expect(0)
        assert result.summary["stagnation"]["stanton_number"] == pytest.approx(
            oracles.stanton("sphere", 6, 1e6, 2, gradient, gas, blowing), rel=0.01)

    mdgice.write("rates.csv", f"s [m], blowing [g/(m2 s)]\n0, {1e3 * rate}\n2, {1e3 * rate}\n")
    tabled = mdgice(case, output="tabled", settings=["Wall/Blowing file=rates.csv"])
    assert heating(tabled) == pytest.approx(heating(result), rel=1e-3)


def test_radiation_is_shown_apart_and_heats_a_radiating_wall(mdgice):
    case = mdgice.write("case.prm", RETURN + "set Flow/Density = 3e-4\n"
                        "set Flow/Temperature = 250\nset Flow/Velocity = 11 km/s\n")
    nose = mdgice(case).expect(0, "Total heat flux").summary["stagnation"]
    assert nose["radiative_heat_flux"] == pytest.approx(4.736e8 * 3e-4**1.22 * 151)
    assert nose["heat_flux"] + nose["radiative_heat_flux"] == pytest.approx(
        0.85 * 5.670374e-8 * nose["temperature"]**4, rel=1e-3)

    large = mdgice(case, output="large", settings=["Geometry/Nose radius=4"])
    large.expect(3, "the nose radius is 4 m, outside 0.3 to 3", "Gas/Radiation = none")


def test_a_trajectory_counts_radiation_and_gives_what_a_material_code_takes(mdgice):
    mdgice.write("path.csv", "t [s],h [km],V [km/s]\n0,62,11\n1,61.5,10.97\n2,61,10.94\n")
    result = mdgice(mdgice.write("case.prm", RETURN + "set Flow/Trajectory file = path.csv\n"))
    points = table(result.expect(0), "trajectory.csv")
    total = points["heat_flux"] + points["radiative_heat_flux"]
    assert points["radiative_heat_flux"].min() > total.max() / 4
    assert result.summary["trajectory"]["stagnation_heat_load"] == pytest.approx(
        np.trapz(total, points["time"]))

    history = table(result, "wall-history.csv")
    nose = history[history["arc_length"] == history["arc_length"].min()]
    assert nose["pressure"] == pytest.approx(points["pressure"], rel=0.01)
    assert nose["recovery_enthalpy"] == pytest.approx(points["velocity"]**2 / 2, rel=0.01)
    assert nose["film_coefficient"] * nose["recovery_enthalpy"] == pytest.approx(
        1.1 * points["heat_flux"], rel=0.1)
    assert history["shear_stress"].min() > 0


def test_a_trajectory_that_may_turn_turbulent_keeps_its_laminar_load(mdgice):
    mdgice.write("path.csv", "t [s],h [km],V [km/s]\n0,21,2\n1,20.5,1.98\n2,20,1.96\n")
    text = RETURN.replace("set Turbulence/Model = laminar", "set Flow/Trajectory file = path.csv")
    result = mdgice(mdgice.write("case.prm", text)).expect(3, "Turbulence/Model = laminar")
    assert result.summary["status"] == "untrustworthy"
    assert result.summary["trajectory"]["solved"] == 3


def test_a_sweep_varies_the_catalysis(mdgice):
    result = mdgice(mdgice.write("case.prm", FLIGHT), "--sweep", "Wall/Catalysis=0.001,0.1")
    low, high = (float(row["heat_flux"]) for row in result.expect(0).table("sweep.csv"))
    assert high > 1.3 * low
