"""The folders of the library, as doc/architecture.md orders them, and what each may include."""

import re
from collections import Counter

import pytest

from runs import ROOT

LAYERS = re.findall(r"^\| `(\w+)/` \|", (ROOT / "doc/architecture.md").read_text(), re.MULTILINE)
TOPS = [ROOT / "include/mdgice", ROOT / "source"]


def includes():
    """Each file below its top folder, with each header of the library that it includes."""
    for top in TOPS:
        for path in sorted([*top.rglob("*.h"), *top.rglob("*.cc")]):
            text = path.read_text()
            for public, private in re.findall(r'#include (?:<mdgice/(.*)>|"(.*)")', text):
                header = public or (path.parent / private).resolve().relative_to(top)
                yield str(path.relative_to(top)), str(header)


def layer(name):
    return LAYERS.index(name.split("/")[0])


def test_the_manual_lists_every_folder():
    assert {path.name for top in TOPS for path in top.iterdir()} == set(LAYERS)


def test_a_layer_includes_only_those_above_it():
    assert not [pair for pair in includes() if layer(pair[1]) > layer(pair[0])]


@pytest.mark.parametrize("headers, users", [
    (r"physics/gas/(gas_table|perfect_gas|scaled_gas)\.h", r"physics/"),
    (r"physics/(navier_stokes|burgers)\.h",
     r"physics/|operators/equations_|galerkin/|nonlinear/settings\.h|problems/"
     r"|app/(continuation\.h|input/case\.cc)"),
    (r"problems/blunt_body/body/", r"problems/|app/input/geometry/")])
def test_only_its_own_folders_know_a_gas_an_equation_or_a_nose(headers, users):
    using = [name for name, header in includes() if re.match(headers, header)]
    assert using and not [name for name in using if not re.match(users, name)]


def test_no_folder_has_much_over_twenty_files():
    sizes = Counter(path.parent for top in TOPS for path in top.rglob("*") if path.is_file())
    assert not {str(folder): size for folder, size in sizes.items() if size > 22}
