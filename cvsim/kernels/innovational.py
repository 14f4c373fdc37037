"""Perron's (1990) Models 1 and 2 at every date, in time linear in T.

For each order, the regressors that do not depend on the date are factored once. A date TB adds:

    D  the impulse at t = TB+1
    S  a step: one on every observation to one side of TB+1
    R  a ramp, in Model 2: |t - (TB+1)| on that same side

Beside the constant and trend, these span the paper's D, DU and t DU. The coefficient on R is the
slope change; that on S is the level change, negated on the left side. The scan walks from each end
of the sample to the middle, with S and R on the side that it has passed. Their products with the
factored columns are then running sums, and they are never close to the constant and trend, where
the sums would cancel.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvsim.kernels.autoregression import (
    cross_products,
    factor,
    floor_ssr,
    level_coefficient,
    reciprocal,
)
from cvsim.kernels.jit import kernel, routine, step
from cvsim.kernels.lanes import WIDTH, LaneArray, Lanes, splat
from cvsim.kernels.rules import (
    COMMON_ALPHA,
    COMMON_SAMPLE,
    COMMON_SSR,
    LEVEL_SQUARES,
    UNUSED,
    CodedRules,
)
from cvsim.kernels.selection import (
    consider_date,
    record_break,
    record_fit,
    reset_best,
    signed_square,
    store_best,
)
from cvsim.kernels.series import lag_products, load_detrended, trend_sum_of_squares
from cvsim.kernels.workspace import Workspace, run_search

# Rows of an order's `columns`. Its entries are the orthonormal regressors 0..k, then the residual
# of the fit without a break, then the vector whose product with the dependent is alpha - 1.
MEAN, SLOPE = 0, 1  # of the raw column's line on t
SCALE = 2  # 1 / length of the orthogonal column
IMPULSE, STEP, RAMP = 3, 4, 5  # the entry's products with D, S and R
BASE = 6  # the fit without a break: SSR, alpha - 1 and its variance

Triple = tuple[Lanes, Lanes, Lanes]  # one value each for D, S and R
Gram = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]  # DD, DS, SS, DR, SR, RR
Fit = tuple[Lanes, Lanes, Lanes, Lanes, Lanes]  # SSR; alpha - 1, variance; last lag, variance


class Bases(NamedTuple):
    """For each order, its factored regressors and running sums."""

    loadings: LaneArray  # (K+1, K+3, K+1): each entry's coefficients on the orthonormal columns
    columns: LaneArray  # (K+1, 7, K+3)


def search(series: NDArray[np.float64], rules: CodedRules, sloped: bool) -> NDArray[np.float64]:
    """Model 2 if `sloped`, else Model 1. Returns statistic, date and lags: (3, rules, R)."""
    orders = len(rules.orders)
    bases = Bases(LaneArray(orders, orders + 2, orders), LaneArray(orders, BASE + 1, orders + 2))
    return run_search(scan_dates, series, rules, bases, sloped)


@kernel
def scan_dates(
    series: NDArray[np.float64],
    rules: CodedRules,
    work: Workspace,
    bases: Bases,
    sloped: bool,
    results: NDArray[np.float64],
) -> None:
    R, T = series.shape
    orders, middle = rules.orders, T // 2
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, work.u, work.du)
        lag_products(work.du, T, len(orders) - 1, work.products)
        for k in range(len(orders)):
            if orders[k] != UNUSED:
                _factor_order(work, squares, T, k, bases.loadings[k], bases.columns[k])
        reset_best(work.best, len(rules.table))

        for side in range(-1, 2, 2):  # left, then right
            start, stop = 1, min(middle, rules.last_date) + 1
            if side > 0:
                start, stop = T - 1, max(middle + 1, rules.first_date) - 1
            for k in range(len(orders)):
                _clear_sums(bases.columns[k], k)
            for date in range(start, stop, -side):
                searched = rules.first_date <= date <= rules.last_date
                for k in range(min(len(orders), date)):
                    if orders[k] == UNUSED:
                        continue
                    loadings, columns = bases.loadings[k], bases.columns[k]
                    _advance(work.u, work.du, T, k, date + 1, sloped, loadings, columns)
                    if searched:
                        _fit_date(work, T, k, date, side, sloped, orders[k], loadings, columns)
                if searched:
                    consider_date(
                        date, rules.table, rules.thresholds, work.fits, work.common, work.best
                    )
        store_best(work.best, first_row, results)


@routine
def _factor_order(
    work: Workspace, squares: Lanes, T: int, k: int, loadings: LaneArray, columns: LaneArray
) -> None:
    M, scale = work.moments, columns[SCALE]
    cross_products(work.u, work.du, squares, work.products, T, k, M)
    _remove_lines(work.u, T, k, M, columns[MEAN], columns[SLOPE])
    factor(M, k, squares, work.products, loadings, scale)
    columns[BASE, 0] = M[k + 1, k + 1]
    columns[BASE, 1], columns[BASE, 2] = level_coefficient(loadings, scale, k, k)
    for j in range(k + 1):  # from orthogonal to orthonormal columns
        scale[j] = math.sqrt(scale[j])
        for i in range(j + 1, k + 2):
            loadings[i, j] = M[i, j] * scale[j]
        loadings[k + 2, j] = loadings[k + 2, j] * scale[j]


@step
def _remove_lines(
    u: LaneArray, T: int, k: int, M: LaneArray, mean: LaneArray, slope: LaneArray
) -> None:
    """Partial the constant and trend out of M, in O(k^2).

    Over all T dates u sums to zero, plain and weighted by t, so a sum over part of them is minus
    the sum over the rest. Sums of du follow by parts.
    """
    n, centre = T - k - 1, 0.5 * (k + 2 + T)
    spread = trend_sum_of_squares(n)
    level_sum, level_moment = -u[T], -(T + 1 - centre) * u[T]
    for t in range(1, k + 1):
        level_sum -= u[t]
        level_moment -= (t + 1 - centre) * u[t]
    mean[0], slope[0] = level_sum * (1.0 / n), level_moment * (1.0 / spread)
    for lag in range(k + 1):
        last, before = u[T - lag], u[k + 1 - lag]
        moment = (T - centre) * last - (k + 1 - centre) * before - level_sum
        j = lag if lag else k + 1
        mean[j], slope[j] = (last - before) * (1.0 / n), moment * (1.0 / spread)
        if lag < k:
            level_sum += u[k - lag] - u[T - 1 - lag]
    for j in range(k + 2):
        for i in range(j + 1):
            M[j, i] = M[j, i] - n * mean[j] * mean[i] - spread * slope[j] * slope[i]


@step
def _clear_sums(columns: LaneArray, k: int) -> None:
    for row in range(IMPULSE, RAMP + 1):
        for j in range(k + 3):
            columns[row, j] = splat(0.0)


@step
def _advance(
    u: LaneArray,
    du: LaneArray,
    T: int,
    k: int,
    t: int,
    sloped: bool,
    loadings: LaneArray,
    columns: LaneArray,
) -> None:
    """Move the impulse to observation t. The one that it leaves joins the step and the ramp."""
    row = columns[IMPULSE]
    for j in range(k + 3):
        total = columns[STEP, j] + row[j]
        columns[STEP, j] = total
        if sloped:
            columns[RAMP, j] = columns[RAMP, j] + total

    time = splat(t - 0.5 * (k + 2 + T))
    for j in range(k + 1):
        value = (du[t - j] if j else u[t - 1]) - columns[MEAN, j] - columns[SLOPE, j] * time
        for i in range(j):
            value -= loadings[j, i] * row[i]
        row[j] = value * columns[SCALE, j]
    residual, direction = du[t] - columns[MEAN, k + 1] - columns[SLOPE, k + 1] * time, splat(0.0)
    for j in range(k + 1):
        residual -= loadings[k + 1, j] * row[j]
        direction += loadings[k + 2, j] * row[j]
    row[k + 1], row[k + 2] = residual, direction


@step
def _sums(columns: LaneArray, j: int) -> Triple:
    return columns[IMPULSE, j], columns[STEP, j], columns[RAMP, j]


@step
def _plus(total: Triple, weight: Lanes, z: Triple) -> Triple:
    return total[0] + weight * z[0], total[1] + weight * z[1], total[2] + weight * z[2]


@step
def _project_out(gram: Gram, sign: float, z: Triple, sloped: bool) -> Gram:
    """Take an orthonormal column out of the dummies (sign 1), or put it back (sign -1)."""
    DD, DS, SS, DR, SR, RR = gram
    d, s, r = z
    if sloped:
        DR, SR, RR = DR - sign * d * r, SR - sign * s * r, RR - sign * r * r
    return DD - sign * d * d, DS - sign * d * s, SS - sign * s * s, DR, SR, RR


@step
def _dummy_products(T: int, k: int, date: int, side: int) -> tuple[Gram, float, float]:
    """The dummies' products net of the constant and trend, and the raw S'S and R'R."""
    n = T - k - 1
    m = float(T - date - 1 if side > 0 else date - k - 1)
    ramp_sum = 0.5 * m * (m + 1)
    ramp_squares = ramp_sum * (2 * m + 1) * (1 / 3)
    d = date + 1 - 0.5 * (k + 2 + T)  # d, s, r: the products with the centred trend
    s, r = m * d + side * ramp_sum, ramp_sum * d + side * ramp_squares
    a, b = 1.0 / n, 1.0 / trend_sum_of_squares(n)
    gram = (
        splat(1.0 - a - b * d * d),
        splat(-a * m - b * d * s),
        splat(m - a * m * m - b * s * s),
        splat(-a * ramp_sum - b * d * r),
        splat(ramp_sum - a * m * ramp_sum - b * s * r),
        splat(ramp_squares - a * ramp_sum * ramp_sum - b * r * r),
    )
    return gram, m, ramp_squares


@step
def _add_regressor(fit: Fit, inverse: Lanes, residual: Lanes, alpha: Lanes, lag: Lanes) -> Fit:
    """The partitioned update for one dummy that is orthogonal to all the regressors before it."""
    coefficient = residual * inverse
    return (
        fit[0] - residual * coefficient,
        fit[1] - alpha * coefficient,
        fit[2] + alpha * alpha * inverse,
        fit[3] - lag * coefficient,
        fit[4] + lag * lag * inverse,
    )


@step
def _add_break(
    fit: Fit, gram: Gram, sizes: tuple[float, float], e: Triple, a: Triple, g: Triple, sloped: bool
) -> tuple[Fit, Lanes, Lanes]:
    """Add D, S and R to `fit`, given their products with the residual and two directions.

    The directions are those of alpha and of the last lag. Also returns the fall in the SSR that is
    due to the last dummy, with the sign of its coefficient, and the mean fall for S and R.
    """
    DD, DS, SS, DR, SR, RR = gram
    inverse = reciprocal(DD, 1.0)
    fit = _add_regressor(fit, inverse, e[0], a[0], g[0])

    on_d = DS * inverse
    step_inverse = reciprocal(SS - on_d * DS, sizes[0])
    e_s, a_s, g_s = e[1] - on_d * e[0], a[1] - on_d * a[0], g[1] - on_d * g[0]
    fit = _add_regressor(fit, step_inverse, e_s, a_s, g_s)
    step_fall = signed_square(e_s) * step_inverse
    if not sloped:
        return fit, step_fall, abs(step_fall)

    SR -= on_d * DR
    on_d, on_s = DR * inverse, SR * step_inverse
    ramp_inverse = reciprocal(RR - on_d * DR - on_s * SR, sizes[1])
    e_r = e[2] - on_d * e[0] - on_s * e_s
    a_r, g_r = a[2] - on_d * a[0] - on_s * a_s, g[2] - on_d * g[0] - on_s * g_s
    ramp_fall = signed_square(e_r) * ramp_inverse
    fit = _add_regressor(fit, ramp_inverse, e_r, a_r, g_r)
    return fit, ramp_fall, 0.5 * (abs(step_fall) + abs(ramp_fall))


@step
def _fit_date(
    work: Workspace,
    T: int,
    k: int,
    date: int,
    side: int,
    sloped: bool,
    use: int,
    loadings: LaneArray,
    columns: LaneArray,
) -> None:
    gram, step_size, ramp_size = _dummy_products(T, k, date, side)
    sizes = step_size, ramp_size
    for j in range(k + 1):
        gram = _project_out(gram, 1.0, _sums(columns, j), sloped)
    # The last lag's coefficient is proportional to that of the last orthonormal column.
    fit = columns[BASE, 0], columns[BASE, 1], columns[BASE, 2], loadings[k + 1, k], splat(1.0)
    e, a, g = _sums(columns, k + 1), _sums(columns, k + 2), _sums(columns, k)
    fit, signed_fall, mean_fall = _add_break(fit, gram, sizes, e, a, g, sloped)

    ssr, df = floor_ssr(fit[0], work.products[0]), T - 2 * k - (7 if sloped else 6)
    precision = record_fit(work.fits[k], ssr, df, (fit[1], fit[2]), (fit[3], fit[4]))
    sign = 1.0 if sloped else side
    record_break(work.fits[k], sign * signed_fall * precision, mean_fall * precision)
    if use == COMMON_SAMPLE:
        _fit_shorter_orders(
            gram, sizes, k, sloped, work.products, loadings, columns, work.common[k]
        )


@routine
def _fit_shorter_orders(
    gram: Gram,
    sizes: tuple[float, float],
    k: int,
    sloped: bool,
    products: LaneArray,
    loadings: LaneArray,
    columns: LaneArray,
    common: LaneArray,
) -> None:
    """Orders k..0 on the sample of order k: drop the orthonormal columns one at a time."""
    ssr, alpha, variance = columns[BASE, 0], columns[BASE, 1], columns[BASE, 2]
    e, a = _sums(columns, k + 1), _sums(columns, k + 2)
    for j in range(k, -1, -1):
        fit, _, _ = _add_break((ssr, alpha, variance, ssr, ssr), gram, sizes, e, a, a, sloped)
        common[j, COMMON_SSR], common[j, COMMON_ALPHA] = floor_ssr(fit[0], products[0]), fit[1]
        if j == 0:
            common[0, LEVEL_SQUARES] = 1.0 / fit[2]
        z, coefficient, weight = _sums(columns, j), loadings[k + 1, j], loadings[k + 2, j]
        gram = _project_out(gram, -1.0, z, sloped)
        e, a = _plus(e, coefficient, z), _plus(a, -weight, z)
        ssr += coefficient * coefficient
        alpha -= weight * coefficient
        variance -= weight * weight
