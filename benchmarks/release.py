"""Each kernel's time over its time in the commit $RELEASE. The two take turns on one core."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import at_most, one_core

ROOT, ROUNDS = Path(__file__).parents[1], 41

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
]

# Through public names alone, so that it runs on any release. The second job includes the draws.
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
WITH_DRAWS = ("perron", {"k": 5, "replications": 100_000}, 100, 1)


def timer(package, cache):
    environment = os.environ | {"PYTHONPATH": str(package), "CVSIM_CACHE_DIR": cache}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-P", "-c", TIMER], env=environment, **pipes)


def seconds(process, job):
    print(json.dumps(job), file=process.stdin, flush=True)
    return float(process.stdout.readline())


def main():
    release = os.environ.get("RELEASE") or sys.exit("Name the commit: RELEASE=...")
    archive = subprocess.check_output(["git", "archive", release, "cvsim", "configs"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, one_core():
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        with timer(ROOT, f"{folder}/new") as new, timer(folder, f"{folder}/old") as old:
            for job in [*JOBS, WITH_DRAWS]:
                ratios = []
                for round in range(ROUNDS + 1):
                    turns = (new, old) if round % 2 else (old, new)
                    times = {process: seconds(process, job) for process in turns}
                    ratios.append(times[new] / times[old])
                options = "".join(f", {key} = {value}" for key, value in job[1].items())
                at_most(f"{job[0]}, T = {job[2]}{options}", statistics.median(ratios[1:]), 1.05)
