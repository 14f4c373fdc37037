"""The partitioned update that adds one break's dummies to a factored regression, in O(k).

`basis` defines D, S and R. The coefficient on R is the slope change; that on S is the level
change, negated on the left side.
"""

from cvsim.kernels.autoregression import floor_ssr, reciprocal
from cvsim.kernels.basis import BASE, IMPULSE, RAMP, STEP, side_sums
from cvsim.kernels.jit import routine, step
from cvsim.kernels.lanes import LaneArray, Lanes, splat
from cvsim.kernels.rules import (
    COMMON_ALPHA,
    COMMON_SAMPLE,
    COMMON_SSR,
    IMPULSE_TERM,
    LEVEL_SQUARES,
    RAMP_TERM,
    STEP_TERM,
)
from cvsim.kernels.selection import record_break, record_fit, signed_square
from cvsim.kernels.series import trend_sum_of_squares
from cvsim.kernels.workspace import Workspace

Triple = tuple[Lanes, Lanes, Lanes]  # one value each for D, S and R
Gram = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]  # DD, DS, SS, DR, SR, RR
Fit = tuple[Lanes, Lanes, Lanes, Lanes, Lanes]  # SSR; alpha - 1, variance; last lag, variance


@step
def fit_break(
    work: Workspace,
    T: int,
    k: int,
    pivot: int,
    side: int,
    terms: int,
    use: int,
    loadings: LaneArray,
    columns: LaneArray,
) -> None:
    gram, sizes = _dummy_products(T, k, pivot, side)
    for j in range(k + 1):
        gram = _project_out(gram, 1.0, _sums(columns, j), terms)
    # The last lag's coefficient is proportional to that of the last orthonormal column.
    fit = columns[BASE, 0], columns[BASE, 1], columns[BASE, 2], loadings[k + 1, k], splat(1.0)
    e, a, g = _sums(columns, k + 1), _sums(columns, k + 2), _sums(columns, k)
    fit, signed_fall, mean_fall = _add_break(fit, gram, sizes, e, a, g, terms)

    dummies = (terms & 1) + (terms >> 1 & 1) + (terms >> 2)
    ssr, df = floor_ssr(fit[0], work.products[0]), T - 2 * k - 4 - dummies
    precision = record_fit(work.fits[k], ssr, df, (fit[1], fit[2]), (fit[3], fit[4]))
    sign = 1.0 if terms & RAMP_TERM else side
    record_break(work.fits[k], sign * signed_fall * precision, mean_fall * precision)
    if use == COMMON_SAMPLE:
        _fit_shorter_orders(gram, sizes, k, terms, work.products, loadings, columns, work.common[k])


@step
def _sums(columns: LaneArray, j: int) -> Triple:
    return columns[IMPULSE, j], columns[STEP, j], columns[RAMP, j]


@step
def _plus(total: Triple, weight: Lanes, z: Triple) -> Triple:
    return total[0] + weight * z[0], total[1] + weight * z[1], total[2] + weight * z[2]


@step
def _project_out(gram: Gram, sign: float, z: Triple, terms: int) -> Gram:
    """Take an orthonormal column out of the dummies (sign 1), or put it back (sign -1)."""
    DD, DS, SS, DR, SR, RR = gram
    d, s, r = z
    if terms & RAMP_TERM:
        DR, SR, RR = DR - sign * d * r, SR - sign * s * r, RR - sign * r * r
    return DD - sign * d * d, DS - sign * d * s, SS - sign * s * s, DR, SR, RR


@step
def _dummy_products(T: int, k: int, pivot: int, side: int) -> tuple[Gram, tuple[float, float]]:
    """The dummies' products net of the constant and trend, and the raw S'S and R'R."""
    n, d = T - k - 1, pivot - 0.5 * (k + 2 + T)
    m, ramp_sum, ramp_squares, s, r = side_sums(T, k, pivot, side)
    a, b = 1.0 / n, 1.0 / trend_sum_of_squares(n)
    gram = (
        splat(1.0 - a - b * d * d),
        splat(-a * m - b * d * s),
        splat(m - a * m * m - b * s * s),
        splat(-a * ramp_sum - b * d * r),
        splat(ramp_sum - a * m * ramp_sum - b * s * r),
        splat(ramp_squares - a * ramp_sum * ramp_sum - b * r * r),
    )
    return gram, (m, ramp_squares)


@step
def _add_regressor(fit: Fit, inverse: Lanes, residual: Lanes, alpha: Lanes, lag: Lanes) -> Fit:
    """The update for one dummy that is orthogonal to all the regressors before it."""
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
    fit: Fit, gram: Gram, sizes: tuple[float, float], e: Triple, a: Triple, g: Triple, terms: int
) -> tuple[Fit, Lanes, Lanes]:
    """Add the dummies to `fit`, given their products with the residual and two directions.

    The directions are those of alpha and of the last lag. Also returns the fall in the SSR that is
    due to the last dummy, with the sign of its coefficient, and the mean fall for S and R.
    """
    DD, DS, SS, DR, SR, RR = gram
    (e_d, e_s, e_r), (a_d, a_s, a_r), (g_d, g_s, g_r) = e, a, g
    if terms & IMPULSE_TERM:
        inverse = reciprocal(DD, 1.0)
        fit = _add_regressor(fit, inverse, e_d, a_d, g_d)
        on = DS * inverse
        SS, SR = SS - on * DS, SR - on * DR
        e_s, a_s, g_s = e_s - on * e_d, a_s - on * a_d, g_s - on * g_d
        if terms & RAMP_TERM:
            on = DR * inverse
            RR, e_r, a_r, g_r = RR - on * DR, e_r - on * e_d, a_r - on * a_d, g_r - on * g_d

    step_fall = splat(0.0)
    if terms & STEP_TERM:
        inverse = reciprocal(SS, sizes[0])
        fit, step_fall = _add_regressor(fit, inverse, e_s, a_s, g_s), signed_square(e_s) * inverse
        if not terms & RAMP_TERM:
            return fit, step_fall, abs(step_fall)
        on = SR * inverse
        RR, e_r, a_r, g_r = RR - on * SR, e_r - on * e_s, a_r - on * a_s, g_r - on * g_s

    inverse = reciprocal(RR, sizes[1])
    fit, ramp_fall = _add_regressor(fit, inverse, e_r, a_r, g_r), signed_square(e_r) * inverse
    return fit, ramp_fall, (abs(step_fall) + abs(ramp_fall)) * (0.5 if terms & STEP_TERM else 1.0)


@routine
def _fit_shorter_orders(
    gram: Gram,
    sizes: tuple[float, float],
    k: int,
    terms: int,
    products: LaneArray,
    loadings: LaneArray,
    columns: LaneArray,
    common: LaneArray,
) -> None:
    """Orders k..0 on the sample of order k: drop the orthonormal columns one at a time."""
    ssr, alpha, variance = columns[BASE, 0], columns[BASE, 1], columns[BASE, 2]
    e, a = _sums(columns, k + 1), _sums(columns, k + 2)
    for j in range(k, -1, -1):
        fit, _, _ = _add_break((ssr, alpha, variance, ssr, ssr), gram, sizes, e, a, a, terms)
        common[j, COMMON_SSR], common[j, COMMON_ALPHA] = floor_ssr(fit[0], products[0]), fit[1]
        if j == 0:
            common[0, LEVEL_SQUARES] = 1.0 / fit[2]
        z, coefficient, weight = _sums(columns, j), loadings[k + 1, j], loadings[k + 2, j]
        gram = _project_out(gram, -1.0, z, terms)
        e, a = _plus(e, coefficient, z), _plus(a, -weight, z)
        ssr += coefficient * coefficient
        alpha -= weight * coefficient
        variance -= weight * weight
