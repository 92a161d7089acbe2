"""Bodies and walls on which a fitted shock can go wrong: corners, grooves, flanks and strips."""
import numpy as np
import pytest
from conftest import ROOT

FLOW = """\
set Flow/Mach number = 8
set Flow/Reynolds number = 1e5
set Flow/Temperature = 220
set Gas/Model = perfect
set Turbulence/Model = laminar
"""
COLD = "set Wall/Temperature = 300\n"
SPHERE = FLOW + "set Geometry/Body = sphere\n"

# Arc lengths in nose radii and Stanton numbers, from a separate solver with a fitted shock.
BICONIC = [(0.87, 0.007097), (1.95, 0.001854), (2.46, 0.002074), (3.34, 0.002242),
           (4.47, 0.002179), (5.91, 0.002246), (7.70, 0.002069)]


def wall_of(result):
    return np.genfromtxt(result.folder / "surface.csv", delimiter=",", names=True)


def balanced(result):
    assert result.expect(0).summary["checks"]["momentum_balance"]["value"] < 1e-3
    return result


def solve_outline(mdgice, points, *arguments, **options):
    mdgice.write("body.csv", "x [m],r [m]\n" + "".join(f"{x:.10f},{r:.10f}\n" for x, r in points))
    case = mdgice.write("body.prm", FLOW + COLD + "set Geometry/Profile file = body.csv\n")
    return mdgice(case, *arguments, **options)


def cones(*flanks):
    """A unit nose, and then flanks that are each given by their slope in degrees and length."""
    angles = np.radians(np.linspace(0, 90 - flanks[0][0], 20))
    points = list(np.column_stack([1 - np.cos(angles), np.sin(angles)]))
    for slope, length in flanks:
        step = length / 4 * np.array([np.cos(np.radians(slope)), np.sin(np.radians(slope))])
        points += [points[-1] + count * step for count in range(1, 5)]
    return points


def test_a_biconic_has_the_pressure_peak_and_the_heating_of_other_solvers(mdgice):
    wall = wall_of(balanced(mdgice(ROOT / "prm/capsule/biconic.prm")))
    assert wall["pressure"][wall["x"] > 0.3].max() == pytest.approx(7850, rel=0.03)
    places, expected = np.transpose(BICONIC)
    found = np.interp(0.1 * places, wall["arc_length"], wall["stanton_number"])
    np.testing.assert_allclose(found, expected, rtol=0.06)


def test_a_shallow_groove_leaves_a_sphere_its_drag(mdgice):
    angles = np.radians(np.linspace(0, 90, 361))
    radii = 1 - 0.002 * np.exp(-((angles - 0.6) / 0.04)**2)
    grooved = balanced(solve_outline(mdgice, zip(-radii * np.cos(angles), radii * np.sin(angles))))
    smooth = mdgice(mdgice.write("case.prm", SPHERE + COLD), output="smooth").expect(0)
    assert grooved.summary["drag"] == pytest.approx(smooth.summary["drag"], rel=0.002)


def test_a_slender_flank_is_as_accurate_as_its_nose(mdgice):
    case = mdgice.write("case.prm", FLOW + "set Geometry/Body = cone\nset Geometry/Half angle = 6\n"
                        "set Geometry/Length = 300\nset Wall/Temperature = 1200\n")
    wall = wall_of(balanced(mdgice(case)))
    fine = wall_of(mdgice(case, output="fine", settings=["Geometry/Refinement=1.7"]).expect(0))
    assert wall["heat_flux"][-1] < 0.02 * wall["heat_flux"][0]
    np.testing.assert_allclose(
        wall["heat_flux"], np.interp(wall["arc_length"], fine["arc_length"], fine["heat_flux"]),
        rtol=0.02)


def test_a_bubble_at_a_flare_is_reported(mdgice):
    settings = ["Flow/Mach number=5", "Flow/Reynolds number=3e4", "Wall/Temperature=800",
                "Solver/Wall accuracy=0.1"]
    result = solve_outline(mdgice, cones((6, 30), (11.5, 12)), settings=settings)
    result.expect(0, "Separation")
    bubble, = result.summary["separation"]
    assert bubble["start"][0] < 30.7 < bubble["end"][0] and len(bubble["end"]) == 3
    wall = wall_of(result)
    inside = (bubble["start"][0] < wall["x"]) & (wall["x"] < bubble["end"][0])
    np.testing.assert_array_equal(wall["skin_friction_coefficient"] < 0, inside)


def test_a_flow_that_the_grid_cannot_hold_ends_with_its_place(mdgice):
    """A steep flare with a round foot has no corner to refuse."""
    foot = [(slope, 0.06) for slope in range(11, 45)]
    result = solve_outline(mdgice, cones((10, 4), *foot, (45, 4)), timeout=120)
    assert "The trouble is at (" in result.expect(3).summary["reason"]


def test_a_wall_has_its_table_at_a_steep_step_and_may_lose_heat_behind_it(mdgice):
    places, kelvins = [0, 0.7, 0.72, 1.6], [300, 300, 1700, 1700]
    mdgice.write("wall.csv", "s,T\n" + "".join(f"{s},{t}\n" for s, t in zip(places, kelvins)))
    result = mdgice(mdgice.write("case.prm", SPHERE + "set Wall/Temperature file = wall.csv\n"))
    wall = wall_of(balanced(result))
    np.testing.assert_allclose(wall["temperature"], np.interp(wall["arc_length"], places, kelvins),
                               atol=0.013 * 1400)
    assert wall["heat_flux"].min() < 0 and wall["local_heating_error"].max() <= 0.02
