"""The Dickey-Fuller regression with a term for each outlier: Charles and Darné's (2012) equation 5.

Each series has its own terms. One that is zero over the sample, or collinear with those before it,
is left out, and costs no degree of freedom.

With lagged terms, order k has each term f at t..t-k-1, which is every way that f enters through the
series' own lags. As f[t] - decay f[t-1] is a pulse, these span k+1 pulses from the outlier's date,
and f[t-k-1]. A pulse only takes its row out of the sample, so each outlier needs only one column.
"""

import math
from typing import NamedTuple

from cvsim.methods.outliers.kernels.outlier_codes import DATE, KIND
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import VANISHING, add_outer, sweep_out
from cvsim.numerics.jit import kernel, routine
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, set_lane, splat, where
from cvsim.numerics.refitting import fit_order
from cvsim.numerics.rules import KMAX, UNUSED, CodedRules
from cvsim.numerics.selection import STATISTIC, reset_best, store_best
from cvsim.numerics.series import lag_products, load_detrended
from cvsim.numerics.workspace import Workspace, consider, run_search


class Interventions(NamedTuple):
    counts: Ints  # (R,), negative for a series that has no statistic
    outliers: Floats  # (R, most, 4)
    decays: Floats  # (4,): each type's term is its decay to the power of t - date
    powers: int  # of the trend


class Scratch(NamedTuple):
    """The variables are the trend, the outliers' terms, the dependent, the level and the lags."""

    terms: LaneArray  # (most, T+1)
    row: LaneArray
    gram: LaneArray
    swept: LaneArray
    kept: LaneArray  # (T+1,): with lagged terms, 0 for a row that has a pulse and otherwise 1
    freedom: LaneArray  # (K+1,): with lagged terms, each order's degrees of freedom


def search(series: Floats, rules: CodedRules, interventions: Interventions) -> Floats:
    """Returns statistic, date (zero) and lags: (3, rules, R)."""
    scratch = _scratch_for(series.shape[1], rules, interventions)
    return run_search(scan_orders, series, rules, interventions, scratch)


def search_lagged(
    series: Floats, rules: CodedRules, interventions: Interventions, least_order: int = 0
) -> Floats:
    """Likewise, with lagged terms. An order below `least_order` has the terms of that one."""
    scratch = _scratch_for(series.shape[1], rules, interventions)
    return run_search(scan_lagged, series, rules, interventions, scratch, least_order)


def _scratch_for(T: int, rules: CodedRules, interventions: Interventions) -> Scratch:
    most, orders = max(int(interventions.counts.max(initial=0)), 0), len(rules.orders)
    size = interventions.powers + most + orders + 1
    shapes = [(most, T + 1), (size,), (size, size), (size, size), (T + 1,), (orders,)]
    return Scratch(*(LaneArray(*shape) for shape in shapes))


@kernel
def scan_orders(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    interventions: Interventions,
    scratch: Scratch,
    results: Floats,
) -> None:
    (R, T), K = series.shape, len(rules.orders) - 1
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, interventions.powers, work.u, work.du)
        lag_products(work.du, T, 0, work.products)
        fixed = interventions.powers + _load_terms(interventions, first_row, T, 0, scratch.terms)
        _clear(scratch.gram, fixed + K + 2)
        for t in range(T, 1, -1):  # each earlier row completes the sample of one order
            k = min(t - 2, K)
            _load_row(work, scratch, interventions.powers, fixed, T, k, t)
            add_outer(scratch.gram, fixed + k + 2, 1.0, scratch.row)
            if t == k + 2 and rules.orders[k] != UNUSED:
                df = T - 2 * k - 2 - _partial_out(scratch, fixed, k, work.moments)
                fit_order(work, squares, work.products, k, df, rules.orders[k])
        reset_best(work.best, len(rules.table))
        consider(0, 0, rules, work)
        store_best(work.best, first_row, results)
    _mark_failures(interventions.counts, results)


@kernel
def scan_lagged(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    interventions: Interventions,
    scratch: Scratch,
    least_order: int,
    results: Floats,
) -> None:
    (R, T), powers = series.shape, interventions.powers
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, powers, work.u, work.du)
        lag_products(work.du, T, 0, work.products)
        for k in range(len(rules.orders)):
            if rules.orders[k] == UNUSED:
                continue
            pulses = max(k, least_order) + 1
            fixed = powers + _load_terms(interventions, first_row, T, pulses, scratch.terms)
            _load_kept(interventions, first_row, T, pulses, scratch.kept)
            rows = _sum_kept_rows(work, scratch, powers, fixed, T, k)
            scratch.freedom[k] = rows - (k + 1) - _partial_out(scratch, fixed, k, work.moments)
            fit_order(work, squares, work.products, k, scratch.freedom[k], rules.orders[k])
        reset_best(work.best, len(rules.table))
        consider(0, 0, rules, work)
        for r in range(len(rules.table)):  # a search may find more outliers than there is room for
            has_room = scratch.freedom[rules.table[r, KMAX]] > 0.0
            work.best[r, STATISTIC] = where(has_room, work.best[r, STATISTIC], math.nan)
        store_best(work.best, first_row, results)
    _mark_failures(interventions.counts, results)


@routine
def _clear(gram: LaneArray, size: int) -> None:
    for i in range(size):
        for j in range(i + 1):
            gram[i, j] = splat(0.0)


@routine
def _mark_failures(counts: Ints, results: Floats) -> None:
    for row in range(len(counts)):
        if counts[row] < 0:
            for rule in range(results.shape[1]):
                results[0, rule, row] = math.nan


@routine
def _load_kept(
    interventions: Interventions, first_row: int, T: int, pulses: int, kept: LaneArray
) -> None:
    for t in range(1, T + 1):
        kept[t] = splat(1.0)
    for row in range(first_row, min(first_row + WIDTH, len(interventions.counts))):
        for i in range(interventions.counts[row]):
            date = int(interventions.outliers[row, i, DATE])
            for t in range(date, min(date + pulses, T + 1)):
                set_lane(kept, t, row - first_row, 0.0)


@routine
def _sum_kept_rows(
    work: Workspace, scratch: Scratch, powers: int, fixed: int, T: int, k: int
) -> Lanes:
    """Fill the cross-products of order k, and return how many rows they have."""
    size, rows = fixed + k + 2, splat(0.0)
    _clear(scratch.gram, size)
    for t in range(k + 2, T + 1):
        _load_row(work, scratch, powers, fixed, T, k, t)
        for i in range(size):
            scratch.row[i] = scratch.row[i] * scratch.kept[t]
        add_outer(scratch.gram, size, 1.0, scratch.row)
        rows += scratch.kept[t]
    return rows


@routine
def _load_terms(
    interventions: Interventions, first_row: int, T: int, lag: int, terms: LaneArray
) -> int:
    """Returns the most that any lane has. The others are padded with zeros."""
    counts, most = interventions.counts, 0
    for row in range(first_row, min(first_row + WIDTH, len(counts))):
        for i in range(most, counts[row]):
            for t in range(1, T + 1):
                terms[i, t] = splat(0.0)
        most = max(most, counts[row])
        for i in range(counts[row]):
            outlier, value = interventions.outliers[row, i], 1.0
            for t in range(int(outlier[DATE]) + lag, T + 1):
                set_lane(terms[i], t, row - first_row, value)
                value = value * interventions.decays[int(outlier[KIND])] if value > 1e-100 else 0.0
    return most


@routine
def _load_row(
    work: Workspace, scratch: Scratch, powers: int, fixed: int, T: int, k: int, t: int
) -> None:
    row = scratch.row
    for i in range(powers):
        row[i] = splat((t - 0.5 * (T + 1)) / T if i else 1.0)
    for i in range(powers, fixed):
        row[i] = scratch.terms[i - powers, t]
    row[fixed], row[fixed + 1] = work.du[t], work.u[t - 1]
    for lag in range(1, k + 1):
        row[fixed + 1 + lag] = work.du[t - lag]


@routine
def _partial_out(scratch: Scratch, fixed: int, k: int, M: LaneArray) -> Lanes:
    """Fill M as `factor` wants it, and return the rank of the `fixed` columns."""
    gram, swept, size, rank = scratch.gram, scratch.swept, fixed + k + 2, splat(0.0)
    for i in range(size):
        for j in range(i + 1):
            swept[i, j] = gram[i, j]
    for j in range(fixed):
        independent = swept[j, j] > 100 * VANISHING * gram[j, j]
        sweep_out(swept, j, size, where(independent, 1.0 / swept[j, j], 0.0))
        rank += where(independent, 1.0, 0.0)
    for i in range(k + 1):
        M[k + 1, i] = swept[fixed + 1 + i, fixed]
        for j in range(i + 1):
            M[i, j] = swept[fixed + 1 + i, fixed + 1 + j]
    M[k + 1, k + 1] = swept[fixed, fixed]
    return rank
