"""Timing, memory and reporting for all the benchmarks."""

import contextlib
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path

import numpy as np
import psutil
import yaml

import cvsim
from cvsim.simulation.plan.scans import scans_of


def describe_machine():
    processor = platform.machine()
    with contextlib.suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line.split(": ")[1] for line in lines if line.startswith("model name"))
    libraries = ["numpy", "numba", "distributed", "zarr", "statsmodels", "arch", "tsecon"]
    return (
        f"{processor}, {os.cpu_count()} cores, "
        f"{psutil.cpu_percent(1):.0f}% busy at the start\nPython {platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in libraries)
    )


def report(what, figure, target=None, met=None):
    verdict = "" if target is None else f"target {target}: {'met' if met else 'MISSED'}"
    print(f"  {what:<58}{figure:>14}  {verdict}".rstrip(), flush=True)


def at_least(what, ratio, target):
    report(what, f"{ratio:,.2f}x", f">= {target:,}", ratio >= target)


def at_most(what, ratio, target):
    report(what, f"{ratio:,.2f}x", f"<= {target:,}", ratio <= target)


@contextlib.contextmanager
def one_core():
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def seconds_each(jobs, rounds=7):
    """Median seconds a replication of each {name: (function, replications)}.

    The jobs take turns, so a drift in the machine's speed falls on all of them alike.
    """
    times = {name: [] for name in jobs}
    with one_core():
        for _ in range(rounds + 1):
            for name, (function, replications) in jobs.items():
                began = time.perf_counter()
                function()
                times[name].append((time.perf_counter() - began) / replications)
    return {name: statistics.median(values[1:]) for name, values in times.items()}


def simulation(replications, **keys):
    """A job for `seconds_each`: one task of a one-scan spec, with its draws and counting."""
    (scan,) = scans_of(cvsim.Spec(**{"test": "perron"} | keys))
    return lambda: scan.simulate(0, replications), replications


def loop(statistic, T, replications, walk=True):
    """A job for `seconds_each` that tests one fresh random walk, or white noise, at a time."""
    random = np.random.default_rng(0)

    def job():
        for _ in range(replications):
            shocks = random.standard_normal(T)
            statistic(shocks.cumsum() if walk else shocks)

    return job, replications


def command_seconds(*arguments, **environment):
    began = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    subprocess.run(command, env=os.environ | environment, check=True, capture_output=True)
    return time.perf_counter() - began


@contextlib.contextmanager
def running(spec, *options, parent=None):
    """`cvsim run` of the spec in a scratch folder. Yields the process and its store."""
    with tempfile.TemporaryDirectory(dir=parent) as folder:
        file, store = Path(folder, "spec.yaml"), Path(folder, "store.zarr")
        file.write_text(yaml.safe_dump(spec))
        command = [sys.executable, "-m", "cvsim", "run", file, "--store", store, "-q", *options]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with psutil.Popen([*map(str, command)], start_new_session=True, **quiet) as process:
            try:
                yield process, store
            finally:
                if process.poll() is None:
                    process.terminate()


def memory_trace(process):
    """(the driver's, all processes') resident MiB, twenty times a second until it ends."""
    trace = []
    while process.poll() is None:
        with contextlib.suppress(psutil.NoSuchProcess):
            sizes = [p.memory_info().rss / 2**20 for p in [process, *process.children(True)]]
            trace.append((sizes[0], sum(sizes)))
        time.sleep(0.05)
    if process.returncode:
        raise RuntimeError(f"cvsim exited with {process.returncode}")
    return trace
