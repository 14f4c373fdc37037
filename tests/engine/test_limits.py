"""Open files, control groups, clocks, and a NumPy with other streams."""

import datetime
import sys
from pathlib import Path

import numpy as np
import pytest
from cryptography import x509

import cvsim
from cvsim.dgp import streams
from cvsim.engine import limits
from cvsim.engine.local import default_workers
from cvsim.engine.network.certificates import Credentials

from support.specs import checksums, small, undisturbed_checksums, write_yaml


def under_ulimit(processes, limit, *arguments):
    shell = ["bash", "-c", f'ulimit {limit} && exec "$@"', "bash", sys.executable, "-m", "cvsim"]
    return processes.start(*shell, "run", write_yaml("spec.yaml", small()), *arguments).finish()


def test_a_low_limit_on_open_files_is_raised(processes):
    status, output = under_ulimit(processes, "-Sn 32", "--workers", 2)
    assert status == 0, output
    assert checksums(cvsim.open_store("results/spec.zarr")) == undisturbed_checksums(small())


def test_a_low_hard_limit_is_explained_before_any_work(processes):
    status, output = under_ulimit(processes, "-n 128", "--workers", 8)
    assert (status, "8 workers need 196 open files" in output) == (2, True), output
    assert not Path("results").exists()


@pytest.mark.parametrize(
    ("membership", "folder", "file"),
    [
        ("0::/slurm/job_7/step_0", "", "memory.max"),
        ("4:memory:/slurm/job_7/step_0", "memory", "memory.limit_in_bytes"),
    ],
)
def test_workers_fit_the_memory_of_the_job(monkeypatch, membership, folder, file):
    job = Path("cgroup", folder, "slurm", "job_7")
    (job / "step_0").mkdir(parents=True)
    (job / file).write_text(f"{2**20}\n")
    (job / "step_0" / file).write_text("max\n")
    Path("membership").write_text(f"7:cpu:/\n{membership}\n")
    monkeypatch.setattr("cvsim.engine.local.CPU_COUNT", 64)
    assert default_workers(2**18) == 64
    monkeypatch.setattr(limits, "_CGROUPS", Path("cgroup"))
    monkeypatch.setattr(limits, "_MEMBERSHIP", Path("membership"))
    assert default_workers(2**18) == 4


def test_a_node_with_a_slow_clock_finds_the_certificate_valid():
    certificate = x509.load_pem_x509_certificate(Credentials.new().certificate.encode())
    now, day = datetime.datetime.now(datetime.UTC), datetime.timedelta(days=1)
    assert (
        certificate.not_valid_before_utc < now - day < now + day < certificate.not_valid_after_utc
    )


def test_a_numpy_with_other_normals_adds_nothing_to_a_store(client, monkeypatch):
    class Changed(np.random.Generator):
        def standard_normal(self, *arguments, **keywords):
            return -super().standard_normal(*arguments, **keywords)

    before = cvsim.run(small(), "store", client)
    monkeypatch.setattr(np.random, "Generator", Changed)
    streams.check_numpy_streams.cache_clear()
    with pytest.raises(cvsim.RunError, match="draws other random numbers"):
        cvsim.run(small(replications=4000), "store", client)
    assert checksums(cvsim.open_store("store")) == checksums(before)
