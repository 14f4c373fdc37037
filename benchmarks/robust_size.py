"""Size and power of the 5% tests, in percent: under the Gaussian null / under the robust one.

It takes about an hour on two cores. PARTS=power,kpss runs some of it, and SEED changes the
series. No series has dates, so a season must be found.
"""

import os
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np

import cvsim
from benchmarks import series
from cvsim.dgp.robust.model import Settings
from cvsim.inference.double_bootstrap import DoubleBootstrap
from cvsim.inference.statistic import procedure_for

LEVEL = 0.05
SEED = int(os.environ.get("SEED", "0"))

TESTS = {
    "Perron 1": ("perron", {"model": 1}),
    "Perron 2": ("perron", {"model": 2}),
    "Perron 3": ("perron", {"model": 3}),
    "ZA": ("zivot-andrews", {}),
    "ADF": ("adf", {"trend": "ct"}),
    "DF-GLS": ("dfgls", {"trend": "ct"}),
    "PP": ("phillips-perron", {"trend": "ct"}),
    "LS": ("lee-strazicich", {}),
    "LP": ("lumsdaine-papell", {}),
    "robust-adf": ("robust-adf", {}),
    "outlier-adf": ("outlier-adf", {"order": "0,1,0"}),
    "Christiano": ("christiano", {"statistic": "min-t", "null_ar": 0.0}),
    "Robinson": ("robinson", {}),
    "KPSS": ("kpss", {}),
    "KPSS, trend": ("kpss", {"trend": "ct"}),
}
MAIN_TESTS, OTHER_TESTS = [*TESTS][:7], [*TESTS][7:13]

# Tests that fit the same null share its draws. The others share those of Perron 1.
OWN_NULL = {"Perron 2": "Perron 2", "Perron 3": "Perron 2"}
OWN_NULL |= {name: name for name in ("Robinson", "KPSS", "KPSS, trend")}


class Job(NamedTuple):
    label: str
    rows: np.ndarray
    tests: list[str]
    draws: int
    ma_terms: bool = True


def rates(job):
    T, procedures = job.rows.shape[1], {name: procedure_for(*TESTS[name]) for name in TESTS}
    scanners = {name: procedures[name].scanner([procedures[name]], T) for name in job.tests}
    observed = {name: scanners[name](job.rows)[0] for name in job.tests}
    random, rejections = np.random.default_rng([SEED, 1]), dict.fromkeys(job.tests, 0)
    for number, y in enumerate(job.rows):
        drawn = {}
        for name in job.tests:
            if not np.isfinite(observed[name][number]):  # the test refuses it, so does not reject
                continue
            if (owner := OWN_NULL.get(name, "Perron 1")) not in drawn:
                model = procedures[owner].robust_model(y, Settings(job.ma_terms))
                drawn[owner] = model.draw(random, job.draws).reshape(-1, T)
            null = DoubleBootstrap.of_pairs(scanners[name](drawn[owner]).reshape(2, -1))
            tail = procedures[name].rejection_tail
            rejections[name] += null.pvalue(observed[name][number], tail)[0] <= LEVEL
    cells = [
        f"{gaussian_rate(name, T, observed[name]):.1f} / {100 * count / len(job.rows):.1f}"
        for name, count in rejections.items()
    ]
    return "| " + " | ".join([job.label, str(T), *cells]) + " |"


def gaussian_rate(name, T, statistics):
    test, options = TESTS[name]
    tail = procedure_for(test, options).rejection_tail
    points = cvsim.critical_values(test, T, probabilities=[0.025, 0.05, 0.95, 0.975], **options)
    bounds = {"lower": (points[0.05], np.inf), "upper": (-np.inf, points[0.95])}
    low, high = bounds.get(tail, (points[0.025], points[0.975]))
    return 100 * np.mean((statistics < low) | (statistics > high))


def sizes(nulls, tests, R, draws, lengths=(100, 250)):
    for T in lengths:
        for name in nulls:
            length = 240 if name == series.SEASONAL and T == 250 else T
            yield Job(name, series.unit_root(name, R, length, SEED), tests, draws)


def power():
    for T, draws in ((100, 999), (250, 399)):
        for fall in (0, 4, 8):
            rows = series.stationary(0.7, 2_000, T, SEED, fall)
            yield Job(f"root 0.7, a fall of {fall}", rows, ["Perron 1"], draws)
            yield Job("the same, MA terms ruled out", rows, ["Perron 1"], draws, ma_terms=False)


def other_roots():
    for T in (100, 250):
        for root in (0, 0.5):
            rows, tests = series.stationary(root, 500, T, SEED), ["Perron 1", "ADF", "DF-GLS"]
            yield Job(f"root {root}", rows, tests, 399)
            yield Job("the same, MA terms ruled out", rows, tests, 399, ma_terms=False)


def kpss():
    tests = ["KPSS", "KPSS, trend"]
    for T in (100, 200):
        for root in (0, 0.5, 0.8, 0.9):
            yield Job(f"AR(1), {root}", series.stationary(root, 2_000, T, SEED), tests, 399)
        for root, change in ((0.5, series.early), (0.9, series.early), (0.9, series.late)):
            rows = series.stationary(root, 2_000, T, SEED, volatility=change)
            yield Job(f"AR(1), {root}, volatile {change.__name__}", rows, tests, 399)
        yield Job("a random walk", series.unit_root("normal", 2_000, T, SEED), tests, 399)


PARTS = {
    "power": power,
    "kpss": kpss,
    "main": lambda: sizes(series.MAIN, MAIN_TESTS, 2_000, 399),
    "unseen": lambda: sizes(series.UNSEEN, MAIN_TESTS, 1_000, 399),
    "hard": lambda: sizes(series.HARD, ["Perron 1", "ADF"], 500, 399),
    "roots": other_roots,
    "others": lambda: sizes(series.MAIN, OTHER_TESTS, 300, 99, lengths=[100]),
}


def main():
    with ProcessPoolExecutor() as pool:
        for part in os.environ.get("PARTS", ",".join(PARTS)).split(","):
            jobs = list(PARTS[part]())
            draws = " or ".join(dict.fromkeys(str(job.draws) for job in jobs))
            print(f"\n{part}: {len(jobs[0].rows):,} series a row, {draws} draws each")
            print("| " + " | ".join(["series", "T", *jobs[0].tests]) + " |")
            for row in pool.map(rates, jobs):
                print(row, flush=True)
