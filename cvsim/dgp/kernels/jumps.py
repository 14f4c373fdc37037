"""The changing variance of one series' shocks, and the jumps that stand out from it."""

import math

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import allocating, kernel


@kernel
def whiten(x: Floats, ar: Floats, ma: Floats) -> Floats:
    """e, where ma(L) e = ar(L) x. Both polynomials start with 1."""
    return _whiten(x, ar, ma)


@kernel
def local_variance(shocks: Floats) -> Floats:
    return _local_variance(shocks)


@kernel
def find_jumps(
    x: Floats, ar: Floats, ma: Floats, threshold: float, most: int
) -> tuple[Floats, Floats]:
    """The jumps in x, and the shocks that are left without them.

    As in Chen and Liu (1993), the largest t-ratio goes first. A jump is added to x after the ARMA.
    A large shock that passes through the ARMA is no jump, and is only set to zero among the rest.
    """
    n = len(x)
    jumps, pulse = np.zeros(n), np.zeros(n)
    pulse[0] = 1.0
    shocks, pattern = _whiten(x, ar, ma), _whiten(pulse, ar, ma)
    norms = np.cumsum(pattern * pattern)
    for _ in range(most):
        variances, backward = _local_variance(shocks), _whiten(shocks[::-1].copy(), ar, ma)
        largest, date, size = threshold * threshold, -1, 0.0
        for t in range(n):
            product = backward[n - 1 - t]  # of the shocks and the pattern of a jump at t
            as_jump = product * product / norms[n - 1 - t] / variances[t]
            as_shock = shocks[t] * shocks[t] / variances[t]
            if as_jump > largest:
                largest, date, size = as_jump, t, product / norms[n - 1 - t]
            if as_shock > largest * (1 + 1e-9):  # in white noise the two are the same
                largest, date, size = as_shock, t, 0.0
        if date < 0:
            break
        jumps[date] += size
        for t in range(date, n):
            shocks[t] -= size * pattern[t - date]
        if size == 0:
            shocks[date] = 0.0
    return jumps, shocks


@allocating
def _whiten(x: Floats, ar: Floats, ma: Floats) -> Floats:
    e = np.zeros(len(x))
    for t in range(len(x)):
        total = 0.0
        for lag in range(min(len(ar), t + 1)):
            total += ar[lag] * x[t - lag]
        for lag in range(1, min(len(ma), t + 1)):
            total -= ma[lag] * e[t - lag]
        e[t] = total if abs(total) > 1e-100 else 0.0  # denormal numbers are slow
    return e


@allocating
def _local_variance(shocks: Floats) -> Floats:
    """An exponentially weighted mean of the squares on both sides, over about n^(2/3) dates.

    It leaves out the date and its neighbours, so that neither a jump nor a spike hides itself.
    """
    n = len(shocks)
    decay = math.exp(-2 / n ** (2 / 3))
    squares, weights = np.zeros(n), np.zeros(n)
    for start, way in ((0, 1), (n - 1, -1)):
        total = weight = 0.0
        for i in range(2, n):
            t = start + way * i
            total, weight = decay * total + shocks[t - 2 * way] ** 2, decay * weight + 1
            squares[t] += total
            weights[t] += weight
    for t in range(n):
        squares[t] = squares[t] / weights[t] + 1e-100
    return squares
