"""Fractional integration, at frequency zero or any other."""

import functools
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import model_validator

from cvsim.dgp.stationary import TrendStationary
from cvsim.errors import SpecError
from cvsim.fields import Options, numbers_in, real_number, vector_of
from cvsim.numerics.arrays import Floats
from cvsim.numerics.filters import filter_weights

MAX_ROOTS = 30

_SHORT_FILTER = 5
_FFT_ROWS = 64  # so that the transforms' temporaries stay in the cache
_weights = functools.lru_cache(64)(filter_weights)


def _order(value: object) -> float:
    if not -1 <= (d := real_number(value)) <= 3:
        raise ValueError(f"must be from -1 to 3, but is {d:g}")
    return d


def _frequency(value: object) -> float:
    cycles, slash, length = str(value).partition("/")
    frequency = real_number(cycles) / ((real_number(length) or np.nan) if slash else 1)
    if not 0 <= frequency <= 0.5:
        raise ValueError("must be from 0 to 1/2, in cycles an observation: 1/4 for four quarters")
    return frequency


class Roots(Options):
    """rho(L) of Gil-Alana's (2000) equation 6: a factor for each frequency, to the power of d."""

    d: Annotated[float | str, vector_of(_order)] = 1.0
    """The order of integration; or one for each frequency, with spaces between them."""
    frequencies: Annotated[float | str, vector_of(_frequency)] | None = None
    """Where the roots are, in cycles an observation, by default 0. 1 - L^4 has 0, 1/4 and 1/2."""

    @model_validator(mode="after")
    def _each_root_has_an_order(self) -> Self:
        frequencies = numbers_in(self.frequencies or 0)
        if len(set(frequencies)) < len(frequencies) or len(frequencies) > MAX_ROOTS:
            raise SpecError(f"frequencies: give up to {MAX_ROOTS}, each once.", ("frequencies",))
        if len(numbers_in(self.d)) not in (1, len(frequencies)):
            raise SpecError("d: give one order, or one for each of the frequencies.", ("d",))
        return self

    @property
    def roots(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The orders and the frequencies."""
        orders, frequencies = numbers_in(self.d), numbers_in(self.frequencies or 0)
        return orders * (len(frequencies) // len(orders)), frequencies

    def integrate(self, series: Floats) -> None:
        """Replace u (R, T) by x, where rho(L) x = u and x = 0 before the sample."""
        from cvsim.dgp.kernels.recursion import autoregress

        T = series.shape[1]
        weights = _weights(*self.roots, T)
        if len(weights) <= _SHORT_FILTER:
            autoregress(series, -weights[1:], 0)
            return
        from scipy import fft

        inverse = _weights(tuple(-d for d in self.roots[0]), self.roots[1], T)
        size = fft.next_fast_len(2 * T - 1, real=True)
        response = fft.rfft(inverse, size)
        for first in range(0, len(series), _FFT_ROWS):
            rows = series[first : first + _FFT_ROWS]
            rows[:] = fft.irfft(fft.rfft(rows, size) * response, size)[:, :T]


class Fractional(TrendStationary, Roots):
    """y_t = constant + slope t + x_t, with rho(L) x_t = u_t."""

    name: ClassVar[str] = "fractional"

    def build(self, random: np.random.Generator, series: Floats) -> None:
        self.integrate(series)
        super().build(random, series)
