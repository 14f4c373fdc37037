"""Series into lanes, scaled and detrended so that their cross-products are well conditioned.

Time is 1-based in every kernel: u[t] is the detrended series for t = 1..T, and
du[t] = u[t] - u[t-1] for t = 2..T.
"""

import math

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, lane, set_lane, splat, where
from cvsim.numerics.words import load_tile

# Residuals this small beside the series' largest value are rounding error around a line.
ROUNDING_NOISE = 1e-14


def as_rows(series: Floats) -> Floats:
    """One array type, so one compilation, whatever the caller's layout and flags."""
    return np.require(series, np.float64, ["C", "ALIGNED", "WRITEABLE", "ENSUREARRAY"])


def as_variable_rows(systems: Floats) -> Floats:
    """From (R, T, variables) to (R x variables, T), with no copy if a generator made them."""
    return as_rows(systems.mT).reshape(-1, systems.shape[1])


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
def load_rows(series: Floats, first: int, each: int, which_row: int, u: LaneArray) -> None:
    """Fill u[1..T] from `series` (R x each, T), where a replication has `each` rows.

    The lanes take row `which_row` of the replications from `first`. Those past the last repeat it.
    """
    R, T = len(series) // each, series.shape[1]
    if first + WIDTH <= R and T >= WIDTH:
        for start in range(0, T, WIDTH):
            t = min(start, T - WIDTH)  # the last tile overlaps the one before
            load_tile(series, (first * each + which_row) * T + t, each * T, u, t + 1)
        return
    for which in range(WIDTH):
        row = min(first + which, R - 1) * each + which_row
        for t in range(T):
            set_lane(u, t + 1, which, series[row, t])


@routine
def load_detrended(
    series: Floats, first_row: int, powers: int, u: LaneArray, du: LaneArray
) -> Lanes:
    """Load `WIDTH` rows of `series` (R, T), less their trend, and return the sum of u^2.

    The trend has `powers` terms: none, a constant, or also t. A row that is all trend becomes NaN.
    """
    T = series.shape[1]
    load_rows(series, first_row, 1, 0, u)
    squares = detrend(u, T, powers)
    spoil = 0.0 * squares
    for t in range(2, T + 1):
        du[t] = u[t] - u[t - 1] + spoil
    return squares


@routine
def rescale(u: LaneArray, T: int, from_first: bool) -> None:
    """Bring u within one of zero, and perhaps measure it from its first value."""
    largest = splat(0.0)
    for t in range(1, T + 1):
        largest = where(abs(u[t]) > largest, abs(u[t]), largest)
    scale, origin = 1.0 / largest, (0.5 if from_first else 0.0) * u[1]
    for t in range(1, T + 1):
        u[t] = (0.5 * u[t] - origin) * scale  # halved, so that the difference cannot overflow


@step
def unless_noise(squares: Lanes, T: int) -> Lanes:
    """The sum of squares of a rescaled series, or NaN if it is all rounding error."""
    return where(squares > T * ROUNDING_NOISE * ROUNDING_NOISE, squares, math.nan)


@routine
def detrend(u: LaneArray, T: int, powers: int) -> Lanes:
    """Rescale u and remove its trend. Returns `unless_noise` of what is left."""
    rescale(u, T, powers > 0)
    # The second pass removes what rounding left of a steep trend: later sums take it to be zero.
    squares = splat(0.0)
    for _ in range(2):
        squares = remove_trend(u, T, powers)
    return unless_noise(squares, T)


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
    for d in range(0, kmax - 1, 3):  # three at once, as each sum waits for its last term
        first, second, third = splat(0.0), splat(0.0), splat(0.0)
        for t in range(d + 2, min(d + 3, T) + 1):
            first += du[t] * du[t - d]
        if d + 3 <= T:
            second += du[d + 3] * du[2]
        for t in range(d + 4, T + 1):
            first += du[t] * du[t - d]
            second += du[t] * du[t - d - 1]
            third += du[t] * du[t - d - 2]
        products[d], products[d + 1], products[d + 2] = first, second, third
    for d in range(kmax + 1 - (kmax + 1) % 3, kmax + 1):
        total = splat(0.0)
        for t in range(d + 2, T + 1):
            total += du[t] * du[t - d]
        products[d] = total
