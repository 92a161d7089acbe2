"""Unsteady gas in a tube, against exact solutions."""

import numpy as np
import pytest

import oracles
from conftest import ROOT

SOD = ROOT / "prm/space-time/sod.prm"
NAMES = ("density", "velocity", "pressure")


def start(*expressions):
    return [f"Problem/Initial {name}={text}" for name, text in zip(NAMES, expressions)]


def final_line(result):
    return np.genfromtxt(result.folder / "line-final.csv", delimiter=",", names=True)


def mean_errors(line, exact):
    """Of density, velocity and pressure; `exact` is a function of x."""
    x = (np.arange(2000) + 0.5) / 2000
    return np.abs([np.interp(x, line["x"], line[name]) for name in NAMES] - exact(x)).mean(axis=1)


def test_sod_has_its_shock_and_contact_on_faces_and_a_fan(mdgice):
    result = mdgice(SOD).expect(0)
    assert result.summary["cells"] <= 200
    line = final_line(result)
    errors = mean_errors(
        line, lambda x: oracles.riemann((x - 0.5) / 0.2, (1, 0, 1), (0.125, 0, 0.1)))
    assert errors.max() < 1e-3

    faces = np.flatnonzero(np.diff(line["cell"]))
    jumps = np.diff(line["density"])[faces]
    strong = np.abs(jumps) > 2e-3
    assert line["x"][faces[strong]] == pytest.approx([0.68549, 0.85043], abs=1e-4)
    assert jumps[strong] == pytest.approx([0.26557 - 0.42632, 0.125 - 0.26557], abs=1e-3)

    again = mdgice(SOD, "--restart").expect(0)
    assert again.summary["checks"] == result.summary["checks"]


@pytest.mark.parametrize("left, right, time", [
    pytest.param((0.445, 0.698, 3.528), (0.5, 0, 0.571), 0.13, id="Lax"),
    pytest.param((1, 1, 1), (1, -1, 1), 0.2, id="two shocks"),
    pytest.param((1, 0.5, 1), (0.2, 0.5, 1), 0.6, id="a contact"),
    pytest.param((0.125, 0, 1e4), (1, 0, 1e5), 6e-4, id="SI units"),
    pytest.param((8 / 3, 0.75, 4.5 / 1.4), (1, 2, 1 / 1.4), 0.1, id="a standing expansion shock")])
def test_other_jumps(left, right, time, mdgice):
    settings = start(*(f"x < 0.5 ? {a} : {b}" for a, b in zip(left, right)))
    line = final_line(mdgice(SOD, settings=[*settings, f"Problem/End time={time}"]).expect(0))
    assert mean_errors(line, lambda x: oracles.riemann((x - 0.5) / time, left, right))[0] < 1e-3


def test_a_smooth_wave_drifts_out_of_the_tube(mdgice):
    settings = [*start("1 + sin(pi * x)^4 / 2", 0.5, 1), "Problem/End time=0.6"]
    errors = mean_errors(final_line(mdgice(SOD, settings=settings).expect(0)), lambda x: np.array(
        [1 + np.sin(np.pi * np.maximum(x - 0.3, 0))**4 / 2, 0.5 + 0 * x, 1 + 0 * x]))
    assert errors.max() < 1e-3


def test_a_fixed_mesh_that_misses_the_shock_fails(mdgice):
    settings = [*start(1, "x < 0.5 ? 2 : -2", 1), "Solver/Move mesh=false",
                "Solver/Maximum degree=3"]
    assert not mdgice(SOD, settings=settings).expect(3).summary["checks"]["accuracy"]["passed"]


@pytest.mark.parametrize("setting, phrase", [
    ("Problem/Initial density=1,5", "cannot be read"),
    ("Problem/Initial density=1 + y", "cannot be read"),
    ("Problem/Initial pressure=0.5 - x", "Initial pressure is 0 at x = 0.5"),
    ("Problem/Initial velocity=x < 0.5 ? -9 : 9", "vacuum"),
    ("Problem/End time=0.4", "t = 0.28"),
    ("Flow/Mach number=3", "no effect")])
def test_refusals(setting, phrase, mdgice):
    mdgice(SOD, "--check", settings=[setting]).expect_refusal(phrase)
