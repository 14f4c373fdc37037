"""Processor time of the scheduler and driver for each task, with checkpoints, over TLS.

Two workers pose as a cluster of 128 threads, so that batches and their trees have full size.
"""

import contextlib
import os
import tempfile
import time
from pathlib import Path

import cvsim
from benchmarks.measure import report
from benchmarks.scaling import PANEL
from cvsim.engine import driver
from cvsim.engine.local import LOOPBACK, scheduler_here
from cvsim.simulation.plan import ledger
from cvsim.simulation.plan.sizing import TASK_SECONDS

TASKS, REPLICATIONS_A_TASK = 2_500, 2_048


@contextlib.contextmanager
def tasks_of(replications):
    original, ledger.task_size = ledger.task_size, lambda *_: replications
    try:
        yield
    finally:
        ledger.task_size = original


def main():
    cluster = {"n_workers": 2, "threads_per_worker": driver.MAX_BATCH_TASKS, "host": LOOPBACK}
    os.environ["DASK_LOGGING__DISTRIBUTED"] = "error"  # for the workers
    with (
        scheduler_here(security=True, **cluster) as client,
        tempfile.TemporaryDirectory() as folder,
        tasks_of(REPLICATIONS_A_TASK),
    ):
        cvsim.run(PANEL | {"replications": 20_000}, Path(folder, "warm-up"), client)
        began, began_driver = time.process_time(), time.thread_time()
        spec = PANEL | {"replications": TASKS * REPLICATIONS_A_TASK}
        cvsim.run(spec, Path(folder, "store"), client)
        both = (time.process_time() - began) / TASKS
        loop = (time.thread_time() - began_driver) / TASKS
    report("the driver's own loop", f"{loop * 1e3:.2f} ms")
    report("the scheduler, the client and Zarr", f"{(both - loop) * 1e3:.2f} ms")
    report("projected cores that half a driver core can feed", f"{TASK_SECONDS / both / 2:,.0f}")
