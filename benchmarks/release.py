"""Each kernel's time over its time in the commit $RELEASE. The two take turns on one core."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import at_most, one_core

ROOT = Path(__file__).parents[1]

# Where a process's code and arrays land moves its speed by several percent, so many take part.
PAIRS, ROUNDS = 12, 4

# The test, its options, T and how many series.
JOBS = [
    ("perron", {"k": 5}, 100, 20_000),
    ("perron", {"k": 5}, 1000, 2_000),
    *(("perron", {"model": model}, 100, 10_000) for model in (1, 2, 3)),
    ("zivot-andrews", {"k": 5}, 100, 20_000),
    ("zivot-andrews", {"k": 5}, 1000, 2_000),
    *((test, {}, 100, 40_000) for test in ("adf", "dfgls", "kpss", "phillips-perron")),
    ("christiano", {}, 160, 20_000),
    ("robinson", {"d": 0.75, "ar_order": 1}, 100, 20_000),
    ("lumsdaine-papell", {"k": 4}, 100, 1_000),
    ("lee-strazicich", {"k": 4}, 100, 500),
    ("max-outlier", {"order": "0,1,1"}, 100, 300),
    ("outlier-adf", {"order": "0,1,1", "threshold": 3}, 100, 200),
    ("robust-adf", {}, 100, 1_000),
    ("perron", {"k": 5, "replications": 100_000}, 100, 1),
]

# Through public names alone, so that it runs on any release. `replications` adds the draws.
TIMER = """
import functools, json, sys, time, numpy as np, cvsim
walks = functools.cache(lambda T, R: np.random.default_rng(0).standard_normal((R, T)).cumsum(1))
for seed, line in enumerate(sys.stdin):
    test, options, T, R = json.loads(line)
    rows, began = walks(T, R), time.perf_counter()
    if "replications" in options:
        cvsim.critical_values(test, T, seed=seed, **options)
    else:
        cvsim.statistic(test, rows, **options)
    print(time.perf_counter() - began, flush=True)
"""


def timer(package, cache):
    environment = os.environ | {"PYTHONPATH": str(package), "CVSIM_CACHE_DIR": cache}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-P", "-c", TIMER], env=environment, **pipes)


def seconds(process, job):
    print(json.dumps(job), file=process.stdin, flush=True)
    return float(process.stdout.readline())


def ratios(release, cache):
    """For each job, from one fresh pair of processes. A first round loads the kernel."""
    with timer(ROOT, f"{cache}-new") as new, timer(release, f"{cache}-old") as old:
        found = []
        for job in JOBS:
            times = {new: [], old: []}
            for round in range(ROUNDS + 1):
                for process in (new, old) if round % 2 else (old, new):
                    times[process].append(seconds(process, job))
            found.append(statistics.median(times[new][1:]) / statistics.median(times[old][1:]))
        return found


def main():
    release = os.environ.get("RELEASE") or sys.exit("Name the commit: RELEASE=...")
    archive = subprocess.check_output(["git", "archive", release, "cvsim", "configs"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, one_core():
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        pairs = [ratios(folder, f"{folder}/{pair}") for pair in range(PAIRS)]
    for (test, options, T, _), each in zip(JOBS, zip(*pairs, strict=True), strict=True):
        settings = "".join(f", {key} = {value}" for key, value in options.items())
        at_most(f"{test}, T = {T}{settings}", statistics.median(each), 1.05)
