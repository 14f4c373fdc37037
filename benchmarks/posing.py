"""Workers that pose as a large cluster: a task sleeps for its time, and returns full-size counts.

python -m benchmarks.posing ADDRESS CREDENTIALS WORKERS THREADS
"""

import asyncio
import functools
import logging
import pickle
import sys
import time
from pathlib import Path

import dask
from distributed import Worker

from cvsim.engine import task
from cvsim.engine.limits import room_for_workers
from cvsim.engine.network.addresses import LOOPBACK
from cvsim.engine.network.certificates import CERTIFICATE, KEY, Credentials
from cvsim.engine.pool import DASK_SETTINGS
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.scans import Tally

SECONDS_EACH = 14e-6  # a replication of a Table I panel


@functools.cache
def sample(folder):
    return pickle.loads(Path(folder, "tally").read_bytes())


def pose(folder, build, scan, start, stop):
    seconds = (stop - start) * SECONDS_EACH
    with Path(folder, "tasks").open("a") as log:
        log.write(f"{time.time()} {seconds}\n")
    time.sleep(seconds)
    cells = []
    for real in sample(folder).distributions:
        counts = real.counts * (stop - start) // real.replications
        counts[len(counts) // 2] += stop - start - counts.sum()
        cells.append(Distribution(real.buckets, counts))
    return Tally(cells, None, SECONDS_EACH)


async def serve(address, folder, workers, threads):
    security = Credentials(*(Path(folder, name).read_text() for name in (CERTIFICATE, KEY)))
    options = {"security": security.security(), "host": LOOPBACK, "memory_limit": None}
    options |= {"dashboard_address": f"{LOOPBACK}:0", "local_directory": folder}
    started = [await Worker(address, nthreads=int(threads), **options) for _ in range(int(workers))]
    await started[0].finished()


if __name__ == "__main__":
    logging.disable(logging.CRITICAL)
    room_for_workers(int(sys.argv[3]), 100)
    task.simulate = functools.partial(pose, sys.argv[2])
    with dask.config.set(DASK_SETTINGS):
        asyncio.run(serve(*sys.argv[1:]))
