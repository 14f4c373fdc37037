"""The statistics of Ng and Perron (2001), and the point-optimal one.

All rest on the autoregressive estimate of the long-run variance of the GLS-detrended series.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import cross_products
from cvsim.numerics.gls import Gls, remove_gls_trend
from cvsim.numerics.jit import kernel, routine
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, splat, where
from cvsim.numerics.refitting import fit_order
from cvsim.numerics.rules import SSR, UNUSED, CodedRules
from cvsim.numerics.series import as_rows, lag_products, load_detrended, store_lanes
from cvsim.numerics.workspace import Workspace, at_order, chosen_lags, workspace_for

MZ_ALPHA, MZ_T, MSB, MP_T, P_T, LAGS, FIELDS = range(7)


class Scratch(NamedTuple):
    variances: LaneArray  # (K+1,): the long-run one under each order
    weights: LaneArray  # (K+1,)
    lags: LaneArray  # (rules,)


def search(series: Floats, rules: CodedRules, gls: Gls, lags_from_ols: bool) -> Floats:
    """Returns (FIELDS, rules, R)."""
    (R, T), (count, orders) = series.shape, rules.thresholds.shape
    results = np.empty((FIELDS, count, R))
    scratch = Scratch(LaneArray(orders), LaneArray(orders), LaneArray(count))
    scan_orders(
        as_rows(series), rules, workspace_for(T, rules), scratch, gls, lags_from_ols, results
    )
    return results


@kernel
def scan_orders(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    scratch: Scratch,
    gls: Gls,
    lags_from_ols: bool,
    results: Floats,
) -> None:
    R, T = series.shape
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, len(gls.estimator), work.u, work.du)
        if lags_from_ols:
            _fit_orders(rules, work, scratch, squares, T, True)
        squares = remove_gls_trend(gls, 0.0 * squares, work.u, work.du)
        _fit_orders(rules, work, scratch, squares, T, not lags_from_ols)

        c, first, last = T * (gls.root - 1.0), work.u[1], work.u[T]
        has_trend = len(gls.estimator) == 2
        level, end = (squares - last * last) * (1.0 / T / T), last * last * (1.0 / T)
        # The quasi-differences' SSR, less the root times that of the differences.
        gain = c * c * level - c * end + gls.root * first * first
        if has_trend:
            gain += gls.root * (last - first) * (last - first) * (1.0 / (T - 1))
        for r in range(len(rules.table)):
            variance = at_order(scratch.variances, scratch.lags[r], rules.table[r])
            z_alpha, msb = 0.5 * (end - variance) / level, math.sqrt(level / variance)
            store_lanes(z_alpha, first_row, results[MZ_ALPHA, r])
            store_lanes(z_alpha * msb, first_row, results[MZ_T, r])
            store_lanes(msb, first_row, results[MSB, r])
            modified = c * c * level + (has_trend - c) * end
            store_lanes(modified / variance, first_row, results[MP_T, r])
            store_lanes(gain / variance, first_row, results[P_T, r])
            store_lanes(scratch.lags[r], first_row, results[LAGS, r])


@routine
def _fit_orders(
    rules: CodedRules, work: Workspace, scratch: Scratch, squares: Lanes, T: int, chooses: bool
) -> None:
    lag_products(work.du, T, len(rules.orders) - 1, work.products)
    L, weights = work.loadings, scratch.weights
    for k in range(len(rules.orders)):
        if rules.orders[k] == UNUSED:
            continue
        cross_products(work.u, work.du, squares, work.products, T, k, work.moments)
        fit_order(work, squares, work.products, k, T - 2 * k - 2, rules.orders[k])
        left = splat(1.0)  # one less the sum of the lags' coefficients
        for j in range(1, k + 1):
            weight = splat(1.0)
            for i in range(1, j):
                weight -= L[j, i] * weights[i]
            weights[j] = weight
            left -= weight * L[k + 1, j]
        ssr = work.fits[k, SSR]
        scratch.variances[k] = where(ssr > 0.0, ssr / ((T - k - 1) * left * left), math.nan)
    if chooses:
        for r in range(len(rules.table)):
            scratch.lags[r] = chosen_lags(rules, r, work)
