"""What a store holds, and how it grows."""

import json
import shutil
import warnings
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
import zarr

import cvsim
from cvsim.dgp.random_walk import RandomWalk
from cvsim.dgp.streams import generate
from cvsim.simulation.plan.scans import Scan
from cvsim.simulation.store.manifest import NEWEST_FORMAT

from support.specs import ROOT, assert_same_numbers, small, snapshot

STORE = Path("store.zarr")


def test_layout_and_plain_xarray(client):
    returned = cvsim.run(small(k=[0, 2]), STORE, client)
    assert returned.critical_value.dims == returned.std_error.dims == ("T", "k", "probability")
    assert returned.replications.dims == ("T", "k")
    assert returned.k.values.tolist() == ["0", "2"]
    xr.testing.assert_identical(returned, cvsim.open_store(STORE))
    xr.testing.assert_identical(returned, cvsim.run(small(k=[0, 2]), client=client))
    with warnings.catch_warnings(action="error"):
        plain = xr.open_zarr(STORE).load()
    xr.testing.assert_identical(returned, plain)
    assert json.loads((STORE / "zarr.json").read_text())["zarr_format"] == 3
    assert cvsim.Spec(**json.loads(plain.spec)) == cvsim.Spec(**small(k=[0, 2]))
    assert json.loads(plain.versions)[0]["cvsim"] == cvsim.__version__


def test_T_is_always_a_dimension(client):
    assert cvsim.run(small(T=30, k=1), client=client).critical_value.dims == ("T", "probability")


@pytest.fixture
def simulated(monkeypatch):
    """(T, k, start, stop) for all that the in-process worker computes."""
    calls, draw = [], Scan.draw

    def spy(scan, start, stop):
        calls.extend((scan.T, procedure.k, start, stop) for procedure in scan.procedures)
        return draw(scan, start, stop)

    monkeypatch.setattr(Scan, "draw", spy)
    return calls


def test_only_what_is_missing_is_computed(client, simulated):
    cvsim.run(small(T=40, k=0, replications=2500), STORE, client)
    simulated.clear()
    wider = small(k=["bic", 0], replications=5000, probabilities=[0.2])
    extended = cvsim.run(wider, STORE, client)
    totals = {}
    for T, k, start, stop in simulated:
        totals[T, k] = totals.get((T, k), 0) + stop - start
    assert totals == {(40, 0): 2500, (40, "bic"): 5000, (30, 0): 5000, (30, "bic"): 5000}

    simulated.clear()
    cvsim.run(wider, STORE, client)
    assert simulated == []
    xr.testing.assert_identical(extended, cvsim.run(wider, client=client))
    assert_same_numbers(extended, cvsim.open_store(STORE))
    xr.testing.assert_identical(cvsim.open_store(STORE), xr.open_zarr(STORE).load())


def test_a_changed_option_becomes_an_axis_and_leaves_holes(client):
    first = cvsim.run(small(T=30), STORE, client)
    cvsim.run(small(T=40, model=3, trim=0.1, first_date=9), STORE, client)
    whole = cvsim.open_store(STORE)
    assert whole.first_date.values.tolist() == ["none", "9"]
    kept = whole.sel(T=[30], model=1, trim=0, first_date="none")
    np.testing.assert_array_equal(kept.checksum, first.checksum)
    assert int((whole.replications > 0).sum()) == 4
    assert whole.critical_value.sel(T=30, model=3).isnull().all()


def test_fewer_replications_discard_nothing(client, caplog):
    cvsim.run(small(), STORE, client)
    assert (cvsim.run(small(replications=10), STORE, client).replications == 3000).all()
    assert "already has up to 3,000" in caplog.text


def test_kept_draws_are_the_statistics_and_survive_growth(client):
    cvsim.run(small(T=40, k=0, keep_draws=True, replications=66_000), STORE, client)
    cvsim.run(small(T=40, k=0, keep_draws=True, replications=70_000), STORE, client)
    cvsim.run(small(T=[30, 40], keep_draws=True, replications=100), STORE, client)
    dataset = cvsim.open_store(STORE)
    blocks = generate(RandomWalk(), 0, 40, 0, 70_000)
    expected = np.concatenate([cvsim.statistic("perron", block, k=0) for block in blocks])
    np.testing.assert_array_equal(dataset.draws.sel(T=40, k="0"), expected)
    assert dataset.draws.count("replication").values.tolist() == [[100, 100], [70_000, 100]]
    plain = xr.open_zarr(STORE)
    np.testing.assert_array_equal(plain.draws_by_cell[int(plain.draws_row[1, 0])], expected)
    in_memory = cvsim.run(small(T=40, k=0, keep_draws=True), client=client)
    np.testing.assert_array_equal(in_memory.draws[0], expected[:3000])


def test_non_finite_draws_are_reported(client, caplog):
    steep = small(T=30, k=0, dgp={"name": "random-walk", "drift": [0, 1e18]})
    dataset = cvsim.run(steep, STORE, client)
    assert dataset.non_finite.values.tolist() == [[0, 3000]]
    assert "3,000 of 6,000 draws gave no finite statistic" in caplog.text
    assert "3,000 draws gave no finite statistic" in cvsim.table(STORE)


def test_query_answers_from_the_counts(client):
    draws = cvsim.run(small(keep_draws=True), STORE, client).draws.sel(T=40, k="t-sig").values
    (row,) = cvsim.query(STORE, T=40, k="T_sig", probability="20%").itertuples()
    assert row.critical_value == pytest.approx(np.quantile(draws, 0.2), abs=0.002)
    (row,) = cvsim.query(STORE, T=40, k="t-sig", stat=-4.5).itertuples()
    assert row.pvalue == pytest.approx((draws < -4.5).mean(), abs=0.001)
    assert len(cvsim.query(STORE, k=0, model=1)) == 2 * 9
    with pytest.raises(cvsim.StoreError, match=r"no T = 35. It has T = 30, 40"):
        cvsim.query(STORE, T=35)


def test_query_warns_beyond_the_draws(client, caplog):
    cvsim.run(small(), STORE, client)
    cvsim.query(STORE, probability=0.01)
    assert not caplog.text
    cvsim.query(STORE, probability=1e-5)
    assert "unreliable" in caplog.text


def test_each_format_has_a_fixture():
    names = {fixture.name for fixture in (ROOT / "tests" / "fixtures").iterdir()}
    assert names >= {f"format-{version}.zarr" for version in range(1, NEWEST_FORMAT + 1)}


def test_plain_zarr_finds_the_counts(client):
    dataset = cvsim.run(small(), STORE, client)
    counts = zarr.open_group(STORE, mode="r")["counts"]
    found = [
        counts[part][1, offset : offset + size].sum()
        for _, (*_, part, offset, size) in counts.attrs["store"]["cells"]
    ]
    assert found == dataset.replications.values.ravel().tolist()
    assert "critical_value" in xr.open_datatree(STORE, engine="zarr")


def test_a_store_of_format_1_opens_whole_and_tops_up(client):
    fixture = ROOT / "tests" / "fixtures" / "format-1.zarr"
    before, dataset = snapshot(fixture), cvsim.open_store(fixture)
    as_written = xr.open_zarr(fixture)
    for name in ("critical_value", "std_error", "replications", "non_finite", "checksum"):
        np.testing.assert_allclose(dataset[name], as_written[name], rtol=1e-12)
    assert (dataset.draws.count("replication") == dataset.replications).all()
    assert snapshot(fixture) == before

    spec = json.loads(dataset.spec) | {"replications": 500}
    topped_up = cvsim.run(spec, shutil.copytree(fixture, STORE), client)
    fresh = cvsim.run(spec, client=client)
    np.testing.assert_array_equal(topped_up.checksum, fresh.checksum)
    np.testing.assert_allclose(topped_up.draws, fresh.draws, rtol=1e-9)
