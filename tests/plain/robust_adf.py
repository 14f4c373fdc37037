from plain import _series
from support import plain_unit_roots as plain

CASES = [{"trend": "ct", "k": 0}, {"trend": "c", "k": 2}]
null, alternative = _series.random_walk, _series.stationary


def statistic(y, trend, k):
    return plain.mixture(plain.gls_detrended(y, trend), k)
