"""Robinson's (1994) score statistic for the order of integration, in time quadratic in T.

With I the periodogram of the filtered regression's residual, g the autoregression's spectrum,
psi the derivative of log|rho| in theta, and eps that of log g in its coefficients:

    a = -sum(psi I / g) / sum(I / g)
    A = sum(psi psi') less its projection on eps
    R = T^2 a' A^-1 a / 2, and r is its root with the sign of a
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.methods.fractional.kernels.design import FilteredDesign
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import VANISHING, add_outer, reciprocal, sweep_out
from cvsim.numerics.jit import kernel, routine
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, lane, set_lane, splat, where
from cvsim.numerics.series import as_rows, load_detrended, store_lanes


class Scratch(NamedTuple):
    u: LaneArray  # (T+1,)
    e: LaneArray  # (T+1,): the residual, with time from 0
    periodogram: LaneArray  # (T//2 + 1,), times how often each frequency counts
    autoregression: LaneArray  # (3, q+1): autocovariances, coefficients, and a copy
    matrix: LaneArray  # (q+p+1, q+p+1)
    row: LaneArray  # (q+p+2,)


def score(series: Floats, design: FilteredDesign, orders: Ints) -> Floats:
    """For each order of autoregression, returns r, R and the break date: (3, orders, R)."""
    (R, T), q = series.shape, int(orders.max())
    size = q + design.psi.shape[1] + 1
    shapes = [(T + 1,), (T + 1,), (T // 2 + 1,), (3, q + 1), (size, size), (size + 1,)]
    results = np.empty((3, len(orders), R))
    scratch = Scratch(*(LaneArray(*shape) for shape in shapes))
    scan_scores(as_rows(series), design, orders, scratch, results)
    return results


@kernel
def scan_scores(
    series: Floats, design: FilteredDesign, orders: Ints, scratch: Scratch, results: Floats
) -> None:
    R, T = series.shape
    for first_row in range(0, R, WIDTH):
        spoil = 0.0 * load_detrended(series, first_row, design.powers, scratch.u, scratch.e)
        squares = _filter(scratch.u, design.weights, T, scratch.e)
        _remove_trend(design.trend, scratch.e)
        date = _remove_best_break(design, scratch.e, scratch.row)
        power = _periodogram(scratch.e, design, scratch.periodogram)
        spoil += where(power > VANISHING * T * squares, 0.0, math.nan)
        for i in range(len(orders)):
            _fit_autoregression(design, orders[i], scratch)
            direction, statistic = _score(design, orders[i], scratch)
            statistic += spoil
            root = math.sqrt(statistic)
            store_lanes(where(direction < 0.0, -root, root), first_row, results[0, i])
            store_lanes(statistic, first_row, results[1, i])
            store_lanes(date, first_row, results[2, i])


@routine
def _filter(u: LaneArray, weights: Floats, T: int, e: LaneArray) -> Lanes:
    squares = splat(0.0)
    for t in range(T):
        total = splat(0.0)
        for lag in range(min(t + 1, len(weights))):
            total += weights[lag] * u[t + 1 - lag]
        e[t] = total
        squares += total * total
    return squares


@routine
def _dot(column: Floats, e: LaneArray) -> Lanes:
    total = splat(0.0)
    for t in range(len(column)):
        total += column[t] * e[t]
    return total


@routine
def _remove_trend(trend: Floats, e: LaneArray) -> None:
    for column in trend:
        coefficient = _dot(column, e)
        for t in range(len(column)):
            e[t] = e[t] - column[t] * coefficient


@routine
def _remove_best_break(design: FilteredDesign, e: LaneArray, best: LaneArray) -> Lanes:
    """Remove the dummies of the date with the smallest SSR, and return that date."""
    dates, dummies, T = design.breaks.shape
    largest, chosen = splat(-1.0), splat(0.0)
    for position in range(dates):
        first = _dot(design.breaks[position, 0], e)
        second = _dot(design.breaks[position, 1], e) if dummies == 2 else splat(0.0)
        fall = first * first + second * second
        better = fall > largest
        largest, chosen = where(better, fall, largest), where(better, position, chosen)
        best[0], best[1] = where(better, first, best[0]), where(better, second, best[1])
    for which in range(WIDTH if dates else 0):
        for i in range(dummies):
            column, coefficient = design.breaks[int(lane(chosen, which)), i], lane(best[i], which)
            for t in range(T):
                set_lane(e, t, which, lane(e[t], which) - column[t] * coefficient)
    return chosen + design.first_date


@routine
def _periodogram(e: LaneArray, design: FilteredDesign, periodogram: LaneArray) -> Lanes:
    """At the frequencies j = 1..T/2, which stand for T-j too. Returns its sum."""
    T, power = len(design.cosines), splat(0.0)
    for t in range(1, (T + 1) // 2):  # the even part meets only cosines, and the odd part sines
        e[t], e[T - t] = e[t] + e[T - t], e[t] - e[T - t]
    for j in range(1, T // 2 + 1):
        real, imaginary, angle = e[0], splat(0.0), 0
        if T % 2 == 0:
            real += (-1.0 if j % 2 else 1.0) * e[T // 2]
        for t in range(1, (T + 1) // 2):
            angle += j if angle + j < T else j - T
            real += design.cosines[angle] * e[t]
            imaginary += design.sines[angle] * e[T - t]
        periodogram[j] = (real * real + imaginary * imaginary) * (1.0 if 2 * j == T else 2.0)
        power += periodogram[j]
    return power


@routine
def _fit_autoregression(design: FilteredDesign, q: int, scratch: Scratch) -> None:
    """The coefficients that minimise sum(I / g), by Levinson's recursion."""
    T, rows = len(design.cosines), scratch.autoregression
    covariances, tau, previous = rows[0], rows[1], rows[2]
    for lag in range(q + 1):
        total = splat(0.0)
        for j in range(1, T // 2 + 1):
            total += design.cosines[j * lag % T] * scratch.periodogram[j]
        covariances[lag] = total
    variance = covariances[0]
    for order in range(1, q + 1):
        partial = covariances[order]
        for lag in range(1, order):
            partial -= tau[lag] * covariances[order - lag]
            previous[lag] = tau[lag]
        partial *= reciprocal(variance, covariances[0])
        for lag in range(1, order):
            tau[lag] = previous[lag] - partial * previous[order - lag]
        tau[order] = partial
        variance *= 1.0 - partial * partial


@routine
def _score(design: FilteredDesign, q: int, scratch: Scratch) -> tuple[Lanes, Lanes]:
    """The first entry of a, and R."""
    T, tau, M, row = len(design.cosines), scratch.autoregression[1], scratch.matrix, scratch.row
    size, total = q + design.psi.shape[1], splat(0.0)
    for i in range(size + 1):
        for h in range(i + 1):
            M[i, h] = splat(0.0)
    for j in range(1, T // 2 + 1):
        real, imaginary = splat(1.0), splat(0.0)
        for lag in range(1, q + 1):
            real -= design.cosines[j * lag % T] * tau[lag]
            imaginary += design.sines[j * lag % T] * tau[lag]
        inverse_spectrum = real * real + imaginary * imaginary
        whitened = scratch.periodogram[j] * inverse_spectrum
        total += whitened
        if not design.kept[j]:
            continue
        for lag in range(1, q + 1):
            angle = j * lag % T
            slope = design.cosines[angle] * real - design.sines[angle] * imaginary
            row[lag - 1] = slope / inverse_spectrum  # eps / 2: the projection ignores its scale
        for i in range(q, size):
            row[i] = splat(design.psi[j, i - q])
            M[size, i] = M[size, i] - row[i] * whitened
        add_outer(M, size, 1.0 if 2 * j == T else 2.0, row)
    direction = M[size, q]
    for i in range(size):
        row[i] = M[i, i]
    for i in range(size):
        sweep_out(M, i, size + 1, reciprocal(M[i, i], row[i]))
    return direction, -0.5 * T * T * M[size, size] / (total * total)
