import gc
import os
import signal

# Before numpy loads: the tests run side by side, and idle BLAS threads spin on each other's cores.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pytest
from hypothesis import settings

from support.clusters import one_worker_here
from support.commands import call_cvsim
from support.processes import Processes

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

SUITES = {"slow", "full", "slurm", "faults", "windows"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A fresh process takes seconds to start, so a test that needs one is slow."""
    for item in items:
        marks = {mark.name for mark in item.iter_markers()}
        if "processes" in item.fixturenames and not marks & SUITES:
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    gc.freeze()  # or each full collection walks every library that was imported


@pytest.fixture(scope="session")
def client():
    with one_worker_here(threads=2) as client:
        yield client


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CVSIM_CACHE_DIR", str(tmp_path_factory.getbasetemp() / "cache"))


@pytest.fixture
def cli():
    return call_cvsim


@pytest.fixture
def processes(tmp_path):
    """Starts real processes, and ends whatever is left of them."""
    # A script's background job ignores Ctrl-C, and its children would inherit that.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    started = Processes(tmp_path)
    yield started
    started.end_all()
    signal.signal(signal.SIGINT, handler)
