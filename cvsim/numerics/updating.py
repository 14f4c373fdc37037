"""Least squares that takes one row at a time, by Gentleman's (1973) rotations.

The factor F holds each column's pivot on its diagonal, and above it the later columns' coefficients
on that one, net of those before. The last column is the dependent, so its pivot is the SSR. No
cross-product is formed, which keeps the digits of an explosive or nearly collinear regression.
These steps serve lanes and plain floats alike.
"""

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import step
from cvsim.numerics.lanes import LaneArray, Lanes

Table = LaneArray | Floats


@step
def clear_factor(F: Table, rows: int, size: int, ridge: Lanes) -> None:
    """Forget the first `rows` columns' fits. The tiny `ridge` spares the first rows a 0 / 0."""
    for i in range(rows):
        F[i, i] = ridge
        for j in range(i + 1, size):
            F[i, j] = 0.0 * ridge


@step
def centre_row(F: Table, row: Table, size: int, share: float) -> float:
    """The rotation of column 0 where it is the constant, for the row that is this `share` of all.

    Returns the weight with which the row goes on to the other columns.
    """
    for j in range(1, size):
        row[j] = deviation = row[j] - F[0, j]
        F[0, j] = F[0, j] + share * deviation
    return 1.0 - share


@step
def add_row(F: Table, row: Table, first: int, size: int, weight: Lanes) -> None:
    """Rotate `row` into the columns from `first`. It is overwritten."""
    for i in range(first, size - 1):
        x, pivot = row[i], F[i, i]
        weighted = weight * x
        F[i, i] = grown = pivot + weighted * x
        inverse = 1.0 / grown
        kept, gain = pivot * inverse, weighted * inverse
        weight = weight * kept
        for j in range(i + 1, size):
            value, coefficient = row[j], F[i, j]
            row[j], F[i, j] = value - x * coefficient, kept * coefficient + gain * value
    last = size - 1
    F[last, last] = F[last, last] + weight * row[last] * row[last]
