"""Shards, and their merge."""

import json
import shutil
from pathlib import Path

import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import cvsim
from cvsim.simulation.plan.shards import Shard
from cvsim.simulation.store import merging
from cvsim.simulation.store.writer import StoreWriter

from support.specs import ROOT, checksums, small, snapshot, undisturbed_checksums

WHOLE = Path("whole.zarr")
SPEC = small(replications=5003)


def shards(client, spec=SPEC, count=3, name="part"):
    parts = [Path(f"{name}-{index}.zarr") for index in range(1, count + 1)]
    for index, part in enumerate(parts, 1):
        cvsim.run(spec, part, client, shard=(index, count))
    return parts


@given(st.integers(1, 60), st.integers(0, 10**12), st.integers(0, 10**12))
@settings(max_examples=100)
def test_the_spans_tile_what_is_left_evenly(count, held, replications):
    spans = [Shard(index, count).span(held, replications) for index in range(1, count + 1)]
    assert [span.start for span in spans] == [held, *(span.stop for span in spans[:-1])]
    assert spans[-1].stop == max(held, replications)
    assert max(map(len, spans)) - min(map(len, spans)) <= 1


@pytest.mark.slow
@pytest.mark.parametrize("keep_draws", [False, True])
def test_the_merge_is_a_single_runs_store_and_tops_up(client, monkeypatch, keep_draws):
    monkeypatch.setattr(merging, "CELLS_AT_ONCE", 3)
    monkeypatch.setattr(merging, "DRAWS_AT_ONCE", 2000)
    spec = SPEC | {"keep_draws": keep_draws}
    parts = shards(client, spec)
    before = [snapshot(part) for part in parts]
    merged = cvsim.merge(parts[::-1], WHOLE)
    single = cvsim.run(spec, "single.zarr", client).load()
    xr.testing.assert_identical(merged.load(), single)
    xr.testing.assert_identical(xr.open_zarr(WHOLE).load(), xr.open_zarr("single.zarr").load())
    assert [snapshot(part) for part in parts] == before
    xr.testing.assert_identical(cvsim.merge("part-*.zarr", WHOLE).load(), single)
    more = spec | {"replications": 7000}
    assert checksums(cvsim.run(more, WHOLE, client)) == undisturbed_checksums(more)


@pytest.mark.slow
@pytest.mark.parametrize("stored", [100, 1667, 2000, 6000])
def test_a_merge_into_a_store_that_has_some_of_the_draws(client, stored):
    spec = SPEC | {"keep_draws": True}
    earlier = spec | {"T": [30, 50], "replications": stored}
    for store in (WHOLE, "single.zarr"):
        cvsim.run(earlier, store, client)
    cvsim.merge(shards(client, spec), WHOLE)
    cvsim.run(spec, "single.zarr", client)
    xr.testing.assert_identical(*(cvsim.open_store(s).load() for s in (WHOLE, "single.zarr")))


@pytest.mark.slow
def test_a_part_resumes(client, monkeypatch):
    spec = small(T=30, replications=400_000)
    monkeypatch.setattr("cvsim.engine.driver.CHECKPOINT_SECONDS", 0)
    with monkeypatch.context() as patch:
        patch.setattr(StoreWriter, "stop_requested", lambda self: self.manifest.share_done()[0] > 0)
        with pytest.raises(cvsim.RunError, match="cancelled"):
            cvsim.run(spec, "part-2.zarr", client, shard="2/2")
    cvsim.run(spec, "part-1.zarr", client, shard="1/2")
    with pytest.raises(cvsim.StoreError, match=r"unfinished: part-2.zarr \(.* of 400,000"):
        cvsim.merge("part-*", WHOLE)
    assert not WHOLE.exists()
    assert checksums(cvsim.merge(shards(client, spec, 2), WHOLE)) == undisturbed_checksums(spec)


@pytest.mark.slow
def test_what_a_merge_refuses_it_names_and_leaves_alone(client, tmp_path):
    one, two, three = shards(client)
    cvsim.run(small(replications=10), WHOLE, client)
    others = {"seed": {"seed": 1}, "longer": {"replications": 6000}, "wider": {"T": [30, 50]}}
    for name, change in others.items():
        cvsim.run(SPEC | change, name, client, shard="1/3")
    cvsim.run(SPEC, "of-four", client, shard="1/4")
    shutil.copytree(two, "twin")
    next(shutil.copytree(three, Path("harmed")).glob("counts/*/c/0/0")).unlink()
    before = snapshot(tmp_path)
    for parts, message in [
        ([one, three], "no part holds shard 2/3"),
        ([one, two, "twin", three], "shard 2/3 is repeated, in part-2.zarr and twin"),
        (["seed", two, three], "^seed: of another run than part-2.zarr: seed is 1, not 0"),
        (["longer", two, three], "^longer: .* replications is 6000, not 5003"),
        (["wider", two, three], r"^wider: .* T is \[30, 50\], not \[30, 40\]"),
        (["of-four", two, three], "^of-four: .* the number of shards is 4, not 3"),
        ([one, two, WHOLE], "whole.zarr: a whole store"),
        ([one, two, "harmed"], "^harmed: the store is damaged"),
        ([one, two, "nowhere"], "nowhere: no such store"),
        ("none-**.zarr", "no such store"),
        ([], "no parts"),
    ]:
        for whole in (WHOLE, "new.zarr"):
            with pytest.raises(cvsim.StoreError, match=message):
                cvsim.merge(parts, whole)
    with pytest.raises(cvsim.StoreError, match="holds only shard 1/3"):
        cvsim.merge([one, two, three], one)
    assert snapshot(tmp_path) == before


def test_what_cannot_be_sharded(client, tmp_path):
    cvsim.run(SPEC, "part", client, shard="1/3")
    cvsim.run(small(replications=10), WHOLE, client)
    before = snapshot(tmp_path)
    for spec, store, shard, message in [
        (SPEC | {"precision": 0.1}, "new", "1/3", "precision cannot be sharded"),
        (SPEC, "new", "0/3", "I counts from 1"),
        (SPEC, "new", "4/3", "I counts from 1"),
        (SPEC, "new", "3", "expected I/N"),
        (SPEC, "new", "1/6000", "more than the 5,003 replications"),
        (SPEC, "new", "1/1000000", "N must be from 1 to 100,000"),
        (SPEC, None, "1/3", "needs a store"),
        (SPEC, WHOLE, "1/3", "it is a whole store"),
        (SPEC, "part", None, "holds only shard 1/3"),
        (SPEC, "part", "2/3", "holds only shard 1/3"),
        (SPEC | {"replications": 9000}, "part", "1/3", "a part cannot grow"),
    ]:
        with pytest.raises(cvsim.InputError, match=message):
            cvsim.run(spec, store, client, shard=shard)
    assert snapshot(tmp_path) == before


@pytest.mark.slow
def test_the_commands_and_a_users_code_which_a_merge_does_not_need(cli, client):
    shutil.copytree(ROOT / "docs" / "examples", "study")
    spec, address = "study/variance-ratio.yaml", client.scheduler.address
    for shard in ("1/2", "2/2"):
        outcome = cli("run", spec, "--shard", shard, "--cluster", address, "--allow-code")
        assert (outcome.status, outcome.out) == (0, "")
    first, second = sorted(Path("results").iterdir())
    assert first.name == "variance-ratio.part-1-of-2.zarr"
    assert "holds only shard 1/2" in cli("table", first).err
    assert "complete" in cli("status", first).out
    single = cli("run", spec, "--cluster", address, "--allow-code").out
    shutil.rmtree("study")
    assert cli("merge", first, second, "--store", WHOLE).out == single


def test_a_part_of_format_2_opens_and_merges(client):
    fixture = ROOT / "tests" / "fixtures" / "format-2.zarr"
    before, part = snapshot(fixture), cvsim.open_store(fixture)
    assert (part.cvsim_format_version, part.shard) == (2, "2/2")
    xr.testing.assert_equal(part.checksum, xr.open_zarr(fixture).checksum.load())
    spec = json.loads(part.spec)
    cvsim.run(spec, "first", client, shard="1/2")
    merged = cvsim.merge(["first", fixture], WHOLE)
    assert (merged.cvsim_format_version, checksums(merged)) == (1, undisturbed_checksums(spec))
    assert snapshot(fixture) == before
