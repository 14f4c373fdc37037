"""Long faults on four hosts. Each mode meets them at a site as strict as it allows."""

import time
from pathlib import Path

import pytest

from support.four_hosts import NODES, PACED, STORE, logs, saved, wait_for_progress, wait_for_workers
from support.processes import wait_for

pytestmark = [
    pytest.mark.faults,
    pytest.mark.parametrize("mode", ["workers", "allocation", "array"]),
]

OUTAGE_SECONDS = 120  # the length of the fault, and no wait for its effects


def strict_site(four_hosts, mode, **settings):
    hosts = four_hosts(**settings)
    if mode == "allocation":
        hosts.refuse_sbatch_on_nodes()
    if mode == "array":
        hosts.block_tcp_between_nodes()
    return hosts


def wait_until_all_work(mode, count):
    if mode == "array":
        wait_for(
            lambda: len({c.parts[3] for c in STORE.glob("run/parts/*/counts/*/c")}) == count,
            "the shards",
            pause=1,
        )
    else:
        wait_for_workers(count)
    wait_for_progress()


def test_a_node_is_killed(four_hosts, client, mode):
    """First one that only works, and then the one that writes."""
    hosts = strict_site(four_hosts, mode, SLURM_EXTRA="SlurmdTimeout=30")
    hosts.submit(PACED, mode=mode, jobs=3)
    wait_until_all_work(mode, 3)
    writer = NODES[0] if mode == "array" else hosts.status()["writer"].split()[-1]
    for node in (next(node for node in NODES if node != writer), writer):
        hosts.kill_node(node)
        state = f"sinfo -h -n {node} -o %T"
        wait_for(lambda: "down" in hosts.shell(state), "SLURM to miss the node", pause=2)  # noqa: B023
        if node != writer:
            wait_for_progress()
        hosts.boot_node(node)
    hosts.assert_ends_as_a_local_run(PACED, client)


def test_the_controller_is_down_at_the_start(four_hosts, client, mode):
    hosts = strict_site(four_hosts, mode, MGMT=1)  # the driver must choose a network without SLURM
    gate = ['touch "waiting-$SLURM_JOB_ID"; until [ -e go ]; do sleep 0.2; done']
    hosts.submit(PACED, mode=mode, jobs=3, prologue=gate)
    wait_for(lambda: any(Path().glob("waiting-*")), "the job to start")
    hosts.stop_controller()
    Path("go").touch()
    time.sleep(OUTAGE_SECONDS)
    assert (saved() > 0) == (mode == "array")  # the others need SLURM to start their workers
    hosts.start_controller()
    hosts.assert_ends_as_a_local_run(PACED, client)


def test_the_controller_is_down_in_mid_run(four_hosts, client, mode):
    hosts = strict_site(four_hosts, mode)
    hosts.submit(PACED, mode=mode, jobs=2)
    wait_until_all_work(mode, 2)
    workers, drivers = hosts.queue("workers"), hosts.queue("driver")
    hosts.stop_controller()
    if mode == "workers":  # and a worker's job dies meanwhile
        node = next(node for node in workers.values() if node not in drivers.values())
        hosts.shell(
            f"kill -KILL $(ps -o pid=,comm= $(pids {node}) | grep python | tr -d a-z)", "switch"
        )
    wait_for_progress()
    time.sleep(OUTAGE_SECONDS)
    hosts.start_controller()
    if mode == "workers":
        wait_for(lambda: hosts.queue("workers").keys() - workers.keys(), "a new job", pause=1)
        assert "Check the profile" not in logs("driver-*")
    hosts.assert_ends_as_a_local_run(PACED, client)


def test_the_controller_is_down_at_a_hand_over(four_hosts, client, mode):
    """The run stops after 100 seconds. The job is past its limit when the controller returns."""
    hosts = strict_site(four_hosts, mode)
    times = {"driver": {"walltime": "2m"}} if mode == "workers" else {"walltime": "2m"}
    hosts.submit(PACED, mode=mode, jobs=2, **times)
    wait_for(saved, "a checkpoint", pause=0.5)
    hosts.stop_controller()
    assert "stopped by SIGTERM" not in logs()
    time.sleep(OUTAGE_SECONDS)
    assert "stopped by SIGTERM" in logs()
    hosts.start_controller()
    hosts.assert_ends_as_a_local_run(PACED, client)
    assert "walltime is near" in logs()
