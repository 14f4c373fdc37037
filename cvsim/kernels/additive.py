"""Perron's (1990) Model 3 at every date, in time linear in T.

Write w for the kink (t - TB) DU less its own line on t. The first step's residual is
v = u - gamma w, with gamma = u'w / w'w. Since w is piecewise linear, every sum over v that the
second step needs follows from the same sum over u and a few values of u. So a date costs one small
factorisation for each order, and no pass over the series.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvsim.kernels.autoregression import cross_products, factor, floor_ssr, level_coefficient
from cvsim.kernels.jit import kernel, routine, step
from cvsim.kernels.lanes import WIDTH, LaneArray, Lanes, splat, where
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


class Residuals(NamedTuple):
    """The first step's residual at one date, and the second step's factors."""

    v: LaneArray  # (T+1,), filled only at the ends
    dv: LaneArray  # (T+1,), likewise
    products: LaneArray  # (K+1,)
    loadings: LaneArray  # (K+3, K+1)
    inverse: LaneArray  # (K+1,)


def search(series: NDArray[np.float64], rules: CodedRules) -> NDArray[np.float64]:
    """Returns statistic, date and lags: (3, rules, R)."""
    T, orders = series.shape[1], len(rules.orders)
    residuals = Residuals(
        v=LaneArray(T + 1),
        dv=LaneArray(T + 1),
        products=LaneArray(orders),
        loadings=LaneArray(orders + 2, orders),
        inverse=LaneArray(orders),
    )
    return run_search(scan_dates, series, rules, residuals)


@kernel
def scan_dates(
    series: NDArray[np.float64],
    rules: CodedRules,
    work: Workspace,
    residuals: Residuals,
    results: NDArray[np.float64],
) -> None:
    R, T = series.shape
    middle = T // 2
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, work.u, work.du)
        lag_products(work.du, T, len(rules.orders) - 1, work.products)
        reset_best(work.best, len(rules.table))
        # u'w is the sum of |t - TB| u[t] over either side of TB. The shorter side cancels less.
        for side in range(-1, 2, 2):
            start, stop = (T, middle) if side > 0 else (1, middle + 1)
            passed, kink_product = splat(0.0), splat(0.0)
            for date in range(start, stop, -side):
                if rules.first_date <= date <= rules.last_date:
                    _fit_date(work, residuals, rules.orders, squares, kink_product, T, date)
                    consider_date(
                        date, rules.table, rules.thresholds, work.fits, work.common, work.best
                    )
                passed += work.u[date]
                kink_product += passed
        store_best(work.best, first_row, results)


@step
def _fit_date(
    work: Workspace,
    residuals: Residuals,
    orders: NDArray[np.int64],
    squares: Lanes,
    kink_product: Lanes,
    T: int,
    date: int,
) -> None:
    before, after = date - 1.0, float(T - date)
    kink_squares = before * (before + 1) * after * (after + 1) * (2 * before * after + T + 1)
    gamma = kink_product * (72.0 * trend_sum_of_squares(T) / kink_squares)
    first_ssr = floor_ssr(squares - gamma * kink_product, squares)
    break_t = signed_square(gamma) * kink_squares / first_ssr
    break_t *= (T - 3) / (72.0 * trend_sum_of_squares(T))

    kmax = min(len(orders) - 1, date - 2)
    _detrend_kink(work, residuals, gamma, T, date, kmax)
    M, L, inverse = work.moments, residuals.loadings, residuals.inverse
    for k in range(kmax + 1):
        if orders[k] == UNUSED:
            continue
        cross_products(residuals.v, residuals.dv, first_ssr, residuals.products, T, k, M)
        factor(M, k, first_ssr, residuals.products, L, inverse)
        ssr = where(first_ssr == 0.0, 0.0, floor_ssr(M[k + 1, k + 1], work.products[0]))
        alpha = level_coefficient(L, inverse, k, k)
        record_fit(work.fits[k], ssr, T - 2 * k - 2, alpha, (L[k + 1, k], inverse[k]))
        record_break(work.fits[k], break_t, abs(break_t))
        if orders[k] == COMMON_SAMPLE:
            _fit_shorter_orders(M, L, k, ssr, alpha[0], work.common[k])


@step
def _detrend_kink(
    work: Workspace, residuals: Residuals, gamma: Lanes, T: int, date: int, kmax: int
) -> None:
    """Fill the lag products of dv, and the kmax + 1 values of v and dv at each end."""
    u, after = work.u, float(T - date)
    centre, ramp_sum = 0.5 * (T + 1), 0.5 * after * (after + 1)
    kink_mean = ramp_sum / T
    kink_slope = ramp_sum * ((2 * after + 1) / 3 + date - centre) / trend_sum_of_squares(T)
    early, late = gamma * kink_slope, gamma * (kink_slope - 1.0)  # dv - du, up to TB and after
    for i in range(kmax + 1):
        for t in (i + 1, T - i):
            kink = max(t - date, 0) - kink_mean - kink_slope * (t - centre)
            residuals.v[t] = u[t] - gamma * kink
            residuals.dv[t] = work.du[t] + (late if t > date else early)

    for d in range(kmax + 1):
        turn = min(date + d, T)  # the last t whose lag d falls before the break
        with_early = u[turn] - u[d + 1] + u[date - d] - u[1] + (date - d - 1) * early
        with_late = u[T] - u[turn] + u[T - d] - u[date - d] + (T - turn) * late
        with_late += (turn - date) * early
        residuals.products[d] = work.products[d] + early * with_early + late * with_late


@routine
def _fit_shorter_orders(
    M: LaneArray, L: LaneArray, k: int, ssr: Lanes, alpha: Lanes, common: LaneArray
) -> None:
    """Orders k..0 on the sample of order k: drop the orthogonal columns one at a time."""
    common[0, LEVEL_SQUARES] = M[0, 0]
    for j in range(k, -1, -1):
        common[j, COMMON_SSR], common[j, COMMON_ALPHA] = ssr, alpha
        ssr += M[k + 1, j] * L[k + 1, j]
        alpha -= L[k + 2, j] * L[k + 1, j]
