"""Processes that are stationary around a trend, or nearly so."""

import math
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from cvsim.dgp.process import Process
from cvsim.fields import Real
from cvsim.numerics.arrays import Floats


class TrendStationary(Process):
    """y_t = constant + slope t + u_t."""

    name: ClassVar[str] = "trend-stationary"

    constant: Real | None = None
    """The trend at t = 0."""
    slope: Real | None = None
    """The trend's slope."""

    def build(self, random: np.random.Generator, series: Floats) -> None:
        if self.constant or self.slope:
            time = np.arange(1, series.shape[1] + 1)
            series += (self.constant or 0.0) + (self.slope or 0.0) * time


class WhiteNoise(TrendStationary):
    """The same process, under the name of its simplest case."""

    name: ClassVar[str] = "white-noise"


class LocalLevel(TrendStationary):
    """y_t = constant + slope t + a Gaussian random walk + u_t: the model of the KPSS test."""

    name: ClassVar[str] = "local-level"

    signal_to_noise: Annotated[Real, Field(ge=0)] = 1.0
    """The variance of the walk's steps over that of the shocks."""

    def build(self, random: np.random.Generator, series: Floats) -> None:
        step = math.sqrt(self.signal_to_noise) * (self.sigma or 1.0)
        series += step * random.standard_normal(series.shape).cumsum(axis=1)
        super().build(random, series)
