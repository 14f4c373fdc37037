"""Short troubles on four hosts. test_faults.py has the long ones."""

import pytest

from support.four_hosts import LOGS, PACED, STORE, arguments, logs, wait_for_progress
from support.processes import wait_for
from support.specs import small

pytestmark = pytest.mark.slurm

SMALL = small(T=30)


def test_submit_status_and_cancel_while_the_controller_is_down(four_hosts):
    hosts = four_hosts()
    hosts.stop_controller()
    submit = hosts.start_cvsim("submit", *arguments(SMALL, directives=["--hold"]))
    wait_for(lambda: "Trying again" in submit.log.read_text(), "a second try")
    hosts.start_controller()
    assert submit.finish()[0] == 0
    (job,) = hosts.queue()

    hosts.stop_controller()
    assert hosts.status()["state"] == "unknown"
    outcome = hosts.cvsim("cancel", STORE)
    assert (outcome.status, outcome.out, "may still be there" in outcome.err) == (1, "", True)
    hosts.start_controller()
    assert hosts.cvsim("cancel", STORE).out == f"Stopped job {job}.\n"
    assert not hosts.queue()


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"log_directory": "logs"}, "n1 does not find the store that was submitted"),
        ({}, "does not share the disk"),
    ],
)
def test_a_store_that_the_nodes_do_not_share(four_hosts, keys, reason):
    hosts, store = four_hosts(NODES=1), "/var/tmp/store.zarr"
    hosts.submit(SMALL, store, **keys)
    hosts.wait_for_an_empty_queue()
    now = hosts.status(store)
    assert (now["state"], reason in now["reason"]) == ("stopped", True), now["reason"]
    assert hosts.shell("ls /var/tmp", "n1") == ""


def test_a_driver_that_stalls_loses_its_node_and_is_requeued(four_hosts, client):
    hosts = four_hosts()
    job = hosts.submit(PACED)
    wait_for_progress()
    _, pid, _, node = hosts.status()["writer"].split()
    hosts.shell(f"kill -STOP {pid}", node)
    now = hosts.status()
    assert (now["state"], f"on {node} has gone silent" in now["reason"]) == ("stalled", True)

    (credentials,) = LOGS.glob("credentials-*")
    hosts.kill_node(node)
    assert credentials.exists()
    hosts.shell(f"scontrol update NodeName={node} State=DOWN Reason=dead")
    hosts.assert_ends_as_a_local_run(PACED, client)
    assert logs(f"driver-{job}").count("This job starts on") == 2


def test_an_address_that_the_nodes_cannot_reach_is_named(four_hosts):
    hosts = four_hosts(MGMT=1, NODES=1)
    run = hosts.start_cvsim("run", *arguments(SMALL, driver={"interface": "mgmt0"}))
    wait_for(lambda: "Avoiding node n1" in run.log.read_text(), "the first failure")
    assert "n1 cannot reach the driver at tls://198.51.100.10:" in run.log.read_text()


def test_a_driver_on_the_login_host_finds_its_address_and_avoids_a_bad_node(four_hosts, client):
    hosts = four_hosts(MGMT=1, OWN_NAME="127.0.1.1")
    outcome = hosts.cvsim("run", *arguments(SMALL, python=hosts.python_only_on("n2", "n3")))
    assert outcome.status == 0, outcome.err
    assert "Avoiding node n1" in outcome.err
    assert "8.8.8.8" not in outcome.err
    assert len([*LOGS.glob("worker-*.log")]) == 2
    hosts.assert_ends_as_a_local_run(SMALL, client)


@pytest.mark.parametrize("mode", ["workers", "array"])
def test_a_submitted_job_leaves_a_bad_node(four_hosts, client, mode):
    hosts = four_hosts(NODES=2)
    hosts.submit(SMALL, mode=mode, python=hosts.python_only_on("n2"))
    hosts.assert_ends_as_a_local_run(SMALL, client)
    assert "node n1 cannot run cvsim" in logs()


def test_an_allocation_goes_on_without_a_bad_node(four_hosts, client):
    hosts = four_hosts(NODES=2)
    hosts.submit(PACED, mode="allocation", nodes=2, python=hosts.python_only_on("n1"))
    wait_for(lambda: "Avoiding node n2" in logs("driver-*"), "the notice", pause=1)
    hosts.assert_ends_as_a_local_run(PACED, client)


def test_status_says_why_a_job_with_no_node_to_go_to_has_ended(four_hosts):
    hosts = four_hosts(NODES=1)
    job = hosts.submit(SMALL, python="/no/such/python")
    hosts.wait_for_an_empty_queue()
    text = hosts.cvsim("status", STORE).out
    assert f"Job {job} ended as FAILED on n1" in text
    assert "/no/such/python: No such file" in text
