"""Gaussian random walks and white noise."""

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import kernel


@kernel
def fill_walks(
    generator: np.random.Generator, initial: float, drift: float, series: Floats
) -> None:
    """Fill `series` (R, T), row by row, with y_t = drift + y_{t-1} + e_t and y_0 = `initial`."""
    for row in range(series.shape[0]):
        level = initial
        for t in range(series.shape[1]):
            level += drift + generator.standard_normal()
            series[row, t] = level


@kernel
def fill_noise(generator: np.random.Generator, series: Floats) -> None:
    """The draws of `generator.standard_normal(out=series)`, but faster."""
    for row in range(series.shape[0]):
        for t in range(series.shape[1]):
            series[row, t] = generator.standard_normal()
