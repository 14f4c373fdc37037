import numpy as np

from plain import _series
from support.plain_family import PlainMdf
from support.plain_unit_roots import pairs

CASES = [{"breaks": 1, "k": 0}, {"breaks": 1, "k": 3}, {"breaks": 2, "k": 1}]
null = _series.random_walk


def alternative(random, R, T):
    return _series.stationary(random, R, T) + 0.3 * np.maximum(np.arange(T) - T // 2, 0)


def statistic(y, breaks, k):
    first, last = _series.searched_dates(len(y), k + 2, len(y) - 1, 0.15)
    dates = range(first, last + 1) if breaks == 1 else pairs(first, last, int(0.15 * len(y)))
    return PlainMdf(y, None).best(dates, k)[0]
