"""Fractional differencing, at frequency zero or any other."""

from collections.abc import Sequence

import numpy as np

from cvsim.numerics.arrays import Floats


def filter_weights(orders: Sequence[float], frequencies: Sequence[float], T: int) -> Floats:
    """The first T weights of the product of each root's factor to the power of its order.

    Frequencies are in cycles an observation. The factors are 1 - L at 0, 1 + L at 1/2, and
    1 - 2 cos(2 pi f) L + L^2 between them.
    """
    weights = np.ones(1)
    for d, frequency in zip(orders, frequencies, strict=True):
        lags = np.arange(1, T)
        binomial = np.cumprod(np.append(1.0, (lags - 1 - d) / lags))
        binomial = np.trim_zeros(binomial, "b")
        turned = binomial * np.exp(2j * np.pi * frequency * np.arange(len(binomial)))
        factor = turned if frequency in (0, 0.5) else np.convolve(turned, turned.conj())
        weights = np.convolve(weights, factor.real[:T])[:T]
    return weights


def filtered(columns: Floats, weights: Floats) -> Floats:
    """Each row through the filter, with zeros before its start."""
    T = columns.shape[-1]
    return np.reshape([np.convolve(row, weights)[:T] for row in columns], columns.shape)
