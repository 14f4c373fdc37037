"""Stores on a real S3-compatible server, moto's, on loopback."""

import os
import re
import socket
import sys
from pathlib import Path

import fsspec
import pytest
import xarray as xr
from moto.server import ThreadedMotoServer

import cvsim
from cvsim.simulation.store.location import Url, locate

from support.specs import small, snapshot, walks, write_yaml

STORE = Path("store.zarr")
SPEC = small(keep_draws=True)


@pytest.fixture(scope="module")
def server():
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("AWS_")]:
            patch.delenv(name)
        settings = {"ACCESS_KEY_ID": "test", "SECRET_ACCESS_KEY": "test", "MAX_ATTEMPTS": "1"}
        settings |= {"EC2_METADATA_DISABLED": "true", "DEFAULT_REGION": "us-east-1"}
        settings["ENDPOINT_URL"] = "http://{}:{}".format(*server.get_host_and_port())
        for name, value in settings.items():
            patch.setenv(f"AWS_{name}", value)
        patch.setenv("no_proxy", "127.0.0.1")
        yield fsspec.filesystem("s3")
    server.stop()


@pytest.fixture
def url(server, tmp_path):
    bucket = re.sub(r"[^a-z0-9]", "", tmp_path.name)
    server.mkdir(bucket)
    return f"s3://{bucket}/tables/store.zarr"


def test_a_copy_on_s3_reads_as_the_store_does(client, cli, url, processes):
    here = cvsim.run(SPEC, STORE, client).load()
    assert cli("copy", STORE, url).status == 0
    xr.testing.assert_identical(cvsim.open_store(url).load(), here)
    xr.testing.assert_identical(xr.open_zarr(url).load(), xr.open_zarr(STORE).load())
    assert cvsim.table(Path(url)) == cvsim.table(STORE)
    assert cvsim.query(url, stat=-4).equals(cvsim.query(STORE, stat=-4))
    options = {"k": 0, "kmax": 2}
    found, wanted = (cvsim.perron(walks(1, 30)[0], store=at, **options) for at in (url, STORE))
    assert found.pvalue == wanted.pvalue
    assert processes.cvsim("table", url).finish() == (0, cli("table", STORE).out)
    assert (
        cli("query", url, "--T", 30, "--format", "csv").out
        == cli("query", STORE, "--T", 30, "--format", "csv").out
    )
    assert cli("plot", url).out == "store.png\n"
    assert Path("store.png").read_bytes().startswith(b"\x89PNG")

    cvsim.copy_store(url, "back.zarr")
    more = SPEC | {"replications": 3100}
    xr.testing.assert_identical(
        *(cvsim.run(more, at, client).load() for at in ("back.zarr", STORE))
    )


@pytest.mark.slow
def test_an_interrupted_copy_is_no_store_and_goes_on(client, url, monkeypatch):
    here = cvsim.run(SPEC, STORE, client).load()
    write, written = Url.write_bytes, []

    def fail_late(self, content):
        if self.address.endswith("counts/zarr.json"):
            raise KeyboardInterrupt
        written.append(write(self, content))

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):  # noqa: PT012
        patch.setattr(Url, "write_bytes", fail_late)
        cvsim.copy_store(STORE, url)
    assert len(written) == len(snapshot(STORE)) - 2
    with pytest.raises(cvsim.StoreError, match="no such store"):
        cvsim.open_store(url)
    cvsim.copy_store(STORE, url)
    xr.testing.assert_identical(cvsim.open_store(url).load(), here)


@pytest.mark.slow
def test_what_is_not_copied(client, url, server, monkeypatch):
    cvsim.run(SPEC, STORE, client)
    server.pipe_file(f"{url}/thesis.tex", b"years of work")
    with pytest.raises(cvsim.StoreError, match="holds other files"):
        cvsim.copy_store(STORE, url)
    assert len(server.find(url)) == 1
    with pytest.raises(cvsim.StoreError, match=r"cannot be (written|listed)"):
        cvsim.copy_store(STORE, "s3://no-such-bucket/store.zarr")
    monkeypatch.setattr("cvsim.simulation.store.writer.StoreWriter.stop_requested", lambda _: True)
    with pytest.raises(cvsim.RunError):
        cvsim.run(SPEC | {"replications": 4000}, STORE, client)
    with pytest.raises(cvsim.StoreError, match="unfinished, with 12,000 of 16,000"):
        cvsim.copy_store(STORE, "copy.zarr")
    assert not Path("copy.zarr").exists()


@pytest.mark.slow
def test_harm_on_the_server_is_told_from_a_server_that_is_gone(client, url, server):
    cvsim.run(small(), STORE, client)
    cvsim.copy_store(STORE, url)
    server.rm_file(server.glob(f"{url}/counts/*/c/0/0")[0])
    with pytest.raises(cvsim.StoreError, match="damaged"):
        cvsim.open_store(url)
    with socket.socket() as unused, pytest.raises(cvsim.StoreError, match="Check the URL, the net"):  # noqa: PT012
        unused.bind(("127.0.0.1", 0))
        endpoint = f"http://127.0.0.1:{unused.getsockname()[1]}"
        cvsim.open_store(url, storage_options={"endpoint_url": endpoint})


@pytest.mark.slow
def test_nothing_makes_a_folder_named_after_a_url(client, cli, url, tmp_path):
    spec, profile = write_yaml("spec.yaml", small()), write_yaml("profile.yaml", {})
    cvsim.run(small(), "part", client, shard="1/1")
    cvsim.run(small(), STORE, client)
    cvsim.copy_store(STORE, url)
    before = set(tmp_path.iterdir())
    for command in (
        ["run", spec, "--store", url],
        ["run", spec, "--shard", "1/2", "--store", url],
        ["submit", spec, "--cluster", profile, "--store", url, "--dry-run"],
        ["merge", "part", "--store", url],
        ["power", spec, "--store", url],
        ["table", url, "--T", 55],
        ["replicate", "perron", "--stores", url],
        ["cancel", url],
    ):
        outcome = cli(*command)
        assert (outcome.status, "can be read, but not written" in outcome.err) == (2, True), command
    for store in (url, Path(url)):
        with pytest.raises(cvsim.StoreError, match="but not written"):
            cvsim.run(small(), store, client)
    assert set(tmp_path.iterdir()) == before


def test_what_is_a_url(tmp_path, monkeypatch):
    assert locate(tmp_path.as_uri()) == tmp_path
    assert [locate(text) for text in ("C:/runs", "a:b", "./s3:/b")] == [
        *map(Path, ("C:/runs", "a:b", "s3:/b"))
    ]
    assert str(locate("https://me:secret@127.0.0.1/t.zarr/")) == "https://127.0.0.1/t.zarr"
    with pytest.raises(cvsim.StoreError, match="Protocol not known"):
        cvsim.open_store("nonsense://bucket/store.zarr")
    monkeypatch.setitem(sys.modules, "gcsfs", None)
    with pytest.raises(cvsim.StoreError, match="Install gcsfs"):
        cvsim.open_store("gs://bucket/store.zarr")
