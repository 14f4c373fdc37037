"""The long-run covariance of Andrews (1991) and Andrews and Monahan (1992), for small matrices."""

import math

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import VANISHING
from cvsim.numerics.jit import allocating, kernel
from cvsim.numerics.normal_equations import dot, products

_NOISE = 1e-24  # a sum of squares that is rounding error, in data of size one


@allocating
def product(left: Floats, right: Floats) -> Floats:
    result = np.zeros((len(left), right.shape[1]))
    for i in range(len(left)):
        for h in range(len(right)):
            for j in range(right.shape[1]):
                result[i, j] += left[i, h] * right[h, j]
    return result


@allocating
def inverse(matrix: Floats) -> Floats:
    """By Gauss-Jordan elimination, with the largest pivot of each column."""
    n = len(matrix)
    A, B = matrix.copy(), np.zeros((n, n))
    for i in range(n):
        B[i, i] = 1.0
    for j in range(n):
        largest = j
        for i in range(j + 1, n):
            if abs(A[i, j]) > abs(A[largest, j]):
                largest = i
        scale = 1.0 / A[largest, j]
        for h in range(n):
            A[largest, h], A[j, h] = A[j, h], A[largest, h] * scale
            B[largest, h], B[j, h] = B[j, h], B[largest, h] * scale
        for i in range(n):
            loading = A[i, j] if i != j else 0.0
            for h in range(n):
                A[i, h] -= loading * A[j, h]
                B[i, h] -= loading * B[j, h]
    return B


@allocating
def _bandwidth(v: Floats) -> float:
    """From an AR(1) of each row. They count equally, whatever their units."""
    n, above, below = v.shape[1], 0.0, 0.0
    for i in range(len(v)):
        root = dot(v[i, 1:], v[i, :-1]) / dot(v[i, :-1], v[i, :-1])
        above += 4 * root * root / (1 - root) ** 8
        below += 1 / (1 - root) ** 4
    return float(1.3221 * (above / below * n) ** 0.2)


@allocating
def _quadratic_spectral(v: Floats) -> Floats:
    (q, n), turn = v.shape, 1.2 * math.pi / _bandwidth(v)
    weights, sine, cosine = np.ones(2 * n - 1), 0.0, 1.0
    turn_sine, turn_cosine = math.sin(turn), math.cos(turn)
    for lag in range(1, n):
        sine, cosine = (
            sine * turn_cosine + cosine * turn_sine,
            cosine * turn_cosine - sine * turn_sine,
        )
        per_angle = 1.0 / (lag * turn)
        weights[n - 1 + lag] = weights[n - 1 - lag] = 3 * (sine * per_angle - cosine) * per_angle**2
    covariance = np.empty((q, q))
    for i in range(q):
        smoothed = np.zeros(n)
        for s in range(n):  # in this order the inner loop is packed, as a sum's would not be
            value, around = v[i, s], weights[n - 1 - s :]
            for t in range(n):
                smoothed[t] += value * around[t]
        for j in range(i + 1):
            covariance[i, j] = covariance[j, i] = dot(smoothed, v[j]) / (n - q)
    return covariance


@allocating
def _of_independent(scores: Floats, prewhiten: bool) -> Floats:
    """Of `scores` (q, n). A VAR(1) may whiten them first, and is then put back."""
    if not prewhiten:
        return _quadratic_spectral(scores)
    q, n = scores.shape
    lagged, crossed, white = np.empty((q, q)), np.empty((q, q)), np.empty((q, n - 1))
    for i in range(q):
        for j in range(q):
            lagged[i, j] = dot(scores[i, :-1], scores[j, :-1])
            crossed[i, j] = dot(scores[i, 1:], scores[j, :-1])
    root = product(crossed, inverse(lagged))
    for i in range(q):
        for t in range(n - 1):
            white[i, t] = scores[i, t + 1]
            for j in range(q):
                white[i, t] -= root[i, j] * scores[j, t]
        for j in range(q):
            root[i, j] = (i == j) - root[i, j]
    colour = inverse(root)
    return product(colour, product(_quadratic_spectral(white), colour.T.copy()))


@allocating
def partial_inverse(moments: Floats) -> Floats:
    """Of cross-products, with zeros for each column that those before it explain."""
    n, M = len(moments), moments.copy()
    for j in range(n):
        is_new = M[j, j] > max(VANISHING * moments[j, j], _NOISE)
        scale, M[j, j] = 1.0 / M[j, j] if is_new else 0.0, 1.0
        for h in range(n):
            M[j, h] *= scale
        for i in range(n):
            if i != j:
                loading, M[i, j] = M[i, j], 0.0
                for h in range(n):
                    M[i, h] -= loading * M[j, h]
    return M


@allocating
def long_run_covariance(scores: Floats, prewhiten: bool) -> Floats:
    """A row may be zero or repeat others, as a dummy's does inside a regime."""
    moments = products(scores)
    weights, count = partial_inverse(moments), 0
    for i in range(len(scores)):
        count += weights[i, i] != 0
    if count == len(scores):
        return _of_independent(scores, prewhiten)
    picked, count = np.zeros((count, len(scores))), 0
    for i in range(len(scores)):
        if weights[i, i] != 0:
            picked[count, i], count = 1.0, count + 1
    mixing = product(picked, product(weights, moments))
    inner = _of_independent(product(picked, scores), prewhiten) if count else np.zeros((0, 0))
    return product(mixing.T.copy(), product(inner, mixing))


@kernel
def covariance_of(scores: Floats, prewhiten: bool) -> Floats:
    return long_run_covariance(scores, prewhiten)
