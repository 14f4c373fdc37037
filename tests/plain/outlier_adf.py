import numpy as np

from plain import _series
from support import plain_outliers
from support import plain_unit_roots as plain

CASES = [{"order": "0,1,0", "threshold": 3.5, "k": 0}, {"order": "0,1,0", "threshold": 2.4, "k": 2}]
null = _series.random_walk


def alternative(random, R, T):
    return _series.stationary(random, R, T) + _series.spike(T, 8)


def statistic(y, order, threshold, k):
    time, terms = np.arange(1, len(y) + 1), plain.trend(len(y), "ct")
    for kind, date in plain_outliers.search(y, tuple(map(int, order.split(","))), threshold):
        decay = {"AO": 0.0, "TC": 0.7}.get(kind, 1.0)
        term = np.where(time >= date, decay ** np.maximum(time - date, 0), 0.0)
        if np.linalg.matrix_rank(np.array([*terms, term])[:, k + 1 :]) > len(terms):
            terms.append(term)
    return plain.PlainDickeyFuller(y, terms).search(k)[0]
