"""One core, draws included, beside other libraries' Zivot-Andrews search with five lags."""

import numpy as np
import tsecon
from arch.unitroot import ZivotAndrews
from statsmodels.tsa.stattools import zivot_andrews

from benchmarks.measure import at_least, at_most, report, seconds_each, simulation

RIVALS = {
    "tsecon": lambda y: tsecon.zivot_andrews(y, "c", autolag=None, lags=5),
    "arch": lambda y: ZivotAndrews(y, lags=5, trend="c").stat,
    "statsmodels": lambda y: zivot_andrews(y, maxlag=5, regression="c", autolag=None),
}


def loop(statistic, T, replications):
    """A job for `seconds_each` that tests one fresh random walk at a time."""
    random = np.random.default_rng(0)

    def job():
        for _ in range(replications):
            statistic(random.standard_normal(T).cumsum())

    return job, replications


def main():
    jobs = {
        "cvsim, Model 1, k = 5, T = 100": simulation(102_400, T=100, k=5),
        "cvsim, Model 1, k = 5, T = 1,000": simulation(10_240, T=1000, k=5),
        **{f"{name}, T = 100": loop(rival, 100, 50) for name, rival in RIVALS.items()},
    }
    times = seconds_each(jobs)
    for name, seconds in times.items():
        report(name, f"{seconds * 1e6:,.1f} us")
    short, long, *rivals = times.values()
    at_least("the fastest of the three over cvsim", min(rivals) / short, 50)
    at_most("T = 1,000 over T = 100", long / short, 13)
