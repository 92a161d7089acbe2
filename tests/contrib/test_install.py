"""What `cmake --install` installs."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from runs import ROOT


def install(prefix):
    subprocess.run(["cmake", "--install", Path(os.environ["MDGICE"]).parent, "--prefix", prefix],
                   check=True, capture_output=True)
    return prefix


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The text of each header, by its name below include/mdgice/."""
    prefix = install(tmp_path_factory.mktemp("prefix"))
    top = prefix / "include/mdgice"
    return {str(path.relative_to(top)): path.read_text() for path in top.rglob("*.h")}


def included(text):
    return set(re.findall(r"#include <mdgice/(.*)>", text))


def test_the_headers_of_the_manual_and_the_tutorial_are_there(installed):
    wanted = {"aero/problem.h", "aero/section.h", "physics/quantities.h"}
    for program in ROOT.glob("doc/tutorial/*/*.cc"):
        wanted |= included(program.read_text())
    assert not wanted - set(installed)


def test_all_that_they_include_is_there(installed):
    assert not set().union(*map(included, installed.values())) - set(installed)


def test_the_internals_stay_behind(installed):
    assert not {"app/run/driver.h", "linear/front.h",
                "meshing/readers/raw_mesh.h"} & set(installed)


def test_the_python_package_is_whole_where_debians_python_looks(tmp_path):
    built = Path(os.environ["MDGICE"]).parent / "python/mdgice"
    if not built.exists() or not Path("/etc/debian_version").exists():
        pytest.skip("needs the Python module, on Debian")
    package = install(tmp_path / "usr") / "lib/python3/dist-packages/mdgice"
    assert {path.name for path in package.iterdir()} == {
        path.name for path in built.iterdir() if path.is_file()}
