from plain import _series
from support import plain_cointegration as plain

CASES = [
    {"regressors": 2, "trend": "c", "k": 3, "statistic": "z-t"},
    {"regressors": 2, "trend": "n", "k": 0, "statistic": "z-alpha"},
    {"regressors": 2, "trend": "ct", "k": 3, "statistic": "z-alpha"},
]
null, alternative = _series.three_walks, _series.one_relation


def statistic(y, regressors, trend, k, statistic):
    return plain.residual_statistic(plain.residuals(y, trend), statistic, k)
