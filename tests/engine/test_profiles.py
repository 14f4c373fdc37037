"""Cluster profiles, and the scripts that they become. test_slurm.py runs those scripts."""

import os
import re
import subprocess
from pathlib import Path

import pytest

import cvsim
from cvsim.engine.jobs.profile import Profile, load_profile, parse_duration
from cvsim.engine.jobs.scripts import worker_job
from cvsim.engine.jobs.setup import JobSetup
from cvsim.simulation.store.writer import StoreWriter

from support.specs import ROOT, small, write_yaml

AWKWARD = "a b;$(touch pwned)'\"#%j"


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("90", 5400),
        ("5:30", 330),
        ("1:00:00", 3600),
        ("2-3", 183_600),
        ("1-0:30", 88_200),
        ("1.5 h", 5400),
    ],
)
def test_times_mean_what_they_mean_to_sbatch(text, seconds):
    assert parse_duration(text) == seconds


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("partiton: a", "line 1: unknown key 'partiton'. Did you mean 'partition'"),
        ("cores: 2\naccount: a; reboot", "line 2: account: .* may hold only"),
        ("walltime: soon", "expected a time"),
        ("walltime: 0:30", "under a minute"),
        ("memory: 8", "with its unit"),
        ("jobs: 0", "jobs: must be at least 1"),
        ("jobs: {minimum: 3, maximum: 2}", "minimum is above maximum"),
        ("driver:\n  cores: 1\n  waltime: 1h", "line 3: driver: unknown key 'waltime'"),
        ("lifetime: 2h", "shorter than walltime"),
        ("scheduler: torque", "The schedulers are"),
        ("prologue:\n  - echo a: b", "Quote a line"),
        ("mode: mpi", "The modes are workers, allocation, array"),
        ("nodes: 3", "line 1: nodes is for 'mode: allocation'"),
        ("mode: allocation\nshards: 3", "line 2: shards is for 'mode: array'"),
        ("mode: array\nscheduler: pbs", "needs SLURM"),
        ("mode: array\ndirectives: [-a 1-3]", "writes --array itself"),
        ("log_directory: s3://bucket/logs", "not to a URL"),
        ("dashboard: true", "expected HOST:PORT"),
    ],
)
def test_mistakes(text, message):
    Path("profile.yaml").write_text(text)
    with pytest.raises(cvsim.SpecError, match=rf"^profile\.yaml.*{message}"):
        load_profile("profile.yaml")


@pytest.mark.parametrize("file", sorted((ROOT / "jobs").glob("*.yaml")), ids=lambda file: file.name)
def test_shipped_profiles(file):
    job = worker_job(
        JobSetup(load_profile(file), 2**30, None), ["tls://h:1"], "name", 1, Path("keys")
    )
    assert f"--nworkers {load_profile(file).cores}" in job.job_script()


def test_the_commented_profile_shows_every_key():
    shown = re.findall(r"^(?:# )?(\w+):", (ROOT / "jobs" / "slurm.yaml").read_text(), re.MULTILINE)
    assert set(shown) == set(Profile.model_fields)


@pytest.mark.parametrize("scheduler", ["slurm", "pbs", "sge", "lsf", "oar", "moab", "htcondor"])
def test_each_scheduler_gets_a_script(scheduler):
    profile = Profile.parse({"scheduler": scheduler, "partition": "fast", "account": "econ"})
    job = worker_job(JobSetup(profile, 2**30, None), ["tls://h:1"], "name", 1, Path("keys"))
    assert "-m cvsim.engine.network.node tls://h:1" in job.job_script()
    assert scheduler == "htcondor" or re.search(r"^#.*fast", job.job_script(), re.MULTILINE)


def dry_run(cli, profile, spec=None, store="store.zarr"):
    files = write_yaml("spec.yaml", spec or small()), write_yaml("profile.yaml", profile)
    return cli("submit", files[0], "--cluster", files[1], "--store", store, "--dry-run")


def test_a_dry_run_prints_both_scripts_and_writes_nothing(cli, tmp_path):
    profile = {"account": "econ", "walltime": "2h", "cores": 4, "prologue": ["module load x"]}
    driver, worker = dry_run(cli, profile).out.split("# Each worker job")
    for script in (driver, worker):
        assert all(part in script for part in ("econ", "02:00:00", "\nmodule load x\n"))
    assert all(part in worker for part in ("--tls-key", "--no-dashboard", "((6900 > SECONDS"))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["profile.yaml", "spec.yaml"]


def test_memory_follows_the_plan(cli):
    def mebibytes(profile, **keys):
        return int(re.findall(r"--mem=(\d+)M", dry_run(cli, profile, small(**keys)).out)[-1])

    assert mebibytes({"cores": 4}) == pytest.approx(4 * mebibytes({"cores": 1}), abs=4)
    assert mebibytes({}, keep_draws=True) > mebibytes({}, T=100_000) > mebibytes({})
    assert mebibytes({"memory": "3GB"}) == 3072
    assert "too little for 8 workers" in dry_run(cli, {"cores": 8, "memory": "1GB"}).err


@pytest.mark.parametrize("mode", ["workers", "allocation", "array"])
@pytest.mark.parametrize(
    ("keys", "asked"),
    [
        ({}, ["mem"]),
        ({"memory_flag": "mem-per-cpu"}, ["mem-per-cpu"]),
        ({"memory_flag": "none"}, []),
        ({"directives": ["--mem-per-cpu 2G"]}, ["mem-per-cpu"]),
    ],
)
def test_each_script_asks_for_memory_in_at_most_one_way(cli, mode, keys, asked):
    scripts = dry_run(cli, {"mode": mode, "cores": 2} | keys).out.split("#!/usr/bin/env bash")[1:]
    assert len(scripts) == (1 if mode == "allocation" else 2)
    for script in scripts:
        assert re.findall(r"(?m)^#SBATCH --(mem[a-z-]*)", script) == asked
        subprocess.run(["bash", "-n"], input=script, text=True, check=True)


def test_the_shape_of_an_allocation_and_of_an_array(cli):
    allocation = dry_run(cli, {"mode": "allocation", "nodes": 12, "cores": 8}).out
    assert all(part in allocation for part in ("--nodes=12", "--cpus-per-task=8", "--no-kill"))
    assert "sbatch" not in allocation
    assert "--array=1-50\n" in dry_run(cli, {"mode": "array", "jobs": 50}).out
    assert "--array=1-50%4\n" in dry_run(cli, {"mode": "array", "shards": 50, "jobs": 4}).out
    assert "cannot be sharded" in dry_run(cli, {"mode": "array"}, small(precision=0.1)).err
    outcome = cli("run", "spec.yaml", "--cluster", "profile.yaml")
    assert (outcome.status, "runs through 'cvsim submit'" in outcome.err) == (2, True)


def test_values_reach_the_command_as_they_were_given(cli, tmp_path):
    python = tmp_path / f"{AWKWARD}-python"
    python.write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n')
    python.chmod(0o755)
    scripts = dry_run(cli, {"python": str(python)}, store=f"{AWKWARD}.zarr").out
    commands = [line for line in scripts.splitlines() if re.search("cvsim job|network.node", line)]
    driver, worker = (
        subprocess.run(["bash", "-c", line], capture_output=True, text=True, check=True).stdout
        for line in commands
    )
    assert f"--store\n{tmp_path}/{AWKWARD}.zarr\n" in driver
    assert f"--tls-key\n{tmp_path}/{AWKWARD}.jobs/credentials/key.pem\n" in worker
    assert not Path("pwned").exists()
    assert "plain characters" in dry_run(cli, {}, store="two\nlines").err


@pytest.mark.parametrize("call", ["load()", "ThreadPoolExecutor().submit(load).result()"])
def test_a_profile_leaves_ctrl_c_alone_and_works_from_a_thread(processes, call):
    script = f"""if True:
        import signal
        from concurrent.futures import ThreadPoolExecutor
        from cvsim.engine.jobs.profile import Profile
        from cvsim.engine.jobs.setup import JobSetup

        def load():
            return JobSetup(Profile(), 2**30, None).job_class.__name__

        print({call}, signal.getsignal(signal.SIGINT) is signal.default_int_handler)
    """
    assert processes.python("-c", script).finish() == (0, "SLURMJob True\n")


@pytest.mark.parametrize(("printed", "cancelled"), [("12.server", "12\n"), ("11\n12", "")])
def test_another_schedulers_banner_gets_no_other_job_cancelled(
    cli, monkeypatch, printed, cancelled
):
    Path("cancelled").touch()
    stand_ins = {
        "qsub": f"echo 'Project 77 has 900 hours\n{printed}'",
        "qdel": "echo $@ >> cancelled",
    }
    for name, code in stand_ins.items():
        Path(name).write_text(f"#!/bin/sh\ntouch {name}-ran\n{code}\n")
        Path(name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path.cwd()}:{os.environ['PATH']}")
    monkeypatch.setattr(StoreWriter, "stop_requested", lambda _: Path("qsub-ran").exists())
    profile = write_yaml("profile.yaml", {"scheduler": "pbs", "interface": "lo"})
    outcome = cli("run", write_yaml("spec.yaml", small()), "--cluster", profile)
    assert ("cancelled" in outcome.err, Path("cancelled").read_text()) == (True, cancelled)
