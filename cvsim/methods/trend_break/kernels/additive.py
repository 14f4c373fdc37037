"""Perron's (1990) Model 3 at every date, in time linear in T.

Write w for the kink (t - TB) DU less its own line on t. The first step's residual is
v = u - gamma w, with gamma = u'w / w'w. Since w is piecewise linear, every sum over v that the
second step needs follows from the same sum over u and a few values of u. So a date costs one small
factorisation for each order, and no pass over the series.
"""

from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import cross_products, floor_ssr
from cvsim.numerics.jit import kernel, step
from cvsim.numerics.lanes import WIDTH, Lanes, splat
from cvsim.numerics.refitting import Residuals, fit_order, residuals_for
from cvsim.numerics.rules import UNUSED, CodedRules
from cvsim.numerics.selection import record_break, reset_best, signed_square, store_best
from cvsim.numerics.series import lag_products, load_detrended, trend_sum_of_squares
from cvsim.numerics.workspace import Workspace, consider, run_search


def search(series: Floats, rules: CodedRules) -> Floats:
    """Returns statistic, date and lags: (3, rules, R)."""
    return run_search(scan_dates, series, rules, residuals_for(series.shape[1], rules))


@kernel
def scan_dates(
    series: Floats, rules: CodedRules, work: Workspace, residuals: Residuals, results: Floats
) -> None:
    R, T = series.shape
    middle = T // 2
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, 2, work.u, work.du)
        lag_products(work.du, T, len(rules.orders) - 1, work.products)
        reset_best(work.best, len(rules.table))
        # u'w is the sum of |t - TB| u[t] over either side of TB. The shorter side cancels less.
        for side in range(-1, 2, 2):
            start, stop = (T, middle) if side > 0 else (1, middle + 1)
            passed, kink_product = splat(0.0), splat(0.0)
            for date in range(start, stop, -side):
                if rules.first_date <= date <= rules.last_date:
                    _fit_date(work, residuals, rules.orders, squares, kink_product, T, date)
                    consider(date, date, rules, work)
                passed += work.u[date]
                kink_product += passed
        store_best(work.best, first_row, results)


@step
def _fit_date(
    work: Workspace,
    residuals: Residuals,
    orders: Ints,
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
    v, dv, products = residuals.v, residuals.dv, residuals.products
    for k in range(kmax + 1):
        if orders[k] != UNUSED:
            cross_products(v, dv, first_ssr, products, T, k, work.moments)
            fit_order(work, first_ssr, products, k, T - 2 * k - 2, orders[k])
            record_break(work.fits[k], break_t, abs(break_t))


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
