"""Christiano's (1988) statistics for a break in the level and slope of a trend, linear in T.

The scan keeps each statistic's path over the dates. A pick then chooses the date by one path and
reads another there.
"""

import math

import numpy as np

from cvsim.methods.trend_break.kernels.basis import (
    LEFT,
    MEAN,
    RIGHT,
    SLOPE,
    Bases,
    bases_for,
    factor_orders,
)
from cvsim.methods.trend_break.kernels.innovational import fit_date, start_side
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import cross_products, reciprocal, remove_lines, sweep_out
from cvsim.numerics.jit import kernel, routine
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, lane, set_lane, splat, where
from cvsim.numerics.rules import (
    ALPHA_T,
    BREAK_F,
    BREAK_RATIOS,
    F_PATH,
    LR_PATH,
    RAMP_TERM,
    SIGNIFICANCE_PATH,
    SSR,
    STEP_TERM,
    T_PATH,
    CodedRules,
    Rule,
    encode,
)
from cvsim.numerics.selection import signed_root
from cvsim.numerics.series import as_rows, load_detrended, rows_in_lanes, store_lanes
from cvsim.numerics.workspace import Workspace, workspace_for

Picks = Ints  # (picks, 4): the path that chooses, the path read, first and last date


def search(
    series: Floats, f_order: int, t_order: int, picks: Picks, significance: Floats
) -> Floats:
    """Returns statistic and date: (2, picks, R).

    The orders count lagged differences. Row TB of `significance` holds a spacing, and then the log
    of the probability that F exceeds each multiple of it. It has no rows if no pick needs it.
    """
    (R, T), dates = series.shape, (int(picks[:, 2].min()), int(picks[:, 3].max()))
    if (picks[:, :2] != T_PATH).all() and (picks[:, :2] != LR_PATH).all():
        t_order = f_order
    rules = encode(
        [Rule("fixed", k, k, 0.0, False, "min-t", *dates) for k in (f_order, t_order)], T
    )
    scratch = workspace_for(T, rules), bases_for(rules), LaneArray(4, T + 1)
    results = np.empty((2, len(picks), R))
    scan_paths(as_rows(series), rules, f_order, t_order, picks, significance, *scratch, results)
    return results


@kernel
def scan_paths(
    series: Floats,
    rules: CodedRules,
    f_order: int,
    t_order: int,
    picks: Picks,
    significance: Floats,
    work: Workspace,
    bases: Bases,
    paths: LaneArray,
    results: Floats,
) -> None:
    (R, T), terms = series.shape, STEP_TERM | RAMP_TERM | BREAK_RATIOS
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, 2, work.u, work.du)
        factor_orders(rules, work, bases, squares, T, 2)
        for side in range(LEFT, RIGHT + 1, 2):
            for date in start_side(rules, bases, T, side, terms):
                if fit_date(rules, work, bases, T, date, side, terms):
                    # A path's smallest value is its most extreme. An exact fit ends as NaN.
                    fit = work.fits[f_order]
                    paths[F_PATH, date] = where(fit[SSR] == 0.0, -math.inf, -fit[BREAK_F])
                    paths[T_PATH, date] = work.fits[t_order, ALPHA_T]
                    paths[LR_PATH, date] = work.fits[t_order, SSR]
        if len(significance):
            for date in range(rules.first_date, rules.last_date + 1):
                _look_up(significance[date], paths, date)
        restricted = _restricted_ssr(work, bases.columns[t_order], squares, T, t_order)
        for p in range(len(picks)):
            value, date = _pick(paths, picks[p])
            store_lanes(date, first_row, results[1, p])
            _store_statistic(picks[p, 1], value, restricted, T, t_order, first_row, results[0, p])


@routine
def _look_up(row: Floats, paths: LaneArray, date: int) -> None:
    ratios = -paths[F_PATH, date]
    for which in range(WIDTH):
        position = lane(ratios, which) / row[0]
        value = -position  # NaN and infinity pass through
        if position < math.inf:
            knot = 1 + int(min(position, len(row) - 3.0))
            value = row[knot] + (position + 1 - knot) * (row[knot + 1] - row[knot])
        set_lane(paths[SIGNIFICANCE_PATH], date, which, value)


@routine
def _restricted_ssr(work: Workspace, columns: LaneArray, squares: Lanes, T: int, k: int) -> Lanes:
    """Of the differences on a constant and their k lags."""
    M = work.moments
    cross_products(work.u, work.du, squares, work.products, T, k, M)
    remove_lines(work.u, T, k, 1, M, columns[MEAN], columns[SLOPE])
    for j in range(1, k + 1):
        sweep_out(M, j, k + 2, reciprocal(M[j, j], work.products[0]))
    return M[k + 1, k + 1]


@routine
def _pick(paths: LaneArray, pick: Ints) -> tuple[Lanes, Lanes]:
    smallest, value, chosen = splat(math.inf), splat(math.nan), splat(math.nan)
    for date in range(pick[2], pick[3] + 1):
        score = paths[pick[0], date]
        better = score < smallest
        smallest, chosen = where(better, score, smallest), where(better, date, chosen)
        value = where(better, paths[pick[1], date], value)
    return where(smallest == -math.inf, math.nan, value), chosen


@routine
def _store_statistic(
    path: int, value: Lanes, restricted: Lanes, T: int, k: int, first_row: int, results: Floats
) -> None:
    if path == LR_PATH:  # with Sims's (1980) correction: observations less regressors
        for which in range(rows_in_lanes(len(results), first_row)):
            results[first_row + which] = (T - 2 * k - 6) * math.log(lane(restricted / value, which))
    elif path == T_PATH:
        store_lanes(signed_root(value), first_row, results)
    else:
        store_lanes(-value if path == F_PATH else math.exp(value), first_row, results)
