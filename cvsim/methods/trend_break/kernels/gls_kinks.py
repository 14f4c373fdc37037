"""The DF-GLS t with one or two breaks in the slope (Harvey, Leybourne and Taylor 2013).

The series is first detrended by GLS with no break. The kinks, net of that trend, then need a system
of one or two equations. Its matrix depends only on the dates, and its right side is a running sum.
"""

from typing import NamedTuple

import numpy as np

from cvsim.methods.trend_break.kernels.segments import (
    Segments,
    fill_residuals,
    later_dates,
    move_to,
    remove_line,
    segments_for,
    start_series,
)
from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import cross_products, floor_ssr
from cvsim.numerics.gls import Gls, gls_for, load_gls_detrended
from cvsim.numerics.jit import kernel, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, splat
from cvsim.numerics.refitting import Residuals, fit_order, residuals_for
from cvsim.numerics.rules import UNUSED, CodedRules
from cvsim.numerics.selection import reset_best, store_best
from cvsim.numerics.workspace import Workspace, consider, run_search


class Kinks(NamedTuple):
    """Sums of the quasi-differenced kink (t - date)+, by its date."""

    sums: Floats  # (T+1,)
    squares: Floats  # (T+1,)
    products: Floats  # (T+1, 2): with the constant and the trend
    lines: Floats  # (T+1, 2): its coefficients on them
    with_series: LaneArray  # (T+1,)


def kinks_for(T: int, c: float) -> tuple[Gls, Kinks]:
    gls, time = gls_for(T, 2, c), np.arange(T + 1.0)
    rise = 1 - gls.root
    quasi = np.append(0, gls.root + rise * time[1:])  # at so many steps after the date
    sums, squares = quasi.cumsum()[::-1].copy(), (quasi**2).cumsum()[::-1].copy()
    products = np.column_stack([rise * sums, squares + rise * time * sums])
    terms = np.column_stack([np.append(1, np.full(T - 1, rise)), quasi[1:]])
    lines = products @ np.linalg.inv(terms.T @ terms)
    return gls, Kinks(sums, squares, products, lines, LaneArray(T + 1))


def search(series: Floats, rules: CodedRules, c: float, gap: int) -> Floats:
    """With a `gap` there are two breaks. Returns statistic, dates and lags: (3, rules, R)."""
    T = series.shape[1]
    scratch = residuals_for(T, rules), segments_for(series, rules, gap)
    return run_search(scan_dates, series, rules, *scratch, *kinks_for(T, c))


@kernel
def scan_dates(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    residuals: Residuals,
    segments: Segments,
    gls: Gls,
    kinks: Kinks,
    results: Floats,
) -> None:
    (R, T), u = series.shape, work.u
    for first_row in range(0, R, WIDTH):
        squares = load_gls_detrended(series, first_row, gls, u, work.du)
        start_series(rules, work, segments.running, T)
        after = moment = splat(0.0)
        for t in range(T, 1, -1):
            after += u[t] - gls.root * u[t - 1]
            moment += after
            kinks.with_series[t - 1] = gls.root * after + (1.0 - gls.root) * moment
        reset_best(work.best, len(rules.table))
        for date in range(rules.first_date, rules.last_date + 1):
            for later in later_dates(rules, segments, date):
                move_to(segments, date, later)
                left = floor_ssr(_fit_lines(segments, kinks, gls.root, squares), squares)
                _fit_orders(rules, work, residuals, segments, left, T)
                consider(date, later, rules, work)
        store_best(work.best, first_row, results)


@step
def _net_product(kinks: Kinks, root: float, date: int, later: int) -> float:
    raw = kinks.squares[later] + (1.0 - root) * (later - date) * kinks.sums[later]
    with_constant, with_trend = kinks.products[later, 0], kinks.products[later, 1]
    return float(raw - kinks.lines[date, 0] * with_constant - kinks.lines[date, 1] * with_trend)


@step
def _fit_lines(segments: Segments, kinks: Kinks, root: float, squares: Lanes) -> Lanes:
    """Returns the sum of v^2."""
    ends, lines = segments.ends, kinks.lines
    date, later = ends[1], ends[len(ends) - 2]
    inverse = 1.0 / _net_product(kinks, root, date, date)
    first, second = kinks.with_series[date] * inverse, splat(0.0)
    if later > date:
        shared = _net_product(kinks, root, date, later)
        pivot = _net_product(kinks, root, later, later) - shared * shared * inverse
        second = (kinks.with_series[later] - shared * first) * (1.0 / pivot)
        first -= shared * inverse * second
    slope = -first * lines[date, 1] - second * lines[later, 1]
    level = -first * lines[date, 0] - second * lines[later, 0]  # just before the segment
    for j in range(len(ends) - 1):
        squares = remove_line(segments, j, level + slope, slope, squares)
        level += (ends[j + 1] - ends[j]) * slope
        slope += second if j else first
    return squares


@step
def _fit_orders(
    rules: CodedRules,
    work: Workspace,
    residuals: Residuals,
    segments: Segments,
    squares: Lanes,
    T: int,
) -> None:
    kmax = min(len(rules.orders) - 1, segments.ends[1] - 2)
    fill_residuals(work, residuals, segments, kmax, False)
    for k in range(kmax + 1):
        if rules.orders[k] != UNUSED:
            cross_products(
                residuals.v, residuals.dv, squares, residuals.products, T, k, work.moments
            )
            fit_order(work, squares, residuals.products, k, T - 2 * k - 2, rules.orders[k])
