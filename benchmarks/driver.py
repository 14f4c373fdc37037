"""What a large cluster costs the driver's process, with its scheduler, TLS and checkpoints.

It is a projection: the workers only pose. Two with 2,500 threads each give the tasks, the window
and the merges of 5,000 cores. A few hundred with one thread each, as real ones have, give the cost
of heartbeats, and show whether merges that wait behind tasks leave cores idle.
"""

import contextlib
import pickle
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from distributed.scheduler import heartbeat_interval

import cvsim
from benchmarks.measure import at_least, report, simulation
from benchmarks.posing import SECONDS_EACH
from benchmarks.scaling import PANEL
from cvsim.engine.driver import CHECKPOINT_SECONDS, TASKS_PER_THREAD
from cvsim.engine.limits import FILES_A_REMOTE_WORKER, room_for_workers
from cvsim.engine.local import scheduler_here
from cvsim.engine.network.addresses import LOOPBACK
from cvsim.engine.network.certificates import Credentials
from cvsim.simulation.plan.sizing import task_seconds
from cvsim.simulation.store.lock import current_owner
from cvsim.simulation.store.manifest import read_manifest

CORES, SINGLE_WORKERS = 5_000, 200


@contextlib.contextmanager
def posing_cluster(folder, processes, workers, threads):
    credentials = Credentials.new()
    credentials.write(folder)
    room_for_workers(processes * workers, FILES_A_REMOTE_WORKER)
    with (
        scheduler_here(n_workers=0, host=LOOPBACK, security=credentials.security()) as client,
        contextlib.ExitStack() as running,
    ):
        arguments = map(str, (client.scheduler.address, folder, workers, threads))
        command = [sys.executable, "-m", "benchmarks.posing", *arguments]
        for _ in range(processes):
            running.callback(running.enter_context(subprocess.Popen(command)).kill)
        client.wait_for_workers(processes * workers, timeout=300)
        yield client


def processor_share(seconds):
    began = time.process_time()
    time.sleep(seconds)
    return (time.process_time() - began) / seconds


def core_seconds_in(store):
    manifest = read_manifest(store)
    return SECONDS_EACH * min(map(manifest.replications, manifest.entries))


def steady_run(client, store, cores, seconds):
    """This process's share of a core, the cores' share of work that is saved, and the longest lag.

    The lag is the time that the cluster has had, less the work in the store: what a crash loses.
    """
    spec, each = PANEL | {"replications": 10**12}, task_seconds(cores)
    with ThreadPoolExecutor(1) as thread:
        run = thread.submit(cvsim.run, spec, store, client)
        start = time.monotonic()
        time.sleep(max(1.5 * each, 15))
        began, processor, work, lags = (
            time.monotonic(),
            time.process_time(),
            core_seconds_in(store),
            [],
        )
        while time.monotonic() < began + seconds:
            time.sleep(1)
            lags.append(time.monotonic() - start - core_seconds_in(store) / cores)
        elapsed = time.monotonic() - began
        shares = (time.process_time() - processor), (core_seconds_in(store) - work) / cores
        current_owner(store).ask_to_stop()
        assert isinstance(run.exception(), cvsim.RunError)
    return shares[0] / elapsed, shares[1] / elapsed, max(lags)


def main():
    each = task_seconds(CORES)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "tally").write_bytes(pickle.dumps(simulation(1_024_000, **PANEL)[0]()))
        with posing_cluster(folder, 2, 1, CORES // 2) as client:
            share, busy, lag = steady_run(client, folder / "large", CORES, 3 * each)
        report(f"{CORES:,} threads: a task", f"{each:.0f} s")
        report("  work saved, of the threads' time", f"{busy:.0%}")
        report("  the driver's process, of a core", f"{share:.1%}")
        report("  which is, for a task", f"{1e3 * share * each / (CORES * busy):.2f} ms")
        report("  work lost to a crash: at worst, start-up included", f"{lag:.0f} s")
        report("  and its bound", f"{TASKS_PER_THREAD * each + CHECKPOINT_SECONDS:.0f} s")
        for_tasks = share / busy

        with posing_cluster(folder, 1, SINGLE_WORKERS, 1) as client:
            time.sleep(5)
            idle = processor_share(15)
            share, busy, _ = steady_run(client, folder / "many", SINGLE_WORKERS, 30)
        report(f"{SINGLE_WORKERS} workers of one thread: work saved, of their time", f"{busy:.0%}")
        report("  the driver's process while they idle; and work", f"{idle:.1%}; {share:.1%}")
    heartbeats = [n / heartbeat_interval(n) for n in (SINGLE_WORKERS, CORES)]
    for_heartbeats = idle * heartbeats[1] / heartbeats[0]
    report(f"heartbeats of {CORES:,} workers, of a core", f"{for_heartbeats:.1%}")
    # Tasks reach the driver at the same rate in both clusters, so the dearer one counts.
    total = for_heartbeats + max(for_tasks, (share - idle) / busy)
    report(f"projected for {CORES:,} cores, of a core", f"{total:.1%}")
    at_least("half a core over that", 0.5 / total, 1)
