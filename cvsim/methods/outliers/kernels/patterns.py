"""What an outlier does to a series and to its ARIMA residuals, and every date's t-ratio at once.

Each type is a pulse through a ratio of two lag polynomials. Time counts from 0 here.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.methods.outliers.kernels.arima import Whitener, whiten, whiten_transposed
from cvsim.methods.outliers.kernels.outlier_codes import IO, LS, TC
from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import allocating, routine
from cvsim.numerics.normal_equations import dot


class Shapes(NamedTuple):
    model: Whitener
    d: int
    denominators: Floats  # (4, p+d+2): each type's lag polynomial. Only IO has a numerator: the MA


@allocating
def shapes_of(model: Whitener, d: int, decay: float) -> Shapes:
    p = len(model.ar)
    denominators = np.zeros((4, p + d + 2))
    denominators[LS, 1], denominators[TC, 1], denominators[IO, 0] = -1.0, -decay, 1.0
    for i in range(p):
        denominators[IO, i + 1] = -model.ar[i]
    for _ in range(d):
        for i in range(p + d, 0, -1):
            denominators[IO, i] -= denominators[IO, i - 1]
    return Shapes(model, d, denominators)


@allocating
def differenced(z: Floats, d: int) -> Floats:
    w = z.copy()
    for done in range(d):
        for t in range(len(z) - 1 - done):
            w[t] = w[t + 1] - w[t]
    return w[: len(z) - d]


@allocating
def residuals_of(shapes: Shapes, z: Floats, mean: float) -> Floats:
    residuals = np.empty(len(z) - shapes.d)
    whiten(shapes.model, differenced(z, shapes.d), mean, residuals)
    return residuals


@allocating
def effect_of(shapes: Shapes, kind: int, date: int) -> Floats:
    """On the series, of an outlier of size one."""
    effect, ma = np.zeros(len(shapes.model.band) + shapes.d), shapes.model.ma
    for lag in range(len(effect) - date):
        value = 1.0 if lag == 0 else ma[lag - 1] if kind == IO and lag <= len(ma) else 0.0
        for i in range(1, min(lag + 1, shapes.denominators.shape[1] if kind == IO else 2)):
            value -= shapes.denominators[kind, i] * effect[date + lag - i]
        effect[date + lag] = value if abs(value) > 1e-100 else 0.0  # subnormals are slow
    return effect


@allocating
def pattern_lengths(shapes: Shapes) -> Floats:
    """(4, T): the root of the sum of squares of each pattern in the residuals, or infinity.

    That marks what cannot be told from the mean or the initial values. Once the whitener has
    settled, a later pattern is an earlier one cut short.
    """
    n, d = len(shapes.model.band), shapes.d
    T, steady = n + d, min(shapes.model.settled, n - 1) + d
    lengths = np.empty((4, T))
    for kind in range(4):
        for date in range(steady + 1):
            pattern = residuals_of(shapes, effect_of(shapes, kind, date), 0.0)
            lengths[kind, date] = math.sqrt(dot(pattern, pattern))
        squares = 0.0
        for lag in range(T - steady):
            squares += pattern[steady - d + lag] ** 2
            lengths[kind, T - 1 - lag] = math.sqrt(squares)
    lengths[LS, 0] = math.inf
    for date in range(d):
        lengths[IO, date] = math.inf
    return lengths


@allocating
def pattern_products(shapes: Shapes, residuals: Floats) -> Floats:
    """(4, T): each pattern's product with the residuals, by running the filters backwards."""
    n, d, ma = len(residuals), shapes.d, shapes.model.ma
    products = np.zeros((4, n + d))
    pulse = products[0]
    whiten_transposed(shapes.model, residuals, pulse[d:])
    for _ in range(d):
        for t in range(n + d - 1):
            pulse[t] -= pulse[t + 1]
    for kind in range(1, 4):
        _filter_backwards(pulse, shapes.denominators[kind], products[kind])
    for t in range(n + d):
        for j in range(min(len(ma), n + d - 1 - t)):
            products[IO, t] += ma[j] * products[IO, t + 1 + j]
    return products


@routine
def _filter_backwards(source: Floats, denominator: Floats, target: Floats) -> None:
    for t in range(len(source) - 1, -1, -1):
        value = source[t]
        for i in range(1, min(len(denominator), len(source) - t)):
            value -= denominator[i] * target[t + i]
        target[t] = value
