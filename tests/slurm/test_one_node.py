"""The mode `workers`, on a real SLURM of one node."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from distributed import Client

import cvsim
from cvsim.engine import pool

from support.one_node import (
    STORE,
    arguments,
    queue,
    scancel,
    status,
    wait_for_an_empty_queue,
    wait_for_progress,
)
from support.processes import listening_addresses, wait_for
from support.runs import ENDLESS, assert_resumes_to_the_undisturbed_result
from support.specs import ROOT, checksums, small, undisturbed_checksums, write_yaml

pytestmark = [pytest.mark.slurm, pytest.mark.usefixtures("one_node")]


def test_submit_gives_the_same_counts_with_awkward_paths_and_a_cold_cache(cli, tmp_path):
    spec, store = small(replications=300_000), Path("a b;$(touch pwned)'\"#%j.zarr")
    prologue = [f"export NUMBA_CACHE_DIR={tmp_path}/cold"]
    outcome = cli("submit", *arguments(spec, store, jobs=2, cores=2, prologue=prologue))
    assert outcome.out.split() == queue("driver"), outcome.err
    Path("spec.yaml").write_text("edited: after submitting")
    wait_for_an_empty_queue()
    logs = store.with_suffix(".jobs")
    assert "k = t-sig" in (logs / f"driver-{outcome.out.strip()}.log").read_text()
    assert checksums(cvsim.open_store(store)) == undisturbed_checksums(spec)
    assert len(list(logs.glob("worker-*.log"))) == 2
    assert not [*logs.glob("credentials-*"), *Path().rglob("pwned")]


def test_a_system_in_lanes_gives_the_same_counts(cli, client):
    spec = {"test": "johansen", "T": 30, "variables": [2, 3], "k": 1, "replications": 50_000}
    spec["dgp"] = {"name": "vecm", "gamma": 0.5}
    outcome = cli("submit", *arguments(spec, STORE))
    assert outcome.out.split() == queue("driver"), outcome.err
    wait_for_an_empty_queue()
    assert checksums(cvsim.open_store(STORE)) == checksums(cvsim.run(spec, "here", client))


def test_submit_runs_a_users_own_code_only_with_the_flag(cli, client):
    shutil.copytree(ROOT / "docs" / "examples", "study")
    command = ["submit", "study/variance-ratio.yaml", *arguments()[1:]]
    assert "add --allow-code" in cli(*command).err
    assert not queue()
    assert cli(*command, "--allow-code").status == 0
    wait_for_an_empty_queue()
    here = cvsim.run("study/variance-ratio.yaml", client=client)
    assert checksums(cvsim.open_store(STORE)) == checksums(here)


def test_status_security_scancel_of_a_worker_and_cancel(cli, client):
    driver = cli("submit", *arguments()).out.strip()
    assert f"job {driver} already drives" in cli("submit", *arguments()).err
    wait_for_progress()
    text = cli("status", STORE).out
    assert all(
        part in text for part in (f"{driver}, running", "1 running", "replications/s", "left")
    )

    (credentials,) = Path("store.jobs").glob("credentials-*")
    assert {path.stat().st_mode & 0o077 for path in [credentials, *credentials.iterdir()]} == {0}
    process = psutil.Process(int(status(cli)["writer"].split()[1]))
    assert listening_addresses(process) == {"127.0.0.1"}
    (worker,) = queue("workers")
    log = Path(f"store.jobs/worker-{worker}.log").read_text()
    address = log.split("Registered to:")[1].split()[0]
    assert address.startswith("tls://")
    with pytest.raises(OSError, match=r"Timed out|reset by peer|closed"):
        Client(address.replace("tls", "tcp"), timeout=1, set_as_default=False)

    scancel(worker)
    wait_for(lambda: set(queue("workers", "RUNNING")) - {worker}, "a new worker job", pause=0.3)
    wait_for_progress()
    assert f"job {driver}" in cli("cancel", STORE).out
    assert not queue()
    assert status(cli)["state"] == "stopped"
    assert_resumes_to_the_undisturbed_result(client, STORE)


def test_workers_retire_and_the_driver_hands_over_at_its_walltime(cli, client):
    def log_of(driver):
        log = Path(f"store.jobs/driver-{driver}.log")
        return log.read_text() if log.exists() else ""

    def retired():
        logs = Path("store.jobs").glob("worker-*.log")
        return sum("worker-lifetime-reached" in log.read_text() for log in logs)

    driver = {"walltime": "1m", "restarts": 100}
    first = cli("submit", *arguments(lifetime="15s", driver=driver)).out.strip()
    wait_for(lambda: set(queue("driver", "RUNNING")) - {first}, "the next driver", pause=0.5)
    assert "stopped by SIGTERM" in log_of(first)
    wait_for(lambda: retired() >= 2, "workers to retire", pause=0.5)

    def scancel_ends_the_run():
        wait_for_progress()
        drivers = set(queue("driver"))
        scancel(*drivers)
        wait_for(lambda: not drivers & set(queue()), "the driver to end", pause=0.3)
        logs = "".join(map(log_of, drivers))
        assert "stopped by SIG" in logs
        # Only a driver that was already handing over may leave a successor.
        assert "walltime is near" in logs or not queue("driver")
        return not queue("driver")

    wait_for(scancel_ends_the_run, "a driver that is not handing over")
    wait_for_an_empty_queue()
    assert_resumes_to_the_undisturbed_result(client, STORE)


@pytest.mark.parametrize(("number", "expected"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_driver_that_dies_leaves_no_job(processes, client, number, expected):
    run = processes.cvsim("run", *arguments(jobs=3, directives=["--exclusive"]))
    wait_for_progress()
    assert len(queue("workers", "PENDING")) == 2
    os.killpg(run.pid, number)
    found, output = run.finish()
    assert (found, "Traceback" in output) == (expected, False), output
    wait_for_an_empty_queue()
    wait_for(lambda: not any(Path("store.jobs").glob("credentials-*")), "the keys to go")
    assert_resumes_to_the_undisturbed_result(client, STORE)


def test_an_adaptive_fleet_follows_the_work(cli):
    jobs = {"minimum": 1, "maximum": 3}
    assert cli("run", *arguments(small(replications=500_000), "short.zarr", jobs=jobs)).status == 0
    assert len(list(Path("short.jobs").glob("worker-*.log"))) == 1
    cli("submit", *arguments(jobs=jobs))
    wait_for(lambda: status(cli)["workers"] == 3, "three workers", pause=0.5)
    assert len(queue("workers")) == 3


def test_workers_with_a_broken_environment(cli):
    outcome = cli("run", *arguments(jobs=3, python="/no/such/python"))
    assert outcome.status == 1
    assert all(cause in outcome.err for cause in ("queue", "interface", "environment"))
    assert f"{Path('store.jobs').resolve()}/worker-" in outcome.err
    assert "/no/such/python: No such file" in outcome.err
    assert not queue()


def test_workers_that_wait_in_the_queue(cli, monkeypatch):
    monkeypatch.setattr(pool, "NOTICE_SECONDS", 1)
    outcome = cli("run", *arguments(partition="closed"), "--wait", "8s")
    assert outcome.status == 1
    assert all(part in outcome.err for part in ("still waiting", "are pending", "store.jobs"))
    assert not queue()


@pytest.mark.parametrize("command", ["run", "submit"])
def test_a_job_that_slurm_refuses(cli, command):
    outcome = cli(command, *arguments(partition="nowhere"))
    assert (outcome.status, "invalid partition" in outcome.err.lower()) == (2, True)


def test_an_allocation_of_the_users_own(processes):
    command = [
        sys.executable,
        "-m",
        "cvsim",
        "run",
        *arguments(small(), mode="allocation", cores=2),
    ]
    found, output = processes.start("salloc", "--cpus-per-task=2", *command).finish()
    assert found == 0, output
    assert checksums(cvsim.open_store(STORE)) == undisturbed_checksums(small())


def test_a_fleet_shrinks_to_a_low_limit_on_open_files(processes):
    run = [sys.executable, "-m", "cvsim", "run", *arguments(jobs=30, directives=["--hold"])]
    process = processes.start("bash", "-c", 'ulimit -n 108 && exec "$@"', "bash", *run)
    wait_for(lambda: len(queue()) >= 2, "the jobs")
    process.terminate()
    assert "has room for 2 workers. So fewer jobs will run" in process.finish()[1]
    listing = subprocess.check_output(["squeue", "-h", "-t", "all", "-o", "%Z"], text=True)
    assert listing.split().count(str(Path.cwd())) == 2


def test_a_queued_driver(cli, monkeypatch):
    cli("submit", *arguments(directives=["--hold"]))
    assert status(cli)["state"] == "queued"
    with monkeypatch.context() as elsewhere:
        elsewhere.setenv("PATH", "/nowhere")
        assert "squeue is not on the PATH" in cli("cancel", STORE).err
    cli("cancel", STORE)
    assert not queue()


def test_the_plain_sbatch_example_saves_its_work_at_the_walltime(client):
    script = [ROOT / "jobs" / "one-node.sbatch", write_yaml("spec.yaml", ENDLESS), "--store", STORE]
    environment = os.environ | {"CVSIM": str(Path(sys.executable).with_name("cvsim"))}
    command = ["sbatch", "--parsable", "--cpus-per-task=1", "--time=1", *script]
    job = subprocess.check_output(command, text=True, env=environment).strip()
    wait_for_an_empty_queue()
    log = Path(f"slurm-{job}.out").read_text()
    assert "DUE TO TIME LIMIT" in log
    assert "stopped by SIGTERM" in log
    assert_resumes_to_the_undisturbed_result(client, STORE)
