"""How often each notice is given, where it applies and where it does not."""

import numpy as np
from scipy.signal import lfilter

import cvsim

SERIES, SIZES, BURN_IN = 2_000, (50, 100, 600), 100
QUICK = {"replications": 999}  # no notice depends on the null distribution


def ar(shocks, coefficient, lag=1):
    return lfilter([1], [1, *[0] * (lag - 1), -coefficient], shocks)[BURN_IN:]


def time(shocks):
    """From 0 to 1."""
    return np.linspace(0, 1, len(shocks) - BURN_IN)


def adf(y):
    return cvsim.adf(y, **QUICK)


def zivot_andrews(y):
    return cvsim.zivot_andrews(y, **QUICK)


CASES = {
    ("plainly trends", adf): {
        "random walk": lambda e: ar(e, 0).cumsum(),
        "differences AR(1), 0.5": lambda e: ar(e, 0.5).cumsum(),
        "differences AR(1), 0.8": lambda e: ar(e, 0.8).cumsum(),
        "drift of 0.5": lambda e: (ar(e, 0) + 0.5).cumsum(),
        "noise on a line that rises by 10": lambda e: ar(e, 0) + 10 * time(e),
    },
    ("autocorrelated", adf): {
        "random walk": lambda e: ar(e, 0).cumsum(),
        "differences -0.5 at lag 5": lambda e: ar(e, -0.5, 5).cumsum(),
        "differences -0.5 at lag 12": lambda e: ar(e, -0.5, 12).cumsum(),
    },
    ("one searched", zivot_andrews): {
        "random walk": lambda e: ar(e, 0).cumsum(),
        "shift of 5 at 0.5 T": lambda e: ar(e, 0) + 5 * (time(e) > 0.5),
        "shift of 5 at 0.88 T": lambda e: ar(e, 0) + 5 * (time(e) > 0.88),
    },
}


def rates(words, test, series):
    """Among all the series, and among those whose lag order is at kmax."""
    results = [test(y) for y in series]
    given = np.array([words in " ".join(result.notices) for result in results])
    at_kmax = np.array([result.lags == 5 for result in results])
    among = f" ({given[at_kmax].mean():.1%})" if words == "autocorrelated" else ""
    return f"{given.mean():.1%}{among}"


def main():
    random = np.random.default_rng(0)
    print(f"  {SERIES:,} series a figure. In parentheses: of those with the lag order at kmax = 5")
    for (words, test), cases in CASES.items():
        print(f"  {words:<36}" + "".join(f"{f'T = {T}':>18}" for T in SIZES))
        for name, make in cases.items():
            shocks = (random.standard_normal((SERIES, BURN_IN + T)) for T in SIZES)
            figures = (f"{rates(words, test, map(make, each)):>18}" for each in shocks)
            print(f"    {name:<34}" + "".join(figures), flush=True)
