"""The checkpoints of every release go on to their result."""
import shutil

import h5py
import pytest
from conftest import ROOT

STORED = ROOT / "tests/program/checkpoints"


def restart(mdgice, version, **options):
    (mdgice.folder / "out").mkdir()
    shutil.copy(STORED / f"version-{version}.h5", mdgice.folder / "out/checkpoint.h5")
    with h5py.File(mdgice.folder / "out/checkpoint.h5") as file:
        assert file.attrs["mdgice_checkpoint_version"] == version
    return mdgice(STORED / "sphere.prm", "--restart", **options).expect(0, "Continuing from")


@pytest.mark.parametrize("version, shock, stanton_number, tolerance", [
    # What the release that wrote the file gave, when it was not stopped. That of format 1 had
    # other weights, and that of format 2 another discretisation.
    (1, "resolved", 0.02374576, 2e-3), (2, "fitted", 0.02377698, 1e-3),
    (3, "fitted", 0.02378374, 1e-4)])
def test_a_released_checkpoint_goes_on(mdgice, version, shock, stanton_number, tolerance):
    summary = restart(mdgice, version).summary
    assert summary["shock"] == shock
    assert summary["stagnation"]["stanton_number"] == pytest.approx(stanton_number, rel=tolerance)


def test_format_2_keeps_its_history_and_its_flow(mdgice):
    with h5py.File(STORED / "version-2.h5") as file:
        residuals = file["solver/numbers/history"][()].reshape(-1, 11)[:, 6]
    history = restart(mdgice, 2).table("history.csv")
    assert [float(row["residual"]) for row in history[:len(residuals)]] == list(residuals)
    afresh = mdgice(STORED / "sphere.prm", output="afresh",
                    settings=["Gas/Model=perfect"]).expect(0)
    assert len(history) - len(residuals) < afresh.summary["iterations"]


def test_a_shock_that_was_resolved_where_it_is_now_fitted_stays_resolved(mdgice):
    """Earlier releases chose a resolved shock up to a Reynolds number of 1e4."""
    case, low = STORED / "sphere.prm", "Flow/Reynolds number=3000"
    first = mdgice(case, settings=[low, "Solver/Shock=resolved"]).expect(0)
    stanton_number = first.summary["stagnation"]["stanton_number"]
    with h5py.File(first.folder / "checkpoint.h5", "r+") as file:
        text = file["parameters"][0].decode().replace("= resolved", "= automatic").encode()
        del file["parameters"]
        file.create_dataset("parameters", data=[text], dtype=h5py.string_dtype("utf-8", len(text)))
    summary = mdgice(case, "--restart", settings=[low]).expect(0, "resolved, and stays so").summary
    assert summary["stagnation"]["stanton_number"] == pytest.approx(stanton_number, rel=1e-9)


def test_the_parameters_that_the_last_release_recorded_still_run(mdgice):
    with h5py.File(STORED / "version-2.h5") as file:
        assert not mdgice.check(file["parameters"][0].decode()).expect(0, "perfect").err
