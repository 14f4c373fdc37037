"""Conditionally heteroskedastic shocks."""

import math

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import kernel


@kernel
def scale_as_garch(shocks: Floats, alpha: float, beta: float) -> None:
    """Turn each row of `shocks` (R, T) into a GARCH(1, 1) that starts at its variance, one."""
    for row in range(shocks.shape[0]):
        variance = 1.0
        for t in range(shocks.shape[1]):
            shocks[row, t] *= math.sqrt(variance)
            variance = 1.0 - alpha - beta + alpha * shocks[row, t] ** 2 + beta * variance
