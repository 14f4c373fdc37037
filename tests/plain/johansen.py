from plain import _series
from support import plain_cointegration as plain

CASES = [
    {"variables": 3, "kmax": 2, "case": 2, "k": 1, "rank": 0, "statistic": "trace"},
    {"variables": 3, "kmax": 2, "case": 1, "k": "aic", "rank": 1, "statistic": "max-eigen"},
    {"variables": 3, "kmax": 2, "case": 5, "k": "aic", "rank": 1, "statistic": "trace"},
]
null, alternative = _series.three_walks, _series.one_relation


def statistic(y, variables, kmax, case, k, rank, statistic):
    by_rank = plain.johansen(y, k, kmax=kmax, case=case)[0]
    return by_rank[rank:].sum() if statistic == "trace" else by_rank[rank]


def ignored_trend(case, **options):
    return {1: "n", 2: "c", 3: "c", 4: "ct", 5: "ct"}[case]
