"""The command line and case files, messages included. Nothing is solved here."""
import os
import re
import resource

import pytest
from conftest import CYLINDER, ROOT

MESH_CASE = CYLINDER.replace("Body = cylinder", "Mesh file = mesh.geo")
SCRIPT = (ROOT / "prm/cylinder/irregular.geo").read_text()


def values(result):
    """All values in force, from --print-parameters."""
    return re.findall(r"^ *set .*", result.expect(0).out, re.MULTILINE)


def test_the_case_in_the_help_is_valid_and_checking_writes_nothing(mdgice):
    text = mdgice("--help").expect(0, "--restart", "Exit status").out
    case = text[text.index("  subsection"):text.index("Options:")]
    result = mdgice.check(case).expect(0, "Mach 17.6", "The input is valid")
    assert re.search(r"\d+ cells, \d+ unknowns", result.out)
    assert re.search(r"Memory +about [\d.]+ [MG]B", result.out)
    assert result.err == ""
    assert os.listdir(mdgice.folder) == ["case.prm"]


def test_version(mdgice):
    assert re.fullmatch(r"mdgice \d+\.\d+\.\d+\n", mdgice("--version").expect(0).out)


def test_printed_parameters_are_a_case_file(mdgice):
    template = mdgice("--print-parameters").expect(0, "nose radii").out
    settings = ["Geometry/Body=sphere", "Flow/Mach number=5", "Flow/Reynolds number=1e5",
                "Flow/Temperature=200", "Wall/Temperature=300"]
    assert mdgice.check(template, settings=settings).expect(0, "sphere, axisymmetric").err == ""


def test_the_entries_for_experts_stand_apart(mdgice):
    users, experts = mdgice("--print-parameters").expect(0).out.split("# For experts.")
    assert "set Accuracy" in users and "set Barrier weight" not in users
    assert "set Stages" in experts and "set Barrier weight" in experts


def test_the_parameter_manual_is_current(mdgice):
    page = mdgice("--print-parameters", "--markdown").expect(0).out
    assert page == (ROOT / "doc/parameters.md").read_text(), \
        "Run: build/mdgice --print-parameters --markdown > doc/parameters.md"


@pytest.mark.parametrize("arguments, phrases", [
    ([], ["Name a case file"]),
    (["missing.prm"], ['"missing.prm" does not exist']),
    (["."], ["is a folder"]),
    (["case.prm", "--restrat"], ['Did you mean "--restart"']),
    (["case.prm", "--threads", "0"], ["--threads", "out of range"]),
    (["case.prm", "--set", "Flow/Mach", "number=8"], ["quotes included"]),
    (["case.prm", "--set", "Mach number=8"], ["--set", '"Flow/Mach number"']),
    (["case.prm", "--sweep", "Flow/Mach number=5,0.5"], ["--sweep", "subsonic"]),
])
def test_bad_command_lines(mdgice, arguments, phrases):
    mdgice.write("case.prm", CYLINDER)
    mdgice(*arguments, threads=None).expect_refusal(*phrases)
    assert os.listdir(mdgice.folder) == ["case.prm"]


def test_files_as_people_save_them_give_the_same_values(mdgice):
    typed = (CYLINDER.replace("set Mach number", "SET\tmach   NUMBER").replace("  set", "\tSet")
             .replace("cylinder", "Cylinder # à 20 °C").replace("Flow", "flow"))
    variants = [
        CYLINDER.encode("utf-8-sig"),
        typed.replace("376930", "3.7693E+05").replace("\n", "\r\n").encode("utf-16"),
        typed.replace("376930", "3.7693d5").replace("\n", "\r").rstrip().encode("latin-1"),
    ]
    expected = values(mdgice(mdgice.write("plain.prm", CYLINDER), "--print-parameters"))
    assert any("376930" in line for line in expected)
    for variant in variants:
        path = mdgice.write("cas d'été/mon cas.prm", variant)
        assert values(mdgice(path, "--print-parameters")) == expected


@pytest.mark.parametrize("old, new, phrases", [
    ("376930", "376,930", ["case.prm, line 6", "Reynolds number", "comma"]),
    ("17.6", "NaN", ["line 5", "not a finite number"]),
    ("17.6", "0.8", ["line 5", "subsonic"]),
    ("17.6", "17.6\n set Mach number = 8", ["line 6", "twice", "line 5"]),
    ("17.6", "17.6\n set Velocity = 5000", ["line 6", "contradicts Flow/Mach number", "14.56"]),
    ("17.6", "17.6\n set Density = 1", ["line 6", "contradicts Flow/Reynolds number"]),
    ("376930", "-5", ["line 6", "out of range", "from 1 to"]),
    ("732.875", "2.5", ["line 10", "looks like a ratio", "732.875 K"]),
    ("Mach number", "Mach numbr", ["case.prm, line 5", 'Did you mean "Flow/Mach number"']),
    ("Body = cylinder", "Gamma = 1.3", ["line 2", 'Did you mean "Gas/Gamma"']),
    ("set Temperature = 732.875", "", ["Wall/Temperature is missing"]),
    ("732.875\nend\n", "73", ["line 9", 'no "end"']),
    ("Body = cylinder", "Mesh file = gone.msh", ["line 2", "gone.msh", "does not exist"]),
])
def test_bad_case_files_are_refused_before_any_computing(mdgice, old, new, phrases):
    mdgice(mdgice.write("case.prm", CYLINDER.replace(old, new)).name).expect_refusal(*phrases)
    assert os.listdir(mdgice.folder) == ["case.prm"]


def test_a_flow_in_si_units(mdgice):
    # By hand: a = sqrt(1.4 * 287 * 200) = 283.478 m/s, and mu = 1.32877e-5 Pa s by Sutherland.
    settings = ["Flow/Mach number=", "Flow/Reynolds number=", "Flow/Velocity=5000",
                "Flow/Density=0.001", "Flow/Temperature=200", "Geometry/Nose radius=0.5"]
    mdgice.check(settings=settings).expect(0, "Mach 17.638", "Reynolds number 1881", "57.4 Pa")


def test_an_entry_for_another_grid_gets_a_warning(mdgice):
    mdgice.check(settings=["Geometry/Grading=1.3"]).expect(0, "Grading has no effect")


def test_paths_are_relative_to_the_file_that_names_them(mdgice):
    mdgice.write("études/base commune/mesh.geo", SCRIPT)
    mdgice.write("études/base commune/base.prm", MESH_CASE)
    mdgice.write("études/cas.prm", "include base commune/base.prm\nset Flow/Mach number = 8\n")
    mdgice("études/cas.prm", "--check").expect(0, "mesh.geo", "Mach 8,")


def test_an_include_cycle_is_named(mdgice):
    mdgice.write("other.prm", "\ninclude ./case.prm\n")
    mdgice.check("include other.prm\n").expect_refusal("other.prm, line 2", "cycle")


def test_limits_on_includes(mdgice):
    for level in range(40):
        mdgice.write(f"deep{level}.prm", f"include deep{level + 1}.prm\n")
        mdgice.write(f"wide{level}.prm", f"include wide{level + 1}.prm\n" * 2 * (level < 30))
    mdgice.check("include deep0.prm").expect_refusal("deeper than the limit of 32")
    mdgice.check("include wide0.prm").expect_refusal("limit of 1000 files")


def test_files_that_cannot_be_a_case(mdgice):
    with open(mdgice.folder / "huge.prm", "wb") as file:
        file.truncate(10**9)
    mdgice("huge.prm").expect_refusal("over the limit of 10 MB")
    os.mkfifo(mdgice.folder / "pipe.prm")
    mdgice("pipe.prm", timeout=120).expect_refusal("pipe")
    mdgice.check(bytes(range(256))).expect_refusal("binary data")


def test_a_case_beyond_the_memory_is_refused(mdgice):
    mdgice.write("case.prm", CYLINDER)
    grid = ["Geometry/Grid=regular", "Geometry/Grading=1"]
    limit = 4 * 10**9
    for boxes, estimate in [(1000, "need over"), (60, "need about")]:
        size = [f"Geometry/Divisions {way}={boxes}" for way in ("along", "across")]
        mdgice("case.prm", settings=grid + size, timeout=120,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
               ).expect_refusal(f"{2 * boxes**2} cells", estimate, "Maximum degree")
    assert os.listdir(mdgice.folder) == ["case.prm"]


@pytest.mark.parametrize("megabytes", [500, 550, 600, 700])
def test_a_tight_limit_on_the_address_space_ends_in_an_answer_or_a_message(mdgice, megabytes):
    limit = megabytes << 20
    result = mdgice(mdgice.write("case.prm", CYLINDER), threads=2, timeout=120,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)))
    assert result.status == 0 or re.search("memory|refused a request|map segment", result.err)


def test_the_kinds_that_were_assumed_are_said(mdgice):
    mdgice.write("mesh.geo", SCRIPT.replace('"inflow"', '"Far field"').replace('"wall"', '"b"'))
    mdgice.check(MESH_CASE).expect(0, 'Boundaries/Wall is "b"', "within (-1, -1) to (0, 1)")
    settings = ["Boundaries/Inflow=far field", "Boundaries/Wall=b", "Geometry/File unit=mm"]
    assert mdgice.check(MESH_CASE, settings=settings).expect(0, "nose radius 0.001 m").err == ""


def test_a_script_cannot_run_commands(mdgice):
    mdgice.write("mesh.geo", f'SystemCall "touch {mdgice.folder}/ran";\n' + SCRIPT)
    mdgice.check(MESH_CASE).expect_refusal("mesh.geo")
    assert not (mdgice.folder / "ran").exists()


SQUARE = """$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n2\n1 1 "inflow"\n1 2 "outflow"\n$EndPhysicalNames
$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0.5 0.5 0\n$EndNodes
$Elements\n8\n1 1 2 1 1 1 2\n2 1 2 2 2 2 3\n3 1 2 2 3 3 4\n4 1 2 1 4 4 1
5 2 2 3 1 1 2 5\n6 2 2 3 1 2 3 5\n7 2 2 3 1 3 4 5\n8 2 2 3 1 4 1 5\n$EndElements
"""
SQUARE_CASE = "set Problem/Equation = burgers\nset Geometry/Mesh file = mesh.msh\n"


def test_a_text_mesh_from_windows(mdgice):
    mdgice.write("mesh.msh", SQUARE.replace("\n", "\r\n").encode("utf-16"))
    mdgice.check(SQUARE_CASE).expect(0, "4 cells")


@pytest.mark.parametrize("mesh, pattern", [
    (SQUARE[:-40], "cut short|truncated"),
    (SQUARE.replace("5 0.5 0.5", "5 1.5 0.5"), "fold|overlap"),
    (SQUARE.replace("\n8\n", "\n9\n9 2 2 3 2 5 2 1\n"), "twice|duplicate"),
], ids=["truncated", "folded", "duplicate"])
def test_broken_meshes_are_named(mdgice, mesh, pattern):
    mdgice.write("mesh.msh", mesh)
    result = mdgice.check(SQUARE_CASE)
    result.expect_refusal("mesh.msh")
    assert re.search(pattern, result.err), result.err


def test_a_profile_from_a_spreadsheet(mdgice):
    rows = [(0.25 * (i / 10)**2, 0.05 * i) for i in range(31)]  # y^2 = x, of nose radius 1/2
    case = CYLINDER.replace("Body = cylinder", "Profile file = nez é.csv\nset Axisymmetric = yes")
    mdgice.write("nez é.csv", "".join(f"{x} {y}\n" for x, y in rows))
    plain = mdgice.check(case).expect(0, "axisymmetric").out
    assert float(re.search(r"nose radius (\S+) m", plain)[1]) == pytest.approx(0.5, rel=0.02)
    table = "Nez à l'essai\r\n\r\nx;y\r\n" + "".join(f"{x};{y}\r\n;\r\n" for x, y in rows)
    mdgice.write("nez é.csv", table.encode("latin-1"))
    assert mdgice.check(case).expect(0).out == plain
