"""Least squares for one series at a time, where the replications cannot keep in step."""

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import VANISHING
from cvsim.numerics.jit import allocating, routine

MAD_TO_SIGMA = 1.482602218505602  # for normal data


@routine
def copy(source: Floats, target: Floats) -> None:
    """Numba compiles this far sooner than it does an assignment to a slice."""
    for i in range(len(source)):
        target[i] = source[i]


@routine
def dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@allocating
def products(rows: Floats) -> Floats:
    gram = np.empty((len(rows), len(rows)))
    for i in range(len(rows)):
        for j in range(i + 1):
            gram[i, j] = gram[j, i] = dot(rows[i], rows[j])
    return gram


@allocating
def solve(gram: Floats) -> tuple[Floats, Floats]:
    """Regress the last variable on the others, by Goodnight's (1979) sweep.

    Returns the coefficients and their variances over sigma^2. A regressor that is collinear with
    those before it gets zero for both.
    """
    n, M = len(gram) - 1, gram.copy()
    coefficients, variances = np.zeros(n), np.zeros(n)
    for j in range(n):
        if not M[j, j] > VANISHING * gram[j, j]:
            continue
        inverse, variances[j], M[j, j] = 1.0 / M[j, j], 1.0, 1.0
        for h in range(n + 1):
            M[j, h] *= inverse
        for i in range(n):
            if i != j:
                loading, M[i, j] = M[i, j], 0.0
                for h in range(n + 1):
                    M[i, h] -= loading * M[j, h]
    for j in range(n):
        if variances[j]:
            coefficients[j], variances[j] = M[j, n], M[j, j]
    return coefficients, variances


@routine
def subtract_fit(rows: Floats, coefficients: Floats, residuals: Floats) -> None:
    """The last of the `rows` less its fit on the others."""
    for t in range(len(residuals)):
        residuals[t] = rows[len(coefficients), t]
    for j in range(len(coefficients)):
        for t in range(len(residuals)):
            residuals[t] -= coefficients[j] * rows[j, t]


@allocating
def robust_sigma(values: Floats) -> float:
    deviations, centre = np.empty(len(values)), np.median(values)
    for t in range(len(values)):
        deviations[t] = abs(values[t] - centre)
    return float(MAD_TO_SIGMA * np.median(deviations))
