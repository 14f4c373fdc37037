"""Tests of an ARIMA's residuals for normality, autocorrelation, ARCH and non-linearity."""

import contextlib
import math
from typing import NamedTuple

import numpy as np
from scipy import stats

from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import LeastSquares

LONGEST_FOR_BDS = 2_000  # its memory is quadratic


class Diagnostic(NamedTuple):
    value: float
    pvalue: float


def diagnostics(residuals: Floats) -> dict[str, Diagnostic]:
    """The BDS tests are there only if statsmodels is installed."""
    e, n = residuals / np.abs(residuals).max(), len(residuals)
    skewness, kurtosis = float(stats.skew(e)), float(stats.kurtosis(e, fisher=False))
    found = {
        "skewness": _normal(skewness, skewness * math.sqrt(n / 6)),
        "kurtosis": _normal(kurtosis, (kurtosis - 3) * math.sqrt(n / 24)),
        "Jarque-Bera": _chi_squared(float(stats.jarque_bera(e).statistic), 2),
        "automatic portmanteau": _chi_squared(automatic_portmanteau(e), 1),
        **{f"ARCH LM({lags})": _chi_squared(_arch(e, lags), lags) for lags in (1, 4)},
    }
    with contextlib.suppress(ImportError), np.errstate(all="ignore"):
        from statsmodels.tsa.stattools import bds

        for distance in (0.5, 1) if n <= LONGEST_FOR_BDS else ():
            for dimension, z in enumerate(bds(e, 4, distance=distance)[0].tolist(), 2):
                found[f"BDS({distance}, {dimension})"] = _normal(z, z)
    return found


def _normal(value: float, z: float) -> Diagnostic:
    return Diagnostic(value, max(math.erfc(abs(z) / math.sqrt(2)), 1e-300))


def _chi_squared(value: float, df: int) -> Diagnostic:
    return Diagnostic(value, max(float(stats.chi2.sf(value, df)), 1e-300))


def automatic_portmanteau(e: Floats) -> float:
    """Escanciano and Lobato (2009), over up to the root of n lags."""
    n, e = len(e), e - e.mean()
    lags = np.arange(1, math.isqrt(n) + 1)
    pairs = [e[lag:] * e[:-lag] for lag in lags]
    squares = np.array([n * pair.mean() ** 2 / (pair * pair).mean() for pair in pairs])
    penalty = math.log(n) if squares.max() <= 2.4 * math.log(n) else 2.0
    return float(squares.cumsum()[np.argmax(squares.cumsum() - penalty * lags)])


def _arch(e: Floats, lags: int) -> float:
    """Engle's (1982) n R^2."""
    squares, n = e * e, len(e) - lags
    terms = {str(lag): squares[lags - lag : len(e) - lag] for lag in range(1, lags + 1)}
    residuals = LeastSquares({"constant": np.ones(n), **terms}, squares[lags:]).residuals
    return float(n * (1 - residuals.var() / squares[lags:].var()))
