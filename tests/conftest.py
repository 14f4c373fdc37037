import signal

import pytest
from hypothesis import settings

from support.clusters import one_worker_here
from support.commands import call_cvsim
from support.processes import Processes

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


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
