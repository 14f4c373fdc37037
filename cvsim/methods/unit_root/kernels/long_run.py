"""Statistics that rest on a Bartlett estimate of the long-run variance: KPSS and Phillips-Perron.

A truncation is a number of lags, or `AUTOMATIC`. Each kernel serves a list of them at once.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import cross_products, floor_ssr, reciprocal, remove_lines
from cvsim.numerics.bartlett import bartlett
from cvsim.numerics.jit import kernel, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, splat, where
from cvsim.numerics.series import as_rows, lag_products, load_detrended, store_lanes


class Scratch(NamedTuple):
    u: LaneArray  # (T+1,)
    du: LaneArray  # (T+1,)
    covariances: LaneArray  # (T+1,), times the number of residuals
    small: LaneArray  # (4, 2)


def scratch_for(T: int) -> Scratch:
    return Scratch(LaneArray(T + 1), LaneArray(T + 1), LaneArray(T + 1), LaneArray(4, 2))


def kpss(series: Floats, powers: int, truncations: Ints) -> Floats:
    """Returns the statistic and the lags: (2, truncations, R)."""
    results = np.empty((2, len(truncations), len(series)))
    scan_kpss(as_rows(series), powers, truncations, scratch_for(series.shape[1]), results)
    return results


def phillips_perron(series: Floats, powers: int, truncations: Ints) -> Floats:
    """Returns Z(t), the lags and Z(alpha): (3, truncations, R)."""
    results = np.empty((3, len(truncations), len(series)))
    scan_phillips_perron(
        as_rows(series), powers, truncations, scratch_for(series.shape[1]), results
    )
    return results


@kernel
def scan_kpss(
    series: Floats, powers: int, truncations: Ints, scratch: Scratch, results: Floats
) -> None:
    R, T = series.shape
    for first_row in range(0, R, WIDTH):
        spoil = 0.0 * load_detrended(series, first_row, powers, scratch.u, scratch.du)
        store_kpss(scratch, spoil, T, truncations, first_row, results)


@step
def store_kpss(
    scratch: Scratch, spoil: Lanes, T: int, truncations: Ints, first_row: int, results: Floats
) -> None:
    """Of the residuals in `scratch.u`. `spoil` is zero, or NaN where they are rounding error."""
    partial_sum, squares = splat(0.0), spoil
    for t in range(1, T + 1):
        partial_sum += scratch.u[t]
        squares += partial_sum * partial_sum
    known = 0
    for r in range(len(truncations)):
        variance, lags, known = bartlett(
            scratch.u, 1, T, truncations[r], known, scratch.covariances
        )
        # With T-1 lags it is 1/2 for any series. Rounding must not split those ties.
        statistic = where(lags < T - 1, squares / (variance * (float(T) * T)), 0.5)
        store_lanes(statistic, first_row, results[0, r])
        store_lanes(lags, first_row, results[1, r])


@kernel
def scan_phillips_perron(
    series: Floats, powers: int, truncations: Ints, scratch: Scratch, results: Floats
) -> None:
    R, T = series.shape
    u, du, M, n = scratch.u, scratch.du, scratch.small, T - 1
    mean, slope = M[2], M[3]
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, powers, u, du)
        lag_products(du, T, 0, scratch.covariances)
        cross_products(u, du, squares, scratch.covariances, T, 0, M)
        if powers:
            remove_lines(u, T, 0, powers, M, mean, slope)
        inverse = reciprocal(M[0, 0], squares)
        alpha = M[1, 0] * inverse
        ssr = floor_ssr(M[1, 1] - alpha * M[1, 0], scratch.covariances[0])
        ssr = where(ssr > 0.0, ssr, math.nan)
        level, trend = mean[1] - alpha * mean[0], slope[1] - alpha * slope[0]
        for t in range(2, T + 1):  # du becomes the residual
            du[t] = du[t] - alpha * u[t - 1] - level - trend * (t - 0.5 * (2 + T))
        t_ratio, short_run = alpha / math.sqrt(inverse * ssr / (n - 1 - powers)), ssr / n
        known = 0
        for r in range(len(truncations)):
            variance, lags, known = bartlett(du, 2, T, truncations[r], known, scratch.covariances)
            bias = 0.5 * n * (variance - short_run)
            z_t = math.sqrt(short_run / variance) * t_ratio - bias * math.sqrt(inverse / variance)
            store_lanes(z_t, first_row, results[0, r])
            store_lanes(lags, first_row, results[1, r])
            store_lanes(n * (alpha - bias * inverse), first_row, results[2, r])
