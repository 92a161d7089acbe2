"""Every entry and every column counts, and the gas suits the flow."""
import subprocess

import pytest
from conftest import PROGRAM

BODY = "set Geometry/Body = sphere\nset Geometry/Nose radius = 0.2\n"
WALL = "set Wall/Temperature = 300\n"
STREAM = "set Flow/Density = 2e-3\nset Flow/Temperature = 250\n"
HOT = BODY + WALL + STREAM + "set Flow/Velocity = 4000\n"
FLIGHT = BODY + WALL + "set Flow/Trajectory file = flight.csv\n"


@pytest.mark.parametrize("lines, phrases", [
    ("Geometry/Profile file = a.csv", ["Profile file", "line 1", "line 7"]),
    ("Geometry/Shoulder radius = 0.01", ["Shoulder radius", "line 7"]),
    ("Gas/Model = equilibrium air\nset Gas/Gamma = 1.29", ["Gamma", "line 7", "line 8"]),
    ("Wall/Emissivity = 0.5", ["Emissivity", "line 7"]),
    ("Gas/Gamma = 1.667\nset Gas/Gas constant = 2077", ["viscosity"])])
def test_an_entry_that_would_be_passed_over_is_refused(mdgice, lines, phrases):
    mdgice.write("a.csv", "x,r\n0,0\n0.2,0.6\n0.4,0.8\n1,1\n")
    mdgice.check(f"{HOT}set {lines}\n").expect_refusal(*phrases)


def test_a_base_radius_ends_a_cone(mdgice):
    cone = ["Geometry/Body=cone", "Geometry/Half angle=20", "Geometry/Base radius=0.75"]
    mdgice.check(HOT, settings=cone).expect(0, "1.5 m across")


@pytest.mark.parametrize("altitude, status", [("45", 2), ("45 m", 0), ("45 km", 0), ("85 km", 2)])
def test_an_altitude_in_doubt_or_in_rarefied_air_is_refused(mdgice, altitude, status):
    mdgice.check(BODY + WALL + f"set Flow/Velocity = 3000\nset Flow/Altitude = {altitude}\n",
                 settings=["Geometry/Nose radius=0.05"]).expect(status)


@pytest.mark.parametrize("setting, is_real", [
    ("Flow/Velocity=4000", True), ("Flow/Velocity=800", False), ("Gas/Model=perfect", False),
    ("Gas/Prandtl number=0.7", False), ("Gas/Gamma=1.4", True), ("Solver/Shock=resolved", False)])
def test_hot_air_is_real_unless_the_case_chooses(mdgice, setting, is_real):
    assert ("equilibrium air" in mdgice.check(HOT, settings=[setting]).expect(0).out) == is_real


def test_a_restart_keeps_its_gas(mdgice):
    case = mdgice.write("case.prm", HOT)
    first = mdgice(case, settings=["Gas/Model=perfect"]).expect(0).summary
    again = mdgice(case, "--restart").expect(0).summary
    assert again["flow"]["gas"] == "perfect" and again["stagnation"] == first["stagnation"]


def test_a_column_of_angles_of_attack_is_not_passed_over(mdgice):
    mdgice.write("flight.csv", "t,h,v,alpha\n0,40000,3000,8\n1,39000,2990,8\n")
    mdgice.check(FLIGHT).expect_refusal("flight.csv, line 2", "Flow/Angle of attack")
    mdgice.check(FLIGHT, settings=["Flow/Angle of attack=0"]).expect(0)


def test_a_heat_load_with_a_coarse_time_step_or_a_gap_is_not_trusted(mdgice):
    def load(times):
        mdgice.write("flight.csv", "t,h,v\n" + "".join(
            f"{t},{50000 - 700 * t},{3000 - 1.5 * t * t}\n" for t in times))
        return mdgice(mdgice.write("case.prm", FLIGHT), "--overwrite")
    fine = load(range(0, 33, 4)).expect(0).summary["trajectory"]
    coarse = load([0, 16, 32]).expect(3, "heat_load").summary["trajectory"]
    assert coarse["stagnation_heat_load"] == pytest.approx(fine["stagnation_heat_load"],
                                                           rel=coarse["heat_load_error"])


@pytest.mark.parametrize("rows", ["0,500\n6,300\n", "0,500\n0.2,300\n"])
def test_a_wall_table_must_fit_the_wall(mdgice, rows):
    mdgice.write("wall.csv", "s,T\n" + rows)
    mdgice.check(HOT.replace(WALL, "set Wall/Temperature file = wall.csv\n")).expect_refusal(
        "Wall/Temperature file", "0.314")


def test_a_shortened_sweep_leaves_no_old_point(mdgice):
    case = mdgice.write("case.prm", HOT)
    mdgice(case, "--sweep", "Flow/Velocity=800,820,840").expect(0)
    mdgice(case, "--overwrite", "--sweep", "Flow/Velocity=800,820").expect(0)
    assert sorted(path.name for path in (mdgice.folder / "out").glob("point-*")) == [
        "point-1", "point-2"]


@pytest.mark.parametrize("command", ['"$0" case.prm -o out | head -1',
                                     'trap "" CHLD; exec "$0" case.prm -o out'])
def test_what_a_shell_does_around_a_run_does_not_end_it(mdgice, command):
    mdgice.write("a.geo", 'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 0.2};\n')
    mdgice.write("case.prm", HOT.replace("Body = sphere", "Mesh file = a.geo"))
    subprocess.run(["bash", "-c", command, PROGRAM], cwd=mdgice.folder, check=True,
                   stdout=subprocess.DEVNULL)
    assert '"converged"' in (mdgice.folder / "out/summary.json").read_text()
