"""What the ARMA kernels are given and return. It needs no numba."""

from typing import NamedTuple

from cvsim.numerics.arrays import Floats

# A fitted factor. OVERDIFFERENCED is 1 if it describes the differences of a stationary series.
AR1, AR2, MA1, MA2, OVERDIFFERENCED, SCORE = range(6)
FIELDS = 6


class Candidates(NamedTuple):
    """A row for each point of the MA grid. Only at lag 1 is there an MA(2) or an AR(2), alone."""

    lag: int
    ma: Floats  # (rows, 2)
    penalties: Floats  # (rows, 3): multiplies the sum of squares, by AR order; infinite bars it
    roots: Floats  # (rows, 2): the least AR(1) coefficient, and the largest AR root
    overdifferenced: Floats  # (rows,)


class Search(NamedTuple):
    regular: Candidates
    seasonal: Candidates  # not used if its lag is 1
    powers: int  # of the trend that is removed first
    weights: Floats  # (n,)
