"""The driver: it keeps a bounded window of tasks in flight, and checkpoints what returns."""

import asyncio
import concurrent.futures
import contextlib
import itertools
import math
import time
from collections.abc import Callable, Coroutine
from dataclasses import asdict, dataclass
from typing import Any

from distributed import Future, KilledWorker

from cvsim.engine.graph import compile_batch
from cvsim.engine.pool import Pool
from cvsim.errors import InputError, RunError, logger
from cvsim.simulation.plan.ledger import Batch, Ledger
from cvsim.simulation.plan.progress import Progress, RateMeter
from cvsim.simulation.plan.scans import Tally
from cvsim.simulation.plan.sizing import MAX_BATCH_TASKS
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.store.results import Results, Update

# A crash loses the window, which is three tasks' time, and what came since the last checkpoint.
TASKS_PER_THREAD = 3
CHECKPOINT_SECONDS = 2.0

QUIET_SECONDS = 600.0  # five of the longest tasks

_POLL_SECONDS = 0.2
_CENSUS_SECONDS = 1.0
_ATTEMPTS = 3

Pending = concurrent.futures.Future[Any]


@dataclass
class _Flight:
    batch: Batch
    priority: int
    attempt: int
    future: "Future[Tally]"  # the graph lives as long as this does

    def release(self) -> None:
        """Not left to the garbage collector: a traceback can hold a flight for ever."""
        with contextlib.suppress(Exception):  # the scheduler may be gone
            self.future.release()


class Driver:
    """Waits on the cluster only in short polls, so that it always hears a request to stop."""

    def __init__(
        self, ledger: Ledger, results: Results, pool: Pool, observe: Callable[[Progress], None]
    ) -> None:
        self._ledger, self._results, self._pool, self._observe = ledger, results, pool, observe
        self._flights: dict[Pending, _Flight] = {}
        self._unsaved: dict[Cell, Update] = {}
        # The oldest batch is the one that the others wait for.
        self._priorities = itertools.count(0, -1)
        self._meter = RateMeter(ledger.done)
        self._workers = self._threads = 0
        self._census: Pending | None = None
        self._counted_at = -_CENSUS_SECONDS
        self._saved_at = self._heard_at = time.monotonic()

    def run(self, should_stop: Callable[[], bool]) -> None:
        try:
            while not self._ledger.finished and not should_stop():
                self._count_workers()
                self._fill_window()
                self._receive()
                if time.monotonic() > self._saved_at + CHECKPOINT_SECONDS:
                    self._fill_window()  # so that no worker idles through the write
                    self._checkpoint(interim=True)
                self._report()
                self._point_out_silence()
                self._pool.tend(self._workers, self._ledger.core_seconds_left)
        finally:
            self._abandon_flights()
            self._checkpoint(interim=False)

    def _in_background(self, coroutine: Coroutine[Any, Any, Any]) -> Pending:
        loop: Any = self._pool.client.loop
        return asyncio.run_coroutine_threadsafe(coroutine, loop.asyncio_loop)

    def _count_workers(self) -> None:
        async def census() -> Any:
            return await self._pool.client.nthreads(asynchronous=True)

        if self._census is None and time.monotonic() > self._counted_at + _CENSUS_SECONDS:
            self._census = self._in_background(census())
        if self._census and self._census.done():
            try:
                threads = self._census.result()
            except Exception as error:
                raise _explain(error) from error
            self._workers, self._threads = len(threads), sum(threads.values())
            self._census, self._counted_at = None, time.monotonic()

    def _fill_window(self) -> None:
        threads = max(self._threads, 1)  # an adaptive cluster starts workers only for tasks
        tasks = min(threads, MAX_BATCH_TASKS)
        while self._ledger.tasks_in_flight + tasks <= TASKS_PER_THREAD * threads:
            batch = self._ledger.next_batch(tasks, threads)
            if batch is None:
                return
            self._send(batch, next(self._priorities), attempt=1)

    def _send(self, batch: Batch, priority: int, attempt: int) -> None:
        async def fetch(future: "Future[Tally]") -> Any:
            return await future

        graph, key = compile_batch(batch)
        try:
            future = self._pool.client.get(graph, key, sync=False, priority=priority)
        except Exception as error:
            raise _explain(error) from error
        flight = _Flight(batch, priority, attempt, future)
        self._flights[self._in_background(fetch(future))] = flight

    def _receive(self) -> None:
        awaited = [*self._flights, *filter(None, [self._census])]
        concurrent.futures.wait(awaited, _POLL_SECONDS, concurrent.futures.FIRST_COMPLETED)
        for pending in [pending for pending in self._flights if pending.done()]:
            flight, self._heard_at = self._flights.pop(pending), time.monotonic()
            flight.release()
            try:
                flight.batch.tally = pending.result()
            except Exception as error:
                if not isinstance(error, KilledWorker) or flight.attempt == _ATTEMPTS:
                    raise _explain(error) from error
                self._send(flight.batch, flight.priority, flight.attempt + 1)
        for cell, counts, draws in self._ledger.collect():
            update = self._unsaved.setdefault(cell, Update(counts))
            update.distribution = counts
            if draws is not None:
                update.new_draws.append(draws)

    def _checkpoint(self, interim: bool) -> None:
        updates, self._unsaved = self._unsaved, {}
        if updates or not interim:
            self._results.save(updates, interim)
        self._saved_at = time.monotonic()

    def _report(self) -> None:
        ledger, left = self._ledger, self._ledger.core_seconds_left
        seconds_left = left / self._threads if left is not None and self._threads else None
        rate = self._meter.rate(ledger.done)
        progress = Progress(ledger.done, ledger.total, rate, seconds_left, self._workers)
        self._results.publish(asdict(progress))
        self._observe(progress)

    def _point_out_silence(self) -> None:
        """Dask waits for ever for a result that one worker cannot fetch from another."""
        now = time.monotonic()
        if not self._workers:
            self._heard_at = now
        elif now > self._heard_at + QUIET_SECONDS:
            self._heard_at = math.inf
            logger.warning(
                "The workers are connected, but have long returned nothing. Unless the statistic "
                "is very slow, they cannot reach each other: 'cvsim doctor' checks that."
            )

    def _abandon_flights(self) -> None:
        # A release ends the fetch. Cancelling it would orphan a task inside Dask's gather, which
        # then logs a traceback, and would cancel a gather that Dask shares with other callers.
        for flight in self._flights.values():
            flight.release()
        self._flights.clear()


def _explain(error: Exception) -> RunError:
    if isinstance(error, RunError | InputError):
        return RunError(str(error))
    if isinstance(error, ImportError):
        return RunError(
            f"a worker cannot import what it needs ({error}). Install the driver's version of "
            "cvsim in the workers' environment."
        )
    if isinstance(error, KilledWorker | MemoryError):
        return RunError(
            "workers keep dying on one task. Give them more memory, and see their logs."
        )
    if isinstance(error, OSError | concurrent.futures.CancelledError) or (
        type(error).__name__ == "ClosedClientError"
    ):
        return RunError(
            "lost the connection to the Dask scheduler. Run the same command to resume."
        )
    return RunError(f"a task failed with {type(error).__name__}: {error}")
