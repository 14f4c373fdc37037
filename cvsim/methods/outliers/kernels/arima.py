"""Exact Gaussian likelihood of an ARMA with a mean, by Ansley's (1979) banded factorisation.

The parameters are the partial autocorrelations of each polynomial, so any inside the bounds give a
stationary, invertible model. The likelihood is a sum of squares, which Levenberg-Marquardt lowers.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import allocating, routine
from cvsim.numerics.normal_equations import copy, dot, products, solve

BOUND = 0.999
TOLERANCE = 1e-11  # on the relative fall in the sum of squares
MAX_ITERATIONS = 300


class Whitener(NamedTuple):
    """w_t = sum of ar_i w_{t-i} + e_t + sum of ma_i e_{t-i}, and its covariance as L D L'."""

    ar: Floats
    ma: Floats
    band: Floats  # (n, max(p, q) + 1): D[t]^(-1/2), then L[t, t-1], L[t, t-2] and so on
    settled: int  # rows from here on are all the same
    log_determinant: float


@routine
def _extend(coefficients: Floats, order: int, partial: float) -> None:
    """One step of Durbin and Levinson."""
    for i in range((order + 1) // 2):
        near, far = coefficients[i], coefficients[order - 1 - i]
        coefficients[i], coefficients[order - 1 - i] = near - partial * far, far - partial * near
    coefficients[order] = partial


@allocating
def _covariances(partials: Floats, p: int) -> tuple[Floats, Floats, Floats]:
    """ar, ma, and the covariances by lag of: w with w; ar-filtered w with w; and with itself."""
    q = len(partials) - p
    m, ar, ma = max(p, q), np.zeros(p), np.zeros(q)
    for j in range(q):
        _extend(ma, j, partials[p + j])
    pure, table = np.zeros(m + q + 1), np.zeros((3, m + 1))
    pure[0] = 1.0
    for j in range(p):
        pure[0] /= 1.0 - partials[j] * partials[j]
    for lag in range(1, len(pure)):
        if lag <= p:
            _extend(ar, lag - 1, partials[lag - 1])
        for i in range(min(lag, p)):
            pure[lag] += ar[i] * pure[lag - 1 - i]
    for j in range(q):
        ma[j] = -ma[j]
    for i in range(q + 1):
        for j in range(q + 1):
            weight = (ma[i - 1] if i else 1.0) * (ma[j - 1] if j else 1.0)
            for lag in range(m + 1):
                table[0, lag] += weight * pure[abs(lag + i - j)]
            if i >= j:
                table[2, i - j] += weight
    for lag in range(m + 1):
        table[1, lag] = table[0, lag]
        for i in range(p):
            table[1, lag] -= ar[i] * table[0, abs(lag - 1 - i)]
    return ar, ma, table


@allocating
def whitener(partials: Floats, p: int, n: int) -> Whitener:
    ar, ma, table = _covariances(partials, p)
    m = table.shape[1] - 1
    band, D, settled, log_determinant = np.zeros((n, m + 1)), np.empty(n), n, 0.0
    for t in range(n):
        first, pivot = max(t - m, 0), table[0 if t < m else 2, 0]
        for j in range(first, t):
            total = table[0 if t < m else 1 if j < m else 2, t - j]
            for i in range(first, j):
                total -= band[t, t - i] * band[j, j - i] * D[i]
            band[t, t - j] = total / D[j]
            pivot -= total * band[t, t - j]
        D[t], band[t, 0] = pivot, 1.0 / math.sqrt(pivot)
        log_determinant += math.log(pivot)
        if t >= 2 * m and pivot < 1.0 + 1e-14:
            settled = t
            break
    for t in range(settled, n):
        band[t, 0] = 1.0
        for j in range(len(ma)):
            band[t, j + 1] = ma[j]
    return Whitener(ar, ma, band, settled, log_determinant)


@routine
def whiten(model: Whitener, w: Floats, mean: float, e: Floats) -> None:
    """The standardised innovations of w - mean."""
    band, m = model.band, model.band.shape[1] - 1
    for t in range(len(e)):
        value = w[t] - mean
        for i in range(len(model.ar) if t >= m else 0):
            value -= model.ar[i] * (w[t - 1 - i] - mean)
        for lag in range(1, min(t, m) + 1 if t < m else len(model.ma) + 1):
            value -= band[t, lag] * e[t - lag]
        e[t] = value
    for t in range(min(model.settled, len(e))):
        e[t] *= band[t, 0]


@routine
def whiten_transposed(model: Whitener, e: Floats, w: Floats) -> None:
    """Fill w so that its product with any x is that of e with the innovations of x."""
    band, m, n = model.band, model.band.shape[1] - 1, len(e)
    for t in range(n - 1, -1, -1):
        value = e[t] * band[t, 0]
        for lag in range(1, min(m, n - 1 - t) + 1):
            value -= band[t + lag, lag] * w[t + lag]
        w[t] = value
    for t in range(n):
        for i in range(max(m - t - 1, 0), min(len(model.ar), n - 1 - t)):
            w[t] -= model.ar[i] * w[t + 1 + i]


@allocating
def _scaled_innovations(w: Floats, partials: Floats, p: int, e: Floats) -> float:
    """Fill e, whose sum of squares falls as the likelihood rises. Returns the mean."""
    n = len(w)
    model, unit = whitener(partials, p, n), np.empty(n)
    whiten(model, w, 0.0, e)
    whiten(model, np.zeros(n), -1.0, unit)
    mean, scale = dot(e, unit) / dot(unit, unit), math.exp(0.5 * model.log_determinant / n)
    for t in range(n):
        e[t] = (e[t] - mean * unit[t]) * scale
    return mean


@allocating
def fit_arma(w: Floats, partials: Floats, p: int) -> tuple[float, float]:
    """Improve `partials` in place. Returns the mean, and -2 log likelihood less a constant.

    Both are NaN if the search does not converge.
    """
    n, size = len(w), len(partials)
    rows, damping = np.empty((size + 1, n)), 1e-3
    e, mean = rows[size], _scaled_innovations(w, partials, p, rows[size])
    for _ in range(MAX_ITERATIONS):
        gram, start = _linearise(w, partials, p, rows), partials.copy()
        before, direction = gram[size, size], _direction(gram, damping)
        slope = dot(direction, gram[size])  # half the rate at which the sum starts to fall
        if not slope > TOLERANCE * before:
            return mean, n * math.log(before)
        reached, mean = _try(w, _move(start, direction, 1.0), p, partials, e, mean)
        # The curvature is only estimated, so a parabola may show a better length of step.
        stretch = slope / max(reached - before + 2 * slope, 0.05 * slope)
        if abs(stretch - 1) > 0.2:
            mean = _try(w, _move(start, direction, stretch), p, partials, e, mean)[1]
        fall = before - dot(e, e)
        if 0 < fall < TOLERANCE * before:
            return mean, n * math.log(before - fall)
        damping = max(damping / 5, 1e-6) if fall > 0 else 10 * damping
    return math.nan, math.nan


@allocating
def _try(
    w: Floats, moved: Floats, p: int, partials: Floats, e: Floats, mean: float
) -> tuple[float, float]:
    """Adopt `moved` if it is better. Returns its sum of squares, and the mean that now holds."""
    trial = np.empty(len(w))
    trial_mean, squares = _scaled_innovations(w, moved, p, trial), dot(trial, trial)
    if not squares < dot(e, e):
        return squares, mean
    copy(moved, partials)
    copy(trial, e)
    return squares, trial_mean


@allocating
def _linearise(w: Floats, partials: Floats, p: int, rows: Floats) -> Floats:
    """The normal equations of a step. A parameter that presses on its bound takes no part."""
    size, nudged = len(partials), partials.copy()
    for j in range(size):
        nudge = math.copysign(1e-7, -partials[j])
        nudged[j] += nudge
        _scaled_innovations(w, nudged, p, rows[j])
        nudged[j] = partials[j]
        for t in range(len(w)):
            rows[j, t] = (rows[size, t] - rows[j, t]) / nudge
        if abs(partials[j]) == BOUND and dot(rows[j], rows[size]) * partials[j] > 0:
            rows[j] = 0.0
    return products(rows)


@allocating
def _direction(gram: Floats, damping: float) -> Floats:
    damped, size = gram.copy(), len(gram) - 1
    for j in range(size):
        damped[j, j] += damping * gram[size, size]
    return solve(damped)[0]


@allocating
def _move(partials: Floats, direction: Floats, stretch: float) -> Floats:
    moved = np.empty(len(partials))
    for j in range(len(partials)):
        moved[j] = min(max(partials[j] + stretch * direction[j], -BOUND), BOUND)
    return moved
