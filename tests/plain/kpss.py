from plain import _series
from support import plain_unit_roots as plain

CASES = [{"trend": "c", "k": 4}, {"trend": "ct", "k": 0}, {"trend": "c", "k": 9}]
null, alternative = _series.white_noise, _series.random_walk


def statistic(y, trend, k):
    return plain.kpss(y, trend, k)
