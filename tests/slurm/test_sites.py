"""Sites' own rules, on a real SLURM of one node whose commands are wrapped as such a site's are."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

import cvsim

from support.one_node import STORE, arguments, queue, status, wait_for_an_empty_queue
from support.processes import wait_for
from support.specs import checksums, small, undisturbed_checksums

pytestmark = [pytest.mark.slurm, pytest.mark.usefixtures("one_node")]

HELD = {"directives": ["--hold"]}
SMALL = small(T=30)


@pytest.fixture
def wrap(monkeypatch, tmp_path):
    """Puts shell code in the place of a command, which it may call as $real."""
    folder, path = tmp_path / "site", os.environ["PATH"]
    folder.mkdir()
    monkeypatch.setenv("PATH", f"{folder}:{path}")

    def put(command, code):
        real = shutil.which(command, path=path)
        (folder / command).write_text(f"#!/bin/bash\nreal={real}\n{code}")
        (folder / command).chmod(0o755)

    return put


def another_job():
    command = ["sbatch", "--parsable", "--hold", "--job-name=thesis", "--wrap=true"]
    return subprocess.check_output(command, text=True).strip()


def field(job, code):
    return subprocess.check_output(["squeue", "-h", "-j", job, "-o", code], text=True).strip()


@pytest.mark.parametrize("banner", ["Project {} has 900 hours left", "{}"])
def test_a_banner_that_has_the_id_of_another_job(cli, wrap, banner):
    other = another_job()
    wrap("sbatch", f'echo "{banner.format(other)}"; "$real" "$@"')
    assert cli("submit", *arguments(**HELD)).out.split() == queue("driver")
    assert cli("cancel", STORE).status == 0
    assert "are pending" in cli("run", *arguments(**HELD), "--wait", "6s").err
    assert queue() == [other]


def test_a_submission_whose_answer_is_lost_is_not_repeated(cli, wrap):
    """The first request is lost on its way there, and the second's answer on its way back."""
    wrap(
        "sbatch",
        """[[ $1 != --test-only ]] || exec "$real" "$@"
        [ -e tried ] && "$real" "$@" > /dev/null; touch tried
        echo "sbatch: error: Socket timed out on send/recv operation" >&2; exit 1""",
    )
    outcome = cli("submit", *arguments(**HELD))
    assert (outcome.status, outcome.out.split()) == (0, queue())
    assert len(queue()) == 1


def test_a_site_that_refuses_mem(cli, wrap):
    wrap(
        "sbatch",
        """script=$(cat); if [[ $script = *"--mem="* ]]; then
            echo "sbatch: error: Memory by node is not supported. Use --mem-per-cpu." >&2; exit 1
        fi; exec "$real" "$@" <<< "$script" """,
    )
    outcome = cli("submit", *arguments(SMALL))
    assert (outcome.status, "memory_flag is mem-per-cpu" in outcome.err) == (0, True)
    wait_for_an_empty_queue()
    assert checksums(cvsim.open_store(STORE)) == undisturbed_checksums(SMALL)


def test_a_directive_for_memory_per_cpu(cli):
    job = cli("submit", *arguments(directives=["--hold", "--mem-per-cpu=1234M"])).out.strip()
    assert field(job, "%m") == "1234M"


NAMED = """named=; for word; do
    shift; if [ "$word" = --clusters=far ]; then named=1; else set -- "$@" "$word"; fi
done
"""


@pytest.mark.parametrize("mode", ["workers", "array"])
def test_jobs_on_another_cluster(cli, wrap, mode):
    """A real second cluster needs SLURM's database, so the wrappers play its part."""
    wrap("sbatch", NAMED + 'id=$(grep -v "^#SBATCH --clusters" | "$real" "$@") && echo "$id;far"')
    wrap("squeue", NAMED + '[ -z "$named" ] || { echo "CLUSTER: far"; "$real" "$@"; }')
    wrap("scancel", NAMED + '[ -z "$named" ] || "$real" "$@"')
    command = ["submit", *arguments(mode=mode, directives=["--clusters=far", "--hold"])]
    job = cli(*command).out.strip()
    assert status(cli)["state"] == "queued"
    assert "already drives" in cli(*command).err
    assert f"job {job}" in cli("cancel", STORE).out
    if mode == "workers":
        assert "are pending" in cli("run", *command[1:], "--wait", "6s").err
    Path("site/squeue").unlink()
    assert not queue()


def test_a_driver_here_with_its_workers_on_another_cluster(cli, wrap):
    wrap("sbatch", 'grep -v "^#SBATCH --clusters" | "$real" "$@"')
    wrap("squeue", NAMED + '[ -n "$named" ] || "$real" "$@"')
    job = cli("submit", *arguments(directives=["--clusters=far"], driver=HELD)).out.strip()
    assert cli("cancel", STORE).out == f"Stopped job {job}.\n"
    assert not queue()


def test_variables_do_not_overrule_the_profile(cli, monkeypatch):
    variables = {"PARTITION": "closed", "TIMELIMIT": "7", "JOB_NAME": "mine", "ACCOUNT": "econ"}
    for name, value in variables.items():
        monkeypatch.setenv(f"SBATCH_{name}", value)
    outcome = cli("submit", *arguments(partition="debug", walltime="2h", **HELD))
    assert "ignore SBATCH_JOB_NAME, SBATCH_PARTITION, SBATCH_TIMELIMIT." in outcome.err
    (job,) = queue("driver")
    assert field(job, "%P %l %a") == "debug 2:00:00 econ"  # the profile names no account


def test_worker_jobs_that_are_arrays(cli):
    driver = cli("submit", *arguments(directives=["--array=0-1", "--job-name=mine"])).out.strip()
    wait_for(lambda: status(cli)["workers"] == 2, "both workers", pause=0.5)
    assert sorted(job.split("_")[1] for job in queue("workers")) == ["0", "1"]
    assert queue("driver") == [driver]
    assert cli("cancel", STORE).status == 0
    assert not queue()
    assert len([*Path("store.jobs").glob("worker-*.log")]) == 2
