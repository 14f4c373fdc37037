"""The Gaussian random walk."""

from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from cvsim.dgp.base import Generator
from cvsim.fields import Real


class RandomWalk(Generator):
    """y_t = drift + y_{t-1} + e_t, with e_t iid N(0, 1)."""

    name: ClassVar[str] = "random-walk"

    drift: Real = 0.0
    """The mean of the differences."""
    initial: Real = 0.0
    """y_0, which is not an observation."""

    def fill(self, random: np.random.Generator, series: NDArray[np.float64]) -> None:
        from cvsim.kernels.walk import fill_walks

        fill_walks(random, self.initial, self.drift, series)
