from plain import _series
from support.plain_family import PlainForms
from support.plain_unit_roots import pairs

CASES = [
    {"form": "innovational", "k": 0},
    {"form": "additive", "k": 2},
    {"form": "innovational", "k": 2},
]
null, alternative = _series.random_walk, _series.two_breaks


def statistic(y, form, k):
    dates = _series.searched_dates(len(y), k + 2, len(y) - 2, 0.05)
    return PlainForms(y, 1, "c", form).best(pairs(*dates, 2), k)[0]


def ignored_trend(**options):
    return "c"
