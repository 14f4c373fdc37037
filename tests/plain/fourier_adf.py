from plain import _series
from support import plain_family as plain

CASES = [{"trend": "c", "k": "bic", "kmax": 3}, {"trend": "ct", "k": 2, "kmax": 3}]
null, alternative = _series.random_walk, _series.around_a_wave


def statistic(y, trend, k, kmax):
    return plain.fourier_adf(y, trend, k, range(1, 6), kmax)[0]
