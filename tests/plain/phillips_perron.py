import numpy as np

from plain import _series
from support import plain_unit_roots as plain
from support.plain_perron import least_squares

CASES = [
    {"trend": "c", "k": 3, "statistic": "t"},
    {"trend": "c", "k": 6, "statistic": "alpha"},
    {"trend": "n", "k": 0, "statistic": "t"},
    {"trend": "ct", "k": 3, "statistic": "alpha"},
]
null, alternative = _series.random_walk, _series.stationary


def statistic(y, trend, k, statistic):
    """Hamilton's (1994) equations 17.6.8 and 17.6.12."""
    n, columns = len(y) - 1, [y[:-1], *plain.trend(len(y) - 1, trend)]
    b, t, ssr, df = least_squares(columns, np.diff(y))
    long_run = plain.long_run_variance(np.diff(y) - np.column_stack(columns) @ b, k)
    excess, spread = long_run - ssr / n, n * (b[0] / t[0]) / np.sqrt(ssr / df)
    if statistic == "alpha":
        return n * b[0] - excess * spread**2 / 2
    return np.sqrt(ssr / n / long_run) * t[0] - excess * spread / np.sqrt(long_run) / 2
