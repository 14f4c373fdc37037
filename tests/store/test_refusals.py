"""Stores that must not be written to, or must not be believed."""

import json
import shutil
from pathlib import Path

import pytest
import xarray as xr

import cvsim

from support.specs import small, snapshot

STORE = Path("store.zarr")


@pytest.mark.parametrize(
    ("change", "difference"),
    [
        ({"seed": 5}, "seed: the store has 0, the spec has 5"),
        ({"keep_draws": True}, "keep_draws: the store has false, the spec has true"),
        (
            {"dgp": {"name": "random-walk", "drift": 1}},
            "dgp.drift: the store has 0.0, the spec has 1.0",
        ),
    ],
)
def test_a_contradiction_is_shown_and_changes_nothing(client, change, difference):
    cvsim.run(small(), STORE, client)
    before = snapshot(STORE)
    with pytest.raises(cvsim.StoreError, match=difference):
        cvsim.run(small(**change), STORE, client)
    assert snapshot(STORE) == before


def test_what_is_not_a_store_is_left_alone(client, tmp_path):
    Path("thesis").mkdir()
    Path("thesis/chapter.tex").write_text("years of work")
    xr.Dataset({"x": ("t", [1])}).to_zarr("other.zarr", consolidated=False)
    before = snapshot(tmp_path)
    for path in ("thesis", "thesis/chapter.tex", "other.zarr", "."):
        with pytest.raises(cvsim.StoreError, match="not a cvsim store"):
            cvsim.run(small(), path, client)
    with pytest.raises(cvsim.StoreError, match="cannot be written"):
        cvsim.run(small(), "thesis/chapter.tex/store", client)
    with pytest.raises(cvsim.StoreError, match="no such store"):
        cvsim.open_store("missing")
    assert snapshot(tmp_path) == before


def test_an_empty_folder_becomes_a_store(client):
    STORE.mkdir()
    xr.testing.assert_identical(cvsim.run(small(), STORE, client), xr.open_zarr(STORE).load())


@pytest.mark.parametrize("file", ["zarr.json", "counts/zarr.json"])
def test_a_newer_format(client, file):
    cvsim.run(small(), STORE, client)
    metadata = json.loads((STORE / file).read_text())
    metadata["attributes"]["cvsim_format_version"] = 99
    (STORE / file).write_text(json.dumps(metadata))
    for use in (cvsim.open_store, lambda store: cvsim.run(small(), store, client)):
        with pytest.raises(cvsim.StoreError, match=r"newer format version 99.*Upgrade"):
            use(STORE)


def flip(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.slow
@pytest.mark.parametrize("harm", [None, lambda content: content[: len(content) // 2], flip])
def test_harm_to_any_file_gives_a_message_or_the_right_numbers(client, harm):
    good, complaints = cvsim.run(small(keep_draws=True), STORE, client).load(), []
    for file, content in snapshot(STORE).items():
        file.write_bytes(harm(content)) if harm else file.unlink()
        try:
            xr.testing.assert_identical(cvsim.open_store(STORE).load(), good)
        except cvsim.StoreError as error:
            complaints.append(str(error))
        file.write_bytes(content)
    assert len(complaints) >= 6  # the manifest, a part, and each cell's draws
    assert all("the store is damaged" in complaint for complaint in complaints)


def test_a_run_refuses_damaged_counts_and_mends_a_damaged_view(client):
    good = cvsim.run(small(), STORE, client)
    shutil.rmtree(STORE / "critical_value")
    (STORE / "zarr.json").write_text("{")
    cvsim.run(small(), STORE, client)
    xr.testing.assert_identical(xr.open_zarr(STORE).load(), good)

    next(STORE.glob("counts/*/c/0/0")).unlink()
    with pytest.raises(cvsim.StoreError, match="damaged"):
        cvsim.run(small(replications=4000), STORE, client)
