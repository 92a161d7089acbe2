"""Runs on several MPI ranks, in two and three dimensions."""
import os
import signal
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import SPHERE

SOLID = SPHERE + """\
set Geometry/Dimension = 3
set Geometry/Sector = 30
"""


def heating(result):
    return result.expect(0).summary["stagnation"]["stanton_number"]


def unknowns(result):
    with h5py.File(result.folder / "checkpoint.h5") as file:
        return np.concatenate([file[f"solution/{name}"][()].ravel()
                               for name in ("fields", "nodes")])


@pytest.mark.parametrize("case", [SPHERE, SOLID + "set Solver/Start = guess\n"], ids=["2d", "3d"])
def test_the_steps_do_not_depend_on_the_ranks_or_the_solver(mdgice, case):
    mdgice.write("case.prm", case + "set Solver/Stages = Degree = 2, Iterations = 2\n")
    alone = mdgice("case.prm", output="alone").expect(3)
    for ranks, solver, options in [(2, "patches", []), (3, "patches", ["--scratch", "."]),
                                   (2, "mumps", []), (2, "mumps", ["--scratch", "."])]:
        shared = mdgice("case.prm", "--overwrite", *options, ranks=ranks,
                        settings=[f"Solver/Linear solver={solver}"]).expect(3)
        assert shared.summary["residual"] == pytest.approx(alone.summary["residual"], rel=1e-7)
        assert unknowns(shared) == pytest.approx(unknowns(alone), abs=1e-6)
    assert sorted(path.name for path in mdgice.folder.iterdir()) == ["alone", "case.prm", "out"]


@pytest.mark.parametrize("case", [SPHERE, SOLID], ids=["2d", "3d"])
def test_two_ranks_give_one_log_and_the_same_heating(mdgice, case):
    mdgice.write("case.prm", case)
    shared = mdgice("case.prm", ranks=2).expect(0, "on each of 2 ranks")
    assert shared.out.count("Status: converged") == 1
    assert heating(shared) == pytest.approx(heating(mdgice("case.prm", threads=2)), rel=1e-3)


def test_ranks_without_cells_do_no_harm(mdgice):
    mdgice.write("case.prm", "set Problem/Equation = burgers\nset Problem/Viscosity = 0.1\n"
                             "set Geometry/Divisions along = 2\nset Geometry/Divisions across = 2\n"
                             "set Solver/Stages = Degree = 2, Iterations = 3\n")
    alone = mdgice("case.prm", output="alone")
    assert unknowns(mdgice("case.prm", ranks=3)) == pytest.approx(unknowns(alone), abs=1e-7)


def test_a_signal_to_one_rank_stops_all_and_other_ranks_restart(mdgice):
    mdgice.write("case.prm", SPHERE)
    whole = mdgice("case.prm", output="whole")
    process = mdgice.start("case.prm", ranks=2)
    mdgice.wait_for(process, "checkpoint.h5")
    children = Path(f"/proc/{process.pid}/task").glob("*/children")
    os.kill(max(int(word) for path in children for word in path.read_text().split()),
            signal.SIGTERM)
    assert mdgice.finish(process, timeout=120).expect(3).summary["status"] == "interrupted"
    resumed = mdgice("case.prm", "--restart", ranks=3).expect(0, "Continuing from")
    assert heating(resumed) == pytest.approx(heating(whole), rel=1e-3)


def test_bad_input_gets_one_message(mdgice):
    mdgice.write("case.prm", SPHERE + "set Flow/Mach = 3\n")
    mdgice("case.prm", ranks=2, timeout=120).expect_refusal("Mach number")


def test_an_error_of_the_first_rank_alone_ends_all(mdgice):
    mdgice.write("case.prm", SPHERE)
    mdgice("case.prm", ranks=2, output="case.prm/out", timeout=120).expect_refusal("case.prm/out")


def test_an_error_of_a_later_rank_alone_ends_all(mdgice):
    # The second rank needs its scratch folder again for each degree. A shell gives it one, since
    # Open MPI 5.0.7 crashes on two commands.
    script = '[ "$OMPI_COMM_WORLD_RANK" = 0 ] || set -- "$@" --scratch scratch; exec "$@"'
    mdgice.write("case.prm", SPHERE)
    (mdgice.folder / "scratch").mkdir()
    process = mdgice.start("case.prm", ranks=2, wrapper=["sh", "-c", script, "sh"])
    mdgice.wait_for(process, "checkpoint.h5")
    (mdgice.folder / "scratch").rename(mdgice.folder / "gone")
    result = mdgice.finish(process, timeout=120).expect(1, "cannot hold the factor")
    assert result.err.count("Error: ") == 1, result.err


def test_a_sweep_runs_on_ranks(mdgice):
    result = mdgice(mdgice.write("case.prm", SPHERE), "--sweep", "Flow/Reynolds number=400,500",
                    ranks=2)
    assert [row["status"] for row in result.expect(0).table("sweep.csv")] == ["converged"] * 2
