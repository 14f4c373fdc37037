from scipy.signal import lfilter

from plain import _series
from support.plain_family import PlainHegy

CASES = [
    {"period": 4, "trend": "c", "k": "bic", "kmax": 3, "statistic": "f-seasonal"},
    {"period": 6, "trend": "ct", "k": 1, "kmax": 3, "statistic": "t-nyquist"},
    {"period": 4, "trend": "n", "k": 1, "kmax": 3, "statistic": "f-pair"},
]
alternative = _series.random_walk


def null(random, R, T):
    return lfilter([1], [1, 0, 0, 0, -1], _series.white_noise(random, R, T))


def statistic(y, period, trend, k, kmax, statistic):
    return PlainHegy(y, period, trend).statistics(k, kmax)[0][statistic, 1]
