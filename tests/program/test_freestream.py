"""Units, wind tunnels, altitudes and gases in case files. Nothing is solved here."""
import math
import re

import pytest

BARE = "set Geometry/Body = sphere\nset Wall/Temperature = 300\n"
SPHERE = BARE + "set Flow/Mach number = 8\nset Flow/Reynolds number = 1e5\n" \
                "set Flow/Temperature = 220\n"


def stream(result):
    """Mach and Reynolds number, speed, temperature, density and pressure, as they are printed."""
    found = re.search(r"Mach (\S+), Reynolds number (\S+)\nFreestream +"
                      r"(\S+) m/s, (\S+) K, (\S+) kg/m3, (\S+) Pa", result.expect(0).out)
    return [float(number) for number in found.groups()]


def test_units_give_the_same_case_as_si(mdgice):
    plain = ["Geometry/Body=cone", "Geometry/Nose radius=0.025", "Geometry/Half angle=15",
             "Flow/Velocity=3000", "Flow/Pressure=1200", "Flow/Temperature=220"]
    typed = ["Geometry/Body=Sphere-cone", "Geometry/Nose radius=25 mm", "Geometry/Half angle=15°",
             "Flow/Velocity=3km/s", "Flow/Pressure=1.2 kPa", "Flow/Temperature=220 K",
             "Wall/Temperature=540 R", "Gas/Gas constant=0.287 kJ/(kg K)", "Solver/Accuracy=1%"]
    mdgice.write("case.prm", BARE)
    first, second = (mdgice("case.prm", "--print-parameters", settings=each).expect(0).out
                     for each in (plain, typed))
    assert first == second


def test_a_wind_tunnel(mdgice):
    # NACA Report 1135 at Mach 5: T / T0 = 1 / 6 and p / p0 = 1.890e-3.
    reservoir = ["Flow/Total temperature=600", "Flow/Total pressure=10 bar"]
    by_mach = stream(mdgice.check(BARE, settings=reservoir + ["Flow/Mach number=5"]))
    assert by_mach[3] == 100
    assert by_mach[5] == pytest.approx(1890, rel=1e-4)
    by_speed = stream(mdgice.check(BARE, settings=reservoir + [f"Flow/Velocity={by_mach[2]}"]))
    assert by_speed == pytest.approx(by_mach, rel=3e-4)


def test_a_tunnel_of_real_air_with_a_reynolds_number_per_foot(mdgice):
    # Cleary's tunnel, NASA TN D-5450. Real air expands to 49.8 K, and a perfect gas to 47.3 K.
    # Sutherland's law then has 3.202e-6 Pa s, so the density is 3.937e6 / m times that over 1500.
    found = stream(mdgice.check(BARE, settings=[
        "Gas/Model=equilibrium air", "Flow/Total temperature=2000 R", "Flow/Mach number=10.6",
        "Flow/Reynolds number=1.2e6 /ft", "Geometry/Nose radius=1.25 in"]))
    assert found == pytest.approx([10.6, 125000, 1500, 49.8, 0.008404, 120.1], rel=2e-3)


def test_the_wall_keeps_its_temperature_when_a_file_gives_the_nose_radius(mdgice):
    angles = [math.radians(degrees) for degrees in range(0, 91, 3)]
    mdgice.write("nose.csv", "x [mm], r [mm]\n" + "".join(
        f"{10 - 10 * math.cos(angle)}, {10 * math.sin(angle)}\n" for angle in angles))
    mdgice.check("set Geometry/Profile file = nose.csv\n", settings=[
        "Gas/Model=equilibrium air", "Flow/Total temperature=5000", "Flow/Mach number=8",
        "Flow/Reynolds number=2e4", "Wall/Temperature=300"]).expect(0, "Wall        300 K;")


def test_an_altitude_brings_equilibrium_air(mdgice):
    result = mdgice.check(BARE, settings=["Flow/Altitude=50 km", "Flow/Velocity=4000"])
    assert stream(result)[3:] == pytest.approx([270.65, 1.0269e-3, 79.779], rel=2e-4)
    assert result.expect(0, "Gas         equilibrium air", "altitude of 50 km").err == ""


def test_a_sweep_with_units(mdgice):
    mdgice.check(SPHERE, "--sweep", "Geometry/Nose radius=10, 20 mm", "--sweep",
                 "Wall/Temperature=540 R, 400 K"
                 ).expect(0, "radius = 0.01 m, Wall/Temperature = 300 K", "Nose radius = 0.02")


FLIGHT = ["Flow/Mach number=", "Flow/Reynolds number=", "Flow/Temperature=", "Flow/Altitude=30 km"]


@pytest.mark.parametrize("settings, phrases", [
    (["Flow/Temperature=220 kPa"], ["measures a pressure, not a temperature", "Use K"]),
    (["Geometry/Span=500 mm"], ["not a plain number", "in nose radii"]),
    (["Gas/Gas constant=0.287"], ["kJ/(kg K)", "287"]),
    (["Gas/Reference viscosity=17.16"], ["micropascal", "1.716e-05"]),
    (["Flow/Total temperature=1000"], ["contradicts Flow/Temperature"]),
    (["Flow/Altitude=30 km"], ["contradicts Flow/Temperature"]),
    (["Flow/Stagnation temperature=1000"], ['"Flow/Total temperature"']),
    (["Gas/Viscosity=1e-5"], ['"Gas/Reference viscosity"']),
    (["Geometry/Nose diameter=2"], ["half of it"]),
    (FLIGHT + ["Flow/Velocity=20 km/s"], ["behind the shock", "outside the table", "15000 K"]),
    (FLIGHT + ["Gas/Model=equilibrium CO2"], ["Earth's atmosphere"]),
    (["Gas/Table file=case.prm"], ["case.prm, line 1", "densities LEAST"]),
])
def test_slips_are_refused_with_their_likely_cause(mdgice, settings, phrases):
    mdgice.check(SPHERE, settings=settings).expect_refusal(*phrases)


@pytest.mark.parametrize("setting", ["Flow/Dynamic pressure=1", "Wall/Type=no-slip"])
def test_no_hint_leads_to_another_meaning(mdgice, setting):
    assert "Did you mean" not in mdgice.check(SPHERE, settings=[setting]).expect(2).err


def test_another_gas_needs_its_own_viscosity(mdgice):
    helium = ["Gas/Gamma=1.667", "Gas/Gas constant=2077"]
    mdgice.check(SPHERE, settings=helium).expect_refusal("Reference viscosity is still air's")
    own = helium + ["Gas/Reference viscosity=18.7 uPa s"]
    assert mdgice.check(SPHERE, settings=own).expect(0).err == ""
