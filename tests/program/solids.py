"""What the quick and the long tests of three-dimensional flows share."""
import numpy as np
import pytest
from conftest import SPHERE


def wall(result):
    return np.sort(np.genfromtxt(result.folder / "surface.csv", delimiter=",", names=True),
                   order="angle")


def largest_difference(solid, plane):
    """In the heating within 80 degrees, over the stagnation heating."""
    points, curve = wall(solid), wall(plane)
    expected = np.interp(points["angle"], curve["angle"], curve["stanton_number"])
    errors = np.abs(points["stanton_number"] - expected)[np.abs(points["angle"]) < 80]
    return errors.max() / plane.summary["stagnation"]["stanton_number"]


def check_revolved_sphere(mdgice, setting, phrase):
    mdgice.write("case.prm", SPHERE)
    plane = mdgice("case.prm", output="plane", settings=["Geometry/Refinement=1"]).expect(0)
    settings = [setting, "Geometry/Dimension=3", "Geometry/Sector=30"]
    solid = mdgice("case.prm", settings=settings).expect(0, phrase)
    assert largest_difference(solid, plane) < 0.03
    assert 0 < solid.summary["asymmetry"] < 0.03
    assert solid.summary["drag"] == pytest.approx(plane.summary["drag"] / 12, rel=0.005)

    again = mdgice("case.prm", "--restart", settings=settings).expect(0, "Continuing from")
    assert again.summary["stagnation"] == solid.summary["stagnation"]
