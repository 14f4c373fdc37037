"""A `dask scheduler` and `dask worker` that were started separately."""

import shutil
import socket
from pathlib import Path

import pytest

import cvsim
from cvsim.engine import remote

from support.processes import saved, wait_for
from support.specs import ROOT, checksums, small, undisturbed_checksums, write_yaml


def test_same_counts_then_a_lost_scheduler(processes, cli):
    scheduler, address = processes.scheduler()
    processes.worker(address)
    spec, store = write_yaml("spec.yaml", small()), Path("results/spec.zarr")
    assert cli("run", spec, "--cluster", address).status == 0
    assert checksums(cvsim.open_store(store)) == undisturbed_checksums(small())

    run = processes.cvsim("run", spec, "--cluster", address, "--replications", "1e9")
    wait_for(lambda: saved(store) > 12_000, "a checkpoint")
    scheduler.kill()
    status, output = run.finish()
    assert (status, "Traceback" in output) == (1, False), output
    assert "lost the connection" in output


@pytest.mark.parametrize(
    ("file", "addition", "message"),
    [
        ("version.py", '__version__ = "0.0.1"', "runs cvsim 0.0.1 .*but the driver runs"),
        ("numerics/series.py", "# the same version, from another commit", "but the driver runs"),
        ("__init__.py", "raise ModuleNotFoundError('no cvsim')", "a worker cannot import"),
    ],
)
def test_a_worker_with_another_cvsim(processes, tmp_path, file, addition, message):
    package = shutil.copytree(ROOT / "cvsim", tmp_path / "other" / "cvsim")
    with (package / file).open("a") as source:
        print(addition, file=source)
    _, address = processes.scheduler()
    processes.worker(address, env={"PYTHONPATH": package.parent})
    with pytest.raises(cvsim.RunError, match=message):
        cvsim.run(small(), "store", cluster=address)
    assert saved(Path("store")) == 0


def test_no_worker_ever_connects(processes, cli):
    _, address = processes.scheduler()
    outcome = cli("run", write_yaml("spec.yaml", small()), "--cluster", address, "--wait", "1s")
    assert outcome.status == 1
    assert all(cause in outcome.err for cause in ("queue", "interface", "environment", "log"))


def test_no_scheduler_answers(monkeypatch):
    monkeypatch.setattr(remote, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as unused, pytest.raises(cvsim.InputError, match="no Dask scheduler"):  # noqa: PT012
        unused.bind(("127.0.0.1", 0))
        cvsim.run(small(), cluster=f"127.0.0.1:{unused.getsockname()[1]}")
