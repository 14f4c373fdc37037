"""The partitioned update that adds one break's dummies to a factored regression, in O(1).

`basis` defines D, S and R. The coefficient on R is the slope change; that on S is the level
change, negated on the left side. The dummies are first made orthogonal to each other. The fit is
then updated one quantity at a time, which keeps few values in the registers.
"""

from cvsim.methods.trend_break.kernels.basis import (
    BASE,
    DD,
    DR,
    DS,
    IMPULSE,
    RAMP,
    RR,
    SR,
    SS,
    STEP,
    Bases,
    side_sums,
)
from cvsim.numerics.autoregression import floor_ssr, reciprocal
from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import LaneArray, Lanes, splat
from cvsim.numerics.rules import (
    BREAK_RATIOS,
    COMMON_ALPHA,
    COMMON_SAMPLE,
    COMMON_SSR,
    IMPULSE_TERM,
    LEVEL_SQUARES,
    NO_TREND,
    RAMP_TERM,
    STEP_TERM,
)
from cvsim.numerics.selection import record_break, record_fit
from cvsim.numerics.workspace import Workspace

Triple = tuple[Lanes, Lanes, Lanes]  # one value each for D, S and R
Gram = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]  # DD, DS, SS, DR, SR, RR
Sizes = tuple[float, float]  # the raw S'S and R'R


@step
def fit_break(
    work: Workspace, bases: Bases, T: int, k: int, pivot: int, side: int, terms: int, use: int
) -> None:
    columns, sums = bases.columns[k], side_sums(T, k, pivot, side)
    inverses, loadings = _factor(_gram(bases.grams[k]), (sums[0], sums[2]), terms)
    e = _orthogonal(_sums(columns, k + 1), loadings, terms)
    coefficients = _times(e, inverses)
    ssr = floor_ssr(_less(columns[BASE, 0], e, coefficients, terms), work.products[0])
    a = _orthogonal(_sums(columns, k + 2), loadings, terms)
    alpha = _updated(columns[BASE, 1], columns[BASE, 2], a, coefficients, inverses, terms)
    # The last lag's coefficient is proportional to that of the last orthonormal column.
    g = _orthogonal(_sums(columns, k), loadings, terms)
    last_lag = _updated(bases.loadings[k, k + 1, k], splat(1.0), g, coefficients, inverses, terms)

    stepped, sloped = terms & STEP_TERM != 0, terms & RAMP_TERM != 0
    df = T - 2 * k - 4 - (terms & IMPULSE_TERM) - stepped - sloped + (terms & NO_TREND != 0)
    precision = record_fit(work.fits[k], ssr, df, alpha, last_lag)
    if terms & BREAK_RATIOS:  # t of the last dummy, and F of S and R
        step_fall, ramp_fall = e[1] * abs(coefficients[1]), e[2] * abs(coefficients[2])
        signed_fall = ramp_fall if sloped else side * step_fall
        fall = 0.5 * (abs(step_fall) + abs(ramp_fall)) if stepped and sloped else abs(signed_fall)
        record_break(work.fits[k], signed_fall * precision, fall * precision)
    if use == COMMON_SAMPLE:
        parts = bases.grams[k], bases.loadings[k], columns, work.products, work.common[k]
        _fit_shorter_orders(k, (sums[0], sums[2]), terms, *parts)


@step
def _gram(gram: LaneArray) -> Gram:
    return gram[DD], gram[DS], gram[SS], gram[DR], gram[SR], gram[RR]


@step
def _sums(columns: LaneArray, j: int) -> Triple:
    return columns[IMPULSE, j], columns[STEP, j], columns[RAMP, j]


@step
def _factor(gram: Gram, sizes: Sizes, terms: int) -> tuple[Triple, Triple]:
    """The inverse pivots, and the loadings of S on D, R on D and R on S."""
    dd, ds, ss, dr, sr, rr = gram
    d_inverse = reciprocal(dd, 1.0)
    s_on_d, r_on_d = ds * d_inverse, dr * d_inverse
    if terms & IMPULSE_TERM:
        ss, sr, rr = ss - s_on_d * ds, sr - s_on_d * dr, rr - r_on_d * dr
    s_inverse = reciprocal(ss, sizes[0])
    r_on_s = sr * s_inverse
    if terms & STEP_TERM:
        rr -= r_on_s * sr
    return (d_inverse, s_inverse, reciprocal(rr, sizes[1])), (s_on_d, r_on_d, r_on_s)


@step
def _orthogonal(z: Triple, loadings: Triple, terms: int) -> Triple:
    """From a vector's products with the dummies to those with the orthogonal dummies."""
    d, s, r = z
    if terms & IMPULSE_TERM:
        s, r = s - loadings[0] * d, r - loadings[1] * d
    return d, s, r - loadings[2] * s if terms & STEP_TERM else r


@step
def _times(left: Triple, right: Triple) -> Triple:
    return left[0] * right[0], left[1] * right[1], left[2] * right[2]


@step
def _less(total: Lanes, left: Triple, right: Triple, terms: int) -> Lanes:
    if terms & IMPULSE_TERM:
        total -= left[0] * right[0]
    if terms & STEP_TERM:
        total -= left[1] * right[1]
    if terms & RAMP_TERM:
        total -= left[2] * right[2]
    return total


@step
def _updated(
    estimate: Lanes, variance: Lanes, z: Triple, coefficients: Triple, inverses: Triple, terms: int
) -> tuple[Lanes, Lanes]:
    """A coefficient and its variance over sigma^2, given its direction's orthogonal products."""
    return _less(estimate, z, coefficients, terms), -_less(-variance, z, _times(z, inverses), terms)


@step
def _plus(total: Triple, weight: Lanes, z: Triple) -> Triple:
    return total[0] + weight * z[0], total[1] + weight * z[1], total[2] + weight * z[2]


@routine
def _fit_shorter_orders(
    k: int,
    sizes: Sizes,
    terms: int,
    grams: LaneArray,
    weights: LaneArray,
    columns: LaneArray,
    products: LaneArray,
    common: LaneArray,
) -> None:
    """Orders k..0 on the sample of order k: put the orthonormal columns back one at a time."""
    ssr, alpha, variance = columns[BASE, 0], columns[BASE, 1], columns[BASE, 2]
    gram, e, a = _gram(grams), _sums(columns, k + 1), _sums(columns, k + 2)
    for j in range(k, -1, -1):
        inverses, loadings = _factor(gram, sizes, terms)
        residual = _orthogonal(e, loadings, terms)
        coefficients = _times(residual, inverses)
        common[j, COMMON_SSR] = floor_ssr(_less(ssr, residual, coefficients, terms), products[0])
        direction = _orthogonal(a, loadings, terms)
        level = _updated(alpha, variance, direction, coefficients, inverses, terms)
        common[j, COMMON_ALPHA] = level[0]
        if j == 0:
            common[0, LEVEL_SQUARES] = 1.0 / level[1]
        z, coefficient, weight = _sums(columns, j), weights[k + 1, j], weights[k + 2, j]
        (dd, ds, ss, dr, sr, rr), (d, s, r) = gram, z
        gram = dd + d * d, ds + d * s, ss + s * s, dr + d * r, sr + s * r, rr + r * r
        e, a = _plus(e, coefficient, z), _plus(a, -weight, z)
        ssr += coefficient * coefficient
        alpha -= weight * coefficient
        variance -= weight * weight
