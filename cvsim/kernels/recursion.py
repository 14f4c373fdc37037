"""From shocks to autoregressions."""

import numpy as np
from numpy.typing import NDArray

from cvsim.kernels.jit import kernel


@kernel
def autoregress(series: NDArray[np.float64], coefficients: NDArray[np.float64], start: int) -> None:
    """Add to each entry of `series` (R, T), from `start` on, the sum of a_i y_{t-i}.

    Entries before `start` are initial values, and those before the first are zero.
    """
    R, T = series.shape
    # Several rows advance together, as one row's steps must each wait for the last.
    for first in range(0, R, 8):
        for t in range(start, T):
            for i in range(min(len(coefficients), t)):
                weight = coefficients[i]
                for row in range(first, min(first + 8, R)):
                    series[row, t] += weight * series[row, t - 1 - i]
