from plain import _series
from support import plain_unit_roots as plain

CASES = [{"model": 1, "k": 0}, {"model": 1, "k": 2}, {"model": 2, "k": 1}]
null, alternative = _series.random_walk, _series.two_breaks


def statistic(y, model, k):
    dates = _series.searched_dates(len(y), k + model + 1, len(y) - model, 0.1)
    return plain.PlainZivotAndrews(y, model).best(plain.pairs(*dates, 2), k)[0]
