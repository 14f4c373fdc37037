"""The augmented Dickey-Fuller regression with no break, and GLS detrending."""

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import cross_products, remove_lines
from cvsim.numerics.jit import kernel
from cvsim.numerics.lanes import WIDTH, LaneArray, lane, splat
from cvsim.numerics.refitting import fit_order
from cvsim.numerics.rules import UNUSED, CodedRules
from cvsim.numerics.selection import reset_best, store_best
from cvsim.numerics.series import as_rows, lag_products, load_detrended, rows_in_lanes
from cvsim.numerics.workspace import Workspace, consider, run_search


def search(series: Floats, rules: CodedRules, powers: int) -> Floats:
    """With `powers` terms of trend. Returns statistic, date (zero) and lags: (3, rules, R)."""
    return run_search(scan_orders, series, rules, LaneArray(2, len(rules.orders) + 1), powers)


@kernel
def scan_orders(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    lines: LaneArray,
    powers: int,
    results: Floats,
) -> None:
    R, T = series.shape
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, powers, work.u, work.du)
        lag_products(work.du, T, len(rules.orders) - 1, work.products)
        for k in range(len(rules.orders)):
            if rules.orders[k] != UNUSED:
                cross_products(work.u, work.du, squares, work.products, T, k, work.moments)
                if powers:
                    remove_lines(work.u, T, k, powers, work.moments, lines[0], lines[1])
                fit_order(work, squares, work.products, k, T - 2 * k - 2 - powers, rules.orders[k])
        reset_best(work.best, len(rules.table))
        consider(0, 0, rules, work)
        store_best(work.best, first_row, results)


def gls_detrended(series: Floats, trend: Floats, estimator: Floats) -> Floats:
    """Each row y of `series`, on some scale, less trend' (estimator y). Both are (powers, T)."""
    detrended, T = np.empty(series.shape), series.shape[1]
    scratch = LaneArray(T + 1), LaneArray(T + 1), LaneArray(len(trend))
    detrend_rows(as_rows(series), as_rows(trend), as_rows(estimator), *scratch, detrended)
    return detrended


@kernel
def detrend_rows(
    series: Floats,
    trend: Floats,
    estimator: Floats,
    u: LaneArray,
    du: LaneArray,
    coefficients: LaneArray,
    detrended: Floats,
) -> None:
    (R, T), powers = series.shape, len(trend)
    for first_row in range(0, R, WIDTH):
        spoil = 0.0 * load_detrended(series, first_row, powers, u, du)
        for i in range(powers):
            total = splat(0.0)
            for t in range(T):
                total += estimator[i, t] * u[t + 1]
            coefficients[i] = total + spoil
        for t in range(T):
            for i in range(powers):
                u[t + 1] = u[t + 1] - trend[i, t] * coefficients[i]
        for which in range(rows_in_lanes(R, first_row)):
            for t in range(T):
                detrended[first_row + which, t] = lane(u[t + 1], which)
