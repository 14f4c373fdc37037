"""The Dickey-Fuller regression with two breaks at every pair of dates (Lumsdaine and Papell 1997).

One pass keeps each date's products with the factored regressors. A pair then costs O(k): the
products of its two sets of dummies, and the sweep of a matrix of at most seven rows.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.methods.trend_break.kernels.basis import (
    BASE,
    LEFT,
    RAMP,
    RIGHT,
    STEP,
    Bases,
    advance,
    bases_for,
    factor_orders,
    pivot_offset,
    side_sums,
)
from cvsim.methods.trend_break.kernels.innovational import start_side
from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import add_outer, floor_ssr, reciprocal, sweep_out
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, splat
from cvsim.numerics.rules import (
    COMMON_ALPHA,
    COMMON_SAMPLE,
    COMMON_SSR,
    LEVEL_SQUARES,
    RAMP_TERM,
    STEP_TERM,
    UNUSED,
    CodedRules,
)
from cvsim.numerics.selection import record_fit, reset_best, store_best
from cvsim.numerics.series import load_detrended, trend_sum_of_squares
from cvsim.numerics.workspace import Workspace, consider, run_search

# A dummy's record: its products with the residual and with alpha's direction, its raw square, its
# net products with its date's dummies, then its products with the constant, trend and columns 0..k.
RESIDUAL, DIRECTION, SIZE, OWN, COLUMNS = 0, 1, 2, 3, 5


class Pairs(NamedTuple):
    records: LaneArray  # (orders in use, T+1, dummies a break, K+8)
    matrix: LaneArray  # (7, 7): the dummies, the residual, the directions of alpha and the last lag
    row: LaneArray  # (7,)


def search(series: Floats, rules: CodedRules, terms: int, gap: int) -> Floats:
    """The dates are at least `gap` apart. Returns statistic, dates and lags: (3, rules, R)."""
    shape = np.count_nonzero(rules.orders), series.shape[1] + 1, terms.bit_count()
    pairs = Pairs(LaneArray(*map(int, shape), len(rules.orders) + 7), LaneArray(7, 7), LaneArray(7))
    return run_search(scan_pairs, series, rules, bases_for(rules), pairs, terms, gap)


@kernel
def scan_pairs(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    bases: Bases,
    pairs: Pairs,
    terms: int,
    gap: int,
    results: Floats,
) -> None:
    R, T = series.shape
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, 2, work.u, work.du)
        factor_orders(rules, work, bases, squares, T, 2)
        _record_dates(rules, work, bases, pairs.records, T, terms)
        reset_best(work.best, len(rules.table))
        for date in range(rules.first_date, rules.last_date - gap + 1):
            for later in range(date + gap, rules.last_date + 1):
                slot = 0
                for k in range(len(rules.orders)):
                    if rules.orders[k] == UNUSED:
                        continue
                    if date >= k + 2:
                        dates = date, later
                        _fit_pair(work, bases, pairs, T, k, slot, dates, terms, rules.orders[k])
                    slot += 1
                consider(date, later, rules, work)
        store_best(work.best, first_row, results)


@step
def _kinds(terms: int) -> tuple[int, int]:
    """The power of |t - p| in a break's first dummy, and how many dummies it has."""
    return (0 if terms & STEP_TERM else 1), (2 if terms == STEP_TERM | RAMP_TERM else 1)


@routine
def _record_dates(
    rules: CodedRules, work: Workspace, bases: Bases, records: LaneArray, T: int, terms: int
) -> None:
    for side in range(LEFT, RIGHT + 1, 2):
        for date in start_side(rules, bases, T, side, terms):
            pivot, slot = date + pivot_offset(terms, side), 0
            for k in range(min(len(rules.orders), pivot - 1)):
                if rules.orders[k] != UNUSED:
                    advance(work, bases, T, k, pivot, side, True)
                    _record(records[slot, date], bases.columns[k], T, k, pivot, side, terms)
                    slot += 1


@step
def _record(
    dummies: LaneArray, columns: LaneArray, T: int, k: int, pivot: int, side: int, terms: int
) -> None:
    (lowest, count), sums, n = _kinds(terms), side_sums(T, k, pivot, side), T - k - 1
    for i in range(count):
        record, power = dummies[i], lowest + i
        products = columns[RAMP if power else STEP]
        record[RESIDUAL], record[DIRECTION] = products[k + 1], products[k + 2]
        record[SIZE] = splat(sums[2 * power])
        record[COLUMNS] = splat(sums[power] / math.sqrt(n))
        record[COLUMNS + 1] = splat(sums[3 + power] / math.sqrt(trend_sum_of_squares(n)))
        for j in range(k + 1):
            record[COLUMNS + 2 + j] = products[j]
        for h in range(i + 1):
            record[OWN + h] = _net(sums[power + lowest + h], record, dummies[h], k)


@step
def _net(raw: float, one: LaneArray, other: LaneArray, k: int) -> Lanes:
    total = splat(raw)
    for j in range(COLUMNS, COLUMNS + k + 3):
        total -= one[j] * other[j]
    return total


@step
def _raw_product(
    T: int, k: int, dates: tuple[int, int], powers: tuple[int, int], terms: int
) -> float:
    """Of a dummy of the first date and one of the second. On opposite sides they do not meet."""
    if dates[0] <= T // 2 < dates[1]:
        return 0.0
    side, outer = (LEFT, 0) if dates[1] <= T // 2 else (RIGHT, 1)
    sums = side_sums(T, k, dates[outer] + pivot_offset(terms, side), side)
    if powers[1 - outer] == 0:
        return sums[powers[outer]]
    return sums[powers[outer] + 1] + (dates[1] - dates[0]) * sums[powers[outer]]


@step
def _fit_pair(
    work: Workspace,
    bases: Bases,
    pairs: Pairs,
    T: int,
    k: int,
    slot: int,
    dates: tuple[int, int],
    terms: int,
    use: int,
) -> None:
    M, e = pairs.matrix, 2 * _kinds(terms)[1]
    _load_pair(bases, pairs, T, k, slot, dates, terms)
    _sweep_dummies(pairs, slot, dates, e)
    ssr, df = floor_ssr(M[e, e], work.products[0]), T - 2 * k - 4 - e
    alpha, last_lag = (M[e + 1, e], -M[e + 1, e + 1]), (M[e + 2, e], -M[e + 2, e + 2])
    record_fit(work.fits[k], ssr, df, alpha, last_lag)
    if use == COMMON_SAMPLE:
        _fit_shorter_orders(work, bases, pairs, T, k, slot, dates, terms)


@step
def _load_pair(
    bases: Bases, pairs: Pairs, T: int, k: int, slot: int, dates: tuple[int, int], terms: int
) -> None:
    """Variances enter negated, so that the sweep raises them."""
    M, (lowest, count), base = pairs.matrix, _kinds(terms), bases.columns[k, BASE]
    e = 2 * count
    for which in range(2):
        for i in range(count):
            record, at = pairs.records[slot, dates[which], i], which * count + i
            for h in range(i + 1):
                M[at, at - i + h] = record[OWN + h]
            for h in range(which * count):
                raw = _raw_product(T, k, dates, (lowest + h, lowest + i), terms)
                M[at, h] = _net(raw, record, pairs.records[slot, dates[0], h], k)
            M[e, at], M[e + 1, at] = record[RESIDUAL], record[DIRECTION]
            M[e + 2, at] = record[COLUMNS + 2 + k]
    M[e, e], M[e + 1, e], M[e + 1, e + 1] = base[0], base[1], -base[2]
    M[e + 2, e], M[e + 2, e + 1] = bases.loadings[k, k + 1, k], splat(0.0)
    M[e + 2, e + 2] = splat(-1.0)


@step
def _sweep_dummies(pairs: Pairs, slot: int, dates: tuple[int, int], dummies: int) -> None:
    M, count = pairs.matrix, dummies // 2
    for which in range(2):
        for i in range(count):
            at, size = which * count + i, pairs.records[slot, dates[which], i, SIZE]
            sweep_out(M, at, dummies + 3, reciprocal(M[at, at], size))


@routine
def _fit_shorter_orders(
    work: Workspace,
    bases: Bases,
    pairs: Pairs,
    T: int,
    k: int,
    slot: int,
    dates: tuple[int, int],
    terms: int,
) -> None:
    """Orders k..0 on the sample of order k. Putting a column back adds an outer product."""
    M, row, common, count = pairs.matrix, pairs.row, work.common[k], _kinds(terms)[1]
    e = 2 * count
    for order in range(k, -1, -1):
        _load_pair(bases, pairs, T, k, slot, dates, terms)
        for j in range(order + 1, k + 1):
            for at in range(e):
                row[at] = pairs.records[slot, dates[at // count], at % count, COLUMNS + 2 + j]
            row[e], row[e + 1] = bases.loadings[k, k + 1, j], -bases.loadings[k, k + 2, j]
            add_outer(M, e + 2, 1.0, row)
        _sweep_dummies(pairs, slot, dates, e)
        common[order, COMMON_SSR] = floor_ssr(M[e, e], work.products[0])
        common[order, COMMON_ALPHA] = M[e + 1, e]
    common[0, LEVEL_SQUARES] = -1.0 / M[e + 1, e + 1]
