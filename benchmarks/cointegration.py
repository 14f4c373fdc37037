"""One core, draws included: the cointegration tests with four variables and one lag."""

import warnings

import numpy as np
import tsecon
from statsmodels.tsa.ardl import UECM
from statsmodels.tsa.stattools import coint
from statsmodels.tsa.vector_ar.vecm import coint_johansen

from benchmarks.measure import at_least, at_most, report, seconds_each, simulation


def loop(statistic, replications, T=100):
    random = np.random.default_rng(0)

    def job():
        for _ in range(replications):
            statistic(random.standard_normal((T, 4)).cumsum(axis=0))

    return job, replications


def bounds_test(y):
    return UECM(y[:, 0], 2, y[:, 1:], 2).fit().bounds_test(3)


def main():
    warnings.simplefilter("ignore")
    three, shifting = (
        {"T": 100, "regressors": 3},
        {"test": "gregory-hansen", "regressors": 3, "k": 1},
    )
    jobs = {
        "johansen": simulation(51_200, test="johansen", T=100, variables=4, k=1),
        "tsecon's": loop(lambda y: tsecon.johansen(y, 1), 2_000),
        "statsmodels' coint_johansen": loop(lambda y: coint_johansen(y, 0, 1), 50),
        "johansen, 12 variables": simulation(5_120, test="johansen", T=100, variables=12, k=1),
        "ardl-bounds": simulation(51_200, test="ardl-bounds", k=1, **three),
        "ardl-bounds, aic among 625": simulation(20_480, test="ardl-bounds", kmax=4, **three),
        "statsmodels' UECM": loop(bounds_test, 20),
        "engle-granger": simulation(51_200, test="engle-granger", k=1, **three),
        "statsmodels' coint": loop(lambda y: coint(y[:, 0], y[:, 1:], maxlag=1, autolag=None), 100),
        "phillips-ouliaris": simulation(51_200, test="phillips-ouliaris", k=1, **three),
    }
    for model in ("level", "regime-trend"):
        for T in (100, 1_000):
            job = simulation(2_048_000 // T, T=T, model=model, **shifting)
            jobs[f"gregory-hansen, {model}, T = {T}"] = job
    times = seconds_each(jobs)
    for name, seconds in times.items():
        report(name, f"{seconds * 1e6:,.2f} us")
    at_least("tsecon over johansen", times["tsecon's"] / times["johansen"], 8)
    at_least(
        "statsmodels over ardl-bounds", times["statsmodels' UECM"] / times["ardl-bounds"], 1000
    )
    at_least(
        "statsmodels over engle-granger", times["statsmodels' coint"] / times["engle-granger"], 300
    )
    for model in ("level", "regime-trend"):
        short, long = (times[f"gregory-hansen, {model}, T = {T}"] for T in (100, 1_000))
        at_most(f"gregory-hansen, {model}, T = 1,000 over T = 100", long / short, 13)
