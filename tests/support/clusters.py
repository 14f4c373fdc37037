"""A real Dask cluster inside the test's process."""

from cvsim.engine.local import scheduler_here

from support.processes import wait_for


def one_worker_here(threads):
    """A client of a scheduler and a worker in this process, which start at once."""
    options = {"processes": False, "protocol": "tcp", "host": "127.0.0.1"}
    return scheduler_here(n_workers=1, threads_per_worker=threads, **options)


def assert_left_clean(client):
    assert client.status == "running"
    # Dask queues a release on the client's event loop, so it takes effect a moment later.
    wait_for(lambda: not client.futures, "the futures to be released")
