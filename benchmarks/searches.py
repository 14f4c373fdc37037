"""One core, draws included: GSADF beside pyexuber, and Bai-Perron beside tsecon."""

import exuber
import numpy as np
import tsecon

from benchmarks.measure import at_least, at_most, loop, report, seconds_each, simulation


def theirs(y):
    return tsecon.bai_perron(y, np.ones((len(y), 1)), max_breaks=5, trim=0.15)


def main():
    jobs, breaks = {}, {"test": "bai-perron", "breaks": 5}
    for k, draws in {0: 2_048, 1: 512, 4: 512}.items():
        jobs[f"gsadf, k = {k}"] = simulation(draws, test="gsadf", T=400, k=k)
        jobs[f"pyexuber, k = {k}"] = loop(lambda y, k=k: exuber.radf(y, lag=k), 400, 20)
    jobs["gsadf, k = 0, four times T"] = simulation(256, test="gsadf", T=1_600)
    jobs["gsadf, k = 1, four times T"] = simulation(128, test="gsadf", T=1_600, k=1)
    jobs["gsadf, T = 10,000"] = simulation(16, test="gsadf", T=10_000)
    jobs["bai-perron"] = simulation(20_480, T=100, **breaks)
    jobs["tsecon"] = loop(theirs, 100, 500, walk=False)
    jobs["bai-perron, four times T"] = simulation(2_048, T=400, **breaks)
    jobs["bai-perron, hac"] = simulation(4_096, T=100, covariance="hac", **breaks)
    times = seconds_each(jobs)
    for name, seconds in times.items():
        report(name, f"{seconds * 1e6:,.2f} us")
    for k, target in {0: 20, 1: 20, 4: 12}.items():
        ratio = times[f"pyexuber, k = {k}"] / times[f"gsadf, k = {k}"]
        at_least(f"pyexuber over gsadf, T = 400, k = {k}", ratio, target)
    at_least("tsecon over bai-perron, T = 100", times["tsecon"] / times["bai-perron"], 15)
    for name in ("gsadf, k = 0", "gsadf, k = 1", "bai-perron"):
        at_most(f"{name}, four times T", times[f"{name}, four times T"] / times[name], 20)
