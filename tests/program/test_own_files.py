"""A run destroys no file of the user's, and its report gives nothing away."""
import pytest
from conftest import ROOT
from test_restart import BURGERS

BODY = "set Geometry/Body = sphere\nset Geometry/Nose radius = 0.1\n"
FLOW = "set Flow/Mach number = 6\nset Flow/Reynolds number = 1e5\nset Flow/Temperature = 220\n"
COLD = "set Wall/Temperature = 300\n"
FLIGHT = "time,altitude,velocity\n0,30000,1500\n1,29500,1490\n"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*")
            if path.is_file() and path.name != ".lock"}


def expect_untouched(mdgice, case, *phrases, options=(), output="."):
    before = contents(mdgice.folder)
    mdgice(case, "--overwrite", *options, output=output).expect_refusal(*phrases)
    assert contents(mdgice.folder) == before


def test_files_that_only_look_like_results_outlive_every_run(mdgice):
    case = mdgice.write("case.prm", BODY + FLOW + COLD)
    kept = [mdgice.write(name, "mine") for name in ("line-measured.csv", "wall-nodes.csv")]
    mdgice(case, settings=["Output/Lines=probe: -0.2, 0.01, 0, 0.01"], output=".").expect(0)
    assert (mdgice.folder / "line-probe.csv").exists()
    kept.append(mdgice.write("stages/stage-notes.vtu", "mine"))
    mdgice(case, "--overwrite", settings=["Flow/Mach number=7"], output=".").expect(0)
    assert not (mdgice.folder / "line-probe.csv").exists()
    assert [path.read_text() for path in kept] == 3 * ["mine"]


@pytest.mark.parametrize("name", ["shock.csv", "report.html", "parameters.prm", "checkpoint.h5",
                                  "line-stagnation.csv", "stages/stage-001.vtu"])
def test_a_file_that_no_run_wrote_is_not_replaced(mdgice, name):
    mdgice.write(name, "mine")
    expect_untouched(mdgice, mdgice.write("case.prm", BODY + FLOW + COLD), name.split("/")[0])


def test_an_earlier_result_that_the_case_reads_is_not_replaced(mdgice):
    mdgice(mdgice.write("first.prm", BODY + FLOW + COLD)).expect(0)
    mdgice.write("out/surface.csv", "arc_length,temperature\n0,400\n0.2,300\n")
    case = mdgice.write("case.prm", BODY + FLOW + "set Wall/Temperature file = out/surface.csv\n")
    expect_untouched(mdgice, case, "surface.csv", "Wall/Temperature file", output="out")


def test_a_trajectory_keeps_its_table_and_a_sweep_one_that_is_not_its_own(mdgice):
    mdgice.write("trajectory.csv", FLIGHT)
    case = mdgice.write("case.prm", BODY + COLD + "set Flow/Trajectory file = trajectory.csv\n")
    expect_untouched(mdgice, case, "trajectory.csv", "Flow/Trajectory file")
    mdgice.write("sweep.csv", "point,mine\n")
    expect_untouched(mdgice, mdgice.write("case.prm", BODY + FLOW + COLD), "sweep.csv",
                     options=["--sweep", "Flow/Mach number=6,7"])


def test_a_trajectory_and_a_single_run_replace_each_other_when_asked(mdgice):
    single = mdgice.write("single.prm", BODY + FLOW + COLD)
    mdgice.write("flight.csv", FLIGHT)
    flight = mdgice.write("flight.prm", BODY + COLD + "set Flow/Trajectory file = flight.csv\n")
    folder = mdgice(single).expect(0).folder
    mdgice(flight, "--overwrite").expect(0)
    assert not (folder / "surface.csv").exists() and not (folder / "stages").exists()
    assert str(mdgice.folder) not in (folder / "report.html").read_text()
    mdgice(single).expect_refusal("another case's results")
    mdgice(single, "--overwrite").expect(0)
    assert not (folder / "heat-load.csv").exists()


def test_a_report_holds_neither_the_environment_nor_a_folder(mdgice, monkeypatch):
    monkeypatch.setenv("MDGICE_TEST_SECRET", "swordfish")
    script = (ROOT / "prm/burgers/irregular.geo").read_text().replace("0.1;", "0.2;")
    mdgice.write("meshes/mesh.geo", script + """
        If (StrCmp(GetEnv("MDGICE_TEST_SECRET"), "swordfish") == 0)
          Error("The script sees the environment");
        EndIf
        """)
    case = mdgice.write("case.prm", BURGERS + "set Geometry/Mesh file = meshes/mesh.geo\n"
                        "set Geometry/Grading = 1.2\n")
    result = mdgice(case, settings=["Problem/Viscosity=0.02"]).expect(0, "has no effect")
    report = (result.folder / "report.html").read_text()
    assert "mesh.geo" in report and "has no effect" in report
    assert str(mdgice.folder) not in report
