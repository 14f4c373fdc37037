"""What a large cluster costs the driver's process, with its scheduler, TLS and checkpoints.

It is a projection: the workers only pose. Two with 2,500 threads each give the tasks, the window
and the merges of 5,000 cores. A few hundred with one thread each, as real ones have, give the cost
of heartbeats and of transfers between workers, and show whether merges leave cores idle. Their
tasks are made longer than usual, or the one process that holds them all could not keep up.
"""

import contextlib
import pickle
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import numpy as np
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
from cvsim.simulation.plan import ledger
from cvsim.simulation.plan.sizing import task_seconds
from cvsim.simulation.store.lock import current_owner
from cvsim.simulation.store.manifest import read_manifest

CORES, SINGLE_WORKERS = 5_000, 200
SINGLE_SECONDS = 10


@contextlib.contextmanager
def posing_cluster(folder, processes, workers, threads):
    credentials = Credentials.new()
    credentials.write(folder)
    room_for_workers(processes * workers, FILES_A_REMOTE_WORKER)
    with (
        scheduler_here(hosts=[LOOPBACK], n_workers=0, security=credentials.security()) as client,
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


def steady_run(client, folder, cores, each, seconds):
    """This process's share of a core, how busy the cores are, and the most work unsaved."""
    store, spec = folder / f"store-{cores}", PANEL | {"replications": 10**12}
    (folder / "tasks").write_text("")
    with (
        mock.patch.object(ledger, "task_seconds", return_value=each),
        ThreadPoolExecutor(1) as thread,
    ):
        run = thread.submit(cvsim.run, spec, store, client)
        time.sleep(1.5 * each)
        began, processor, saved = time.time(), time.process_time(), {}
        while time.time() < began + seconds:
            time.sleep(0.5)
            saved[time.time()] = core_seconds_in(store)
        ended, processor = time.time(), time.process_time() - processor
        current_owner(store).ask_to_stop()
        assert isinstance(run.exception(), cvsim.RunError)
    starts, lengths = np.loadtxt(folder / "tasks").T

    def worked(until):
        return np.clip(until - starts, 0, lengths).sum()

    busy = (worked(ended) - worked(began)) / (cores * (ended - began))
    unsaved = max(worked(moment) - work for moment, work in saved.items()) / cores
    return processor / (ended - began), busy, unsaved


def main():
    each = task_seconds(CORES)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "tally").write_bytes(pickle.dumps(simulation(1_024_000, **PANEL)[0]()))
        with posing_cluster(folder, 2, 1, CORES // 2) as client:
            share, busy, unsaved = steady_run(client, folder, CORES, each, 3 * each)
        task_costs = [share * each / (CORES * busy)]
        report(f"{CORES:,} threads, with tasks of {each:.0f} s: busy", f"{busy:.1%}")
        report("  the driver's process, of a core", f"{share:.1%}")
        report("  which is, for a task", f"{1e3 * task_costs[-1]:.2f} ms")
        report("  work that a crash would lose, at worst", f"{unsaved:.0f} s")
        report("  and its bound", f"{TASKS_PER_THREAD * each + CHECKPOINT_SECONDS:.0f} s")

        with posing_cluster(folder, 1, SINGLE_WORKERS, 1) as client:
            time.sleep(5)
            idle = processor_share(20)
            share, busy, unsaved = steady_run(client, folder, SINGLE_WORKERS, SINGLE_SECONDS, 50)
        task_costs.append((share - idle) * SINGLE_SECONDS / (SINGLE_WORKERS * busy))
        report(f"{SINGLE_WORKERS} workers, with tasks of {SINGLE_SECONDS} s: busy", f"{busy:.1%}")
        report("  the driver's process while they idle; and work", f"{idle:.1%}; {share:.1%}")
        report("  which is, for a task", f"{1e3 * task_costs[-1]:.2f} ms")
        report("  work that a crash would lose, at worst", f"{unsaved:.0f} s")
    heartbeats = [n / heartbeat_interval(n) for n in (SINGLE_WORKERS, CORES)]
    for_heartbeats, for_tasks = idle * heartbeats[1] / heartbeats[0], max(task_costs) * CORES / each
    report(f"projected for {CORES:,} workers: heartbeats, of a core", f"{for_heartbeats:.1%}")
    report("  tasks, at the dearer of the two costs", f"{for_tasks:.1%}")
    at_least("half a core over their sum", 0.5 / (for_heartbeats + for_tasks), 1)
