"""Series into lanes, scaled and detrended so that their cross-products are well conditioned.

Time is 1-based in every kernel: u[t] is the detrended series for t = 1..T, and
du[t] = u[t] - u[t-1] for t = 2..T.
"""

import math

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, lane, set_lane, splat, where

# Residuals this small beside the series' largest value are rounding error around a line.
ROUNDING_NOISE = 1e-14


def as_rows(series: Floats) -> Floats:
    """One array type, so one compilation, whatever the caller's layout and flags."""
    return np.require(series, np.float64, ["C", "ALIGNED", "WRITEABLE", "ENSUREARRAY"])


@step
def rows_in_lanes(R: int, first_row: int) -> int:
    return WIDTH if first_row + WIDTH < R else R - first_row


@step
def store_lanes(values: Lanes, first_row: int, results: Floats) -> None:
    """Write the lanes that hold rows to `results` (R,)."""
    for which in range(rows_in_lanes(len(results), first_row)):
        results[first_row + which] = lane(values, which)


@step
def trend_sum_of_squares(n: int) -> float:
    """The sum of (t - mean t)^2 over n consecutive dates."""
    return n * (n * n - 1.0) / 12.0


@routine
def load_detrended(
    series: Floats, first_row: int, powers: int, u: LaneArray, du: LaneArray
) -> Lanes:
    """Load `WIDTH` rows of `series` (R, T), less their trend, and return the sum of u^2.

    The trend has `powers` terms: none, a constant, or also t. Lanes past the last row repeat it.
    A row that is all trend becomes NaN.
    """
    R, T = series.shape
    for start in range(0, T, 64):  # in tiles, so that the transposition stays in cache
        for which in range(WIDTH):
            row = first_row + which if first_row + which < R else R - 1
            for t in range(start, start + 64 if start + 64 < T else T):
                set_lane(u, t + 1, which, series[row, t])

    largest = splat(0.0)
    for t in range(1, T + 1):
        largest = where(abs(u[t]) > largest, abs(u[t]), largest)
    scale, origin = 1.0 / largest, (0.5 if powers else 0.0) * u[1]
    for t in range(1, T + 1):
        u[t] = (0.5 * u[t] - origin) * scale  # halved, so that the difference cannot overflow

    # The second pass removes what rounding left of a steep trend: later sums take it to be zero.
    squares = splat(0.0)
    for _ in range(2):
        squares = remove_trend(u, T, powers)
    spoil = where(squares > T * ROUNDING_NOISE * ROUNDING_NOISE, 0.0, math.nan)
    for t in range(2, T + 1):
        du[t] = u[t] - u[t - 1] + spoil
    return squares + spoil


@step
def remove_trend(u: LaneArray, T: int, powers: int) -> Lanes:
    middle = 0.5 * (T + 1)
    total, moment = splat(0.0), splat(0.0)
    for t in range(1, T + 1):
        total += u[t]
        moment += (t - middle) * u[t]
    mean = total / T if powers else splat(0.0)
    slope = moment / trend_sum_of_squares(T) if powers == 2 else splat(0.0)
    squares = splat(0.0)
    for t in range(1, T + 1):
        residual = u[t] - mean - (t - middle) * slope
        u[t] = residual
        squares += residual * residual
    return squares


@routine
def lag_products(du: LaneArray, T: int, kmax: int, products: LaneArray) -> None:
    """products[d] = the sum of du[t] du[t-d] over t = d+2..T, for d = 0..kmax."""
    for d in range(kmax + 1):
        total = splat(0.0)
        for t in range(d + 2, T + 1):
            total += du[t] * du[t - d]
        products[d] = total
