import numpy as np

from plain import _series
from support import plain_windows as plain

CASES = [
    {"kmax": 2, "k": 0, "statistic": "gsadf"},
    {"kmax": 2, "k": 2, "statistic": "sadf"},
    {"kmax": 2, "k": "aic", "statistic": "bsadf"},
]
null = _series.random_walk


def alternative(random, R, T):
    time = np.arange(T) - T // 2
    return null(random, R, T) + 3 * np.sqrt(T) * 0.8 ** np.abs(time) * (time <= 0)


def statistic(y, kmax, k, statistic):
    path = plain.path(y, k, kmax, anchored=statistic == "sadf")
    return path[-1] if statistic == "bsadf" else path.max()


def ignored_trend(**options):
    return "c"
