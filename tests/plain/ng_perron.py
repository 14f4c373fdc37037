from plain import _series
from support import plain_family as plain

CASES = [
    {"trend": "ct", "k": "bic", "kmax": 4, "statistic": "mz-t"},
    {"trend": "c", "k": "maic", "kmax": 4, "statistic": "p-t"},
    {"trend": "c", "k": 2, "kmax": 4, "statistic": "msb"},
]
null, alternative = _series.random_walk, _series.stationary


def statistic(y, trend, k, kmax, statistic):
    return plain.ng_perron(y, trend, k, kmax)[0][statistic]
