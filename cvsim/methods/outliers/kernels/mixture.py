"""The Dickey-Fuller regression with errors from a mixture of two normals, fitted by EM.

An error is ordinary, with variance s2, or with probability `share` an outlier, with variance
`ratio` times s2. Each step is a weighted least-squares fit. The bounds keep the two kinds apart
in a series that has no outliers, where they would not be identified.

The weighted fit's standard error takes the weights as known, though they come from the residuals.
The sandwich is that of an M-estimator: the score of row x is w e x, and its slope is (w e)' x x'.
"""

import math

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import allocating, kernel, routine
from cvsim.numerics.normal_equations import dot, products, robust_sigma, solve, subtract_fit

SMALLEST_RATIO = 9.0
LARGEST_SHARE = 0.25  # and the smallest is one observation's
TOLERANCE = 1e-9  # on the rise in the log likelihood, for each observation
MAX_ITERATIONS = 2_000


def fit(series: Floats, lags: Floats, sandwich: bool = False) -> Floats:
    """With `lags` (R,) lagged differences. Returns t-ratio, alpha - 1, share and ratio: (4, R)."""
    results = np.full((4, len(series)), np.nan)
    fit_rows(series, np.ascontiguousarray(lags), sandwich, results)
    return results


@kernel
def fit_rows(series: Floats, lags: Floats, sandwich: bool, results: Floats) -> None:
    for row in range(len(series)):
        if math.isnan(lags[row]):
            continue
        y, k = series[row], int(lags[row])
        rows = np.empty((k + 2, len(y) - k - 1))
        for t in range(k + 1, len(y)):
            rows[0, t - k - 1] = y[t - 1]
            for lag in range(k + 1):
                rows[lag if lag else k + 1, t - k - 1] = y[t - lag] - y[t - lag - 1]
        fitted = _fit(rows, sandwich)
        for i in range(4):
            results[i, row] = fitted[i]


@allocating
def _fit(rows: Floats, sandwich: bool) -> tuple[float, float, float, float]:
    regressors, n = len(rows) - 1, rows.shape[1]
    residuals, outlying, weighted = np.empty(n), np.empty(n), np.empty(rows.shape)
    subtract_fit(rows, solve(products(rows))[0], residuals)
    s2, share, likelihood = robust_sigma(residuals) ** 2, max(0.05, 1 / n), -math.inf
    ratio = max(dot(residuals, residuals) / n / s2, SMALLEST_RATIO)
    for _ in range(MAX_ITERATIONS):
        previous, likelihood = likelihood, _classify(residuals, s2, share, ratio, outlying)
        for t in range(n):
            root = math.sqrt(1 - outlying[t] + outlying[t] / ratio)
            for j in range(regressors + 1):
                weighted[j, t] = root * rows[j, t]
        coefficients, variances = solve(products(weighted))
        subtract_fit(rows, coefficients, residuals)
        s2, share, ratio = _update(residuals, outlying)
        if not likelihood - previous > TOLERANCE * n:
            variance = variances[0] * s2
            if sandwich:
                _classify(residuals, s2, share, ratio, outlying)
                variance = _sandwich(rows, residuals, outlying, s2, ratio)
            error = math.sqrt(variance * n / (n - regressors)) + 0.0 * likelihood
            return coefficients[0] / error, coefficients[0], share, ratio
    return math.nan, math.nan, math.nan, math.nan


@allocating
def _sandwich(rows: Floats, residuals: Floats, outlying: Floats, s2: float, ratio: float) -> float:
    """The variance of the first coefficient, or NaN if the fit is not at a peak."""
    regressors, n, gap = len(rows) - 1, rows.shape[1], 1 - 1 / ratio
    curvature = np.zeros((regressors + 1, regressors + 1))
    for t in range(n):
        p, square = outlying[t], residuals[t] * residuals[t]
        slope = 1 - gap * p - gap * gap * p * (1 - p) * square / s2
        for i in range(regressors):
            for j in range(regressors):
                curvature[i, j] += slope * rows[i, t] * rows[j, t]
    curvature[0, regressors] = 1.0  # so that solving gives the first column of the inverse
    column, diagonal = solve(curvature)
    variance = 0.0
    for t in range(n):
        influence = 0.0
        for i in range(regressors):
            if not diagonal[i] > 0.0:
                return math.nan
            influence += column[i] * rows[i, t]
        variance += (influence * (1 - gap * outlying[t]) * residuals[t]) ** 2
    return variance


@routine
def _classify(residuals: Floats, s2: float, share: float, ratio: float, outlying: Floats) -> float:
    """Fill in each error's probability of being an outlier. Returns the log likelihood."""
    odds, steepness = (1 - share) / share * math.sqrt(ratio), 0.5 * (1 - 1 / ratio) / s2
    likelihood, product = len(residuals) * math.log(share / math.sqrt(ratio * s2)), 1.0
    for t in range(len(residuals)):
        square = residuals[t] * residuals[t]
        outlying[t] = 1 / (1 + odds * math.exp(-steepness * square))
        likelihood -= 0.5 * square / (ratio * s2)
        product *= outlying[t]
        if product < 1e-200:  # one logarithm serves many terms
            likelihood, product = likelihood - math.log(product), 1.0
    return likelihood - math.log(product)


@routine
def _update(residuals: Floats, outlying: Floats) -> tuple[float, float, float]:
    n, outliers, small, large = len(residuals), 0.0, 0.0, 0.0
    for t in range(n):
        outliers += outlying[t]
        large += outlying[t] * residuals[t] * residuals[t]
        small += (1 - outlying[t]) * residuals[t] * residuals[t]
    ratio = max(large / outliers / (small / (n - outliers)), SMALLEST_RATIO)
    return (small + large / ratio) / n, min(max(outliers, 1.0) / n, LARGEST_SHARE), ratio
