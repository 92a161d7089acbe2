"""The paper's Mach 17.6 cylinder by the paper's method, against its Stanton number."""

import pytest

import runs
import verify
from conftest import PROGRAM


@pytest.mark.parametrize("mesh", verify.MESHES)
def test_cylinder(mesh, tmp_path):
    run = runs.solve(PROGRAM, runs.ROOT / f"prm/paper/cylinder-{mesh}.prm", tmp_path / "output")
    assert run.timing.status == 0, run.log
    assert run.table("history.csv")["min_jacobian"].min() > 0
    assert run.stagnation("stanton_number") == pytest.approx(0.0077, rel=0.03)
    assert run.asymmetry() <= 0.05
