"""The Dickey-Fuller autoregression of order k, from its cross-products.

It regresses du[t] on u[t-1] and du[t-1]..du[t-k] over t = k+2..T. Column 0 is the level u[t-1],
column i is lag i, and column k+1 is the dependent du[t]. Matrices hold their lower triangle.

Every order is computed from the series alone, never from another order. That is why a result
stays the same, to the last bit, whichever other orders share the scan.
"""

import math

from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import LaneArray, Lanes, splat, where
from cvsim.numerics.series import trend_sum_of_squares

# A pivot below this share of its column's sum of squares has lost nearly all its digits.
VANISHING = 1e-11


@step
def reciprocal(pivot: Lanes, scale: Lanes) -> Lanes:
    """1 / pivot, or NaN where the pivot vanishes: such a fit is inadmissible."""
    return where(pivot > VANISHING * scale, 1.0 / pivot, math.nan)


@step
def floor_ssr(ssr: Lanes, scale: Lanes) -> Lanes:
    """`ssr`, or zero where it vanishes: such a fit is exact."""
    return where(ssr < VANISHING * scale, 0.0, ssr)


@routine
def cross_products(
    u: LaneArray, du: LaneArray, squares: Lanes, products: LaneArray, T: int, k: int, M: LaneArray
) -> None:
    """Fill M in O(k^2) from full-sample sums and the k+1 observations at each end.

    `squares` is the sum of u^2 and `products` comes from `lag_products`.
    """
    before = k + 1  # the last date before the sample
    for d in range(k + 1):
        total = products[d]
        for t in range(d + 2, before + 1):
            total -= du[t] * du[t - d]
        M[k + 1, d if d else k + 1] = total
        # Lagging both factors once more moves the sum's window back by one date.
        for i in range(k - d):
            total += du[before - i] * du[before - i - d]
            total -= du[T - i] * du[T - i - d]
            M[i + d + 1, i + 1] = total

    # u[t]^2 - u[t-1]^2 = 2 u[t-1] du[t] + du[t]^2 telescopes.
    total = 0.5 * (u[T] * u[T] - u[before] * u[before] - M[k + 1, k + 1])
    M[k + 1, 0] = total
    level_squares = squares - u[T] * u[T]
    for i in range(k):
        # The same move, with u[t-1] = u[t-2] + du[t-1].
        total += u[k] * du[before - i] - u[T - 1] * du[T - i] + M[i + 1, 1]
        M[i + 1, 0] = total
        level_squares -= u[i + 1] * u[i + 1]
    M[0, 0] = level_squares


@routine
def remove_lines(
    u: LaneArray, T: int, k: int, powers: int, M: LaneArray, mean: LaneArray, slope: LaneArray
) -> None:
    """Partial the constant, and the trend if `powers` is 2, out of M in O(k^2).

    Over all T dates u sums to zero, plain and weighted by t, so a sum over part of them is minus
    the sum over the rest. Sums of du follow by parts. Each column's line is left in `mean` and
    `slope`.
    """
    n, centre = T - k - 1, 0.5 * (k + 2 + T)
    spread = trend_sum_of_squares(n)
    per_spread = 1.0 / spread if powers == 2 else 0.0
    level_sum, level_moment = -u[T], -(T + 1 - centre) * u[T]
    for t in range(1, k + 1):
        level_sum -= u[t]
        level_moment -= (t + 1 - centre) * u[t]
    mean[0], slope[0] = level_sum * (1.0 / n), level_moment * per_spread
    for lag in range(k + 1):
        last, before = u[T - lag], u[k + 1 - lag]
        moment = (T - centre) * last - (k + 1 - centre) * before - level_sum
        j = lag if lag else k + 1
        mean[j], slope[j] = (last - before) * (1.0 / n), moment * per_spread
        if lag < k:
            level_sum += u[k - lag] - u[T - 1 - lag]
    for j in range(k + 2):
        for i in range(j + 1):
            M[j, i] = M[j, i] - n * mean[j] * mean[i] - spread * slope[j] * slope[i]


@step
def add_outer(M: LaneArray, size: int, weight: float, row: LaneArray) -> None:
    for j in range(size):
        weighted = weight * row[j]
        for i in range(j + 1):
            M[j, i] = M[j, i] + weighted * row[i]


@step
def sweep_out(M: LaneArray, j: int, size: int, inverse: Lanes) -> None:
    """Partial column j out of the columns after it. `inverse` is one over its pivot."""
    for i in range(j + 1, size):
        loading = M[i, j] * inverse
        for h in range(j + 1, i + 1):
            M[i, h] = M[i, h] - loading * M[h, j]


@step
def factor(
    M: LaneArray, k: int, squares: Lanes, products: LaneArray, L: LaneArray, inverse: LaneArray
) -> tuple[Lanes, Lanes]:
    """M = L D L' with L unit lower triangular and inverse[j] = 1 / D[j]. M becomes L D.

    Write q_j for column j less its projection on the columns before it, so that D[j] = q_j'q_j.
    Row k+1 of L then holds the dependent's coefficients on the q_j, and M[k+1, k+1] the SSR.
    Row k+2 is set to the weight of each such coefficient in alpha - 1, the level's coefficient.
    Returns alpha - 1, and its variance over sigma^2.
    """
    inverse[0], L[k + 2, 0] = reciprocal(M[0, 0], squares), splat(1.0)
    weight = splat(0.0)
    for j in range(1, k + 2):
        loading = M[j, 0] * inverse[0]
        L[j, 0], pivot, weight = loading, M[j, j] - M[j, 0] * loading, -loading
        for i in range(1, j):
            total = M[j, i]
            for h in range(i):
                total -= M[j, h] * L[i, h]
            loading = total * inverse[i]
            M[j, i], L[j, i] = total, loading
            pivot -= total * loading
            weight -= loading * L[k + 2, i]
        M[j, j] = pivot
        if j <= k:
            inverse[j], L[k + 2, j] = reciprocal(pivot, products[0]), weight
    variance = inverse[0]
    for j in range(1, k + 1):
        variance += L[k + 2, j] * L[k + 2, j] * inverse[j]
    return -weight, variance
