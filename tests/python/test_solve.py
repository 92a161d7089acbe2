"""The Python module, which is built beside the program in the variable MDGICE."""
import ctypes
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import runs

PROGRAM = Path(os.environ.get("MDGICE", runs.ROOT / "build/mdgice")).absolute()
sys.path.insert(0, str(PROGRAM.parent / "python"))
import mdgice  # noqa: E402

FLOW = {"Flow/Mach number": 6, "Flow/Reynolds number": 1e5, "Flow/Temperature": 200,
        "Wall/Temperature": 400, "Gas/Model": "perfect", "Solver/Accuracy": 0.05}
SPHERE = {"Geometry/Body": "sphere", **FLOW}
WITH_MUMPS = {"Problem/Equation": "burgers", "Problem/Viscosity": 0.02,
              "Geometry/Divisions along": 4, "Solver/Maximum degree": 3,
              "Solver/Linear solver": "mumps"}
SLOW = {**SPHERE, "Solver/Shock": "resolved", "Flow/Reynolds number": 1e6}


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def sphere():
    return mdgice.solve(SPHERE, threads=1)


def heating(result):
    assert result.converged, result.summary["reason"]
    return result.summary["stagnation"]["heat_flux"]


def without_costs(summary):
    return {key: value for key, value in summary.items()
            if key not in ("seconds", "phase_seconds", "peak_memory_mb")}


def test_it_gives_the_programs_numbers_and_leaves_no_trace(tmp_path, capfd):
    case = runs.write_case(tmp_path / "sphere.prm", SPHERE)
    result = mdgice.solve(case, {"Flow/Mach number": 8}, threads=1)
    assert capfd.readouterr() == ("", "") and list(tmp_path.iterdir()) == [case]

    run = runs.solve(PROGRAM, case, tmp_path / "out", {"Flow/Mach number": 8}, threads=1)
    assert without_costs(result.summary) == without_costs(run.summary)
    assert set(result.tables) == {path.stem for path in run.folder.glob("*.csv")}
    assert result.surface is result.tables["surface"]
    for name, columns in result.tables.items():
        expected = run.table(f"{name}.csv")
        assert tuple(columns) == expected.dtype.names
        for column, values in columns.items():
            np.testing.assert_array_equal(values, expected[column])


def test_values_of_every_kind(sphere):
    angles = np.radians(np.arange(0, 91, 5))
    np.savetxt("a #body.csv", np.stack([1 - np.cos(angles), np.sin(angles)], axis=1))
    result = mdgice.solve(SPHERE, {
        "Geometry/Body": None, "Geometry/Profile file": Path("a #body.csv"),
        "Geometry/Axisymmetric": np.True_, "Flow/Mach number": np.int32(6),
        "Flow/Reynolds number": np.float32(1e5), "Flow/Temperature": "360 R",
        "Geometry/Moment centre": np.array([0.5, 0]), "Solver/Maximum degree": 5.0,
        "Output/Lines": ("low: -0.1, 0.1, 0, 0.1", "high: -0.1, 0.2, 0, 0.2")})
    assert heating(result) == pytest.approx(heating(sphere), rel=0.01)
    assert {"line-low", "line-high"} < set(result.tables)


def test_output_restart_and_progress(sphere, capsys):
    result = mdgice.solve(SPHERE, output="out")
    assert without_costs(json.loads(Path("out/summary.json").read_text())) == without_costs(
        result.summary)
    with pytest.raises(mdgice.InputError, match="another case's results"):
        mdgice.solve(SPHERE, {"Flow/Mach number": 7}, output="out")
    faster = mdgice.solve(SPHERE, {"Flow/Mach number": 7}, output=Path("next"),
                          restart_from="out", progress=True)
    assert heating(faster) > heating(sphere)
    printed = capsys.readouterr().out
    assert "Continuing from out" in printed and "start with report.html" in printed


@pytest.mark.parametrize("arguments, options, error, phrase", [
    ([], {}, mdgice.InputError, "no case"),
    ([b"\xff.prm"], {}, mdgice.InputError, ".prm"),
    ([SPHERE, {"Flow/Mach nmber": 8}], {}, mdgice.InputError, 'mean "Flow/Mach number"'),
    ([SPHERE, {"Flow/Mach number": float("nan")}], {}, mdgice.InputError, "Mach number"),
    ([SPHERE, {"Flow/Mach number": {}}], {}, TypeError, "Mach number cannot take a dict"),
    ([SPHERE], {"restart": True}, mdgice.InputError, "output"),
    ([SPHERE], {"threads": 0}, mdgice.InputError, "at least 1"),
    ([runs.ROOT / "prm/flight/entry.prm"], {}, mdgice.InputError, "for each point")])
def test_bad_input_raises_its_message(arguments, options, error, phrase):
    with pytest.raises(error, match=phrase):
        mdgice.solve(*arguments, **options)


def test_a_file_that_cannot_be_written():
    Path("out/report.html.partial").mkdir(parents=True)
    with pytest.raises(mdgice.OutputError, match="report.html"):
        mdgice.solve(SPHERE, output="out")


def test_a_result_can_go_to_another_process(sphere):
    assert heating(pickle.loads(pickle.dumps(sphere))) == heating(sphere)


def test_ctrl_c_stops_one_solve_in_good_order(sphere):
    sent = []

    def interrupt():
        # This thread could not run if the solve held the interpreter's lock.
        while not Path("out/stages").exists():
            time.sleep(0.01)
        sent.append(time.monotonic())
        signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        mdgice.solve(SLOW, output="out")
    signal.signal(signal.SIGINT, previous)
    assert time.monotonic() - sent[0] < 10
    assert json.loads(Path("out/summary.json").read_text())["status"] == "interrupted"
    assert heating(mdgice.solve(SPHERE, threads=1)) == heating(sphere)


def signal_actions():
    """The handler and the flags of each signal, from glibc's struct sigaction."""
    actions = []
    for number in range(1, signal.SIGRTMIN - 2):
        action = ctypes.create_string_buffer(152)
        ctypes.CDLL(None).sigaction(number, None, action)
        actions.append((action.raw[:8], action.raw[136:140]))
    return actions


def test_metis_and_mpi_leave_the_signal_handlers_and_the_environment_alone():
    script = f"""if True:
        import signal, subprocess, test_solve as test
        for number in (signal.SIGTERM, signal.SIGABRT, signal.SIGHUP):
            signal.signal(number, print)
        before, variables = test.signal_actions(), subprocess.check_output("env")
        assert all(test.mdgice.solve(case).converged for case in {[SPHERE, WITH_MUMPS]})
        assert test.signal_actions() == before
        assert subprocess.check_output("env") == variables"""
    path = os.pathsep.join([str(Path(__file__).parent), str(runs.ROOT / "contrib")])
    process = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True,
                             env={**os.environ, "PYTHONPATH": path, "MDGICE": str(PROGRAM)})
    assert (process.returncode, process.stdout, process.stderr) == (0, "", "")


def test_threads_solve_side_by_side_with_cad_files_and_mumps(sphere):
    Path("ball.geo").write_text('SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1};\n')
    subprocess.run(["gmsh", "ball.geo", "-0", "-o", "ball.step"], check=True, capture_output=True)
    cases = [SPHERE, {**FLOW, "Geometry/Mesh file": "ball.geo"}, WITH_MUMPS, WITH_MUMPS, SPHERE,
             {**FLOW, "Geometry/Profile file": "ball.step", "Geometry/File unit": "m"}]
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(mdgice.solve, cases))
    for index in (0, 1, 4, 5):
        assert heating(results[index]) == pytest.approx(heating(sphere), rel=0.01)
    assert results[2].converged and results[2].surface == {}
    assert results[2].summary["residual"] == pytest.approx(results[3].summary["residual"])


def test_forks_in_one_thread_do_not_stall_a_3d_solve_in_another():
    Path("bad.geo").write_text("nonsense(\n")
    solid = {"Geometry/Dimension": 3, "Geometry/Sector": 90, "Geometry/Refinement": 0.5,
             "Flow/Reynolds number": 1e4, "Solver/Shock": "fitted", "Solver/Maximum degree": 2,
             "Solver/Accuracy": 0.5, "Solver/Wall accuracy": 0.5}
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(mdgice.solve, SPHERE, solid)
        while not solving.done():
            with pytest.raises(mdgice.InputError, match="Gmsh cannot mesh"):
                mdgice.solve(FLOW, {"Geometry/Mesh file": "bad.geo"})
    assert solving.result().surface["z"].any()
