"""The largest Dickey-Fuller t over windows of a series, in memory linear in T.

A sweep fixes one end of the window and moves the other, so each window adds one row to the last.
Sums start afresh in each sweep, and a bubble elsewhere costs them no digits. Ratios are signed
squares, and are compared without dividing, since few windows beat the best so far.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import VANISHING
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, any_lane, splat, where
from cvsim.numerics.selection import signed_root, signed_square
from cvsim.numerics.series import as_rows, load_rows, rescale, store_lanes
from cvsim.numerics.updating import add_row, centre_row, clear_factor

_NONE = -1e300  # below any ratio, and finite so that it can be multiplied
_RIDGE = 1e-60
_NOISE = 1e-28  # a sum of squares of the rescaled series that rounding alone could make


class Windows(NamedTuple):
    least: int  # rows
    kmin: int
    kmax: int
    penalties: Floats  # (T+1, kmax+1): exp of the criterion's, by rows and order


class Scratch(NamedTuple):
    u: LaneArray  # (T+1,)
    du: LaneArray  # (T+1,)
    factor: LaneArray  # (kmax+3, kmax+3)
    row: LaneArray  # (kmax+3,)
    shares: Floats  # (T+1,): one over each number of rows


def search(series: Floats, windows: Windows, anchored: bool, largest: bool, ends: Ints) -> Floats:
    """The best window that ends at each of `ends`, then the best of all: (len(ends) + 1, R).

    `anchored` windows all start at the first row. The last row is filled only if `largest` is set.
    """
    (R, T), size = series.shape, windows.kmax + 3
    slots, results = np.full(T + 1, -1), np.full((len(ends) + 1, R), np.nan)
    slots[ends] = np.arange(len(ends))
    shares = 1 / np.maximum(np.arange(T + 1.0), 1)
    scratch = Scratch(
        LaneArray(T + 1), LaneArray(T + 1), LaneArray(size, size), LaneArray(size), shares
    )
    scan_windows(as_rows(series), windows, anchored, largest, slots, scratch, results)
    return results


@kernel
def scan_windows(
    series: Floats,
    windows: Windows,
    anchored: bool,
    largest: bool,
    slots: Ints,
    scratch: Scratch,
    results: Floats,
) -> None:
    (R, T), first, u = series.shape, windows.kmax + 2, scratch.u
    for first_row in range(0, R, WIDTH):
        load_rows(series, first_row, 1, 0, u)
        rescale(u, T, False)
        for t in range(2, T + 1):
            scratch.du[t] = u[t] - u[t - 1]
        overall = splat(_NONE)
        if largest and anchored:
            overall = _sweep(windows, scratch, first, 1, windows.least, T - first + 1, overall)
        for end in range(first + windows.least - 1, T + 1):
            rows = end - first + 1
            if slots[end] >= 0:
                least = rows if anchored else windows.least
                best = _sweep(windows, scratch, end, -1, least, rows, splat(_NONE))
                store_lanes(_ratio(best), first_row, results[slots[end]])
                if not anchored:
                    overall = where(best > overall, best, overall)
            elif largest and not anchored:
                overall = _sweep(windows, scratch, end, -1, windows.least, rows, overall)
        if largest:
            store_lanes(_ratio(overall), first_row, results[len(results) - 1])


@step
def _ratio(best: Lanes) -> Lanes:
    return where(best > _NONE, signed_root(best), math.nan)


@routine
def _sweep(
    windows: Windows, scratch: Scratch, origin: int, way: int, least: int, most: int, best: Lanes
) -> Lanes:
    """The better of `best` and the windows of `least` to `most` rows from row `origin`."""
    if windows.kmax == 0:
        return _sweep_without_lags(scratch, origin, way, least, most, best)
    if windows.kmin == windows.kmax == 1:
        return _sweep_with_one_lag(scratch, origin, way, least, most, best)
    return _sweep_with_lags(windows, scratch, origin, way, least, most, best)


@routine
def _sweep_without_lags(
    scratch: Scratch, origin: int, way: int, least: int, most: int, best: Lanes
) -> Lanes:
    u, du, t = scratch.u, scratch.du, origin
    anchor = u[origin - 1]
    x_sum = d_sum = xx = xd = dd = splat(0.0)
    for rows in range(1, most + 1):
        x, d = u[t - 1] - anchor, du[t]
        x_sum, d_sum, xx, xd, dd = x_sum + x, d_sum + d, xx + x * x, xd + x * d, dd + d * d
        t += way
        if rows >= least:
            x_mean, d_mean = x_sum * scratch.shares[rows], d_sum * scratch.shares[rows]
            spread, product = xx - x_mean * x_sum, xd - x_mean * d_sum
            above = signed_square(product) * (rows - 2.0)
            below = spread * (dd - d_mean * d_sum) - product * product
            if any_lane(above > best * below):
                sound = where(spread > _NOISE, below - VANISHING * spread * dd, 0.0)
                best = _better(best, above, below, sound)
    return best


@step
def _better(best: Lanes, above: Lanes, below: Lanes, sound: Lanes) -> Lanes:
    """A window is passed over unless `sound` is positive: its level is flat, or its fit exact."""
    return where(above > best * below, where(sound > 0.0, above / below, best), best)


@routine
def _sweep_with_one_lag(
    scratch: Scratch, origin: int, way: int, least: int, most: int, best: Lanes
) -> Lanes:
    """The rotations of `add_row`, written out so that the factor stays in registers."""
    u, du = scratch.u, scratch.du
    lag_mean = level_mean = change_mean = level_on_lag = change_on_lag = alpha = splat(0.0)
    lag_pivot = level_pivot = ssr = splat(_RIDGE)
    for rows in range(1, most + 1):
        t, share = origin + way * (rows - 1), scratch.shares[rows]
        lag, level, change = du[t - 1] - lag_mean, u[t - 1] - level_mean, du[t] - change_mean
        lag_mean, level_mean = lag_mean + share * lag, level_mean + share * level
        change_mean += share * change

        weighted = lag * (1.0 - share)
        grown = lag_pivot + weighted * lag
        inverse = 1.0 / grown
        kept, gain, lag_pivot = lag_pivot * inverse, weighted * inverse, grown
        net_level, net_change = level - lag * level_on_lag, change - lag * change_on_lag
        level_on_lag = kept * level_on_lag + gain * level
        change_on_lag = kept * change_on_lag + gain * change

        weight = kept * (1.0 - share)
        weighted = weight * net_level
        grown = level_pivot + weighted * net_level
        inverse = 1.0 / grown
        kept, level_pivot = level_pivot * inverse, grown
        residual = net_change - net_level * alpha
        alpha = kept * alpha + weighted * inverse * net_change
        ssr += weight * kept * residual * residual
        if rows >= least:
            above = signed_square(alpha) * level_pivot * (rows - 3.0)
            if any_lane(above > best * ssr):
                best = _better(best, above, ssr, where(level_pivot > _NOISE, ssr - _NOISE, 0.0))
    return best


@routine
def _sweep_with_lags(
    windows: Windows, scratch: Scratch, origin: int, way: int, least: int, most: int, best: Lanes
) -> Lanes:
    """With a fixed order the level is the last regressor. With a rule it follows the constant."""
    F, row, k = scratch.factor, scratch.row, windows.kmax
    size, chooses = k + 3, windows.kmin < k
    level, first_lag, change = (1, 2, k + 2) if chooses else (k + 1, 1, k + 2)
    clear_factor(F, size, size, splat(_RIDGE))
    for rows in range(1, most + 1):
        t = origin + way * (rows - 1)
        row[level], row[change] = scratch.u[t - 1], scratch.du[t]
        for i in range(k):
            row[first_lag + i] = scratch.du[t - 1 - i]
        add_row(F, row, 1, size, splat(centre_row(F, row, size, scratch.shares[rows])))
        if rows >= least:
            if chooses:
                above, below = _chosen_ratio(windows, F, row, rows)
            else:
                above = signed_square(F[level, change]) * F[level, level] * (rows - k - 2.0)
                below = F[change, change]
            if any_lane(above > best * below):
                sound = where(F[level, level] > _NOISE, F[change, change] - _NOISE, 0.0)
                best = _better(best, above, below, sound)
    return best


@step
def _chosen_ratio(
    windows: Windows, F: LaneArray, weights: LaneArray, rows: int
) -> tuple[Lanes, Lanes]:
    """The signed square of t under the best order, as a fraction."""
    change = windows.kmax + 2
    ssr = F[change, change]
    score, order, chosen_ssr = splat(math.inf), splat(0.0), ssr
    for k in range(windows.kmax, windows.kmin - 1, -1):
        value = ssr * windows.penalties[rows, k]
        worse = value > score
        score, order = where(worse, score, value), where(worse, order, k)
        chosen_ssr = where(worse, chosen_ssr, ssr)
        ssr += F[k + 1, k + 1] * F[k + 1, change] * F[k + 1, change]
    weights[1], alpha, variance = splat(1.0), F[1, change], 1.0 / F[1, 1]
    for j in range(2, change):  # each orthogonal column's weight in the level's coefficient
        weight = splat(0.0)
        for i in range(1, j):
            weight -= weights[i] * F[i, j]
        weights[j] = weight = where(order < j - 1, 0.0, weight)
        alpha += weight * F[j, change]
        variance += weight * weight / F[j, j]
    return signed_square(alpha) * (rows - 2.0 - order), chosen_ssr * variance
