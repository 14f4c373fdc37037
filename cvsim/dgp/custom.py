"""A user's own generator: function(random, R, T, **parameters) gives series (R, T)."""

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

    def try_out(self, T: int) -> None:
        first, second = np.empty((2, 3, T))
        for series in (first, second):
            self.fill(np.random.default_rng(0), series)
        if not np.array_equal(first, second, equal_nan=True):
            raise SpecError(f"{self.name} ignores the seed. Draw from its first argument alone.")


def custom_generator(code: UserFunction) -> type[Generator]:
    model: type[Generator] = model_of(CustomGenerator, code, 3, ("name", "code", SERIES_KEY))
    return model
