"""A user's own generator: function(random, R, T, **parameters) gives series (R, T)."""

from typing import ClassVar

import numpy as np

from cvsim.dgp.base import SERIES_KEY, Floats, Generator
from cvsim.usercode import UserFunction, model_of


class CustomGenerator(Generator):
    code: ClassVar[UserFunction]

    def fill(self, random: np.random.Generator, series: Floats) -> None:
        series[:] = self.code.call(series.shape, random, *series.shape, **dict(self))

    def try_out(self, T: int) -> None:
        self.fill(np.random.default_rng(0), np.empty((3, T)))


def custom_generator(code: UserFunction) -> type[Generator]:
    model: type[Generator] = model_of(CustomGenerator, code, 3, ("name", "code", SERIES_KEY))
    return model
