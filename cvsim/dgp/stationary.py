"""Processes that are stationary around a trend, or nearly so."""

import math
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from cvsim.dgp.base import Floats
from cvsim.dgp.process import Process
from cvsim.fields import Real


class TrendStationary(Process):
    """y_t = constant + slope t + u_t."""

    name: ClassVar[str] = "trend-stationary"

    constant: Real | None = None
    """The trend at t = 0."""
    slope: Real | None = None
    """The trend's slope."""

    def component(self, random: np.random.Generator, errors: Floats) -> Floats:
        if self.constant or self.slope:
            errors += (self.constant or 0.0) + (self.slope or 0.0) * np.arange(
                1, errors.shape[1] + 1
            )
        return errors


class WhiteNoise(TrendStationary):
    """The same process, under the name of its simplest case."""

    name: ClassVar[str] = "white-noise"

    def fill(self, random: np.random.Generator, series: Floats) -> None:
        if self.model_dump(exclude_defaults=True):
            super().fill(random, series)
        else:
            from cvsim.kernels.walk import fill_noise

            fill_noise(random, series)


class LocalLevel(TrendStationary):
    """y_t = constant + slope t + a Gaussian random walk + u_t: the model of the KPSS test."""

    name: ClassVar[str] = "local-level"

    signal_to_noise: Annotated[Real, Field(ge=0)] = 1.0
    """The variance of the walk's steps over that of the shocks."""

    def component(self, random: np.random.Generator, errors: Floats) -> Floats:
        walk = random.standard_normal(errors.shape).cumsum(axis=1)
        step = math.sqrt(self.signal_to_noise) * (self.sigma or 1.0)
        return super().component(random, errors) + step * walk
