"""A warm lookup in the atlas, beside one statsmodels test on 100 observations."""

import warnings

from statsmodels.tsa.stattools import adfuller

import cvsim
from benchmarks.measure import at_most, loop, report, seconds_each

OPTIONS = {"T": 137, "model": 1, "k": "t-sig", "kmax": 8}


def main():
    warnings.simplefilter("ignore")
    jobs = {
        "critical_values": loop(lambda _: cvsim.critical_values("perron", **OPTIONS), 1, 200),
        "pvalue": loop(lambda _: cvsim.pvalue("perron", -5.1, **OPTIONS), 1, 200),
        "adfuller, with its defaults": loop(adfuller, 100, 50),
        "adfuller, with one fixed order": loop(lambda y: adfuller(y, 4, autolag=None), 100, 200),
    }
    times = seconds_each(jobs)
    for name, seconds in times.items():
        report(name, f"{seconds * 1e6:,.0f} us")
    *ours, theirs, _ = times.values()
    at_most("the slower lookup over adfuller", max(ours) / theirs, 1)
