from plain import _series
from support.plain_perron import PlainPerron

CASES = [
    {"model": 1, "k": 1},
    {"model": 1, "k": "t-sig"},
    {"model": 2, "k": 0},
    {"model": 3, "k": 2},
]
null, alternative = _series.random_walk, _series.one_break


def statistic(y, model, k):
    return PlainPerron(y, model).search(k)[0]
