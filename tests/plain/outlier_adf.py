from plain import _series
from support import plain_outliers
from support import plain_unit_roots as plain

CASES = [
    {"order": "0,1,0", "threshold": 3.5, "k": 0, "lagged_terms": False},
    {"order": "0,1,0", "threshold": 2.4, "k": 2, "lagged_terms": False},
    {"order": "0,1,0", "threshold": 2.4, "k": 1, "lagged_terms": True},
    {"order": "0,1,0", "threshold": 0.05, "k": 1, "lagged_terms": False, "outlier_count": 4},
    {"order": "0,1,0", "threshold": 0.05, "k": 2, "lagged_terms": True, "outlier_count": 2},
]
null = _series.random_walk


def alternative(random, R, T):
    return _series.stationary(random, R, T) + _series.spike(T, 8)


def statistic(y, order, threshold, k, lagged_terms, outlier_count=None):
    order, trend = tuple(map(int, order.split(","))), plain.trend(len(y), "ct")
    if outlier_count:
        outliers = plain_outliers.largest(y, order, outlier_count)
    else:
        outliers = plain_outliers.search(y, order, threshold)
    if lagged_terms:
        return plain_outliers.PlainLaggedTerms(y, trend, outliers).search(k)[0]
    terms = trend + [plain_outliers.term(len(y), *outlier) for outlier in outliers]
    return plain.PlainDickeyFuller(y, plain_outliers.independent(terms, k + 1)).search(k)[0]
