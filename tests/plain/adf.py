from plain import _series
from support import plain_unit_roots as plain

CASES = [{"trend": "c", "k": "t-sig"}, {"trend": "n", "k": 2}, {"trend": "ct", "k": "maic"}]
null, alternative = _series.random_walk, _series.stationary


def statistic(y, trend, k):
    return plain.PlainDickeyFuller(y, plain.trend(len(y), trend)).search(k)[0]
