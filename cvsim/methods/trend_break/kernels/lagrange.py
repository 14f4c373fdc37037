"""The LM unit-root statistic of Lee and Strazicich (2003, 2013), at every date or pair of dates.

The breaks cut the series into segments. Regressing the differences on the differenced trend gives
a detrended series v that is the series less a line in each segment. It starts at zero, and stands
still across each break. So every sum over v follows from running sums of the series and the values
near the segments' ends, with no pass over the series. The detrending changes every regressor, so
each date needs a factorisation of k+2 columns.
"""

from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import add_outer, cross_products, floor_ssr
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, splat
from cvsim.numerics.refitting import Residuals, fit_order, residuals_for
from cvsim.numerics.rules import UNUSED, CodedRules
from cvsim.numerics.selection import reset_best, store_best
from cvsim.numerics.series import lag_products, load_detrended
from cvsim.numerics.workspace import Workspace, consider, run_search

START, SLOPE, TOTAL = range(3)  # a segment's line, from its first observation; and its sum of v


class Segments(NamedTuple):
    ends: Ints  # (breaks + 2,): zero, the dates, T
    lines: LaneArray  # (3, 3)
    running: LaneArray  # (2, T+1): sums of u and of t u
    row: LaneArray  # (K+2,)


def search(series: Floats, rules: CodedRules, breaks: int, sloped: bool, gap: int) -> Floats:
    """Two dates are at least `gap` apart. Returns statistic, dates and lags: (3, rules, R)."""
    T = series.shape[1]
    ends = np.array([0] * (breaks + 1) + [T])
    scratch = LaneArray(3, 3), LaneArray(2, T + 1), LaneArray(len(rules.orders) + 1)
    segments = Segments(ends, *scratch)
    return run_search(scan_dates, series, rules, residuals_for(T, rules), segments, sloped, gap)


@kernel
def scan_dates(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    residuals: Residuals,
    segments: Segments,
    sloped: bool,
    gap: int,
    results: Floats,
) -> None:
    (R, T), ends, running = series.shape, segments.ends, segments.running
    breaks = len(ends) - 2
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, 2, work.u, work.du)
        lag_products(work.du, T, len(rules.orders) - 1, work.products)
        for t in range(1, T + 1):
            running[0, t] = running[0, t - 1] + work.u[t]
            running[1, t] = running[1, t - 1] + t * work.u[t]
        reset_best(work.best, len(rules.table))
        for date in range(rules.first_date, rules.last_date + 1):
            start, stop = (date, date) if breaks == 1 else (date + gap, rules.last_date)
            for later in range(start, stop + 1):
                ends[1], ends[breaks] = date, later
                _fit_dates(rules, work, residuals, segments, squares, sloped)
                consider(date, later, rules, work)
        store_best(work.best, first_row, results)


@step
def _fit_dates(
    rules: CodedRules,
    work: Workspace,
    residuals: Residuals,
    segments: Segments,
    squares: Lanes,
    sloped: bool,
) -> None:
    ends = segments.ends
    T, breaks, kmax = ends[len(ends) - 1], len(ends) - 2, min(len(rules.orders) - 1, ends[1] - 2)
    v_squares = floor_ssr(_fit_lines(work.u, segments, squares, sloped), squares)
    _fill_near_ends(work, residuals, segments, kmax)
    _lag_products(work, residuals, segments, kmax)
    for k in range(kmax + 1):
        if rules.orders[k] != UNUSED:
            M = work.moments
            cross_products(residuals.v, residuals.dv, v_squares, residuals.products, T, k, M)
            _partial_out_trend(residuals, segments, k, sloped, M)
            df = T - 2 * k - 3 - breaks * (2 if sloped else 1)
            fit_order(work, v_squares, residuals.products, k, df, rules.orders[k])


@step
def _fit_lines(u: LaneArray, segments: Segments, squares: Lanes, sloped: bool) -> Lanes:
    """Returns the sum of v^2."""
    ends, lines, running = segments.ends, segments.lines, segments.running
    count, rise = len(ends) - 1, splat(0.0)
    for j in range(count):
        rise += u[ends[j + 1]] - u[ends[j] + 1]
    slope, carried = rise * (1.0 / (ends[count] - count)), splat(0.0)
    for j in range(count):
        first, last = ends[j] + 1, ends[j + 1]
        steps = float(last - first)
        if sloped:
            slope = (u[last] - u[first]) * (1.0 / steps)
        start = u[first] - carried
        carried = u[last] - start - slope * steps
        total = running[0, last] - running[0, first - 1]
        moment = running[1, last] - running[1, first - 1] - first * total
        times = 0.5 * steps * (steps + 1)
        line_total = start * (steps + 1) + slope * times
        line_moment = start * times + slope * (times * (2 * steps + 1) * (1 / 3))
        squares += start * (line_total - 2.0 * total) + slope * (line_moment - 2.0 * moment)
        lines[j, START], lines[j, SLOPE], lines[j, TOTAL] = start, slope, total - line_total
    return squares


@step
def _fill_near_ends(work: Workspace, residuals: Residuals, segments: Segments, kmax: int) -> None:
    ends = segments.ends
    for j in range(len(ends) - 1):
        first, last = ends[j] + 1, ends[j + 1]
        start, slope, t = segments.lines[j, START], segments.lines[j, SLOPE], first
        while t <= last:
            residuals.v[t] = work.u[t] - start - slope * (t - first)
            residuals.dv[t] = work.du[t] - slope
            t = max(t + 1, last - kmax) if t >= first + kmax else t + 1
        residuals.dv[first] = splat(0.0)


@step
def _lag_products(work: Workspace, residuals: Residuals, segments: Segments, kmax: int) -> None:
    """With g = du - dv, the sum of dv dv_lag is that of du du_lag - g du_lag - dv g_lag."""
    u, du, v, dv, ends = work.u, work.du, residuals.v, residuals.dv, segments.ends
    T = ends[len(ends) - 1]
    for d in range(kmax + 1):
        total = work.products[d]
        for j in range(len(ends) - 1):
            first, last = ends[j] + 1, ends[j + 1]
            lagged = u[last - d] - u[max(first - d, 1)]
            spanned = lagged + v[min(last + d, T)] - v[min(first + d, T)]
            total -= segments.lines[j, SLOPE] * spanned
            if j:
                paired = du[first - d] + dv[first + d] if first + d <= T else du[first - d]
                total -= du[first] * paired
        residuals.products[d] = total


@routine
def _partial_out_trend(
    residuals: Residuals, segments: Segments, k: int, sloped: bool, M: LaneArray
) -> None:
    """An impulse drops its row. The constant and the steps remove the mean of each segment."""
    v, dv, ends, row = residuals.v, residuals.dv, segments.ends, segments.row
    count = len(ends) - 1
    for j in range(1, count):
        row[0] = v[ends[j]]
        for lag in range(1, k + 1):
            row[lag] = dv[ends[j] + 1 - lag]
        add_outer(M, k + 1, -1.0, row)  # the dependent is zero there

    rows = 0
    for j in range(count):
        before, last = max(ends[j] + 1, k + 1), ends[j + 1]
        if sloped or j == 0:
            rows = 0
            for i in range(k + 2):
                row[i] = splat(0.0)
        rows += last - before
        row[0] = row[0] + segments.lines[j, TOTAL] - v[last]
        for t in range(ends[j] + 1, before):
            row[0] = row[0] - v[t]
        for lag in range(k + 1):
            i = lag if lag else k + 1
            row[i] = row[i] + v[last - lag] - v[before - lag]
        if sloped or j == count - 1:
            add_outer(M, k + 2, -1.0 / rows, row)
