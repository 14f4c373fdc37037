"""The LM unit-root statistic of Lee and Strazicich (2003, 2013), at every date or pair of dates.

Regressing the differences on the differenced trend gives a detrended series that is the series less
a line in each segment. It starts at zero, and stands still across each break.
"""

from cvsim.methods.trend_break.kernels.segments import (
    Segments,
    fill_residuals,
    later_dates,
    move_to,
    partial_out_shifts,
    remove_line,
    segments_for,
    start_series,
)
from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import cross_products, floor_ssr
from cvsim.numerics.jit import kernel, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, splat
from cvsim.numerics.refitting import Residuals, fit_order, residuals_for
from cvsim.numerics.rules import UNUSED, CodedRules
from cvsim.numerics.selection import reset_best, store_best
from cvsim.numerics.series import load_detrended
from cvsim.numerics.workspace import Workspace, consider, run_search


def search(series: Floats, rules: CodedRules, sloped: bool, gap: int) -> Floats:
    """Two dates are at least `gap` apart. Returns statistic, dates and lags: (3, rules, R)."""
    scratch = residuals_for(series.shape[1], rules), segments_for(series, rules, gap)
    return run_search(scan_dates, series, rules, *scratch, sloped)


@kernel
def scan_dates(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    residuals: Residuals,
    segments: Segments,
    sloped: bool,
    results: Floats,
) -> None:
    R, T = series.shape
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, 2, work.u, work.du)
        start_series(rules, work, segments.running, T)
        reset_best(work.best, len(rules.table))
        for date in range(rules.first_date, rules.last_date + 1):
            for later in later_dates(rules, segments, date):
                move_to(segments, date, later)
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
    fill_residuals(work, residuals, segments, kmax, True)
    for k in range(kmax + 1):
        if rules.orders[k] != UNUSED:
            M = work.moments
            cross_products(residuals.v, residuals.dv, v_squares, residuals.products, T, k, M)
            partial_out_shifts(residuals, segments, k, k + 1, sloped, M)  # dv is zero at a break
            df = T - 2 * k - 3 - breaks * (2 if sloped else 1)
            fit_order(work, v_squares, residuals.products, k, df, rules.orders[k])


@step
def _fit_lines(u: LaneArray, segments: Segments, squares: Lanes, sloped: bool) -> Lanes:
    """Returns the sum of v^2."""
    ends = segments.ends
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
        squares = remove_line(segments, j, start, slope, squares)
    return squares
