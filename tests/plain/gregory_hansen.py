from plain import _series
from support import plain_cointegration as plain

CASES = [
    {"regressors": 2, "kmax": 3, "model": "level", "k": 0, "statistic": "adf"},
    {"regressors": 2, "kmax": 3, "model": "regime-trend", "k": 2, "statistic": "z-t"},
    {"regressors": 2, "kmax": 3, "model": "level", "k": 2, "statistic": "z-alpha"},
]
null, alternative = _series.three_walks, _series.one_relation


def statistic(y, regressors, kmax, model, k, statistic):
    return plain.gregory_hansen(y, model, statistic, k, kmax)[0]


def ignored_trend(model, **options):
    return "ct" if "trend" in model else "c"
