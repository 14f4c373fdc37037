from plain import _series
from support import plain_unit_roots as plain

CASES = [{"trend": "ct", "k": "bic"}, {"trend": "c", "k": 2}]
null, alternative = _series.random_walk, _series.stationary


def statistic(y, trend, k):
    return plain.PlainDickeyFuller(plain.gls_detrended(y, trend), []).search(k)[0]
