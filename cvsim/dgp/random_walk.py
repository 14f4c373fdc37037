"""Processes with a root at or near one."""

from typing import ClassVar, Self

import numpy as np
from pydantic import model_validator

from cvsim.dgp.normals import draw_walks
from cvsim.dgp.process import Process
from cvsim.errors import SpecError
from cvsim.fields import Options, Real
from cvsim.numerics.arrays import Floats


class _Start(Options):
    drift: Real = 0.0
    """The slope of the series' linear trend."""
    initial: Real = 0.0
    """y_0, which is not an observation."""

    def accumulate(self, root: float, series: Floats) -> None:
        from cvsim.dgp.kernels.recursion import autoregress

        series[:, 0] += root * self.initial
        autoregress(series, np.array([root]), 0)
        if self.drift:
            series += self.drift * np.arange(1, series.shape[1] + 1)


class RandomWalk(Process, _Start):
    """y_t = drift + y_{t-1} + u_t."""

    name: ClassVar[str] = "random-walk"

    def build(self, random: np.random.Generator, series: Floats) -> None:
        self.accumulate(1.0, series)

    def fill(self, random: np.random.Generator, series: Floats) -> None:
        if any(getattr(self, key) is not None for key in Process.model_fields):
            super().fill(random, series)
        else:
            draw_walks(random, self.initial, self.drift, series)


class NearUnitRoot(Process, _Start):
    """y_t = drift t + x_t, with x_t = rho x_{t-1} + u_t and x_0 = initial."""

    name: ClassVar[str] = "near-unit-root"

    rho: Real | None = None
    """The root."""
    c: Real | None = None
    """In place of rho: the root is 1 + c / T."""

    @model_validator(mode="after")
    def _has_one_root(self) -> Self:
        if (self.rho is None) == (self.c is None):
            raise SpecError("give either rho, such as 0.9, or c, such as -10.")
        return self

    def _root(self, T: int) -> float:
        return 1 + (self.c or 0.0) / T if self.rho is None else self.rho

    def length_problem(self, T: int) -> str | None:
        if abs(self._root(T)) > 1e6 ** (1 / T):
            return f"a root of {self._root(T):g} grows until rounding swamps the shocks"
        return super().length_problem(T)

    def build(self, random: np.random.Generator, series: Floats) -> None:
        self.accumulate(self._root(series.shape[1]), series)
