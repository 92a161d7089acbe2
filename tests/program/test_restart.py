"""Checkpoints, signals, sweeps and the care taken of the output folder."""
import contextlib
import os
import pty
import random
import re
import resource
import shutil
import signal
import time

import h5py
import pytest
import runs
from conftest import ROOT

FLOW = """\
set Geometry/Body = sphere
set Geometry/Refinement = 0.6
set Flow/Mach number = 5
set Flow/Reynolds number = 2000
set Flow/Temperature = 200
set Wall/Temperature = 400
set Solver/Shock = resolved
set Solver/Accuracy = 0.1
set Solver/Maximum degree = 4
"""

BURGERS = """\
set Problem/Equation = burgers
set Problem/Viscosity = 0.01
set Geometry/Divisions along = 6
set Geometry/Divisions across = 6
set Solver/Geometry degree = 2
set Solver/Iterations = 300
set Solver/Tolerance = 0.05
set Solver/Stages = Degree = 2, Viscosity = 0.04; \\
                    # then down to the case's own
                    Viscosity = target, Steps = 2; Degree = 4
"""


def heating(result):
    return result.expect(0).summary["stagnation"]["stanton_number"]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def flow(shared_mdgice):
    return shared_mdgice(shared_mdgice.write("flow.prm", FLOW), output="flow").expect(0)


@pytest.fixture(scope="module")
def burgers(shared_mdgice):
    return shared_mdgice(shared_mdgice.write("wave.prm", BURGERS), output="wave").expect(0)


@pytest.fixture
def solved(mdgice, burgers):
    """The folder "out", with the results of case.prm."""
    mdgice.write("case.prm", BURGERS)
    return shutil.copytree(burgers.folder, mdgice.folder / "out")


def test_a_log_shows_the_stages_and_the_verdict(flow):
    flow.expect(0, "stage", "residual", "Stanton", "W/m2", "converged")
    assert "\r" not in flow.out and "\x1b" not in flow.out
    for name in ("surface.csv", "line-stagnation.csv", "history.csv", "solution.vtu",
                 "report.html", "checkpoint.h5", "parameters.prm"):
        assert (flow.folder / name).stat().st_size > 0


def test_a_terminal_shows_every_iteration_in_place(mdgice, burgers):
    screen, terminal = pty.openpty()
    process = mdgice.start(mdgice.write("case.prm", BURGERS), stdout=terminal)
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError), open(screen, "rb", buffering=0) as stream:
        while chunk := stream.read(4096):
            shown += chunk
    mdgice.finish(process).expect(0)
    assert shown.count(b" \r") >= burgers.summary["iterations"]


def test_kills_and_signals_do_not_change_the_answer(mdgice, flow):
    case = mdgice.write("case.prm", FLOW + "set Output/Checkpoint interval = 0\n")
    pause = flow.summary["seconds"] / 20
    generator = random.Random(1)
    for stop in (signal.SIGKILL, signal.SIGINT, signal.SIGKILL, signal.SIGTERM, signal.SIGHUP,
                 signal.SIGKILL):
        process = mdgice.start(case, "--restart",
                               preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
        assert any(line.startswith("stage") for line in process.stdout)
        time.sleep(generator.uniform(0, pause))
        process.send_signal(stop)
        result = mdgice.finish(process)
        if stop == signal.SIGKILL:
            assert result.status == -stop and not (result.folder / "summary.json").exists()
        else:
            assert result.expect(3).summary["status"] == "interrupted"
            assert (result.folder / "solution.vtu").exists() and result.table("surface.csv")

    result = mdgice(case, "--restart").expect(0, "Continuing from")
    assert heating(result) == pytest.approx(heating(flow), rel=1e-6)
    assert result.summary["iterations"] == flow.summary["iterations"]


def test_a_restart_without_a_checkpoint_starts_afresh(mdgice, burgers):
    result = mdgice(mdgice.write("case.prm", BURGERS), "--restart").expect(0, "starts afresh")
    assert result.table("line-late.csv") == burgers.table("line-late.csv")


def test_a_restart_of_a_finished_run_only_writes_the_results(mdgice, solved, burgers):
    result = mdgice("case.prm", "--restart", settings=["Output/Lines=mid: 0, 0.5, 1, 0.5"])
    assert result.expect(0).summary["iterations"] == burgers.summary["iterations"]
    assert result.table("line-late.csv") == burgers.table("line-late.csv")
    assert all(float(row["t"]) == pytest.approx(0.5) for row in result.table("line-mid.csv"))


@pytest.mark.parametrize("mach, reynolds, share_of_iterations", [
    (15, 1e6, 1 / 3),
    # This shock moves by so many of its thicknesses that the restart has to thicken it first.
    (5, 2e6, 2 / 3)])
def test_a_restart_continues_to_another_mach_number(mdgice, mach, reynolds, share_of_iterations):
    case = mdgice.write("case.prm", FLOW)
    settings = [f"Flow/Reynolds number={reynolds}", "Geometry/Refinement=1",
                "Solver/Shock=resolved"]
    cold = mdgice(case, settings=settings + [f"Flow/Mach number={mach}"]).expect(0).summary
    warm = mdgice(case, "--restart", settings=settings + [f"Flow/Mach number={1.2 * mach:g}"])
    warm.expect(0, f'Flow/Mach number was "{mach}" and is now "{1.2 * mach:g}"')
    reference = runs.Flow("sphere", 1.2 * mach, reynolds, 200, 400).reference_stanton()
    assert heating(warm) == pytest.approx(reference, rel=0.05)
    assert 0 < warm.summary["iterations"] <= share_of_iterations * cold["iterations"]


def test_a_restart_from_another_folder_changes_wall_and_degree(mdgice, flow):
    before = contents(flow.folder)
    settings = ["Wall/Temperature=500", "Solver/Minimum degree=5", "Solver/Maximum degree=5"]
    result = mdgice(mdgice.write("case.prm", FLOW), "--restart-from", flow.folder,
                    settings=settings)
    assert result.expect(0).summary["state_degree"] == 5
    # The Stanton number hardly depends on the wall's temperature; the total is 1200 K.
    ratio = result.summary["stagnation"]["heat_flux"] / flow.summary["stagnation"]["heat_flux"]
    assert ratio == pytest.approx(700 / 800, rel=0.06)
    assert contents(flow.folder) == before


def test_a_sweep_gives_one_table(mdgice, flow):
    result = mdgice(mdgice.write("case.prm", FLOW), "--restart-from", flow.folder,
                    "--sweep", "flow/reynolds number=2000, 3000")
    first, second = result.expect(0).table("sweep.csv")
    assert (first["Flow/Reynolds number"], second["status"]) == ("2000", "converged")
    assert float(first["stanton_number"]) == pytest.approx(heating(flow), rel=1e-6)
    # Laminar heating falls as the root of the Reynolds number.
    assert float(second["stanton_number"]) == pytest.approx(heating(flow) / 1.5**0.5, rel=0.06)
    assert int(second["iterations"]) < flow.summary["iterations"]


def test_an_interrupted_sweep_carries_on(mdgice):
    arguments = [mdgice.write("case.prm", BURGERS), "--sweep", "Problem/Viscosity=0.02,0.015",
                 "--sweep", "Geometry/Divisions along=6,7", "--restart"]
    process = mdgice.start(*arguments)
    mdgice.wait_for(process, "point-1/parameters.prm")
    process.terminate()
    assert mdgice.finish(process).expect(3).table("sweep.csv")[-1]["status"] == "interrupted"
    rows = mdgice(*arguments).expect(0, "Continuing from").table("sweep.csv")
    assert [(row["Problem/Viscosity"], row["status"]) for row in rows] == [
        ("0.02", "converged"), ("0.015", "converged")]


def test_a_sweep_on_two_threads_prints_and_tabulates_its_points_in_order(mdgice):
    # The second point is the quicker.
    result = mdgice(mdgice.write("case.prm", BURGERS), "--sweep", "Geometry/Divisions along=7,4",
                    threads=2).expect(0)
    assert re.findall(r"Point \d|Status: \w+|point-\d", result.out) == [
        "Point 1", "Status: converged", "point-1", "Point 2", "Status: converged", "point-2"]
    assert [row["Geometry/Divisions along"] for row in result.table("sweep.csv")] == ["7", "4"]


def test_a_restart_of_another_case_is_refused_by_name(mdgice, solved):
    before = contents(solved)
    mdgice("case.prm", "--restart", settings=["Geometry/Divisions along=7"]).expect_refusal(
        "checkpoint.h5", 'Geometry/Divisions along was "6" and is now "7"')
    assert contents(solved) == before


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def replace_by_foreign(path):
    with h5py.File(path, "w") as file:
        file["data"] = [1, 2, 3]


def raise_version(path):
    with h5py.File(path, "r+") as file:
        file.attrs.modify("mdgice_checkpoint_version", 1000)


@pytest.mark.parametrize("damage, phrase", [
    (truncate, "truncated"), (replace_by_foreign, "other program"), (raise_version, "newer")])
def test_a_bad_checkpoint_is_refused(mdgice, solved, damage, phrase):
    damage(solved / "checkpoint.h5")
    before = contents(solved)
    mdgice("case.prm", "--restart").expect_refusal("checkpoint.h5", phrase)
    assert contents(solved) == before


def test_another_cases_results_are_kept_unless_asked(mdgice, solved):
    before = contents(solved)
    other = ["Problem/Viscosity=0.02"]
    mdgice("case.prm", settings=other).expect_refusal("Problem/Viscosity", "--overwrite")
    assert contents(solved) == before
    mdgice("case.prm").expect(0, "afresh")
    mdgice("case.prm", "--overwrite", settings=other).expect(0, "Overwriting")


def test_a_case_file_is_never_overwritten(mdgice):
    case = mdgice.write("parameters.prm", BURGERS)
    mdgice(case, "--overwrite", output=".").expect_refusal("over the case file")
    assert case.read_text() == BURGERS


def test_the_recorded_parameters_repeat_the_run_and_notice_another_mesh(mdgice):
    script = (ROOT / "prm/burgers/irregular.geo").read_text().replace("0.1;", "0.2;")
    mdgice.write("run #1/mesh é.geo", script)
    case = mdgice.write("run #1/case.prm", BURGERS + "set Geometry/Mesh file = mesh é.geo\n")
    first = mdgice(case.relative_to(mdgice.folder), settings=["Problem/Viscosity=0.02"]).expect(0)
    mdgice("parameters.prm", cwd=first.folder, output=None).expect(0)
    again = first.folder / "output/parameters/line-late.csv"
    assert again.read_text() == (first.folder / "line-late.csv").read_text()

    mdgice.write("run #1/mesh é.geo", script.replace("0.2;", "0.25;"))
    mdgice("out/parameters.prm", "--restart").expect_refusal("Mesh file has other contents")


def test_two_runs_do_not_share_a_folder(mdgice):
    process = mdgice.start(mdgice.write("case.prm", FLOW))
    try:
        mdgice.wait_for(process, "parameters.prm")
        process.send_signal(signal.SIGSTOP)
        mdgice("case.prm", "--overwrite").expect_refusal("another run")
    finally:
        process.kill()
        process.communicate()


def test_an_unwritable_folder_is_named(mdgice):
    mdgice(mdgice.write("case.prm", BURGERS), output="case.prm/out").expect_refusal("case.prm/out")


def test_a_full_disk_leaves_the_checkpoint_whole(mdgice, solved):
    checkpoint = (solved / "checkpoint.h5").read_bytes()
    limit = (len(checkpoint) - 1000,) * 2
    result = mdgice("case.prm", "--restart",
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit))
    result.expect(1, "checkpoint.h5", "File too large")
    assert (solved / "checkpoint.h5").read_bytes() == checkpoint
    mdgice("case.prm", "--restart").expect(0)


def test_a_failed_solve_still_writes_its_last_state(mdgice):
    result = mdgice(mdgice.write("case.prm", FLOW),
                    settings=["Solver/Stages=Degree = 2, Iterations = 2"])
    assert result.expect(3).summary["status"] in ("not converged", "untrustworthy")
    assert result.table("surface.csv") and (result.folder / "solution.vtu").exists()


def test_a_nan_in_the_solve_names_the_cell_its_position_and_the_quantity(mdgice, flow):
    shutil.copytree(flow.folder, mdgice.folder / "out")
    with h5py.File(mdgice.folder / "out/checkpoint.h5", "r+") as file:
        fields = file["solution/fields"]
        per_cell = len(fields) // flow.summary["cells"]
        fields[7 * per_cell:8 * per_cell, 0] = 800  # The density, e^800, overflows.
    result = mdgice(mdgice.write("case.prm", FLOW), "--restart",
                    settings=["Solver/Accuracy=0.09"])
    assert re.search(r"(mass|momentum|energy).* cell 7 .*\(-?[\d.]+, [\d.]+\).* is not a finite",
                     result.expect(3).summary["reason"])
