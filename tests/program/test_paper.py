"""The paper's method through the real program. test_long_paper.py has the whole cylinder cases."""

import numpy as np
import pytest

import oracles
import runs
import verify
from conftest import PROGRAM, SPHERE
from curved_cells import CurvedCells

CASES = runs.ROOT / "prm/paper"


def solve(case, tmp_path, entries=None):
    return runs.solve(PROGRAM, CASES / f"{case}.prm", tmp_path / "output", entries, threads=1)


@pytest.mark.parametrize("mesh", verify.MESHES)
def test_burgers_matches_cole_hopf_without_oscillating(mesh, tmp_path):
    run = solve(f"burgers-{mesh}", tmp_path)
    assert run.timing.status == 0, run.log
    assert run.table("history.csv")["min_jacobian"].min() >= 0.99e-10
    errors = verify.burgers_errors(run, 1e-5)
    assert errors["mean"] <= 1.2e-6
    assert errors["wiggle"] <= 6e-4


def test_burgers_with_the_printed_settings_fails_and_shows_where(tmp_path):
    run = solve("burgers-printed", tmp_path)
    line = verify.late_line(run)
    assert np.abs(line["y"] - oracles.burgers(line["x"], 0.975, 1e-5)).max() > 0.05
    assert (run.timing.status, run.failed_checks()) == (3, ["accuracy"])

    cells = CurvedCells(run.folder / "solution.vtu")
    residuals, errors = (np.array(cells.grid.GetCellData().GetArray(name))
                         for name in ("residual", "error"))
    assert np.linalg.norm(residuals) == pytest.approx(run.summary["residual"], rel=1e-6)
    x, t = cells.positions(np.full((1, 2), 1 / 3))[errors.argmax(), 0]
    assert x == pytest.approx(0.5 + 0.2 * t, abs=0.02)


def test_listed_stages_stop_at_the_viscosity_of_the_case(tmp_path):
    run = solve("burgers-regular", tmp_path, {"Problem/Viscosity": 1e-3})
    assert run.timing.status == 0, run.log
    assert run.table("history.csv")["viscosity"].min() == pytest.approx(1e-3)
    assert verify.burgers_errors(run, 1e-3)["mean"] < 1e-5


@pytest.mark.parametrize("hindrance", ["Change limit = 1e-6", "State weight = 1e9"])
def test_a_higher_degree_that_changes_nothing_gives_no_estimate(hindrance, mdgice):
    stages = ("Degree = 2, Reynolds number = 10, Move mesh = false, State weight = 1e-5; "
              "Degree = 3, Reynolds number = target, Steps = 3, Move mesh = true, "
              f"State weight = 1e-9; Degree = 4, {hindrance}")
    result = mdgice(mdgice.write("case.prm", SPHERE), settings=[f"Solver/Stages={stages}"])
    assert result.expect(3, "undone", "no error estimate").summary["state_degree"] == 3
    last = result.table("history.csv")[-1]
    assert int(last["degree"]) == 4 and float(last["residual"]) > 0


@pytest.mark.parametrize("mesh", verify.MESHES)
def test_cylinder_cases_are_accepted(mesh, mdgice):
    mdgice(CASES / f"cylinder-{mesh}.prm", "--check").expect(0)


@pytest.fixture(scope="module")
def short_cylinder(tmp_path_factory):
    return solve("cylinder-regular", tmp_path_factory.mktemp("short"), verify.SHORT_CYLINDER)


def test_short_cylinder_from_the_dg_start(short_cylinder):
    run = short_cylinder
    assert run.summary["status"] != "not converged", run.log
    assert run.table("history.csv")["min_jacobian"].min() > 0
    assert run.stagnation("pressure_coefficient") == pytest.approx(oracles.pitot(8)["cp"], rel=6e-3)
    assert run.summary["checks"]["symmetry"]["passed"]


@pytest.mark.xfail(strict=True, reason="it is 1.5%, and up to 2.5% from other starts")
def test_short_cylinder_is_symmetric_to_one_percent(short_cylinder):
    assert short_cylinder.asymmetry() <= 0.01


def test_collapsed_mesh_survives_a_restart(mdgice):
    stages = ("Degree = 3, Viscosity = 1e-2, Iterations = 10; Viscosity = 3e-3, Iterations = 15; "
              "Viscosity = target, Collapse bound = 1e-3, Iterations = 200, Tolerance = 0.02")
    settings = ["Problem/Viscosity=2e-3", f"Solver/Stages={stages}"]
    case = CASES / "burgers-regular.prm"
    first = mdgice(case, settings=settings).expect(0)
    summary = first.summary
    assert 150 < summary["cells"] < 200
    line = [row for row in first.table("line-late.csv") if float(row["x"]) > 0.4]
    x, y = (np.array([float(row[name]) for row in line]) for name in "xy")
    assert np.abs(y - oracles.burgers(x, 0.975, 2e-3)).max() < 0.02

    again = mdgice(case, "--restart", settings=settings).expect(0).summary
    assert (again["cells"], again["residual"]) == (summary["cells"], summary["residual"])
