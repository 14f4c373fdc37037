from plain import _series
from support import plain_cointegration as plain

CASES = [
    {"regressors": 2, "kmax": 3, "trend": "c", "k": "t-sig"},
    {"regressors": 2, "kmax": 3, "trend": "n", "k": 2},
    {"regressors": 2, "kmax": 3, "trend": "ct", "k": "maic"},
]
null, alternative = _series.three_walks, _series.one_relation


def statistic(y, regressors, kmax, trend, k):
    return plain.residual_statistic(plain.residuals(y, trend), "adf", k, kmax)
