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


def test_only_the_gas_models_use_gamma():
    """Beside them stand the entries that set it, and the two public types that hold it."""
    allowed = re.compile(r"physics/gas/|physics/flow\.h|shock_layer_grid|app/(geometry|.*entr)")
    assert not [str(path.relative_to(ROOT)) for _, path, text in files()
                if re.search(r"\bgamma\b", text) and not allowed.search(str(path))]


def test_only_the_wall_models_and_the_input_tell_the_kinds_of_wall_apart():
    """The public type Surface names its wall's kind, and its table asks for that."""
    assert not [str(path.relative_to(ROOT)) for layer, path, text in files()
                if "WallKind::" in text and layer not in ("physics", "app")
                and path.name not in ("surface.h", "surface_columns.h")]


@pytest.mark.parametrize("generic", ["base", "fe", "linear", "mesh", "nonlinear", "io"])
def test_a_generic_layer_knows_no_gas(generic):
    assert not [f"{path.relative_to(ROOT)} names {match.group()}"
                for layer, path, text in files() if layer == generic
                for match in GAS.finditer(re.sub(r'"[^"\n]*"', "", text))]
