import numpy as np

from plain import _series

CASES = [{"trend": "c"}, {"trend": "ct"}]
null, alternative = _series.random_walk, _series.stationary


def statistic(y, trend):
    time = np.arange(len(y))
    residuals = y - np.polyval(np.polyfit(time, y, {"c": 0, "ct": 1}[trend]), time)
    return sum(np.cumsum(residuals) ** 2) / sum(residuals**2) / len(y) ** 2
