from plain import _series
from support import plain_unit_roots as plain

CASES = [
    {"trend": "ct", "k": 0, "standard_error": "weighted"},
    {"trend": "c", "k": 2, "standard_error": "weighted"},
    {"trend": "ct", "k": 2, "standard_error": "sandwich"},
]
null, alternative = _series.random_walk, _series.stationary


def statistic(y, trend, k, standard_error):
    return plain.mixture(plain.gls_detrended(y, trend), k, standard_error)
