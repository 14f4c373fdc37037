"""Fits at given dates, one series at a time, as each has dates of its own.

`data` is (R, columns, T), with the dependent last. A regime runs from one of its `edges`, counted
from 0, up to the next.
"""

import math

import numpy as np

from cvsim.methods.stability.kernels.long_run import inverse, long_run_covariance, product
from cvsim.methods.stability.kernels.partitions import RIDGE
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.jit import allocating, kernel, routine
from cvsim.numerics.normal_equations import dot
from cvsim.numerics.updating import add_row, clear_factor


@routine
def _add_date(data: Floats, t: int, F: Floats, row: Floats) -> None:
    for j in range(len(row)):
        row[j] = data[j, t]
    add_row(F, row, 0, len(row), 1.0)


@routine
def _solve(F: Floats, first: int, coefficients: Floats) -> None:
    last = len(F) - 1
    for i in range(last - 1, first - 1, -1):
        coefficients[i] = F[i, last]
        for j in range(i + 1, last):
            coefficients[i] -= F[i, j] * coefficients[j]


@kernel
def remove_fixed(data: Floats, breaking: int, edges: Ints, left: Floats, ssr: Floats) -> None:
    """Fit with the columns from `breaking` the same in every regime. `left` (R, T) lacks them."""
    R, size, T = data.shape
    F, row, coefficients = np.empty((size, size)), np.empty(size), np.empty(size)
    for r in range(R):
        clear_factor(F, size, size, RIDGE)
        for regime in range(edges.shape[1] - 1):
            clear_factor(F, breaking, size, RIDGE)
            for t in range(edges[r, regime], edges[r, regime + 1]):
                _add_date(data[r], t, F, row)
        _solve(F, breaking, coefficients)
        ssr[r] = F[size - 1, size - 1]
        for t in range(T):
            left[r, t] = data[r, size - 1, t]
            for j in range(breaking, size - 1):
                left[r, t] -= coefficients[j] * data[r, j, t]


@kernel
def split_regimes(data: Floats, edges: Ints, least: Ints, splits: Ints, gains: Floats) -> None:
    """Each regime's best date, and the fall in its SSR over what is left; or 0 and NaN."""
    R, size, T = data.shape
    F, row, forward = np.empty((size, size)), np.empty(size), np.empty(T + 1)
    for r in range(R):
        for regime in range(edges.shape[1] - 1):
            start, stop, h = edges[r, regime], edges[r, regime + 1], least[r, regime]
            splits[r, regime], gains[r, regime], best = 0, math.nan, math.inf
            if stop - start < 2 * h:
                continue
            clear_factor(F, size, size, RIDGE)
            for t in range(start, stop):
                _add_date(data[r], t, F, row)
                forward[t + 1] = F[size - 1, size - 1]
            clear_factor(F, size, size, RIDGE)
            for t in range(stop - 1, start + h - 1, -1):
                _add_date(data[r], t, F, row)
                if t <= stop - h and forward[t] + F[size - 1, size - 1] <= best:
                    splits[r, regime], best = t, forward[t] + F[size - 1, size - 1]
            gains[r, regime] = forward[stop] / best - 1


@allocating
def _precision(
    data: Floats, start: int, stop: int, prewhiten: bool, coefficients: Floats
) -> Floats:
    """Fill a regime's coefficients, and return the inverse of their covariance."""
    q, n = len(data) - 1, stop - start
    F, row, moments, scores = (
        np.empty((q + 1, q + 1)),
        np.empty(q + 1),
        np.empty((q, q)),
        np.empty((q, n)),
    )
    clear_factor(F, q + 1, q + 1, RIDGE)
    for t in range(start, stop):
        _add_date(data, t, F, row)
    _solve(F, 0, coefficients)
    for t in range(start, stop):
        residual = data[q, t]
        for j in range(q):
            residual -= coefficients[j] * data[j, t]
        for j in range(q):
            scores[j, t - start] = data[j, t] * residual
    for i in range(q):
        for j in range(q):
            moments[i, j] = dot(data[i, start:stop], data[j, start:stop]) / math.sqrt(n)
    return product(moments, product(inverse(long_run_covariance(scores, prewhiten)), moments))


@kernel
def wald_statistics(data: Floats, edges: Ints, prewhiten: bool, results: Floats) -> None:
    """Of equal coefficients in all the regimes, each with its own HAC covariance.

    It is their spread around the mean that weights them by their precisions. A row of `edges` with
    an empty regime gives NaN.
    """
    q, regimes = data.shape[1] - 1, edges.shape[1] - 1
    coefficients, precisions = np.empty((regimes, q)), np.empty((regimes, q, q))
    for r in range(len(data)):
        results[r] = 0.0
        for regime in range(regimes):
            if edges[r, regime + 1] <= edges[r, regime]:
                results[r] = math.nan
        if math.isnan(results[r]):
            continue
        total, weighted = np.zeros((q, q)), np.zeros((q, 1))
        for regime in range(regimes):
            start, stop = edges[r, regime], edges[r, regime + 1]
            own = _precision(data[r], start, stop, prewhiten, coefficients[regime])
            for i in range(q):
                for j in range(q):
                    precisions[regime, i, j] = own[i, j]
                    total[i, j] += own[i, j]
                    weighted[i, 0] += own[i, j] * coefficients[regime, j]
        mean = product(inverse(total), weighted)
        for regime in range(regimes):
            for i in range(q):
                for j in range(q):
                    pair = (coefficients[regime, i] - mean[i, 0]) * (
                        coefficients[regime, j] - mean[j, 0]
                    )
                    results[r] += precisions[regime, i, j] * pair
