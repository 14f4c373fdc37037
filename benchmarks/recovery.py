"""Seconds of work lost to a fault: the time that two workers had, less what the store holds.

The time runs from when the workers connect, so it also counts their loading of the kernel.
"""

import contextlib
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import cvsim
from benchmarks.measure import report, running
from benchmarks.scaling import PANEL, bare_rate
from cvsim.engine.jobs.setup import default_job_folder
from cvsim.simulation.store.lock import current_owner

WITH_SLURM = Path(__file__).parents[1] / "tests" / "slurm" / "with-slurm"


def kill_a_worker_then_the_driver(process, _):
    next(p for p in process.children() if "spawn_main" in str(p.cmdline())).kill()
    time.sleep(8)
    process.kill()


def fill_the_disk(process, store):
    """Returns only when the run has stopped, since the workers go on until then."""
    with store.with_name("filler").open("wb", buffering=0) as filler:
        while process.poll() is None:
            with contextlib.suppress(OSError):
                filler.write(bytes(2**24))
            time.sleep(0.01)


def scancel_the_workers(process, store):
    (log,) = default_job_folder(store).glob("worker-*.log")
    subprocess.run(["scancel", log.stem.removeprefix("worker-")], check=True)
    process.send_signal(signal.SIGINT)  # so that no new job makes up for the loss


FAULTS = {
    "SIGKILL of the driver": (5, lambda process, _: process.kill()),
    "SIGKILL of a worker, then of the driver": (2, kill_a_worker_then_the_driver),
    "Ctrl-C": (2, lambda process, _: os.killpg(process.pid, signal.SIGINT)),
    "SIGTERM to every process": (2, lambda process, _: os.killpg(process.pid, signal.SIGTERM)),
}


def has_workers(store):
    owner = current_owner(store)
    return owner and (owner.heartbeat().get("progress") or {}).get("workers")


def seconds_lost(fault, after, rate, options=("--workers", 2), parent=None, late=0.5):
    """The heartbeat shows the workers up to `late` seconds after they connect."""
    with running(PANEL | {"replications": 10**10}, *options, parent=parent) as (process, store):
        while not has_workers(store):
            if process.poll() is not None:
                raise RuntimeError(f"cvsim exited with {process.returncode}")
            time.sleep(0.02)
        began = time.monotonic() - late
        time.sleep(after)
        fault(process, store)
        had = time.monotonic() - began
        process.wait()
        return had - int(cvsim.open_store(store).replications.min()) / rate


def report_worst(name, times, fault, **venue):
    rate, moments = 2 * bare_rate(), random.Random(0)  # anew for each fault: the speed drifts
    worst = max(seconds_lost(fault, moments.uniform(6, 10), rate, **venue) for _ in range(times))
    report(f"{name}, worst of {times}", f"{worst:.1f} s", "<= 10", worst <= 10)


def on_a_small_disk(folder):
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=16m", "none", folder], check=True)
    report_worst("a full disk", 2, fill_the_disk, parent=folder)


def on_slurm(folder):
    profile = Path(folder, "profile.yaml")
    profile.write_text("{interface: lo, jobs: 1, cores: 2}")
    # The driver counts queued workers only once a second.
    venue = {"options": ["--cluster", profile], "late": 1.5}
    report_worst("scancel of the workers", 2, scancel_the_workers, **venue)


def call_under(wrapper, function):
    """Calls the function, with a scratch folder, in a process that the wrapper starts."""
    name = function.__name__
    if not shutil.which(wrapper[0]) or subprocess.run([*wrapper, "true"], check=False).returncode:
        report(f"{name}: {Path(wrapper[0]).name} does not work here", "not measured")
        return
    with tempfile.TemporaryDirectory() as folder:
        code = f"from {__name__} import {name}; {name}({folder!r})"
        subprocess.run([*wrapper, sys.executable, "-c", code], check=True)


def main():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    for name, (times, fault) in FAULTS.items():
        report_worst(name, times, fault)
    call_under(["unshare", "--map-root-user", "--mount"], on_a_small_disk)
    call_under([WITH_SLURM], on_slurm)
