"""The Dickey-Fuller regression with two shifts in the mean, each with its impulse, and no trend.

It is the innovational form of Clemente, Montañés and Reyes (1998). The impulses drop two rows, and
the constant and the steps remove the mean of each segment.
"""

from cvsim.methods.trend_break.kernels.segments import (
    TOTAL,
    Segments,
    later_dates,
    move_to,
    partial_out_shifts,
    segments_for,
    start_series,
    sums_in,
)
from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import cross_products
from cvsim.numerics.jit import kernel, step
from cvsim.numerics.lanes import WIDTH, Lanes
from cvsim.numerics.refitting import Residuals, fit_order
from cvsim.numerics.rules import UNUSED, CodedRules
from cvsim.numerics.selection import reset_best, store_best
from cvsim.numerics.series import load_detrended
from cvsim.numerics.workspace import Workspace, consider, run_search


def search(series: Floats, rules: CodedRules, gap: int) -> Floats:
    """Returns statistic, dates and lags: (3, rules, R)."""
    return run_search(scan_pairs, series, rules, segments_for(series, rules, gap))


@kernel
def scan_pairs(
    series: Floats, rules: CodedRules, work: Workspace, segments: Segments, results: Floats
) -> None:
    R, T = series.shape
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, 1, work.u, work.du)
        start_series(rules, work, segments.running, T)
        reset_best(work.best, len(rules.table))
        for date in range(rules.first_date, rules.last_date + 1):
            for later in later_dates(rules, segments, date):
                move_to(segments, date, later)
                _fit_pair(rules, work, segments, squares, T)
                consider(date, later, rules, work)
        store_best(work.best, first_row, results)


@step
def _fit_pair(
    rules: CodedRules, work: Workspace, segments: Segments, squares: Lanes, T: int
) -> None:
    itself = Residuals(work.u, work.du, work.products)
    for j in range(3):
        segments.lines[j, TOTAL] = sums_in(segments, j)[0]
    for k in range(min(len(rules.orders), segments.ends[1] - 1)):
        if rules.orders[k] != UNUSED:
            cross_products(work.u, work.du, squares, work.products, T, k, work.moments)
            partial_out_shifts(itself, segments, k, k + 2, True, work.moments)
            fit_order(work, squares, work.products, k, T - 2 * k - 7, rules.orders[k])
