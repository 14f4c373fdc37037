"""Size and power of the cointegration tests at 5% and T = 100, under the Gaussian and robust nulls.

The series are made here, without cvsim's generators. SERIES sets how many each cell has.
"""

import os

import numpy as np

import cvsim
from benchmarks.measure import report
from cvsim.dgp.robust.model import Settings
from cvsim.errors import SeriesError
from cvsim.methods.abilities import with_variables
from cvsim.methods.lags import with_numeric_kmax
from cvsim.methods.registry import find_procedure

T, DRAWS, SERIES = 100, 199, int(os.environ.get("SERIES", 2_000))
TIME = np.arange(T)[:, None]
VOLATILITY = {
    "even": 1.0,
    "x3 at 50": np.where(TIME < 50, 1.0, 3.0),
    "x3 at 80": np.where(TIME < 80, 1.0, 3.0),
    "/3 at 20": np.where(TIME < 20, 3.0, 1.0),
}
TESTS = [
    ("johansen", 2, {"case": 2, "k": 1}),
    ("johansen", 4, {"case": 3, "k": 1}),
    ("johansen", 4, {"case": 3, "k": "aic"}),
    ("johansen", 3, {"case": 2, "k": 1, "rank": 1}),
    ("ardl-bounds", 2, {"k": 1}),
    ("ardl-bounds", 4, {"k": "aic"}),
    ("ardl-bounds", 4, {"k": 1, "statistic": "t"}),
    ("engle-granger", 2, {"k": 1}),
    ("engle-granger", 4, {"k": "t-sig"}),
    ("phillips-ouliaris", 2, {}),
    ("gregory-hansen", 2, {"k": 1}),
    ("gregory-hansen", 3, {"k": 1, "model": "regime"}),
]


def systems(m, volatility, relations=0, speed=0.3, root=0.5, regressors_root=1.0):
    """Each of the first `relations` variables corrects its distance from the last."""
    shocks = np.random.default_rng(m).standard_normal((SERIES, T, m)) * VOLATILITY[volatility]
    y, change = np.zeros((SERIES, T + 1, m)), 0.0
    for t in range(T):
        change = root * change + shocks[:, t]
        change[:, :relations] -= speed * (y[:, t, :relations] - y[:, t, -1:])
        change[:, 1:] -= (1 - regressors_root) * y[:, t, 1:]
        y[:, t + 1] = y[:, t] + change
    return y[:, 1:]


def rates(test, options, rows):
    """The shares that the Gaussian and the robust null reject, and that has no robust null."""
    kind = find_procedure(test)
    keys = with_variables(kind, options, rows.shape[2])
    procedure = with_numeric_kmax(kind.parse(keys), T)
    sign, scan = -1 if procedure.rejection_tail == "lower" else 1, kind.scanner([procedure], T)
    point = cvsim.critical_values(test, T, probabilities=0.5 + 0.45 * sign, **keys).item()
    statistics, random, verdicts = sign * scan(rows)[0], np.random.default_rng(0), []
    for y, statistic in zip(rows, statistics, strict=True):
        try:
            draws = sign * scan(procedure.robust_model(y, Settings()).draw(random, DRAWS)[0])[0]
        except SeriesError:
            continue
        verdicts.append((draws >= statistic).sum() + 1 <= 0.05 * (DRAWS + 1))
    lost = f" ({len(rows) - len(verdicts)} refused)" if len(verdicts) < len(rows) else ""
    return f"{np.mean(statistics > sign * point):.1%} {np.mean(verdicts):.1%}{lost}"


def main():
    for test, m, options in TESTS:
        rank, name = options.get("rank", 0), f"{test}, {m} variables, {options}"
        print(name)
        for volatility in VOLATILITY:
            report(f"size, {volatility}", rates(test, options, systems(m, volatility, rank)))
        for volatility in ("even", "x3 at 50"):
            rows = systems(m, volatility, rank + 1, speed=0.15)[: SERIES // 4]
            report(f"power, {volatility}", rates(test, options, rows))
        for root in (0.9, 0.5) if test == "ardl-bounds" else ():
            rows = systems(m, "x3 at 50", regressors_root=root)
            report(f"size, x3 at 50, stationary regressors ({root})", rates(test, options, rows))
