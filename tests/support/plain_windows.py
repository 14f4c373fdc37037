"""The tests for bubbles from their definition: one least-squares fit for each window."""

import math

import numpy as np

from support.plain_cointegration import WEIGHTS
from support.plain_perron import least_squares


def t_ratio(y, rows, k, kmax):
    """`rows` count from 0."""

    def fit(order):
        lags = [y[rows - i] - y[rows - i - 1] for i in range(1, order + 1)]
        level = y[rows - 1] - y[rows - 1].mean()
        return least_squares([level, np.ones(len(rows)), *lags], y[rows] - y[rows - 1])

    def criterion(order):
        return math.log(fit(order)[2]) + WEIGHTS[k](len(rows)) * order / len(rows)

    return fit(k if isinstance(k, int) else min(range(kmax + 1), key=criterion))[1][0]


def path(y, k, kmax=None, window=None, anchored=False):
    """The best t at each date that ends a window."""
    T, first = len(y), 1 + (k if isinstance(k, int) else kmax)
    window = window or math.floor((0.01 + 1.8 / math.sqrt(T)) * T)
    found = []
    for stop in range(first + window, T + 1):
        starts = [first] if anchored else range(first, stop - window + 1)
        found.append(max(t_ratio(y, np.arange(start, stop), k, kmax) for start in starts))
    return np.array(found)
