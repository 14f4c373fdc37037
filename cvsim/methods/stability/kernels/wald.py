"""The Wald statistic of equal coefficients in all the regimes, each with its own HAC covariance."""

import math

import numpy as np

from cvsim.methods.stability.kernels.long_run import (
    inverse,
    long_run_covariance,
    partial_inverse,
    product,
)
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.jit import allocating, kernel, step
from cvsim.numerics.normal_equations import dot


@kernel
def wald_statistics(data: Floats, q: int, edges: Ints, prewhiten: bool, results: Floats) -> None:
    """`data` and `edges` are as in `regimes`. A row of edges with an empty regime gives NaN."""
    for r in range(len(data)):
        shortest = data.shape[2]
        for regime in range(edges.shape[1] - 1):
            shortest = min(shortest, edges[r, regime + 1] - edges[r, regime])
        results[r] = _wald(data[r], q, edges[r], prewhiten) if shortest > 0 else math.nan


@step
def _place(column: int, regime: int, q: int, regimes: int) -> int:
    """Among the coefficients: each regime's that break, and then the fixed."""
    return column + q * (regime if column < q else regimes - 1)


@allocating
def _wald(data: Floats, q: int, edges: Ints, prewhiten: bool) -> float:
    columns, regimes = len(data) - 1, len(edges) - 1
    size = columns + q * (regimes - 1)
    moments, targets, meat = np.zeros((size, size)), np.zeros((size, 1)), np.zeros((size, size))
    for regime in range(regimes):
        a, b = edges[regime], edges[regime + 1]
        for i in range(columns):
            at = _place(i, regime, q, regimes)
            targets[at, 0] += dot(data[i, a:b], data[columns, a:b])
            for j in range(columns):
                moments[at, _place(j, regime, q, regimes)] += dot(data[i, a:b], data[j, a:b])
    bread = partial_inverse(moments)
    estimates = product(bread, targets)

    for regime in range(regimes):
        a, b = edges[regime], edges[regime + 1]
        scores = np.empty((columns, b - a))
        for t in range(a, b):
            residual = data[columns, t]
            for j in range(columns):
                residual -= estimates[_place(j, regime, q, regimes), 0] * data[j, t]
            for j in range(columns):
                scores[j, t - a] = data[j, t] * residual
        covariance = long_run_covariance(scores, prewhiten)
        for i in range(columns):
            for j in range(columns):
                at, other = _place(i, regime, q, regimes), _place(j, regime, q, regimes)
                meat[at, other] += (b - a) * covariance[i, j]

    count = q * (regimes - 1)
    changes, weights = np.empty((count, 1)), np.empty((count, size))
    for i in range(count):
        changes[i, 0] = estimates[i + q, 0] - estimates[i, 0]
        for j in range(size):
            weights[i, j] = bread[i + q, j] - bread[i, j]
    scaled = product(inverse(product(weights, product(meat, weights.T.copy()))), changes)
    return dot(changes.reshape(count), scaled.reshape(count))
