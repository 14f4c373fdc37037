import numpy as np

from plain import _series
from support import plain_breaks as plain

CASES = [
    {"trim": 0.2, "trend": "c", "statistic": "sup-f", "breaks": 1, "covariance": "classical"},
    {"trim": 0.2, "trend": "ct", "statistic": "sup-f", "breaks": 2, "covariance": "hac"},
    {"trim": 0.2, "trend": "c", "statistic": "sequential", "breaks": 2, "covariance": "hac"},
]
null, alternative = _series.white_noise, _series.one_break


def statistic(y, trim, trend, statistic, breaks, covariance):
    T, prewhiten = len(y), True if covariance == "hac" else None
    Z = np.vander(np.linspace(-1, 1, T), len(trend), increasing=True)
    if statistic == "sequential":
        return plain.sequential(y, Z, Z[:, :0], breaks - 1, int(trim * T), prewhiten)
    return plain.sup_f(y, Z, Z[:, :0], breaks, int(trim * T), prewhiten)
