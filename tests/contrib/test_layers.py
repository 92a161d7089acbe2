"""The order of the folders, as doc/architecture.md gives it, and what the generic ones may know."""

import re

import pytest

from runs import ROOT

LAYERS = re.findall(r"^\| `(\w+)/` \|", (ROOT / "doc/architecture.md").read_text(), re.MULTILINE)
GAS = re.compile(r"\b(NavierStokes|Flow|Gas|GasModel|WallKind|gas_flow|gamma)\b|\bgas->|\*run\.gas")


def forwards(text):
    """Whether a header only stands at an old place, and includes those at the new one."""
    return all(line.startswith("#include") for line in text.splitlines())


def files():
    """The layer, the path and the text without comments of every file of the library."""
    for top in (ROOT / "include/mdgice", ROOT / "source"):
        for path in sorted([*top.rglob("*.h"), *top.rglob("*.cc")]):
            text = path.read_text()
            if not forwards(text):
                yield path.relative_to(top).parts[0], path, re.sub(r"//.*", "", text)


def test_the_manual_lists_every_folder():
    assert {layer for layer, _, _ in files()} == set(LAYERS)


def test_a_layer_includes_only_those_above_it():
    faults = []
    for layer, path, text in files():
        for header in re.findall(r"#include <mdgice/(.*)>", text):
            if (forwards((ROOT / "include/mdgice" / header).read_text())
                    or LAYERS.index(header.split("/")[0]) > LAYERS.index(layer)):
                faults.append(f"{path.relative_to(ROOT)} includes {header}")
        if '#include "..' in text:
            faults.append(f"{path.relative_to(ROOT)} includes another folder's private header")
    assert not faults


@pytest.mark.parametrize("generic", ["base", "fe", "linear", "mesh", "nonlinear", "io"])
def test_a_generic_layer_knows_no_gas(generic):
    assert not [f"{path.relative_to(ROOT)} names {match.group()}"
                for layer, path, text in files() if layer == generic
                for match in GAS.finditer(re.sub(r'"[^"\n]*"', "", text))]
