"""Each mode on four hosts, at a site as strict as the mode allows, with the doctor's advice."""

import json
import sys
from pathlib import Path

import pytest

import cvsim

from support.four_hosts import (
    LOGS,
    NODES,
    PACED,
    STORE,
    arguments,
    logs,
    saved,
    wait_for_progress,
    wait_for_workers,
)
from support.processes import wait_for
from support.specs import small, write_yaml

pytestmark = pytest.mark.slurm

SPEC = small(replications=600_000)


def doctor(hosts, *options, **profile):
    outcome = hosts.cvsim(
        "doctor", "--cluster", write_yaml("profile.yaml", profile), "--format", "json", *options
    )
    assert outcome.out, outcome.err
    assert not hosts.queue()
    assert not [*Path().glob("cvsim-doctor-*")]
    found = json.loads(outcome.out)
    failed = {
        each["check"]: each["detail"] for each in found["findings"] if each["passed"] is False
    }
    return outcome.status, found["advice"], failed


def test_workers_where_every_name_resolves_to_a_network_of_no_use(four_hosts, client):
    hosts = four_hosts(MGMT=1, OWN_NAME="mgmt")
    assert doctor(hosts) == (0, {"mode": "workers", "interface": "data0"}, {})
    hosts.submit(PACED, jobs=3)
    wait_for_workers(3)
    assert set(hosts.queue("workers").values()) == set(NODES)  # one shares the driver's node
    wait_for_progress()
    hosts.assert_ends_as_a_local_run(PACED, client)
    assert "8.8.8.8" not in logs()


def test_an_allocation_where_the_nodes_may_not_submit(four_hosts, client):
    hosts = four_hosts(OWN_NAME="127.0.1.1")
    hosts.refuse_sbatch_on_nodes()
    status, advice, failed = doctor(hosts)
    assert (status, advice["mode"], [*failed]) == (0, "allocation", ["sbatch on nodes"])
    Path("refused").unlink()
    job = hosts.submit(PACED, mode="allocation", nodes=3)
    wait_for_workers(3)
    assert hosts.queue() == {job: "n[1-3]"}
    assert logs("worker-*").count("tls://192.0.2.11") >= 3
    hosts.assert_ends_as_a_local_run(PACED, client)
    assert not Path("refused").exists()


def test_an_array_where_the_nodes_cannot_reach_each_other(four_hosts, client):
    hosts = four_hosts()
    hosts.block_tcp_between_nodes()
    cvsim.run(SPEC | {"T": 30, "replications": 1000}, STORE, client)  # so the array tops up
    hosts.submit(SPEC, mode="array", shards=3)
    hosts.assert_ends_as_a_local_run(SPEC, client)
    assert all(f"starts on {node}" in logs("shard-*") for node in NODES)
    assert "k = t-sig" in logs("merge-*")
    status, advice, failed = doctor(hosts)
    assert (status, advice, [*failed]) == (0, {"mode": "array"}, ["node to node"])


def test_an_array_that_is_submitted_again_runs_only_what_is_missing(four_hosts, client):
    hosts = four_hosts()
    first = hosts.submit(PACED, mode="array", shards=2)
    wait_for(lambda: len([*STORE.glob("run/parts/*/counts/*/c")]) >= 2, "both shards")
    wait_for_progress()
    text = hosts.cvsim("status", STORE).out
    assert all(part in text for part in ("2 running", "replications/s", "pending (Dependency)"))
    hosts.shell(f"scancel {first}_2")
    wait_for(lambda: f"{first}_2" not in hosts.queue(), "the shard to end", pause=1)
    Path("brake").unlink()
    hosts.wait_for_an_empty_queue()
    now = hosts.status()
    assert (now["state"], now["saved"]) == ("stopped", saved())
    assert 2_000_000 <= now["saved"] < 4_000_000
    assert all(part in now["reason"] for part in ("shards 2 of 2 are unfinished", "SIGTERM"))

    other = hosts.cvsim("submit", *arguments(PACED, mode="array"), "--replications", "5e6")
    assert (other.status, "unmerged shards" in other.err) == (2, True)
    second = hosts.submit(PACED, mode="array", shards=2)
    hosts.assert_ends_as_a_local_run(PACED, client)
    assert [log.name for log in LOGS.glob(f"shard-{second}_*")] == [f"shard-{second}_2.log"]


@pytest.mark.parametrize("mode", ["allocation", "array"])
def test_cancel(four_hosts, mode):
    hosts = four_hosts()
    job = hosts.submit(PACED, mode=mode)
    wait_for_progress()
    assert "already drives" in hosts.cvsim("submit", *arguments(PACED, mode=mode)).err
    before, outcome = saved(), hosts.cvsim("cancel", STORE)
    assert (outcome.status, f"job {job}" in outcome.out, hosts.queue()) == (0, True, {})
    wait_for(lambda: not hosts.strays(), "every process to end", pause=1)
    now = hosts.status()
    assert (now["state"], now["saved"] >= before) == ("stopped", True)


def test_the_tasks_of_srun_share_one_run(four_hosts, client):
    hosts, spec = four_hosts(), arguments(PACED)[0]
    run = f"srun {sys.executable} -m cvsim run {spec} --store {STORE} --allow-code"
    job = hosts.shell(f"sbatch --parsable -N3 --output=job.log --wrap '{run}'").strip()
    wait_for_workers(3)
    hosts.assert_ends_as_a_local_run(PACED, client)
    assert hosts.shell(f"squeue -h -t all -j {job} -o %T").strip() == "COMPLETED"
    assert Path("job.log").read_text().count("Stored in") == 1


def test_the_doctor_names_a_bad_node_and_a_disk_that_is_not_shared(four_hosts):
    hosts = four_hosts(NODES=2)
    status, advice, failed = doctor(hosts, python=hosts.python_only_on("n1"))
    assert (status, advice, [*failed]) == (1, {}, ["environment"])
    assert failed["environment"].startswith("On n2: ")
    status, advice, failed = doctor(hosts, "--store", "/var/tmp/results")
    assert (status, advice, [*failed]) == (1, {}, ["shared disk"])


def test_the_doctor_in_words_where_there_is_only_one_node(four_hosts):
    outcome = four_hosts(NODES=1).cvsim("doctor", "--cluster", write_yaml("profile.yaml", {}))
    assert "--  The job had only one node." in outcome.out, outcome.err
    assert outcome.out.endswith("For the profile:\n\nmode: workers\n")
