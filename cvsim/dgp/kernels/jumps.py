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
    norms = np.cumsum(pattern * pattern)[::-1]
    for _ in range(most):
        products = _whiten(shocks[::-1].copy(), ar, ma)[::-1]  # with each date's pattern
        as_jump, as_shock = products * products / norms, shocks * shocks  # the fall in the squares
        ratios = np.maximum(as_jump, as_shock) / _local_variance(shocks)
        near = int(ratios.argmax())
        if not ratios[near] > threshold * threshold:
            break
        # A jump's pattern inflates its own variance more than its neighbours', so these are
        # compared without it.
        largest, date, size = 0.0, near, 0.0
        for t in range(max(near - 2, 0), min(near + 3, n)):
            if as_jump[t] > largest:
                largest, date, size = as_jump[t], t, products[t] / norms[t]
            if as_shock[t] > largest * (1 + 1e-9):  # in white noise the two are the same
                largest, date, size = as_shock[t], t, 0.0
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
