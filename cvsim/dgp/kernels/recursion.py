"""From shocks to autoregressions."""

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import kernel


@kernel
def autoregress(series: Floats, coefficients: Floats, start: int) -> None:
    """Add to each entry of `series` (R, T), from `start` on, the sum of a_i y_{t-i}.

    Entries before `start` are initial values, and those before the first are zero.
    """
    order = len(coefficients)
    for row in range(len(series) if order else 0):
        y = series[row]
        last = y[start - 1] if start else 0.0  # kept at hand, as each step waits for it
        for t in range(start, len(y)):
            total = y[t]
            for i in range(1, min(order, t)):
                total += coefficients[i] * y[t - 1 - i]
            y[t] = last = total + coefficients[0] * last


@kernel
def autoregress_system(series: Floats, matrices: Floats, start: int, stop: int) -> None:
    """The same for `series` (R, m, T) and `matrices` (order, m, m), from `start` up to `stop`."""
    order, m, _ = matrices.shape
    for row in range(len(series)):
        y = series[row]
        for t in range(start, stop):
            for i in range(m):
                total = y[i, t]
                for lag in range(min(order, t)):
                    for j in range(m):
                        total += matrices[lag, i, j] * y[j, t - 1 - lag]
                y[i, t] = total


@kernel
def autoregress_at_lag(series: Floats, root: float, lag: int) -> None:
    for r in range(series.shape[0]):
        row = series[r]
        for t in range(lag, len(row)):
            row[t] += root * row[t - lag]
