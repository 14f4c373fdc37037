"""The Dickey-Fuller regression with a sine and a cosine, at the best of several frequencies.

Lagging the series only turns its products with a wave, so one pass gives those of every column.
Each lane then takes the constants of its own frequency, and the orders are fitted once.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from cvsim.methods.unit_root._fourier import wave_terms
from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import add_outer, cross_products, factor, remove_lines
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, splat, where
from cvsim.numerics.least_squares import trend_terms
from cvsim.numerics.refitting import fit_order
from cvsim.numerics.rules import UNUSED, CodedRules
from cvsim.numerics.selection import DATE, reset_best, store_best
from cvsim.numerics.series import lag_products, load_detrended
from cvsim.numerics.workspace import Workspace, consider, run_search

# Constants of a frequency and an order. Each has the cosine's value, and then the sine's.
TURN, BEFORE, END = 0, 2, 4  # the wave at t = 1, k + 1 and T
SUM, MOMENT = 6, 8  # over the order's rows: plain, and weighted by the centred trend
WHITEN = 10  # three entries of the matrix that makes the pair orthonormal, net of the trend
CONSTANTS = 13


class Waves(NamedTuple):
    values: Floats  # (frequencies, T+1, 2)
    constants: Floats  # (frequencies, K+1, CONSTANTS)


class Scratch(NamedTuple):
    sums: LaneArray  # (frequencies, 2): of u times the wave
    own: LaneArray  # (CONSTANTS + 2,): each lane's constants, and then its sums
    rows: LaneArray  # (4, K+2): the columns' means, slopes, and products with the pair


@functools.lru_cache(2)
def _values(T: int, frequencies: tuple[float, ...]) -> Floats:
    values = np.zeros((len(frequencies), T + 1, 2))
    for f, frequency in enumerate(frequencies):
        terms = wave_terms(T, frequency)
        values[f, 1:] = np.column_stack([terms["cosine"], terms["sine"]])
    return values


@functools.lru_cache(512)
def _constants(T: int, powers: int, frequencies: tuple[float, ...], k: int) -> Floats:
    rows, n = [], T - k - 1
    for wave in _values(T, frequencies):
        pair = wave[k + 2 :]
        design = np.column_stack([*trend_terms(n, powers).values(), pair])
        whiten = np.linalg.inv(np.linalg.qr(design).R[-2:, -2:])
        sums = pair.sum(axis=0), (np.arange(n) - (n - 1) / 2) @ pair
        rows.append(np.hstack([*wave[[1, k + 1, T]], *sums, whiten[np.triu_indices(2)]]))
    return np.array(rows)


def search(
    series: Floats, rules: CodedRules, powers: int, frequencies: tuple[float, ...]
) -> Floats:
    """Returns the statistic, the position of the frequency, and the lags: (3, rules, R)."""
    T, orders = series.shape[1], len(rules.orders)
    sums, rows = LaneArray(len(frequencies), 2), LaneArray(4, orders + 1)
    scratch = Scratch(sums, LaneArray(CONSTANTS + 2), rows)
    constants = np.stack([_constants(T, powers, frequencies, k) for k in range(orders)], axis=1)
    waves = Waves(_values(T, frequencies), constants)
    return run_search(scan_waves, series, rules, waves, scratch, powers)


@kernel
def scan_waves(
    series: Floats,
    rules: CodedRules,
    work: Workspace,
    waves: Waves,
    scratch: Scratch,
    powers: int,
    results: Floats,
) -> None:
    (R, T), K, count = series.shape, len(rules.orders) - 1, len(waves.values)
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, powers, work.u, work.du)
        lag_products(work.du, T, K, work.products)
        chosen, least = splat(0.0), splat(math.inf)
        for f in range(count):
            cosine = sine = splat(0.0)
            for t in range(1, T + 1):
                cosine += waves.values[f, t, 0] * work.u[t]
                sine += waves.values[f, t, 1] * work.u[t]
            scratch.sums[f, 0], scratch.sums[f, 1] = cosine, sine
            if count > 1:
                _take_constants(waves, scratch, splat(f), f, f + 1, K)
                _net_moments(work, scratch, squares, T, K, powers)
                factor(work.moments, K, squares, work.products, work.loadings, work.inverse)
                ssr = work.moments[K + 1, K + 1]
                chosen, least = where(ssr < least, f, chosen), where(ssr < least, ssr, least)
        for k in range(K + 1):
            if rules.orders[k] != UNUSED:
                _take_constants(waves, scratch, chosen, 0, count, k)
                _net_moments(work, scratch, squares, T, k, powers)
                fit_order(work, squares, work.products, k, T - 2 * k - 4 - powers, rules.orders[k])
        reset_best(work.best, len(rules.table))
        consider(0, 0, rules, work)
        for r in range(len(rules.table)):
            work.best[r, DATE] = chosen
        store_best(work.best, first_row, results)


@routine
def _take_constants(
    waves: Waves, scratch: Scratch, chosen: Lanes, first: int, stop: int, k: int
) -> None:
    own = scratch.own
    for f in range(first, stop):
        for i in range(CONSTANTS):
            own[i] = where(chosen == f, waves.constants[f, k, i], own[i])
        for i in range(2):
            own[CONSTANTS + i] = where(chosen == f, scratch.sums[f, i], own[CONSTANTS + i])


@routine
def _net_moments(
    work: Workspace, scratch: Scratch, squares: Lanes, T: int, k: int, powers: int
) -> None:
    """The cross-products of order k, with the trend and each lane's wave partialled out."""
    u, own, M, rows = work.u, scratch.own, work.moments, scratch.rows
    cross_products(u, work.du, squares, work.products, T, k, M)
    remove_lines(u, T, k, powers, M, rows[0], rows[1])

    # With z the wave at t = 1, the sum of u[t - i] z^t over the rows, as a complex number.
    real, imaginary, cosine, sine = own[CONSTANTS], own[CONSTANTS + 1], splat(1.0), splat(0.0)
    for t in range(1, k + 2):
        cosine, sine = _turned(own, cosine, sine)
        real, imaginary = real - u[t] * cosine, imaginary - u[t] * sine
    for i in range(k + 1):
        cosine, sine = _turned(
            own,
            real + u[k + 1 - i] * own[BEFORE] - u[T - i] * own[END],
            imaginary + u[k + 1 - i] * own[BEFORE + 1] - u[T - i] * own[END + 1],
        )
        j = i if i else k + 1
        rows[2, j], rows[3, j] = real - cosine, imaginary - sine
        if i == 0:
            rows[2, 0], rows[3, 0] = cosine, sine
        real, imaginary = cosine, sine

    for j in range(k + 2):
        cosine = rows[2, j] - rows[0, j] * own[SUM] - rows[1, j] * own[MOMENT]
        sine = rows[3, j] - rows[0, j] * own[SUM + 1] - rows[1, j] * own[MOMENT + 1]
        rows[2, j] = cosine * own[WHITEN]
        rows[3, j] = cosine * own[WHITEN + 1] + sine * own[WHITEN + 2]
    add_outer(M, k + 2, -1.0, rows[2])
    add_outer(M, k + 2, -1.0, rows[3])


@step
def _turned(own: LaneArray, real: Lanes, imaginary: Lanes) -> tuple[Lanes, Lanes]:
    return real * own[TURN] - imaginary * own[TURN + 1], real * own[TURN + 1] + imaginary * own[
        TURN
    ]
