"""The shipped entry, and equilibrium air behind a resolved shock."""
import pytest
from conftest import ROOT

SPHERE = ROOT / "prm/flight/sphere.prm"


def test_the_shipped_entry_converges_at_every_point(mdgice):
    result = mdgice(ROOT / "prm/flight/entry.prm").expect(0)
    assert [row["status"] for row in result.table("trajectory.csv")] == 50 * ["converged"]


def test_a_resolved_shock_gives_the_heating_of_a_fitted_one(mdgice):
    flight = ["Flow/Altitude=50 km", "Flow/Velocity=3 km/s"]
    fitted = mdgice(SPHERE, settings=flight, output="fitted").expect(0)
    resolved = mdgice(SPHERE, settings=flight + ["Solver/Shock=resolved"]).expect(0)
    assert resolved.summary["stagnation"]["heat_flux"] == pytest.approx(
        fitted.summary["stagnation"]["heat_flux"], rel=0.02)
