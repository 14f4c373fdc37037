"""A cluster of worker processes on this machine."""

import asyncio
import contextlib
import logging
import os
import sys
import tempfile
import types
from collections.abc import Iterator, Sequence
from typing import Any

import dask
from dask.system import CPU_COUNT
from distributed import Client, LocalCluster, Nanny
from distributed.core import Status

from cvsim.engine.limits import FILES_A_LOCAL_WORKER, room_for_workers, too_few_files, usable_memory
from cvsim.engine.network.addresses import LOOPBACK
from cvsim.engine.network.certificates import Credentials
from cvsim.engine.pool import DASK_SETTINGS, WORKER_ENVIRONMENT, Pool, quiet_dask
from cvsim.engine.signals import children_deaf_to_ctrl_c
from cvsim.errors import InputError

MAX_WORKERS = max(8, 4 * CPU_COUNT)


def default_workers(worker_bytes: int) -> int:
    """One for each core, or as many as the memory and the limit on open files allow."""
    most = max(1, min(CPU_COUNT, usable_memory() // worker_bytes))
    return room_for_workers(most, FILES_A_LOCAL_WORKER)


def check_room_for(workers: int) -> None:
    if (allowed := room_for_workers(workers, FILES_A_LOCAL_WORKER)) < workers:
        raise InputError(f"{too_few_files(workers, allowed, FILES_A_LOCAL_WORKER)} Use fewer.")


@contextlib.contextmanager
def scheduler_here(
    dashboard: str | None = None, hosts: Sequence[str] = (), **options: Any
) -> Iterator[Client]:
    """A client of a scheduler in this process, on `hosts`. `options` go to `LocalCluster`."""
    settings = DASK_SETTINGS | {"distributed.nanny.pre-spawn-environ": {}}
    if dashboard is None:
        # Dask always opens an HTTP port. Give it nothing to serve, on loopback.
        settings["distributed.scheduler.http.routes"] = []
    own: dict[str, Any] = {
        "dashboard": dashboard is not None,
        "dashboard_address": dashboard or f"{LOOPBACK}:0",
    }
    if hosts:
        own["host"] = list(hosts)
        # No task waits at a worker. So a batch's merge finds the worker of its last task free.
        settings["distributed.scheduler.worker-saturation"] = 1.0
    with (
        quiet_dask(),
        dask.config.set(settings),
        LocalCluster(scheduler_kwargs=own, silence_logs=False, **options) as cluster,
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
            # On a shared machine, other users can reach loopback too.
            security=Credentials.new().security(),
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
            started = asyncio.ensure_future(super().instantiate())
            # Only until the process exists: meanwhile Windows drops a Ctrl-C for this one too.
            while not started.done() and self.pid is None:
                await asyncio.wait([started], timeout=0.01)
        finally:
            cls._starting -= 1
            if not cls._starting:
                cls._undo.close()
        return await started


@contextlib.contextmanager
def _as_a_bare_parent() -> Iterator[None]:
    """A spawned child imports its parent's __main__, and inherits its environment and signals."""
    main, environment = sys.modules["__main__"], {k: os.environ.get(k) for k in WORKER_ENVIRONMENT}
    sys.modules["__main__"] = types.ModuleType("__main__")
    os.environ.update(WORKER_ENVIRONMENT)
    try:
        with children_deaf_to_ctrl_c():
            yield
    finally:
        sys.modules["__main__"] = main
        for name, value in environment.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
