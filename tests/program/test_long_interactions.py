"""The examples with captured shocks, beside DPLR's results for the same flows (AIAA 2004-0529)."""
import pytest

from conftest import ROOT


def test_the_flare(mdgice):
    result = mdgice(ROOT / "prm/interaction/flare.prm", threads=2).expect(0)
    assert result.summary["separation"][0]["start"][0] == pytest.approx(0.052, abs=0.002)
    assert result.summary["wall"]["peak_heat_flux"] == pytest.approx(207e3, rel=0.04)
    pressures = [float(row["pressure"]) for row in result.table("surface.csv")]
    assert max(pressures) == pytest.approx(2789, rel=0.04)
