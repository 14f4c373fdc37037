"""Gregory and Hansen's (1996) residual statistics at every date, in time linear in T.

S[t] holds the orthonormal terms and regressors, and last the residual of the fit without a break.
At any date, the residual with a break is v[t] = near'S[t] on the shorter side of it and far'S[t] on
the other. So each sum over v that a statistic needs is a quadratic form in running sums of S's
products, plus the few terms that straddle the date. No date takes a pass over the series.

The scan moves from one end to the middle. It then reverses S, which leaves those sums as they are,
and does the same from the other end.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.methods.cointegration.kernels.residuals import orthonormalise, z_statistics
from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import cross_products, floor_ssr, reciprocal, sweep_out
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, splat
from cvsim.numerics.refitting import Residuals, fit_order
from cvsim.numerics.rules import ALPHA_T, UNUSED, CodedRules
from cvsim.numerics.selection import SCORE, reset_best, signed_square, store_best
from cvsim.numerics.series import as_variable_rows, trend_sum_of_squares
from cvsim.numerics.workspace import Workspace, consider, workspace_for

# With a truncation, a rule's fixed order names its statistic.
Z_T, Z_ALPHA = 0, 1
NO_TRUNCATION = -1


class Shape(NamedTuple):
    T: int
    powers: int
    size: int  # of S[t]
    breaking: int  # how many of its first entries have a break
    reach: int  # the longest lag of any product
    truncation: int


class Sums(NamedTuple):
    S: LaneArray  # (size, T+1)
    dS: LaneArray  # (T + reach + 2, size): its changes, with zeros past T
    levels: LaneArray  # (size, size): the products of S over the shorter side
    # (3, reach+1, size, size): those of dS at each lag, over the shorter side, the other and all.
    # An entry below the diagonal includes its mirror.
    changes: LaneArray
    normal: LaneArray  # (size, size), for the break's coefficients
    weights: LaneArray  # (2, size): near and far
    around: LaneArray  # (2 reach + 1,): dv around the date


NEAR, FAR, WHOLE = range(3)


def search(
    systems: Floats, rules: CodedRules, powers: int, regime: bool, truncation: int
) -> Floats:
    """Returns statistic, date and lags: (3, rules, R)."""
    R, T, m = systems.shape
    size, reach = powers + m, max(len(rules.orders) - 1, truncation)
    shape = Shape(T, powers, size, size - 1 if regime else 1, reach, truncation)
    sums = Sums(
        S=LaneArray(size, T + 1),
        dS=LaneArray(T + reach + 2, size),
        levels=LaneArray(size, size),
        changes=LaneArray(3, reach + 1, size, size),
        normal=LaneArray(size, size),
        weights=LaneArray(2, size),
        around=LaneArray(2 * reach + 1),
    )
    residuals = Residuals(LaneArray(T + 1), LaneArray(T + 1), LaneArray(reach + 1))
    results, work = np.empty((SCORE, len(rules.table), R)), workspace_for(T, rules)
    scan_dates(as_variable_rows(systems), shape, rules, work, sums, residuals, results)
    return results


@kernel
def scan_dates(
    series: Floats,
    shape: Shape,
    rules: CodedRules,
    work: Workspace,
    sums: Sums,
    residuals: Residuals,
    results: Floats,
) -> None:
    T, powers = shape.T, shape.powers
    for first_row in range(0, results.shape[2], WIDTH):
        _load_terms(sums.S, T, powers)
        whole = orthonormalise(series, first_row, shape.size - powers, powers, sums.S, powers)
        reset_best(work.best, len(rules.table))
        for backwards in range(2):
            _start(shape, sums, backwards)
            last = (
                min(T - T // 2 - 1, T - rules.first_date)
                if backwards
                else min(T // 2, rules.last_date)
            )
            for passed in range(1, last + 1):
                _advance(shape, sums, passed)
                date = T - passed if backwards else passed
                if rules.first_date <= date <= rules.last_date:
                    squares = _fit_break(shape, sums, whole)
                    _residual_sums(shape, sums, residuals, passed, backwards)
                    _record(shape, rules, work, residuals, squares)
                    consider(date, date, rules, work)
        store_best(work.best, first_row, results)


@routine
def _load_terms(S: LaneArray, T: int, powers: int) -> None:
    for t in range(1, T + 1):
        S[0, t] = splat(1.0 / math.sqrt(T))
        if powers == 2:
            S[1, t] = splat((t - 0.5 * (T + 1)) / math.sqrt(trend_sum_of_squares(T)))


@step
def _add_pair(M: LaneArray, size: int, sign: float, left: LaneArray, right: LaneArray) -> None:
    for i in range(size):
        one, other = sign * left[i], sign * right[i]
        for j in range(i):
            M[i, j] = M[i, j] + one * right[j] + other * left[j]
        M[i, i] = M[i, i] + one * right[i]


@routine
def _start(shape: Shape, sums: Sums, backwards: int) -> None:
    """Set the sums for a shorter side that is empty."""
    T, size, S, dS = shape.T, shape.size, sums.S, sums.dS
    for i in range(size):
        for t in range(1, T // 2 + 1 if backwards else 1):
            S[i, t], S[i, T + 1 - t] = S[i, T + 1 - t], S[i, t]
        for t in range(2, T + 1):
            dS[t, i] = S[i, t] - S[i, t - 1]
        for j in range(i + 1):
            sums.levels[i, j] = splat(0.0)
            for d in range(shape.reach + 1):
                if not backwards:
                    sums.changes[WHOLE, d, i, j] = splat(0.0)
                sums.changes[NEAR, d, i, j] = splat(0.0)
    for t in range(2, 2 if backwards else T + 1):
        for d in range(min(shape.reach, t - 2) + 1):
            _add_pair(sums.changes[WHOLE, d], size, 1.0, dS[t], dS[t - d])
    for d in range(shape.reach + 1):
        for i in range(size):
            for j in range(i + 1):
                sums.changes[FAR, d, i, j] = sums.changes[WHOLE, d, i, j]


@routine
def _advance(shape: Shape, sums: Sums, t: int) -> None:
    """Observation t joins the shorter side, and the change into t + 1 now crosses the break."""
    size, dS = shape.size, sums.dS
    for i in range(size):
        for j in range(i + 1):
            sums.levels[i, j] = sums.levels[i, j] + sums.S[i, t] * sums.S[j, t]
    for d in range(shape.reach + 1):
        if t - d >= 2:
            _add_pair(sums.changes[NEAR, d], size, 1.0, dS[t], dS[t - d])
        _add_pair(sums.changes[FAR, d], size, -1.0, dS[t + 1 + d], dS[t + 1])


@step
def _symmetric(M: LaneArray, i: int, j: int) -> Lanes:
    return M[max(i, j), min(i, j)]


@routine
def _fit_break(shape: Shape, sums: Sums, whole: Lanes) -> Lanes:
    """Set the weights, and return the sum of v^2."""
    H, N, near, far = sums.levels, sums.normal, sums.weights[NEAR], sums.weights[FAR]
    b, last = shape.breaking, shape.size - 1
    for i in range(b):  # the break's columns, net of the others
        for j in range(i + 1):
            total = H[i, j]
            for h in range(last):
                total -= _symmetric(H, i, h) * _symmetric(H, j, h)
            N[i, j] = total
        N[b, i] = H[last, i]
    N[b, b] = whole
    for j in range(b):
        far[j] = reciprocal(N[j, j], H[j, j])
        sweep_out(N, j, b + 1, far[j])
    for j in range(b - 1, -1, -1):  # their coefficients, held in `near` for now
        total = N[b, j]
        for i in range(j + 1, b):
            total -= N[i, j] * near[i]
        near[j] = total * far[j]
    for h in range(last):
        total = splat(0.0)
        for j in range(b):
            total += _symmetric(H, h, j) * near[j]
        far[h] = total
    far[last] = splat(1.0)
    for h in range(last + 1):
        near[h] = far[h] - near[h] if h < b else far[h]
    return floor_ssr(N[b, b], whole)


@step
def _residual(shape: Shape, sums: Sums, passed: int, t: int) -> Lanes:
    weights, total = sums.weights[NEAR if t <= passed else FAR], splat(0.0)
    for i in range(shape.size):
        total += weights[i] * sums.S[i, t]
    return total


@step
def _quadratic_form(M: LaneArray, size: int, weights: LaneArray) -> Lanes:
    total = splat(0.0)
    for i in range(size):
        row = splat(0.0)
        for j in range(i + 1):
            row += M[i, j] * weights[j]
        total += row * weights[i]
    return total


@routine
def _residual_sums(
    shape: Shape, sums: Sums, residuals: Residuals, passed: int, backwards: int
) -> None:
    """Fill the lag products of dv, and the values of v and dv at each end, in the true order."""
    T, reach, around, v = shape.T, shape.reach, sums.around, residuals.v
    before = _residual(shape, sums, passed, max(passed - reach, 1))
    for i in range(2 * reach + 1):
        now = _residual(shape, sums, passed, min(max(passed + 1 - reach + i, 1), T))
        around[i], before = now - before, now
    for d in range(reach + 1):
        total = _quadratic_form(sums.changes[NEAR, d], shape.size, sums.weights[NEAR])
        total += _quadratic_form(sums.changes[FAR, d], shape.size, sums.weights[FAR])
        for i in range(reach, reach + d + 1):
            total += around[i] * around[i - d]
        residuals.products[d] = total
    for i in range(reach + 1):
        for t in (i + 1, T - i):
            v[t] = _residual(shape, sums, passed, T + 1 - t if backwards else t)
    for i in range(reach):
        for t in (i + 2, T - i):
            residuals.dv[t] = v[t] - v[t - 1]


@step
def _record(
    shape: Shape, rules: CodedRules, work: Workspace, residuals: Residuals, squares: Lanes
) -> None:
    T, products = shape.T, residuals.products
    work.products[0] = products[0]  # the scale by which a fit is judged exact
    if shape.truncation != NO_TRUNCATION:
        z = _corrected(residuals.v, products, squares, T, shape.truncation)
        for which in range(len(rules.orders)):
            work.fits[which, ALPHA_T] = signed_square(z[which])
        return
    for k in range(len(rules.orders)):
        if rules.orders[k] != UNUSED:
            cross_products(residuals.v, residuals.dv, squares, products, T, k, work.moments)
            fit_order(work, squares, products, k, T - 2 * k - 2, rules.orders[k])


@routine
def _corrected(
    v: LaneArray, products: LaneArray, squares: Lanes, T: int, truncation: int
) -> tuple[Lanes, Lanes]:
    """The autocovariances of dv[t] - alpha v[t-1] follow from those of dv, and of v.

    Those of v come by recursion, as dv's are their second differences but for the ends.
    """
    level_squares = squares - v[T] * v[T]
    alpha = 0.5 * (v[T] * v[T] - v[1] * v[1] - products[0]) / level_squares
    ssr = floor_ssr(products[0] - alpha * alpha * level_squares, products[0])
    long_run, levels = ssr, squares
    rise = -0.5 * (products[0] + v[1] * v[1] + v[T] * v[T])
    for j in range(1, truncation + 1):
        levels += rise  # the sum of v[t] v[t-j]
        at_end, at_start = v[T] * v[T - j], v[1] * v[j + 1]
        covariance = products[j] * (1.0 + alpha) - alpha * (at_end - at_start)
        covariance += alpha * alpha * (levels - at_end)
        long_run += 2.0 * (1.0 - j / (truncation + 1)) * covariance
        rise += v[1] * v[j] - at_start + v[T] * v[T - j + 1] - at_end - products[j]
    return z_statistics(alpha, level_squares, ssr, long_run, T)
