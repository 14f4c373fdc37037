import numpy as np
from scipy.signal import lfilter

from plain import _series
from support import plain_christiano as plain

CASES = [{"statistic": "max-f"}, {"statistic": "min-t"}]


def null(random, R, T):
    """The paper's difference-stationary model."""
    return lfilter([1], [1, -0.37], _series.white_noise(random, R, T + 50))[:, 50:].cumsum(axis=1)


def alternative(random, R, T):
    return _series.stationary(random, R, T) + 8 * (np.arange(T) >= T // 2)


def statistic(y, statistic):
    if statistic == "max-f":
        return max(plain.f_ratio(y, date) for date in range(4, len(y) - 2))
    return min(plain.t_and_likelihood_ratio(y, date)[0] for date in range(5, len(y) - 2))
