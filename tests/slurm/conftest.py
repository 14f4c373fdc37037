"""Private SLURMs. No test reaches any other."""

import os
import subprocess

import pytest

from support.four_hosts import FourHosts
from support.one_node import scancel, wait_for_an_empty_queue
from support.specs import ROOT


@pytest.fixture(scope="session")
def one_node_configuration():
    command = [ROOT / "tests/slurm/with-slurm", "sh", "-c", 'echo "$SLURM_CONF"; cat']
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as slurm:
        configuration = slurm.stdout.readline().strip()
        assert configuration, "SLURM did not start"
        yield configuration


@pytest.fixture
def one_node(one_node_configuration, monkeypatch):
    monkeypatch.setenv("SLURM_CONF", one_node_configuration)
    path = os.environ["PATH"]
    yield
    monkeypatch.setenv("PATH", path)
    scancel("--me")
    wait_for_an_empty_queue()


@pytest.fixture
def four_hosts(processes):
    """Call it with the settings of `multi-node`."""
    started = []

    def start(**settings):
        started.append(FourHosts(processes, **settings))
        return started[-1]

    yield start
    for hosts in started:
        hosts.end()
