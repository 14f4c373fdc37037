"""The workers that a run uses, and the settings of the clusters that cvsim starts."""

import contextlib
import logging
import threading
import time
from collections.abc import Iterator
from typing import Any, Self

from distributed import Client

from cvsim.errors import RunError, logger

NOTICE_SECONDS = 30.0

# For schedulers and workers of our own. Tasks are long and few, so frequent sampling only steals
# time from them, and long logs only hold memory.
DASK_SETTINGS: dict[str, Any] = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.admin.tick.limit": "60s",
    "distributed.admin.system-monitor.interval": "5s",
    "distributed.admin.low-level-log-length": 200,
    "distributed.admin.log-length": 200,
    "distributed.worker.http.routes": [],
    "distributed.scheduler.worker-ttl": "60s",
    "distributed.scheduler.allowed-failures": 10,
}

WORKER_ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    # Dask makes glibc return memory eagerly, which costs page faults on every block.
    "MALLOC_TRIM_THRESHOLD_": str(64 * 2**20),
    "MALLOC_MMAP_THRESHOLD_": str(4 * 2**20),
}


@contextlib.contextmanager
def quiet_dask() -> Iterator[None]:
    """Dask logs tracebacks for events that a run survives or reports itself. DEBUG keeps them."""
    with contextlib.ExitStack() as restore:
        if logging.getLogger("distributed").level != logging.DEBUG:
            for dask_logger in map(logging.getLogger, ("distributed", "distributed.client")):
                restore.callback(dask_logger.setLevel, dask_logger.level)
                dask_logger.setLevel(logging.CRITICAL)
        yield


class Pool:
    """A client, and what to do while it has no workers."""

    def __init__(self, client: Client, wait: float | None = None) -> None:
        self.client, self._wait = client, wait
        self._empty_since: float | None = None
        self._next_notice = NOTICE_SECONDS

    def tend(self, workers: int, core_seconds_left: float | None) -> None:
        """The driver calls this several times a second. It must not block."""
        if workers:
            self._empty_since, self._next_notice = None, NOTICE_SECONDS
            return
        self._empty_since = self._empty_since or time.monotonic()
        waited = time.monotonic() - self._empty_since
        if self._wait is not None and waited > self._wait:
            raise RunError(f"no worker connected in {waited:.0f} s. {self.advice()}")
        if waited > self._next_notice:
            self._next_notice *= 4
            logger.warning("No worker for %.0f s; still waiting. %s", waited, self.advice())

    def advice(self) -> str:
        return (
            "Likely causes: the workers' jobs are still in the queue; they cannot reach the "
            "scheduler on its network interface; or their environment lacks Dask. See the log of "
            "each 'dask worker'."
        )


class SupervisedPool(Pool):
    """Talks to the batch scheduler from its own thread, so a slow one delays no checkpoint."""

    def __init__(self, client: Client, wait: float | None) -> None:
        super().__init__(client, wait)
        self._failure: Exception | None = None
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._keep_supervising, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._closing.set()
        self._thread.join()

    def tend(self, workers: int, core_seconds_left: float | None) -> None:
        if self._failure:
            raise self._failure
        super().tend(workers, core_seconds_left)

    def _keep_supervising(self) -> None:
        try:
            self._prepare()
            while not self._closing.is_set():
                self._supervise()
                self._closing.wait(0.5)
        except Exception as error:
            self._failure = error

    def _prepare(self) -> None:
        """Once, before the first `_supervise`."""

    def _supervise(self) -> None:
        raise NotImplementedError
