"""The form of a response surface: a constant, and powers of 1 / (T - offset)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cvsim.numerics.arrays import Floats

# In offsets. Johansen's quantiles bend at the T where his relations stand out from the noise.
FADING = np.array([0.25, 0.5, 1, 2])


@dataclass(frozen=True)
class Form:
    powers: tuple[float, ...]
    offset: int = 0
    rounded: bool = False  # a last term takes up the rounding of the test's options
    pooled: bool = False  # 1 / T, log(T / (T - offset)) and four fading terms follow the powers

    def terms(self, T: ArrayLike, rounding: ArrayLike) -> Floats:
        """A row for each T."""
        sizes = np.asarray(T, dtype=np.float64)[..., None] - self.offset
        rows = sizes ** -np.array([0, *self.powers])
        if self.pooled:
            whole, fading = sizes + self.offset, np.exp(-sizes / (FADING * self.offset))
            rows = np.concatenate([rows, 1 / whole, np.log(whole / sizes), fading], -1)
        return np.concatenate([rows, np.asarray(rounding)[..., None]], -1) if self.rounded else rows

    def names(self, rounding: str) -> list[str]:
        base = f"(T - {self.offset})" if self.offset else "T"
        names = ["limit", *(f"{base}^-{power:g}" for power in self.powers)]
        return [*names, rounding] if self.rounded else names
