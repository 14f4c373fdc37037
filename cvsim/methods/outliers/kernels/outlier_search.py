"""Chen and Liu's (1993) search for outliers, as Charles and Darné (2012) describe it."""

import math
from typing import NamedTuple

import numpy as np

from cvsim.methods.outliers.kernels.arima import fit_arma, whitener
from cvsim.methods.outliers.kernels.outlier_codes import (
    DATE,
    KIND,
    MAX_ARMA_ORDER,
    SIZE,
    T_RATIO,
    OutlierSettings,
)
from cvsim.methods.outliers.kernels.patterns import (
    Shapes,
    differenced,
    effect_of,
    pattern_lengths,
    pattern_products,
    residuals_of,
    shapes_of,
)
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.jit import allocating, kernel, routine
from cvsim.numerics.normal_equations import copy, dot, products, robust_sigma, solve, subtract_fit
from cvsim.numerics.series import as_rows

MAX_ROUNDS = 10  # of the outer loop, and of joint estimation
SETTLED_SIGMA = 1e-3


class Found(NamedTuple):
    """A row for each series. Where a fit fails, its count is -1."""

    counts: Ints  # (R,)
    outliers: Floats  # (R, most, 4): type, date from 1, size, t-ratio
    largest: Floats  # (R,): the largest absolute t-ratio of the first pass
    orders: Ints  # (R, 2): p and q
    parameters: Floats  # (R, 2 + 2 MAX_ARMA_ORDER): mean, sigma, ar, ma
    corrected: Floats  # (R, T)
    residuals: Floats  # (R, T - d), of the corrected series


def search(series: Floats, settings: OutlierSettings) -> Found:
    R, T = series.shape
    found = Found(
        counts=np.full(R, -1),
        outliers=np.zeros((R, max(settings.most, len(settings.given)), 4)),
        largest=np.full(R, np.nan),
        orders=np.zeros((R, 2), np.int64),
        parameters=np.zeros((R, 2 + 2 * MAX_ARMA_ORDER)),
        corrected=np.zeros((R, T)),
        residuals=np.zeros((R, T - settings.d)),
    )
    search_rows(as_rows(series), settings, found)
    return found


@kernel
def search_rows(series: Floats, settings: OutlierSettings, found: Found) -> None:
    R, T = series.shape
    z = np.empty(T)
    for row in range(R):
        unit = 0.0
        for t in range(1, T):
            unit = max(unit, abs(series[row, t] - series[row, t - 1]))
        for t in range(T):
            z[t] = (series[row, t] - series[row, 0]) / unit
        _search(z, settings, found, row)
        for t in range(T):
            found.corrected[row, t] = found.corrected[row, t] * unit + series[row, 0]
        for t in range(T - settings.d):
            found.residuals[row, t] *= unit
        for i in range(found.counts[row]):
            found.outliers[row, i, SIZE] *= unit
        found.parameters[row, 0] *= unit
        found.parameters[row, 0] += 0.0 if settings.d else series[row, 0]
        found.parameters[row, 1] *= unit


@allocating
def _search(z: Floats, settings: OutlierSettings, found: Found, row: int) -> None:
    outliers, corrected, n = found.outliers[row], z.copy(), len(z) - settings.d
    partials, p, mean = _best_model(differenced(z, settings.d), settings.orders)
    count = len(settings.given)
    for i in range(count):
        outliers[i, KIND], outliers[i, DATE] = settings.given[i, 0], settings.given[i, 1]
    searching, previous_sigma, rounds = count == 0, math.inf, 0
    while True:
        shapes = shapes_of(whitener(partials, p, n), settings.d, settings.decay)
        residuals = residuals_of(shapes, corrected, mean)
        sigma = robust_sigma(residuals)
        if not sigma > 1e-9:  # also if the fit failed
            return
        if searching:
            before = count
            count, largest = _find(shapes, settings, sigma, residuals, corrected, outliers, count)
            if rounds == 0:
                found.largest[row] = largest
            rounds += 1
            if count == before or rounds == MAX_ROUNDS:
                searching, rounds = False, 0
        if not searching:
            settled = abs(sigma - previous_sigma) < SETTLED_SIGMA * sigma or rounds == MAX_ROUNDS
            if settled or (count == 0 and rounds == 0):
                break
            before, rounds = count, rounds + 1
            keep_above = 0.0 if len(settings.given) else settings.threshold
            count = _estimate_jointly(shapes, z, keep_above, corrected, outliers, count)
            previous_sigma = sigma if count == before else math.inf
        mean = fit_arma(differenced(corrected, settings.d), partials, p)[0]

    found.counts[row], found.orders[row, 0], found.orders[row, 1] = count, p, len(partials) - p
    parameters = found.parameters[row]
    parameters[0], parameters[1] = mean, sigma
    copy(shapes.model.ar, parameters[2:])
    copy(shapes.model.ma, parameters[2 + MAX_ARMA_ORDER :])
    copy(corrected, found.corrected[row])
    copy(residuals, found.residuals[row])


@routine
def _subtract(size: float, effect: Floats, target: Floats) -> None:
    for t in range(len(target)):
        target[t] -= size * effect[t]


@allocating
def _best_model(w: Floats, orders: Ints) -> tuple[Floats, int, float]:
    """By BIC, among the orders (p, q) whose fits converge."""
    best, best_p, best_mean, smallest = np.zeros(0), 0, math.nan, math.inf
    for i in range(len(orders)):
        partials = np.zeros(orders[i, 0] + orders[i, 1])
        mean, deviance = fit_arma(w, partials, orders[i, 0])
        criterion = deviance + len(partials) * math.log(len(w))
        if criterion < smallest:
            best, best_p, best_mean, smallest = partials, orders[i, 0], mean, criterion
    return best, best_p, best_mean


@allocating
def _find(
    shapes: Shapes,
    settings: OutlierSettings,
    sigma: float,
    residuals: Floats,
    corrected: Floats,
    outliers: Floats,
    count: int,
) -> tuple[int, float]:
    """The inner loop: take out the largest t-ratio until none passes. Also returns the first."""
    lengths, first = pattern_lengths(shapes), math.nan
    while True:
        for i in range(count):  # one outlier a date
            lengths[:, int(outliers[i, DATE]) - 1] = math.inf
        sums, largest, kind, date = pattern_products(shapes, residuals), 0.0, 0, 0
        for candidate in range(4):
            for t in range(len(corrected) if settings.types[candidate] else 0):
                ratio = abs(sums[candidate, t]) / lengths[candidate, t]
                if ratio > largest * (1 + 1e-9):  # patterns that are the same go to the first type
                    largest, kind, date = ratio, candidate, t
        first = largest / sigma if math.isnan(first) else first
        if not largest > settings.threshold * sigma or count == settings.most:
            return count, first
        size, effect = sums[kind, date] / lengths[kind, date] ** 2, effect_of(shapes, kind, date)
        _subtract(size, effect, corrected)
        _subtract(size, residuals_of(shapes, effect, 0.0), residuals)
        outliers[count, KIND], outliers[count, DATE] = kind, date + 1
        count += 1


@allocating
def _estimate_jointly(
    shapes: Shapes, z: Floats, threshold: float, corrected: Floats, outliers: Floats, count: int
) -> int:
    """Regress on the mean and all the patterns, and drop the weakest until all pass."""
    n = len(z) - shapes.d
    while True:
        rows, residuals = np.empty((count + 2, n)), np.empty(n)
        copy(residuals_of(shapes, np.zeros(len(z)), -1.0), rows[0])
        for i in range(count):
            effect = effect_of(shapes, int(outliers[i, KIND]), int(outliers[i, DATE]) - 1)
            copy(residuals_of(shapes, effect, 0.0), rows[i + 1])
            if dot(rows[i + 1], rows[i + 1]) < 1e-12:
                rows[i + 1] = 0.0
        copy(residuals_of(shapes, z, 0.0), rows[count + 1])
        sizes, variances = solve(products(rows))
        subtract_fit(rows, sizes, residuals)
        sigma, weakest = robust_sigma(residuals), 0
        for i in range(count):
            size, error = sizes[i + 1], sigma * math.sqrt(variances[i + 1])
            outliers[i, SIZE], outliers[i, T_RATIO] = size, size / error if size else 0.0
            if abs(outliers[i, T_RATIO]) < abs(outliers[weakest, T_RATIO]):
                weakest = i
        if count == 0 or not abs(outliers[weakest, T_RATIO]) < threshold:
            break
        count -= 1
        for i in range(weakest, count):
            copy(outliers[i + 1], outliers[i])

    copy(z, corrected)
    for i in range(count):
        effect = effect_of(shapes, int(outliers[i, KIND]), int(outliers[i, DATE]) - 1)
        _subtract(outliers[i, SIZE], effect, corrected)
    return count
