"""What the engine needs from a data generator."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from cvsim.fields import Options


class Generator(Options):
    """A data-generating process with its parameters chosen. Its fields are the keys of `dgp`."""

    name: ClassVar[str]

    def describe(self) -> str:
        """The name, and the parameters that are not at their defaults."""
        changed = self.model_dump(exclude_defaults=True)
        return ", ".join([self.name, *(f"{key} = {value}" for key, value in changed.items())])

    @abstractmethod
    def fill(self, random: np.random.Generator, series: NDArray[np.float64]) -> None:
        """Overwrite `series` (R, T), drawing from `random` alone."""
