"""One set of options in the atlas: its quantiles over a span of T."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cvsim.fields import Keys
from cvsim.methods.abilities import Rounding
from cvsim.numerics.arrays import Floats
from cvsim.simulation.surfaces.curve import (
    PROBABILITIES,
    SCORES,
    QuantileCurve,
    uncrossed,
    worth_at,
)
from cvsim.simulation.surfaces.form import Form

# Quantiles explode as the degrees of freedom run out, but their logarithms stay smooth.
Scale = Literal["plain", "log", "asinh"]
FROM_SCALE: dict[Scale, Callable[[Floats], Floats]] = {
    "plain": np.asarray,
    "log": np.exp,
    "asinh": np.sinh,
}


@functools.cache
def expansion(width: int) -> Floats:
    """From a row to every quantile. A short row is a Chebyshev series in the normal score."""
    if width == len(PROBABILITIES):
        return np.eye(width)
    return np.polynomial.chebyshev.chebvander(SCORES / SCORES[-1], width - 1).T


@dataclass(frozen=True)
class Chart:
    """A surface, and what it cannot follow. All its rows are on its `scale`, and of one width."""

    options: Keys
    scale: Scale
    draws: int  # at each design point, at least
    simulated: dict[int, Floats]  # a row for each T below the surface's span
    corrections: dict[int, Floats]  # to the surface at each design point, if it fits poorly
    span: tuple[int, int] | None  # of the surface, if there is one
    form: Form
    coefficients: Floats  # a row for each term
    spread: Floats  # as in `Surface`
    misfit: float

    @property
    def sizes(self) -> range:
        ends = [*self.simulated, *(self.span or ())]
        return range(min(ends), max(ends) + 1)

    @property
    def rows(self) -> Floats:
        return np.array([*self.coefficients, *self.simulated.values(), *self.corrections.values()])

    def curve(self, T: int, rounding: Rounding | None) -> QuantileCurve:
        if T in self.simulated:
            return self._curve(self.simulated[T], self.draws)
        terms = self.form.terms(T, rounding.value(T) if rounding else 0.0)
        if not self.corrections:
            return self._curve(terms @ self.coefficients, worth_at(terms, self.spread))
        low = max(size for size in self.corrections if size <= T)
        high = min(size for size in self.corrections if size >= T)
        share = (T - low) / max(high - low, 1)
        correction = (1 - share) * self.corrections[low] + share * self.corrections[high]
        return self._curve(terms @ self.coefficients + correction, self.draws)

    def limit(self) -> QuantileCurve:
        """The surface's constant."""
        return self._curve(self.coefficients[0], worth_at(np.eye(len(self.spread))[0], self.spread))

    def _curve(self, row: Floats, worth: int) -> QuantileCurve:
        return QuantileCurve(uncrossed(FROM_SCALE[self.scale](row @ expansion(len(row)))), worth)
