"""GLS detrending in lanes (Elliott, Rothenberg and Stock 1996)."""

import functools
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import routine
from cvsim.numerics.lanes import LaneArray, Lanes, splat
from cvsim.numerics.least_squares import gls_estimator, trend_terms
from cvsim.numerics.series import load_detrended


class Gls(NamedTuple):
    root: float
    estimator: Floats  # (powers, T): gives the constant, and any slope


@functools.lru_cache(4)
def gls_for(T: int, powers: int, c: float) -> Gls:
    terms = np.array([*trend_terms(T, powers).values()])
    return Gls(1 + c / T, np.ascontiguousarray(gls_estimator(terms, c)))


@routine
def load_gls_detrended(
    series: Floats, first_row: int, gls: Gls, u: LaneArray, du: LaneArray
) -> Lanes:
    """As `load_detrended` does for least squares."""
    spoil = 0.0 * load_detrended(series, first_row, len(gls.estimator), u, du)
    return remove_gls_trend(gls, spoil, u, du)


@routine
def remove_gls_trend(gls: Gls, spoil: Lanes, u: LaneArray, du: LaneArray) -> Lanes:
    """Returns the sum of u^2, plus `spoil`, which is zero or NaN."""
    powers, T = gls.estimator.shape
    constant, slope, squares = splat(0.0), splat(0.0), spoil
    for t in range(1, T + 1):
        constant += gls.estimator[0, t - 1] * u[t]
        if powers == 2:
            slope += gls.estimator[1, t - 1] * u[t]
    for t in range(1, T + 1):
        u[t] = value = u[t] - constant - t * slope
        du[t] = du[t] - slope if t > 1 else splat(0.0)
        squares += value * value
    return squares
