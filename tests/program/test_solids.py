"""One coarse three-dimensional flow, and the input of others. The long tests have more."""
import re

import pytest
from conftest import CYLINDER, ROOT, SPHERE
from solids import check_revolved_sphere


def test_a_revolved_sphere_has_the_axisymmetric_heating(mdgice):
    check_revolved_sphere(mdgice, "Solver/Section Reynolds number=200", "Now in three dimensions")


@pytest.mark.parametrize("name, cells", [
    ("cylinder/mach17-3d", 1176), ("cylinder/mach17-3d-irregular", 1146), ("sphere/mach5-3d", 648),
    ("paper/cylinder-3d-regular", 3024), ("paper/cylinder-3d-irregular", 3180),
    ("paper/sphere-3d", 7650)])
def test_a_shipped_case_states_its_size_even_if_it_does_not_fit(mdgice, name, cells):
    result = mdgice(ROOT / f"prm/{name}.prm", "--check", threads=2)
    assert result.status in (0, 2)
    assert all(phrase in result.out + result.err for phrase in (f"{cells} cells", " GB"))
    assert re.search(r"about [\d.]+ Tflop", result.out + result.err)


@pytest.mark.parametrize("settings, phrases", [
    (["Geometry/Sector=200", "Geometry/Slices=2"], ["Geometry/Slices", "at least 3"]),
    (["Geometry/Sector=90", "Flow/Angle of attack=5"], ["Geometry/Sector", "180 or 360"]),
    (["Flow/Angle of attack=5", "Solver/Start=section"], ["Solver/Start", "angle of attack"]),
    (["Flow/Direction=1, 0, 0.1"], ["Flow/Direction", "z component"]),
    (["Output/Lines=a: 0, 1, 0, 3"], ["6 coordinates"]),
    (["Solver/Stages=Degree = 2", "Solver/Section Reynolds number=50"], ["first stage"])])
def test_bad_input_is_named(mdgice, settings, phrases):
    mdgice.check(SPHERE, settings=["Geometry/Dimension=3"] + settings).expect_refusal(*phrases)


def test_a_mesh_of_tetrahedra_is_no_section(mdgice):
    case = ROOT / "prm/sphere/mach5-tetrahedra.prm"
    mdgice(case, "--check", settings=["Solver/Maximum degree=2"]).expect(0, "valid")
    mdgice(case, "--check", settings=["Geometry/Dimension=2"]).expect_refusal("is solid")


def test_a_scratch_folder_takes_the_factor_out_of_the_memory(mdgice):
    def gigabytes(name, *options):
        result = mdgice.check(SPHERE, *options, settings=["Geometry/Dimension=3",
                                                          "Geometry/Refinement=0.7"])
        size, unit = re.search(name + r" +about (\S+) (.B)", result.expect(0, "Tflop").out).groups()
        return float(size) / {"MB": 1000, "GB": 1}[unit]

    assert gigabytes("Memory") == pytest.approx(
        gigabytes("Memory", "--scratch", ".") + gigabytes("Scratch", "--scratch", "."), abs=0.15)


def test_a_missing_or_full_scratch_folder_is_named(mdgice):
    mdgice.check(CYLINDER, "--scratch", "nowhere").expect_refusal("--scratch", "nowhere")
    mdgice.check(CYLINDER, "--scratch", "/proc").expect_refusal("--scratch /proc", "0 MB free")
