"""Seconds of work lost to a fault: the time that two workers had, less what the store holds.

The time runs from when the workers connect, so it also counts their loading of the kernel.
"""

import os
import random
import signal
import time

import cvsim
from benchmarks.measure import report, running
from benchmarks.scaling import PANEL, bare_rate
from cvsim.store.lock import current_owner


def kill_a_worker_then_the_driver(process):
    next(p for p in process.children() if "spawn_main" in str(p.cmdline())).kill()
    time.sleep(8)
    process.kill()


FAULTS = {
    "SIGKILL of the driver": (5, lambda process: process.kill()),
    "SIGKILL of a worker, then of the driver": (2, kill_a_worker_then_the_driver),
    "Ctrl-C": (2, lambda process: os.killpg(process.pid, signal.SIGINT)),
    "SIGTERM to every process": (2, lambda process: os.killpg(process.pid, signal.SIGTERM)),
}


def seconds_lost(fault, after, rate):
    with running(PANEL | {"replications": 10**10}, "--workers", 2) as (process, store):
        while not ((owner := current_owner(store)) and owner.heartbeat().get("progress")):
            time.sleep(0.02)
        began = time.monotonic() - 0.5  # the heartbeat is up to this late
        time.sleep(after)
        fault(process)
        had = time.monotonic() - began
        process.wait()
        return had - int(cvsim.open_store(store).replications.min()) / rate


def main():
    rate, moments = 2 * bare_rate(), random.Random(0)
    for name, (times, fault) in FAULTS.items():
        worst = max(seconds_lost(fault, moments.uniform(6, 10), rate) for _ in range(times))
        report(f"{name}, worst of {times}", f"{worst:.1f} s", "<= 10", worst <= 10)
