"""Captured shocks: sharp edges, separating corners, incident shocks, Euler's equations."""
import signal

import numpy as np
import pytest
from scipy.optimize import brentq

from conftest import ROOT

CASES = ROOT / "prm/interaction"

STREAM = """\
set Flow/Mach number = 3
set Flow/Temperature = 220
set Flow/Reynolds number = 3e5
set Gas/Model = perfect
"""
WALL = "set Wall/Temperature = 300\n"
WEDGE = STREAM + """\
set Geometry/Body = wedge
set Geometry/Nose radius = 0
set Geometry/Half angle = 0
set Geometry/Length = 200 mm
"""


def wall(result, *names):
    rows = result.table("surface.csv")
    return [np.array([float(row[name]) for row in rows]) for name in names]


def oblique_shock(mach, angle):
    """The turn of the flow, the pressure ratio and the Mach number behind."""
    normal = (mach * np.sin(angle))**2
    turn = np.arctan(2 / np.tan(angle) * (normal - 1) / (mach**2 * (1.4 + np.cos(2 * angle)) + 2))
    behind = np.sqrt((normal + 5) / (7 * normal - 1)) / np.sin(angle - turn)
    return turn, (7 * normal - 1) / 6, behind


def reflected_pressure(mach, angle):
    turn, first, behind = oblique_shock(mach, angle)
    second = brentq(lambda own: oblique_shock(behind, own)[0] - turn, np.arcsin(1 / behind), 1.1)
    return first * oblique_shock(behind, second)[1]


@pytest.fixture(scope="module")
def reflection(shared_mdgice):
    return shared_mdgice(CASES / "reflection.prm").expect(0)


def test_a_shock_reflects_in_a_domain_of_the_user(reflection):
    assert reflection.summary["shock"] == "captured"
    assert "stagnation" not in reflection.summary
    x, y, pressure = wall(reflection, "x", "y", "pressure")
    angle = brentq(lambda own: oblique_shock(3, own)[0] - np.radians(10), 0.35, 1)
    on_top = y > 0.99
    assert pressure[x < 0.3] == pytest.approx(1000, rel=1e-3)
    ratio = pressure / 1000
    assert ratio[~on_top & (x > 1.2)] == pytest.approx(oblique_shock(3, angle)[1], rel=1e-3)
    assert ratio[on_top & (x > 2.7)] == pytest.approx(reflected_pressure(3, angle), rel=1e-3)


def test_a_stopped_run_goes_on_from_its_own_parameters(mdgice, reflection):
    process = mdgice.start(CASES / "reflection.prm")
    mdgice.wait_for(process, "stages/stage-002.vtu")
    process.send_signal(signal.SIGINT)
    stopped = mdgice.finish(process).expect(3, "interrupted").summary
    result = mdgice("out/parameters.prm", "--restart").expect(0, "Continuing from")
    assert stopped["iterations"] < result.summary["iterations"]
    assert result.summary["iterations"] <= reflection.summary["iterations"] + 2
    assert result.summary["drag"] == pytest.approx(reflection.summary["drag"], rel=1e-3)


def test_an_incident_shock_reflects_from_a_plate(mdgice):
    case = mdgice.write("case.prm", WEDGE + """\
set Problem/Equation = euler
set Flow/Incident shock angle = -30
set Flow/Incident shock point = 80 mm, 0
""")
    result = mdgice(case).expect(0)
    x, pressure = wall(result, "x", "pressure")
    ratio = pressure / result.summary["flow"]["pressure"]
    assert ratio[x < 0.07] == pytest.approx(1, rel=5e-3)
    assert ratio[x > 0.1] == pytest.approx(reflected_pressure(3, np.radians(30)), rel=5e-3)


def test_a_plate_has_the_heating_of_blasius(mdgice):
    """It is exact at a Prandtl number of 1, with a viscosity proportional to the temperature."""
    case = mdgice.write("case.prm", WEDGE + WALL + """\
set Gas/Prandtl number = 1
set Gas/Viscosity law = power
set Gas/Viscosity exponent = 1
""")
    x, stanton, error = wall(mdgice(case).expect(0), "x", "stanton_number", "heating_error")
    scaled = stanton * np.sqrt(3e5 * x / 0.2) / 0.33206
    assert scaled[x > 0.1] == pytest.approx(1, abs=0.02)
    assert scaled[x > 0.01] == pytest.approx(1, abs=0.05)
    assert np.all(error[x > 0.1] < 0.05)


def test_a_bubble_that_has_not_settled_is_not_trusted(mdgice):
    """Meshes of 300 cells and fewer find the flare's bubble, but far too short."""
    result = mdgice(CASES / "flare.prm", settings=["Geometry/Refinement=0.25"]).expect(3)
    assert not result.summary["checks"]["accuracy"]["passed"]
    assert result.summary["separation"][0]["start"][0] < 0.1017


@pytest.mark.parametrize("table, kind, phrase", [
    ("x [m], r [m]\n0, 0\n1, 0.1\n", "", "of revolution, 1 m long and 0.2 m across"),
    ("x [m], y [m]\n0, 0\n1, 0\n", "", "plane, 1 m long"),
    ("x [m], y [m]\n0, 0\n1, 0\n2, 0.27\n", "", "a line at 0 degrees, a line at 15.1 degrees"),
    ("x [m], y [m]\n0, 0\n1, 0.1\n2, 0.4\n", "false", "plane, 2 m long and 0.8 m across"),
    ("x [mm], r [mm]\n220, 100.8\n101.7, 32.5\n0, 32.5\n", "", "hollow, of revolution"),
    ((CASES / "double-cone.csv").read_text(), "", "25 degrees, a line at 55 degrees, a line at 0")])
def test_a_sharp_profile_is_read_as_drawn(mdgice, table, kind, phrase):
    mdgice.write("body.csv", table)
    mdgice.check(STREAM + WALL + "set Geometry/Profile file = body.csv\n",
                 settings=[f"Geometry/Axisymmetric={kind}"]).expect(0, phrase, "captured")


def test_the_reynolds_number_is_on_the_reference_length(mdgice):
    def freestream(*settings):
        result = mdgice.check(STREAM + WALL + "set Geometry/Body = cone\n",
                              settings=["Geometry/Half angle=10", *settings]).expect(0)
        return next(line for line in result.out.splitlines() if line.startswith("Freestream"))

    expected = freestream("Geometry/Nose radius=0.5")
    assert freestream("Geometry/Nose radius=0.01", "Geometry/Reference length=0.5") == expected
    assert freestream("Geometry/Nose radius=0", "Geometry/Length=500 mm") == expected
    assert freestream("Geometry/Nose radius=0.01") != expected


@pytest.mark.parametrize("settings, phrase", [
    (["Solver/Shock=fitted"], "needs captured shocks"),
    (["Solver/Shock=resolved"], "needs captured shocks"),
    (["Flow/Angle of attack=5"], "must be zero"),
    (["Geometry/Body=sphere"], "only a cone's or a wedge's"),
    (["Solver/Maximum degree=4"], "must be 2"),
    (["Problem/Equation=euler", "Wall/Type=adiabatic"], "must be slip"),
    (["Flow/Incident shock angle=-30"], "Incident shock point is missing"),
    (["Flow/Incident shock angle=-10", "Flow/Incident shock point=0.1, 0"], "Mach angle"),
    (["Flow/Incident shock angle=-80", "Flow/Incident shock point=0.1, 0"], "subsonic"),
    (["Flow/Incident shock angle=-30", "Flow/Incident shock point=9, 0"], "behind the body")])
def test_what_cannot_be_captured_is_refused(mdgice, settings, phrase):
    mdgice.check(WEDGE + WALL, settings=settings).expect_refusal(phrase)


def test_a_nose_with_swapped_columns_is_no_plate(mdgice):
    angles = np.linspace(0, 1.2, 13)
    mdgice.write("body.csv", "x [m], y [m]\n" + "".join(
        f"{np.sin(angle):.6f}, {1 - np.cos(angle):.6f}\n" for angle in angles))
    case = STREAM + WALL + "set Geometry/Profile file = body.csv\n"
    mdgice.check(case).expect_refusal("swap its columns")
    mdgice.check(case, settings=["Solver/Shock=captured", "Geometry/Axisymmetric=false"]).expect(0)


def test_a_fitted_run_that_fails_turns_to_captured_shocks_and_keeps_them(mdgice):
    """The flare is smooth, so nothing tells of its second shock beforehand."""
    angles = np.radians(np.arange(0, 91, 10))
    points = [*zip(1 - np.cos(angles), np.sin(angles)), (2, 1), (3, 1)]
    points += [(4 + np.sin(turn), 2 - np.cos(turn)) for turn in np.radians(np.arange(0, 41, 8))]
    points += [np.add(points[-1], step * np.array([0.766044, 0.642788])) for step in (1, 2, 3)]
    mdgice.write("body.csv", "x [m], r [m]\n" + "".join(f"{x:.6f}, {r:.6f}\n" for x, r in points))
    stream = STREAM.replace("3e5", "2500").replace("= 3", "= 6")
    case = mdgice.write("case.prm", stream + WALL + """\
set Geometry/Profile file = body.csv
set Geometry/Refinement = 0.6
set Solver/Accuracy = 0.5
set Turbulence/Model = laminar
""")
    first = mdgice(case).expect(0, "Shock       fitted", "its shocks are captured").summary
    assert first["shock"] == "captured" and first["separation"]
    again = mdgice(case, "--restart").expect(0, "shock is captured, and stays so").summary
    assert again["iterations"] == first["iterations"]
    assert "Warning: The folder" not in mdgice(case, "--check").expect(0).err
