"""Choosing a small ARMA model for each lane's series, and both levels of a double bootstrap.

A factor is (1 - a1 B - a2 B^2) x = (1 + m1 B + m2 B^2) e, with B = L or a season's lag, and zeros
before the sample. The MA coefficients come from a grid, and at each point weighted least squares
gives the AR coefficients. So there is nothing to converge. Time is 1-based.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.dgp.kernels.arma_tables import (
    AR1,
    AR2,
    FIELDS,
    MA1,
    MA2,
    OVERDIFFERENCED,
    SCORE,
    Candidates,
    Search,
)
from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, lane, set_lane, splat, where
from cvsim.numerics.series import as_rows, remove_trend, rows_in_lanes, store_lanes


class Scratch(NamedTuple):
    x: LaneArray  # (n+1,), what the model describes
    e: LaneArray  # (n+1,), its shocks
    z: LaneArray  # (n+1,)
    regular: LaneArray  # (FIELDS,)
    seasonal: LaneArray  # (FIELDS,)


def _scratch(n: int) -> Scratch:
    return Scratch(*(LaneArray(size) for size in (n + 1, n + 1, n + 1, FIELDS, FIELDS)))


def fit(rows: Floats, search: Search) -> Floats:
    """The regular and the seasonal factor of each row (R, n): (2, FIELDS, R)."""
    factors = np.empty((2, FIELDS, len(rows)))
    fit_rows(as_rows(rows), search, _scratch(rows.shape[1]), factors)
    return factors


def draw(
    factors: Floats, shocks: Floats, rises: Floats, path: Floats, search: Search, uniforms: Floats
) -> Floats:
    """A series from the fitted `factors`, and one from its own refitted model: (2, R, T).

    A shock keeps its size and date, and is positive where `uniforms` (R, 2, n) is below `rises`.
    The result is added to `path`; it is summed first if the path has one more value, its start.
    """
    series = np.empty((2, len(uniforms), len(path)))
    draw_rows(factors, shocks, rises, path, search, uniforms, _scratch(len(shocks)), series)
    return series


@kernel
def fit_rows(rows: Floats, search: Search, work: Scratch, factors: Floats) -> None:
    for first_row in range(0, len(rows), WIDTH):
        _load(rows, first_row, work.x)
        _fit(search, work)
        for i in range(FIELDS):
            store_lanes(work.regular[i], first_row, factors[0, i])
            store_lanes(work.seasonal[i], first_row, factors[1, i])


@kernel
def draw_rows(
    factors: Floats,
    shocks: Floats,
    rises: Floats,
    path: Floats,
    search: Search,
    uniforms: Floats,
    work: Scratch,
    series: Floats,
) -> None:
    n, season = len(shocks), search.seasonal.lag
    for first_row in range(0, len(uniforms), WIDTH):
        for i in range(FIELDS):
            work.regular[i], work.seasonal[i] = splat(factors[0, i]), splat(factors[1, i])
        for t in range(n):
            work.e[t + 1] = splat(shocks[t])
        for level in range(2):
            if level == 1:
                _refit(search, work)
            _load(uniforms[:, level], first_row, work.z)
            for t in range(1, n + 1):
                work.e[t] = where(work.z[t] < rises[t - 1], abs(work.e[t]), -abs(work.e[t]))
            _colour(work.e, work.z, n, season, work.seasonal)
            _colour(work.z, work.x, n, 1, work.regular)
            _store(work, n, path, first_row, series[level])


@routine
def _load(rows: Floats, first_row: int, x: LaneArray) -> None:
    R, n = rows.shape
    for which in range(WIDTH):
        row = first_row + which if first_row + which < R else R - 1
        for t in range(n):
            set_lane(x, t + 1, which, rows[row, t])


@routine
def _store(work: Scratch, n: int, path: Floats, first_row: int, series: Floats) -> None:
    summed = len(path) - n
    work.z[0] = splat(0.0)
    for t in range(1, n + 1):
        work.z[t] = work.z[t - 1] + work.x[t] if summed else work.x[t]
    for which in range(rows_in_lanes(len(series), first_row)):
        for t in range(len(path)):
            series[first_row + which, t] = path[t] + lane(work.z[t + 1 - summed], which)


@routine
def _refit(search: Search, work: Scratch) -> None:
    """The null model of x, and its shocks."""
    _fit(search, work)
    for i in (AR1, AR2, MA1, MA2):
        work.regular[i] = where(work.regular[OVERDIFFERENCED] > 0, 0.0, work.regular[i])
    _whiten(work.x, work.z, len(search.weights), search.seasonal.lag, work.seasonal)
    _whiten(work.z, work.e, len(search.weights), 1, work.regular)


@routine
def _fit(search: Search, work: Scratch) -> None:
    """The regular factor; with a season, then the seasonal one, and the regular one again."""
    n, season = len(search.weights), search.seasonal.lag
    remove_trend(work.x, n, search.powers)
    _choose(work.x, work.z, search.weights, search.regular, work.regular)
    for i in range(FIELDS):
        work.seasonal[i] = splat(0.0)
    if season > 1:
        _whiten(work.x, work.e, n, 1, work.regular)
        _choose(work.e, work.z, search.weights, search.seasonal, work.seasonal)
        _whiten(work.x, work.e, n, season, work.seasonal)
        _choose(work.e, work.z, search.weights, search.regular, work.regular)


@routine
def _choose(
    x: LaneArray, z: LaneArray, weights: Floats, table: Candidates, best: LaneArray
) -> None:
    """The candidate whose weighted sum of squares, times its penalty, is least."""
    for i in range(FIELDS):
        best[i] = splat(math.inf if i == SCORE else 0.0)
    for row in range(len(table.ma)):
        m1, m2 = table.ma[row, 0], table.ma[row, 1]
        if m2 != 0:
            _offer(best, table, row, 0, _squares(x, weights, m1, m2), splat(0.0), splat(0.0))
            continue
        s00, s01, s11 = _moments(x, z, weights, table.lag, m1)
        _offer(best, table, row, 0, s00, splat(0.0), splat(0.0))
        a1 = _clip(s01 / s11, table.roots[row, 0], table.roots[row, 1])
        _offer(best, table, row, 1, s00 - a1 * (2 * s01 - a1 * s11), a1, splat(0.0))
        if table.penalties[row, 2] < math.inf:
            squares, a1, a2 = _second_order(x, weights, table.roots[row, 1])
            _offer(best, table, row, 2, squares, a1, a2)


@step
def _offer(
    best: LaneArray, table: Candidates, row: int, order: int, squares: Lanes, a1: Lanes, a2: Lanes
) -> None:
    score = squares * table.penalties[row, order]
    better = score < best[SCORE]
    best[SCORE] = where(better, score, best[SCORE])
    best[AR1], best[AR2] = where(better, a1, best[AR1]), where(better, a2, best[AR2])
    best[MA1] = where(better, table.ma[row, 0], best[MA1])
    best[MA2] = where(better, table.ma[row, 1], best[MA2])
    best[OVERDIFFERENCED] = where(better, table.overdifferenced[row], best[OVERDIFFERENCED])


@step
def _clip(value: Lanes, low: Lanes, high: Lanes) -> Lanes:
    return where(value > low, where(value < high, value, high), low)


@step
def _squares(x: LaneArray, weights: Floats, m1: float, m2: float) -> Lanes:
    total = z1 = z2 = splat(0.0)
    for t in range(1, len(weights) + 1):
        z1, z2 = x[t] - m2 * z2 - m1 * z1, z1
        total += weights[t - 1] * z1 * z1
    return total


@step
def _moments(
    x: LaneArray, z: LaneArray, weights: Floats, lag: int, m1: float
) -> tuple[Lanes, Lanes, Lanes]:
    """The weighted products of z = x / (1 + m1 B) and its lag.

    Near an MA root of -1, the filter magnifies any error in the mean, and never forgets the shock
    before the sample. So in the regular factor both are regressed out, the shock as one more
    observation, and the products carry the determinant of the exact likelihood.
    """
    s00 = s01 = s11 = z0_start = z1_start = z0_mean = z1_mean = splat(0.0)
    start, mean = 1.0, 0.0  # the two regressors, after the filter
    start_start, start_mean, mean_mean = weights[0], 0.0, 0.0
    for t in range(1, len(weights) + 1):
        z1 = z[t - lag] if t > lag else splat(0.0)
        z[t] = z0 = x[t] - m1 * z1
        w = weights[t - 1]
        s00, s01, s11 = s00 + w * z0 * z0, s01 + w * z0 * z1, s11 + w * z1 * z1
        start, mean = -m1 * start if abs(start) > 1e-100 else 0.0, 1 - m1 * mean
        z0_start, z1_start = z0_start + w * start * z0, z1_start + w * start * z1
        z0_mean, z1_mean = z0_mean + w * mean * z0, z1_mean + w * mean * z1
        start_start += w * start * start
        start_mean += w * start * mean
        mean_mean += w * mean * mean
    if lag > 1 or m1 == 0:
        return s00, s01, s11
    share = start_mean / start_start
    z0_mean, z1_mean = z0_mean - share * z0_start, z1_mean - share * z1_start
    per_start, per_mean = 1 / start_start, 1 / (mean_mean - share * start_mean)
    s00 -= z0_start * z0_start * per_start + z0_mean * z0_mean * per_mean
    s01 -= z0_start * z1_start * per_start + z0_mean * z1_mean * per_mean
    s11 -= z1_start * z1_start * per_start + z1_mean * z1_mean * per_mean
    determinant = (start_start / weights[0]) ** (1 / len(weights))
    return s00 * determinant, s01 * determinant, s11 * determinant


@routine
def _second_order(x: LaneArray, weights: Floats, root: float) -> tuple[Lanes, Lanes, Lanes]:
    """The weighted sum of squares and the coefficients of an AR(2) with roots within `root`."""
    s00 = s01 = s02 = s11 = s12 = s22 = x1 = x2 = splat(0.0)
    for t in range(1, len(weights) + 1):
        w0, w1, w2 = weights[t - 1] * x[t], weights[t - 1] * x1, weights[t - 1] * x2
        s00, s01, s02 = s00 + w0 * x[t], s01 + w0 * x1, s02 + w0 * x2
        s11, s12, s22 = s11 + w1 * x1, s12 + w1 * x2, s22 + w2 * x2
        x1, x2 = x[t], x1
    a2 = _clip((s11 * s02 - s12 * s01) / (s11 * s22 - s12 * s12), -root * root, root * root)
    a1 = _clip((s01 - a2 * s12) / s11, a2 / root - root, root - a2 / root)
    return s00 - a1 * (2 * s01 - a1 * s11) - a2 * (2 * s02 - a2 * s22) + 2 * a1 * a2 * s12, a1, a2


@step
def _whiten(x: LaneArray, out: LaneArray, n: int, lag: int, factor: LaneArray) -> None:
    _filter(x, out, n, lag, -factor[AR1], -factor[AR2], factor[MA1], factor[MA2])


@step
def _colour(e: LaneArray, out: LaneArray, n: int, lag: int, factor: LaneArray) -> None:
    _filter(e, out, n, lag, factor[MA1], factor[MA2], -factor[AR1], -factor[AR2])


@routine
def _filter(
    x: LaneArray, out: LaneArray, n: int, lag: int, p1: Lanes, p2: Lanes, q1: Lanes, q2: Lanes
) -> None:
    """(1 + q1 B + q2 B^2) out = (1 + p1 B + p2 B^2) x."""
    for t in range(1, n + 1):
        value = x[t]
        if t > 2 * lag:
            value += p2 * x[t - 2 * lag] - q2 * out[t - 2 * lag]
        if t > lag:
            value += p1 * x[t - lag] - q1 * out[t - lag]
        out[t] = value
