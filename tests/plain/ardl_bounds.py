from plain import _series, johansen
from support import plain_cointegration as plain

CASES = [
    {"regressors": 2, "kmax": 2, "case": 3, "k": 1, "statistic": "f", "bound": "upper"},
    {"regressors": 2, "kmax": 2, "case": 4, "k": "aic", "statistic": "f", "bound": "lower"},
    {"regressors": 2, "kmax": 2, "case": 3, "k": "aic", "statistic": "t", "bound": "upper"},
]
ignored_trend = johansen.ignored_trend
null, alternative = _series.three_walks, _series.one_relation


def statistic(y, regressors, kmax, case, k, statistic, bound):
    if isinstance(k, int):
        return plain.ardl(y, [(k, k, k)], case=case)[0][statistic]
    return plain.ardl(y, plain.every_model(*[range(kmax + 1)] * 3), k, case=case)[0][statistic]
