"""A cluster of worker processes on this machine."""

import contextlib
import logging
import os
import signal
import sys
import tempfile
import types
from collections.abc import Iterator
from multiprocessing import resource_tracker
from typing import Any

import dask
import psutil
from dask.system import CPU_COUNT
from distributed import Client, LocalCluster, Nanny
from distributed.core import Status

from cvsim.engine.pool import DASK_SETTINGS, WORKER_ENVIRONMENT, Pool, quiet_dask

LOOPBACK = "127.0.0.1"
MAX_WORKERS = max(8, 4 * CPU_COUNT)


def default_workers(worker_bytes: int) -> int:
    """One for each core, or as many as the free memory holds."""
    return max(1, min(CPU_COUNT, psutil.virtual_memory().available // worker_bytes))


@contextlib.contextmanager
def scheduler_here(dashboard: str | None = None, **options: Any) -> Iterator[Client]:
    """A client of a scheduler in this process. `options` go to `LocalCluster`."""
    settings = DASK_SETTINGS | {"distributed.nanny.pre-spawn-environ": {}}
    if dashboard is None:
        # Dask always opens an HTTP port. Give it nothing to serve, on loopback.
        settings["distributed.scheduler.http.routes"] = []
    http = {"dashboard": dashboard is not None, "dashboard_address": dashboard or f"{LOOPBACK}:0"}
    with (
        quiet_dask(),
        dask.config.set(settings),
        LocalCluster(scheduler_kwargs=http, silence_logs=False, **options) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@contextlib.contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    with (
        tempfile.TemporaryDirectory(prefix="cvsim-", ignore_cleanup_errors=True) as scratch,
        scheduler_here(
            n_workers=workers,
            threads_per_worker=1,
            worker_class=_UnguardedNanny,
            host=LOOPBACK,
            security=True,  # on a shared machine, other users can reach loopback too
            local_directory=scratch,
            memory_limit=None,
        ) as client,
    ):
        yield Pool(client, wait=300)


class _UnguardedNanny(Nanny):
    """Starts, and restarts, a worker that neither re-runs the user's script nor hears Ctrl-C."""

    _starting = 0
    _undo = contextlib.ExitStack()

    async def instantiate(self) -> Status:
        cls, self.silence_logs = _UnguardedNanny, logging.getLogger("distributed").level
        if not cls._starting:  # nannies start side by side, on one event loop
            cls._undo.enter_context(_as_a_bare_parent())
        cls._starting += 1
        try:
            return await super().instantiate()
        finally:
            cls._starting -= 1
            if not cls._starting:
                cls._undo.close()


@contextlib.contextmanager
def _as_a_bare_parent() -> Iterator[None]:
    """A spawned child imports its parent's __main__, and inherits its environment and signals."""
    main, environment = sys.modules["__main__"], {k: os.environ.get(k) for k in WORKER_ENVIRONMENT}
    resource_tracker.ensure_running()  # its first start would unblock the signal again
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    sys.modules["__main__"] = types.ModuleType("__main__")
    os.environ.update(WORKER_ENVIRONMENT)
    try:
        yield
    finally:
        sys.modules["__main__"] = main
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        for name, value in environment.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
