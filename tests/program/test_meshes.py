"""Users' meshes and profile tables through the real program. Nothing is solved here."""
import math
import re
import subprocess

import pytest
from conftest import CYLINDER, ROOT

SCRIPT = (ROOT / "prm/cylinder/irregular.geo").read_text()
COARSE = SCRIPT + "Mesh.MeshSizeFactor = 3;\n"
LAYERS = COARSE + """Transfinite Curve{1, 2, 4, 5} = 5;
Transfinite Curve{3, -6} = 16 Using Progression 2; Transfinite Surface{1} = {2, 4, 5, 7};
"""


def check(mdgice, name, *settings, entry="Mesh file"):
    if entry == "Mesh file":
        settings += ("Geometry/Layers=0",)
    return mdgice.check(CYLINDER.replace("Body = cylinder", f"{entry} = {name}"), settings=settings)


def save(mdgice, name, script, *options):
    """Lets the program gmsh mesh a script."""
    source = mdgice.write("source.geo", script)
    subprocess.run(["gmsh", "-2", source, "-o", mdgice.folder / name, *options], check=True,
                   stdout=subprocess.DEVNULL)
    return mdgice.folder / name


def size(result):
    """The cells and the nose radius that --check prints."""
    text = result.expect(0).out
    assert "Info" not in text and "Info" not in result.err
    return (int(re.search(r"(\d+) cells", text)[1]),
            float(re.search(r"nose radius (\S+) m", text)[1]))


@pytest.mark.parametrize("name, options", [
    ("a.msh", ["-format", "msh22", "-bin", "-order", "3"]),
    ("maillage é.MSH", ["-format", "msh41"]),
    ("a.su2", []),
])
def test_a_saved_mesh_is_the_same_as_its_script(mdgice, name, options):
    save(mdgice, name, COARSE + "Mesh.ScalingFactor = 0.0381;\n", *options)
    mdgice.write("a.geo", COARSE)
    cells, radius = size(check(mdgice, "a.geo"))
    assert radius == 1
    assert size(check(mdgice, name)) == (cells, 0.0381)


@pytest.mark.parametrize("case, cells", [("cylinder", 526), ("burgers", 242)])
def test_the_shipped_scripts_are_about_the_size_of_the_paper_s_meshes(mdgice, case, cells):
    text = save(mdgice, "a.su2", (ROOT / "prm" / case / "irregular.geo").read_text()).read_text()
    assert int(re.search(r"NELEM= *(\d+)", text)[1]) == pytest.approx(cells, rel=0.05)


def test_thin_quadrilaterals_are_split_and_curved(mdgice):
    save(mdgice, "a.msh", LAYERS + "Recombine Surface{1};\n")
    assert size(check(mdgice, "a.msh")) == (2 * 8 * 15, 1)
    save(mdgice, "b.msh", LAYERS, "-order", "2")
    check(mdgice, "b.msh").expect_refusal("b.msh", "curved element", "is folded", "order 1")


def test_the_flow_direction_is_checked_against_the_mesh(mdgice):
    save(mdgice, "a.msh", COARSE + "Rotate{{0, 0, 1}, {0, 0, 0}, -Pi / 2}{Surface{1};}\n")
    check(mdgice, "a.msh").expect_refusal("lies on the outflow", "Flow/Direction")
    assert size(check(mdgice, "a.msh", "Flow/Direction=0, -1"))[1] == 1


def test_a_mesh_in_other_units_than_the_nose_radius(mdgice):
    save(mdgice, "a.msh", COARSE + "Mesh.ScalingFactor = 38.1;\n")
    result = check(mdgice, "a.msh", "Geometry/Nose radius=0.0381").expect(0, "millimetres")
    assert size(result)[1] == 0.0381
    check(mdgice, "a.msh", "Geometry/Nose radius=0.2").expect_refusal("38.1", "File unit")


@pytest.mark.parametrize("name, options", [("a.msh", []), ("a.msh", ["-bin"]), ("a.su2", [])])
def test_a_truncated_mesh_is_named_with_its_end(mdgice, name, options):
    path = save(mdgice, name, COARSE, *options)
    path.write_bytes(path.read_bytes()[:-500])
    result = check(mdgice, name)
    result.expect_refusal(name, "truncated")
    assert re.search(r"(line|byte) \d+", result.err)


def test_a_file_that_a_script_loads_runs_no_commands(mdgice):
    mdgice.write("part.msh", f'SystemCall "touch \'{mdgice.folder}/ran\'";\n')
    mdgice.write("a.geo", COARSE + 'Merge "part.msh";\n')
    check(mdgice, "a.geo").expect_refusal("a.geo", "shell command")
    check(mdgice, "part.msh").expect_refusal("part.msh, line 1", "not a Gmsh mesh")
    assert not (mdgice.folder / "ran").exists()


@pytest.mark.parametrize("settings", [(), ("Geometry/File unit=mm",)])
def test_the_header_of_a_table_gives_its_unit(mdgice, settings):
    angles = [math.radians(7.5 * i) for i in range(11)]
    points = [(25 * (1 - math.cos(a)), 25 * math.sin(a)) for a in angles]
    points.append((points[-1][0] + 80, points[-1][1] + 80 * math.tan(math.radians(15))))
    mdgice.write("a.csv", "x [mm], r [mm]\n" + "".join(f"{x:.4f}, {y:.4f}\n" for x, y in points))
    result = check(mdgice, "a.csv", "Geometry/Axisymmetric=true", *settings, entry="Profile file")
    assert size(result)[1] == pytest.approx(0.025, rel=1e-4)
