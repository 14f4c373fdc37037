from plain import _series
from support import plain_family as plain

CASES = [{"trend": "c", "k": 0}, {"trend": "ct", "k": 3}]
null, alternative = _series.white_noise, _series.random_walk


def statistic(y, trend, k):
    return plain.fourier_kpss(y, trend, k, range(1, 6))
