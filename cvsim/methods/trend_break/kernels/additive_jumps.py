"""The additive form with a break in the level (Perron and Vogelsang 1992), at one date or two.

The first step fits each segment its own level. The second is the autoregression of the residuals,
with k + 1 impulses after each break. Those drop the rows that contain the jump.
"""

from cvsim.methods.trend_break.kernels.segments import (
    SLOPE,
    Segments,
    drop_row,
    fill_residuals,
    later_dates,
    move_to,
    remove_line,
    segments_for,
    start_series,
    sums_in,
)
from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import cross_products, floor_ssr
from cvsim.numerics.jit import kernel, step
from cvsim.numerics.lanes import WIDTH, Lanes, splat, where
from cvsim.numerics.refitting import Residuals, fit_order, residuals_for
from cvsim.numerics.rules import UNUSED, CodedRules
from cvsim.numerics.selection import record_break, reset_best, signed_square, store_best
from cvsim.numerics.series import load_detrended, trend_sum_of_squares
from cvsim.numerics.workspace import Workspace, consider, run_search

NO_SLOPE, COMMON_SLOPE, OWN_SLOPES = range(3)


def search(series: Floats, rules: CodedRules, slopes: int, gap: int) -> Floats:
    """With a `gap` there are two breaks. Returns statistic, dates and lags: (3, rules, R)."""
    scratch = residuals_for(series.shape[1], rules), segments_for(series, rules, gap)
    return run_search(scan_dates, series, rules, *scratch, slopes)


@kernel
def scan_dates(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    residuals: Residuals,
    segments: Segments,
    slopes: int,
    results: Floats,
) -> None:
    R, T = series.shape
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, 2 if slopes else 1, work.u, work.du)
        start_series(rules, work, segments.running, T)
        reset_best(work.best, len(rules.table))
        for date in range(rules.first_date, rules.last_date + 1):
            for later in later_dates(rules, segments, date):
                move_to(segments, date, later)
                _fit_dates(rules, work, residuals, segments, squares, slopes)
                consider(date, later, rules, work)
        store_best(work.best, first_row, results)


@step
def _fit_dates(
    rules: CodedRules,
    work: Workspace,
    residuals: Residuals,
    segments: Segments,
    squares: Lanes,
    slopes: int,
) -> None:
    ends, M = segments.ends, work.moments
    T, kmax = ends[len(ends) - 1], min(len(rules.orders) - 1, ends[1] - 2)
    ssr = floor_ssr(_fit_lines(segments, squares, slopes), squares)
    break_t, break_f = _break_ratios(segments, squares, ssr, slopes)
    fill_residuals(work, residuals, segments, kmax, False)
    for k in range(kmax + 1):
        if rules.orders[k] != UNUSED:
            cross_products(residuals.v, residuals.dv, ssr, residuals.products, T, k, M)
            rows = T - k - 1
            for j in range(1, len(ends) - 1):
                for t in range(ends[j] + 1, min(ends[j] + 1 + k, ends[j + 1]) + 1):
                    drop_row(residuals, t, k, k + 2, segments.row, M)
                    rows -= 1
            fit_order(work, ssr, residuals.products, k, rows - k - 1, rules.orders[k])
            record_break(work.fits[k], break_t, break_f)


@step
def _centred_sums(segments: Segments, j: int) -> tuple[int, Lanes, Lanes]:
    """A segment's length, its sum of u, and that of u times the distance from its middle."""
    n = segments.ends[j + 1] - segments.ends[j]
    total, moment = sums_in(segments, j)
    return n, total, moment - 0.5 * (n - 1) * total


@step
def _fit_lines(segments: Segments, squares: Lanes, slopes: int) -> Lanes:
    """Returns the first step's SSR."""
    count, slope, spread = len(segments.ends) - 1, splat(0.0), 0.0
    if slopes == COMMON_SLOPE:
        for j in range(count):
            n, _, moment = _centred_sums(segments, j)
            slope, spread = slope + moment, spread + trend_sum_of_squares(n)
        slope *= 1.0 / spread
    for j in range(count):
        n, total, moment = _centred_sums(segments, j)
        if slopes == OWN_SLOPES:
            slope = moment * (1.0 / trend_sum_of_squares(n))
        start = total * (1.0 / n) - 0.5 * (n - 1) * slope
        squares = remove_line(segments, j, start, slope, squares)
    return squares


@step
def _break_ratios(
    segments: Segments, squares: Lanes, ssr: Lanes, slopes: int
) -> tuple[Lanes, Lanes]:
    """For one break: the signed square of the first step's t on its last dummy, and their F."""
    (before, _, _), (after, later_total, _) = _centred_sums(segments, 0), _centred_sums(segments, 1)
    precision = (before + after - 2 - slopes) / ssr
    if slopes != OWN_SLOPES:  # u is orthogonal to the other terms, so its sum has the shift's sign
        f_ratio = (squares - ssr) * precision
        return where(later_total < 0.0, -f_ratio, f_ratio), f_ratio
    change = segments.lines[1, SLOPE] - segments.lines[0, SLOPE]
    variance = 1.0 / trend_sum_of_squares(before) + 1.0 / trend_sum_of_squares(after)
    return signed_square(change) * precision * (1.0 / variance), 0.5 * (squares - ssr) * precision
