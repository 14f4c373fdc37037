from plain import _series
from support.plain_unit_roots import PlainZivotAndrews

CASES = [{"model": 1, "k": 1}, {"model": 1, "k": "aic"}, {"model": 2, "k": 0}, {"model": 3, "k": 2}]
null, alternative = _series.random_walk, _series.one_break


def statistic(y, model, k):
    earliest = (k if isinstance(k, int) else 5) + (2 if model == 1 else 3)
    dates = _series.searched_dates(len(y), earliest, len(y) - 2, 0.15)
    return PlainZivotAndrews(y, model).search(k, dates=dates)[0]
