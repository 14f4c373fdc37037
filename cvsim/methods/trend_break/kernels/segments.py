"""A series less a line in each of the segments that its breaks cut it into.

Every sum over that series, v, follows from running sums of u and from the values near the segments'
ends, with no pass over the series. The detrending changes every regressor, so each date then needs
a factorisation of k+2 columns.
"""

from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import add_outer
from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import LaneArray, Lanes, splat
from cvsim.numerics.refitting import Residuals
from cvsim.numerics.rules import CodedRules
from cvsim.numerics.series import lag_products
from cvsim.numerics.workspace import Workspace

START, SLOPE, TOTAL = range(3)  # a segment's line, from its first observation; and its sum of v


class Segments(NamedTuple):
    ends: Ints  # (breaks + 2,): zero, the dates, T
    gap: int  # the least distance between two dates
    lines: LaneArray  # (3, 3)
    running: LaneArray  # (2, T+1): sums of u and of t u
    row: LaneArray  # (K+2,)


def segments_for(series: Floats, rules: CodedRules, gap: int) -> Segments:
    """With a `gap` of zero there is one break."""
    T = series.shape[1]
    ends = np.array([0, 0, 0, T] if gap else [0, 0, T])
    scratch = LaneArray(3, 3), LaneArray(2, T + 1), LaneArray(len(rules.orders) + 1)
    return Segments(ends, gap, *scratch)


@routine
def start_series(rules: CodedRules, work: Workspace, running: LaneArray, T: int) -> None:
    lag_products(work.du, T, len(rules.orders) - 1, work.products)
    for t in range(1, T + 1):
        running[0, t] = running[0, t - 1] + work.u[t]
        running[1, t] = running[1, t - 1] + t * work.u[t]


@step
def later_dates(rules: CodedRules, segments: Segments, date: int) -> range:
    """The second break's dates; or `date` alone if there is one break."""
    return range(date + segments.gap, (rules.last_date if segments.gap else date) + 1)


@step
def move_to(segments: Segments, date: int, later: int) -> None:
    segments.ends[1], segments.ends[len(segments.ends) - 2] = date, later


@step
def sums_in(segments: Segments, j: int) -> tuple[Lanes, Lanes]:
    """Of u in segment j, and of u times the steps from its first observation."""
    running, first, last = segments.running, segments.ends[j] + 1, segments.ends[j + 1]
    total = running[0, last] - running[0, first - 1]
    return total, running[1, last] - running[1, first - 1] - first * total


@step
def remove_line(segments: Segments, j: int, start: Lanes, slope: Lanes, squares: Lanes) -> Lanes:
    """Set the line of segment j, and return what it makes of the sum of `squares`."""
    lines, steps = segments.lines, float(segments.ends[j + 1] - segments.ends[j] - 1)
    total, moment = sums_in(segments, j)
    times = 0.5 * steps * (steps + 1)
    line_total = start * (steps + 1) + slope * times
    line_moment = start * times + slope * (times * (2 * steps + 1) * (1 / 3))
    squares += start * (line_total - 2.0 * total) + slope * (line_moment - 2.0 * moment)
    lines[j, START], lines[j, SLOPE], lines[j, TOTAL] = start, slope, total - line_total
    return squares


@step
def fill_residuals(
    work: Workspace, residuals: Residuals, segments: Segments, kmax: int, stands_still: bool
) -> None:
    """Their values near the ends, and their lag products. They may stand still across a break."""
    ends, v = segments.ends, residuals.v
    for j in range(len(ends) - 1):
        first, last = ends[j] + 1, ends[j + 1]
        start, slope, t = segments.lines[j, START], segments.lines[j, SLOPE], first
        while t <= last:
            v[t] = work.u[t] - start - slope * (t - first)
            residuals.dv[t] = work.du[t] - slope
            t = max(t + 1, last - kmax) if t >= first + kmax else t + 1
        residuals.dv[first] = splat(0.0) if stands_still or j == 0 else v[first] - v[first - 1]
    _lag_products(work, residuals, segments, kmax)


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
                total -= (du[first] - dv[first]) * paired
        residuals.products[d] = total


@step
def drop_row(residuals: Residuals, t: int, k: int, size: int, row: LaneArray, M: LaneArray) -> None:
    """Take observation t out of the first `size` columns, as an impulse dummy does."""
    row[0], row[k + 1] = residuals.v[t - 1], residuals.dv[t]
    for lag in range(1, k + 1):
        row[lag] = residuals.dv[t - lag]
    add_outer(M, size, -1.0, row)


@routine
def partial_out_shifts(
    residuals: Residuals, segments: Segments, k: int, size: int, each: bool, M: LaneArray
) -> None:
    """Drop the row after each break, as in `drop_row`. Remove one mean, or `each` segment's."""
    v, ends, row = residuals.v, segments.ends, segments.row
    count = len(ends) - 1
    for j in range(1, count):
        drop_row(residuals, ends[j] + 1, k, size, row, M)

    rows = 0
    for j in range(count):
        before, last = max(ends[j] + 1, k + 1), ends[j + 1]
        if each or j == 0:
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
        if each or j == count - 1:
            add_outer(M, k + 2, -1.0 / rows, row)
