from plain import _series
from support.plain_robinson import PlainRobinson

CASES = [{"d": 1, "ar_order": 0}, {"d": 1, "ar_order": 1}, {"d": 0.4, "ar_order": 0}]
null, alternative = _series.random_walk, _series.stationary


def statistic(y, d, ar_order):
    return PlainRobinson(len(y), d).score(y, ar_order)[0].item()
