"""The statistics of Hylleberg, Engle, Granger and Yoo (1990), for any period S.

Their regression with k lags has the span of the Dickey-Fuller one with p = S - 1 + k lags. A root
at z says that (1 - z)(1 - c_1 z - ... - c_p z^p) = (alpha - 1) z. So each statistic is the Wald
test of some linear restrictions on that regression, which is factored as usual.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import add_outer, cross_products, sweep_out
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, splat, where
from cvsim.numerics.refitting import fit_order
from cvsim.numerics.rules import ALPHA_T, UNUSED, VARIANCE, CodedRules
from cvsim.numerics.selection import signed_root
from cvsim.numerics.series import (
    as_rows,
    lag_products,
    load_detrended,
    store_lanes,
    trend_sum_of_squares,
    unless_noise,
)
from cvsim.numerics.workspace import Workspace, at_order, chosen_lags, workspace_for

# Rows of the results. The pair of harmonic j follows at PAIRS + j - 1.
LAGS, ZERO, NYQUIST, SEASONAL, ALL, PAIRS = range(6)


class Terms(NamedTuple):
    means: int  # none, one, or one for each season
    has_trend: bool


class Scratch(NamedTuple):
    running: LaneArray  # (2, T+1): sums of u in each season, and of t u
    rows: LaneArray  # (2, K+2)
    weights: LaneArray  # (S, K+1): each restriction's, on the orthogonal columns
    wald: LaneArray  # (S+1, S+1): the restrictions' covariances, and below them their values
    found: LaneArray  # (rows of the results, K+1)


@functools.lru_cache(4)
def _restrictions(period: int, columns: int) -> Floats:
    """Each pair of seasonal roots, any at -1, and that at one. The last column is the constant."""
    z = np.exp(2j * np.pi * np.arange(1, period // 2 + 1) / period)[:, None]
    each = np.hstack([z, (1 - z) * z ** np.arange(1, columns), z - 1])
    rows = np.stack([each.real, each.imag], axis=1).reshape(-1, columns + 1)[: period - 1]
    return np.vstack([rows, np.eye(1, columns + 1)])


def search(series: Floats, rules: CodedRules, period: int, terms: Terms) -> Floats:
    """The orders of `rules` are p, not k. Returns (rows, rules, R)."""
    (R, T), orders, rows = series.shape, len(rules.orders), PAIRS + (period - 1) // 2
    results = np.empty((rows, len(rules.table), R))
    shapes = (2, T + 1), (2, orders + 1), (period, orders), (period + 1, period + 1), (rows, orders)
    scratch, work = Scratch(*(LaneArray(*shape) for shape in shapes)), workspace_for(T, rules)
    scan_orders(
        as_rows(series), rules, work, scratch, _restrictions(period, orders), terms, results
    )
    return results


@kernel
def scan_orders(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    scratch: Scratch,
    restrictions: Floats,
    terms: Terms,
    results: Floats,
) -> None:
    R, T = series.shape
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(
            series, first_row, min(terms.means, 1) + terms.has_trend, work.u, work.du
        )
        if terms.means:
            squares = _remove_means(work, scratch.running, T, terms.means, 0.0 * squares)
        lag_products(work.du, T, len(rules.orders) - 1, work.products)
        for p in range(len(rules.orders)):
            if rules.orders[p] != UNUSED:
                cross_products(work.u, work.du, squares, work.products, T, p, work.moments)
                _partial_out(work, scratch, T, p, terms)
                df = T - 2 * p - 2 - terms.means - terms.has_trend
                fit_order(work, squares, work.products, p, df, rules.orders[p])
                _test_roots(work, scratch, restrictions, p)
        for r in range(len(rules.table)):
            lags = chosen_lags(rules, r, work)
            store_lanes(lags - (len(restrictions) - 1), first_row, results[LAGS, r])
            for row in range(ZERO, len(results)):
                store_lanes(
                    at_order(scratch.found[row], lags, rules.table[r]), first_row, results[row, r]
                )


@routine
def _remove_means(work: Workspace, running: LaneArray, T: int, means: int, spoil: Lanes) -> Lanes:
    """Large seasonal means would cost the products their digits. Returns the sum of u^2."""
    u, squares = work.u, spoil
    for first in range(1, means + 1):
        total = splat(0.0)
        for t in range(first, T + 1, means):
            total += u[t]
        mean, total = total * (1.0 / ((T - first) // means + 1)), splat(0.0)
        for t in range(first, T + 1, means):
            u[t] = value = u[t] - mean
            running[0, t] = total = total + value
            squares += value * value
    squares = unless_noise(squares, T)
    for t in range(1, T + 1):
        work.du[t] = u[t] - u[t - 1] + 0.0 * squares
        running[1, t] = running[1, t - 1] + t * u[t]
    return squares


@step
def _in_a_season(running: LaneArray, first: int, last: int, stride: int) -> Lanes:
    return running[0, last] - running[0, max(first - stride, 0)]


@routine
def _partial_out(work: Workspace, scratch: Scratch, T: int, p: int, terms: Terms) -> None:
    """Each season's mean in turn, and then the trend net of those."""
    running, sums, moments, spread = scratch.running, scratch.rows[0], scratch.rows[1], 0.0
    for i in range(p + 2):  # for now, entry i is that of u[t - i]
        moments[i] = running[1, T - i] - running[1, p + 1 - i]
    for first in range(p + 2, p + 2 + terms.means):
        n = (T - first) // terms.means + 1
        last = first + (n - 1) * terms.means
        for i in range(p + 2):
            sums[i] = _in_a_season(running, first - i, last - i, terms.means)
            moments[i] = moments[i] + (i - 0.5 * (first + last)) * sums[i]
        spread += terms.means * terms.means * trend_sum_of_squares(n)
        _as_columns(sums, p)
        add_outer(work.moments, p + 2, -1.0 / n, sums)
    if terms.has_trend:
        _as_columns(moments, p)
        add_outer(work.moments, p + 2, -1.0 / spread, moments)


@step
def _as_columns(row: LaneArray, p: int) -> None:
    """From the values of u[t], u[t-1] and so on, to the level, the lags and the dependent."""
    change, row[0] = row[0] - row[1], row[1]
    for i in range(1, p + 1):
        row[i] = row[i] - row[i + 1]
    row[p + 1] = change


@routine
def _test_roots(work: Workspace, scratch: Scratch, restrictions: Floats, p: int) -> None:
    S, L, weights, W, found = (
        len(restrictions),
        work.loadings,
        scratch.weights,
        scratch.wald,
        scratch.found,
    )
    for a in range(S):
        value = splat(restrictions[a, restrictions.shape[1] - 1])
        for j in range(p + 1):
            weight = splat(restrictions[a, j])
            for i in range(j):
                weight -= L[j, i] * weights[a, i]
            weights[a, j], scratch.rows[0, j] = weight, weight * work.inverse[j]
            value += weight * L[p + 1, j]
        W[S, a] = value
        for b in range(a + 1):
            total = splat(0.0)
            for j in range(p + 1):
                total += scratch.rows[0, j] * weights[b, j]
            W[a, b] = total

    variance = work.fits[p, VARIANCE]
    precision = where(variance > 0.0, 1.0 / variance, math.nan)
    found[ZERO, p] = signed_root(work.fits[p, ALPHA_T])
    found[NYQUIST, p] = W[S, S - 2] * math.sqrt(precision / W[S - 2, S - 2])  # if S is even
    for a in range(0, S - 2, 2):
        loading = W[a + 1, a] / W[a, a]
        net, pivot = W[S, a + 1] - loading * W[S, a], W[a + 1, a + 1] - loading * W[a + 1, a]
        wald = W[S, a] * W[S, a] / W[a, a] + net * net / pivot
        found[PAIRS + a // 2, p] = 0.5 * wald * precision
    W[S, S] = splat(0.0)
    for a in range(S):
        found[SEASONAL, p] = -W[S, S] * precision * (1.0 / (S - 1))
        sweep_out(W, a, S + 1, 1.0 / W[a, a])
    found[ALL, p] = -W[S, S] * precision * (1.0 / S)
