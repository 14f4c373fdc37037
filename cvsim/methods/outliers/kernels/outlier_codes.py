"""The settings of a search for outliers, and how its findings are laid out."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvsim.numerics.arrays import Ints

AO, LS, TC, IO = range(4)  # as in OUTLIER_TYPES

KIND, DATE, SIZE, T_RATIO = range(4)

MAX_ARMA_ORDER = 8


class OutlierSettings(NamedTuple):
    orders: Ints  # (candidates, 2): the p and q that BIC chooses from
    d: int
    types: NDArray[np.bool_]  # (4,): which are sought
    decay: float
    threshold: float
    most: int
    given: Ints  # (outliers, 2): type and date. If there are any, none are sought
