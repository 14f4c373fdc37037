"""What the engine needs from a data generator."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from cvsim.errors import SpecError
from cvsim.fields import Options
from cvsim.numerics.arrays import Floats

# The key that holds the user's own data. It is too long for a label, so it is never an axis.
SERIES_KEY = "series"


class Generator(Options):
    """A data-generating process with its parameters chosen. Its fields are the keys of `dgp`."""

    name: ClassVar[str]

    def describe(self) -> str:
        """The name, and the parameters that are not at their defaults."""
        changed = self.model_dump(exclude_defaults=True, exclude={SERIES_KEY})
        return ", ".join([self.name, *(f"{key} = {value}" for key, value in changed.items())])

    def length_problem(self, T: int) -> str | None:
        """Why it cannot make a series of length T, if it cannot."""
        return None

    def check_length(self, T: int) -> None:
        if problem := self.length_problem(T):
            raise SpecError(f"T = {T} does not work: {problem}.")

    def check_variables(self, T: int, variables: int | None) -> None:
        """Refuse a number of variables that it cannot make. None stands for a lone series."""

    def fill_system(self, random: np.random.Generator, series: Floats) -> None:
        """Overwrite `series` (R, variables, T): by default, with independent variables."""
        self.fill(random, series.reshape(-1, series.shape[2]))

    @abstractmethod
    def fill(self, random: np.random.Generator, series: Floats) -> None:
        """Overwrite `series` (R, T), drawing from `random` alone."""


class OwnNull(Generator):
    """The null that each cell's test options describe. The plan puts that one in its place."""

    name: ClassVar[str] = "null-hypothesis"

    def fill(self, random: np.random.Generator, series: Floats) -> None:
        raise TypeError("only a test knows its null")
