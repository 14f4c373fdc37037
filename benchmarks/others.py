"""The other tests on one core, draws included, beside statsmodels or the tests' plain NumPy."""

import sys
import warnings
from pathlib import Path

import numpy as np
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.stattools import kpss

from benchmarks.measure import at_least, at_most, loop, report, seconds_each, simulation

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from support import plain_christiano, plain_robinson
from support import plain_unit_roots as plain

PAIRS = plain.pairs(11, 90, 2)
ROBINSON = plain_robinson.PlainRobinson(100, 0.75, break_terms="level", dates=[50])


def refit_each_pair(detrend):
    """One least-squares fit a pair, with four lags, and for the LM test one more to detrend."""
    time = np.arange(1.0, 101)

    def smallest_t(y):
        ratios = []
        for pair in PAIRS:
            x, terms = y, np.column_stack([time, time > pair[0], time > pair[1]])
            if detrend:
                terms = np.diff(terms, axis=0, prepend=0)
                x = np.append(
                    0, np.diff(y) - terms[1:] @ np.linalg.lstsq(terms[1:], np.diff(y))[0]
                ).cumsum()
            dx = np.diff(x)
            columns = [x[4:-1], *(dx[4 - i : -i] for i in range(1, 5)), terms[5:]]
            X = np.column_stack(columns + [np.ones(95)] * (not detrend))
            inverse = np.linalg.inv(X.T @ X)
            b = inverse @ (X.T @ dx[4:])
            e = dx[4:] - X @ b
            ratios.append(b[0] / np.sqrt(inverse[0, 0] * (e @ e) / (95 - len(b))))
        return min(ratios)

    return smallest_t


def report_growth(test, T, times, power, replications, **keys):
    jobs = {n: simulation(replications // n**power, test=test, T=n * T, **keys) for n in (1, times)}
    short, long = seconds_each(jobs, rounds=15).values()
    at_most(f"{test}, T = {times * T:,} over T = {T}", long / short, times**power)


def main():
    warnings.simplefilter("ignore")
    searched = {"order": "0,1,1", "threshold": 3, "calibration": "bradley-jansen"}
    searched["outliers"] = "AO 20 6; LS 60 -5; IO 80 5"
    robinson = {"d": 0.75, "ar_order": 1, "break_terms": "level", "break_date": 50}
    contests = {
        "kpss, k = 4, beside statsmodels": (
            simulation(102_400, test="kpss", T=100, k=4),
            loop(lambda y: kpss(y, "c", 4), 100, 300, walk=False),
            20,
        ),
        "christiano, max-f, T = 160": (
            simulation(20_480, test="christiano", T=160),
            loop(
                lambda y: max(plain_christiano.f_ratio(y, date) for date in range(4, 158)), 160, 3
            ),
            20,
        ),
        "robinson, d = 0.75, AR(1)": (
            simulation(20_480, test="robinson", T=100, **robinson),
            loop(lambda y: ROBINSON.score(y, 1), 100, 200),
            20,
        ),
        "outlier-adf, beside one statsmodels ARIMA fit": (
            simulation(512, test="outlier-adf", T=100, **searched),
            loop(lambda y: ARIMA(y, order=(0, 1, 1), trend="t").fit(), 100, 5),
            20,
        ),
        "lumsdaine-papell, k = 4": (
            simulation(2048, test="lumsdaine-papell", T=100, k=4),
            loop(refit_each_pair(detrend=False), 100, 1),
            300,
        ),
        "lee-strazicich, k = 4": (
            simulation(1024, test="lee-strazicich", T=100, k=4),
            loop(refit_each_pair(detrend=True), 100, 1),
            300,
        ),
    }
    for name, (ours, theirs, target) in contests.items():
        ours, theirs = seconds_each({"ours": ours, "theirs": theirs}, rounds=3).values()
        report(name, f"{ours * 1e6:,.1f} us")
        at_least(f"  the other, {theirs * 1e6:,.0f} us, over that", theirs / ours, target)

    report_growth("christiano", T=160, times=10, power=1, replications=25_600)
    for test in ("lumsdaine-papell", "lee-strazicich"):
        report_growth(test, T=100, times=16, power=2, replications=4096, k=4)
