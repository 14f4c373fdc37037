"""A user's own generator: function(random, R, T, **parameters) gives series (R, T).

For a test of several variables it may give (R, T, variables).
"""

from typing import ClassVar

import numpy as np

from cvsim.dgp.base import SERIES_KEY, Generator
from cvsim.errors import SpecError
from cvsim.numerics.arrays import Floats
from cvsim.usercode import UserFunction, model_of


class CustomGenerator(Generator):
    code: ClassVar[UserFunction]

    def fill(self, random: np.random.Generator, series: Floats) -> None:
        series[:] = self.code.call(series.shape, random, *series.shape, **dict(self))

    def fill_system(self, random: np.random.Generator, series: Floats) -> None:
        R, variables, T = series.shape
        parameters = dict(self)
        if parameters.get("variables", 0) is None:
            parameters["variables"] = variables
        if self.code.run(np.random.default_rng(0), 2, T, **parameters).ndim == 3:
            series.mT[:] = self.code.call((R, T, variables), random, R, T, **parameters)
        else:
            super().fill_system(random, series)

    def check_variables(self, T: int, variables: int | None) -> None:
        """By running it, so that any mistake in it shows before the work starts."""
        first, second = np.empty((2, 3, variables, T) if variables else (2, 3, T))
        for series in (first, second):
            (self.fill_system if variables else self.fill)(np.random.default_rng(0), series)
        if not np.array_equal(first, second, equal_nan=True):
            raise SpecError(f"{self.name} ignores the seed. Draw from its first argument alone.")


def custom_generator(code: UserFunction) -> type[Generator]:
    model: type[Generator] = model_of(CustomGenerator, code, 3, ("name", "code", SERIES_KEY))
    return model
