"""The cost of a robust p-value from 1,999 draws, beside that of its 3,998 searches, on one core."""

import numpy as np

import cvsim
from benchmarks.measure import at_most, report, seconds_each
from cvsim.inference.statistic import procedure_for

DRAWS = 1_999


def jobs_at(T):
    walks = np.random.default_rng(0).standard_normal((2 * DRAWS, T)).cumsum(axis=1)
    procedure = procedure_for("perron", {})
    scanner = procedure.scanner([procedure], T)
    seasonal = walks[0] + 3 * (np.arange(T) % 4 == 0)
    return {
        ("kernel", T): (lambda: scanner(walks), 1),
        ("robust", T): (lambda: cvsim.perron(walks[0], null="robust"), 1),
        ("seasonal", T): (lambda: cvsim.perron(seasonal, null="robust"), 1),
    }


def main():
    seconds = seconds_each(jobs_at(100) | jobs_at(400) | jobs_at(1_600))
    report("the whole call of perron at T = 100", f"{1e3 * seconds['robust', 100]:.0f} ms")
    kernel = seconds["kernel", 100]
    at_most("over the kernel's time for its searches", seconds["robust", 100] / kernel, 5)
    at_most("the same for a series with seasons", seconds["seasonal", 100] / kernel, 5)
    for T in (400, 1_600):
        ratio = seconds["robust", T] / seconds["robust", 100]
        report(f"T = {T:,} over T = 100", f"{ratio:.1f}x")
