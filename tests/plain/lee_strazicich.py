from plain import _series
from support import plain_unit_roots as plain

CASES = [
    {"model": 1, "breaks": 2, "k": 0},
    {"model": 1, "breaks": 2, "k": 1},
    {"model": 2, "breaks": 1, "k": 2},
]
null, alternative = _series.random_walk, _series.two_breaks


def statistic(y, model, breaks, k):
    first, last = _series.searched_dates(len(y), k + 2, len(y) - 2, 0.1)
    dates = range(first, last + 1) if breaks == 1 else plain.pairs(first, last, model + 1)
    return plain.PlainLeeStrazicich(y, model).best(dates, k)[0]
