"""What the engine needs from a data generator."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from cvsim.fields import Options


class Generator(Options):
    """A data-generating process with its parameters chosen. Its fields are the keys of `dgp`."""

    name: ClassVar[str]

    @abstractmethod
    def fill(self, random: np.random.Generator, series: NDArray[np.float64]) -> None:
        """Overwrite `series` (R, T), drawing from `random` alone."""
