"""A distribution known by its quantiles, which answers as a `Distribution` of counts does."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from cvsim.numerics.arrays import Floats

_NORMAL = NormalDist()
_HALF = [1, 1.5, 2, 3, 4, 5, 7.5, 10, 12.5, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100]
_HALF += [*range(120, 200, 20), *range(200, 500, 25)]
PROBABILITIES = np.array([*_HALF, 500, *(1000 - p for p in reversed(_HALF))]) / 1000
SCORES = np.array([*map(_NORMAL.inv_cdf, PROBABILITIES)])


def uncrossed(quantiles: Floats) -> Floats:
    """Sorted, which never takes them further from the truth (Chernozhukov et al. 2010)."""
    ordered = np.sort(quantiles)
    ordered += 1e-12 * np.abs(ordered).max() * np.arange(len(ordered))  # and with no ties
    return ordered


def _scores(probability: ArrayLike) -> Floats:
    p = np.asarray(probability, dtype=np.float64)
    return np.reshape([*map(_NORMAL.inv_cdf, p.ravel().tolist())], p.shape)


@dataclass(frozen=True)
class QuantileCurve:
    """Linear in the normal score between `PROBABILITIES`, so p-values invert the percentiles."""

    quantiles: Floats  # ascending
    replications: int  # as many plain draws would be as exact
    non_finite: int = 0

    @property
    def finite(self) -> int:
        return self.replications

    def quantile(self, probability: ArrayLike) -> Floats:
        return np.asarray(np.interp(_scores(probability), SCORES, self.quantiles))

    def std_error(self, probability: ArrayLike) -> Floats:
        p, z = np.asarray(probability), _scores(probability)
        low, high = np.maximum(z - 0.15, SCORES[0]), np.minimum(z + 0.15, SCORES[-1])
        rise = np.interp(high, SCORES, self.quantiles) - np.interp(low, SCORES, self.quantiles)
        slope = rise / (high - low) * math.sqrt(2 * math.pi) * np.exp(z * z / 2)
        return np.asarray(slope * np.sqrt(p * (1 - p) / self.replications))

    def count_below(self, value: ArrayLike) -> Floats:
        z = np.asarray(np.interp(value, self.quantiles, SCORES))  # type: ignore[arg-type]
        return np.reshape([*map(_NORMAL.cdf, z.ravel().tolist())], z.shape) * self.replications

    def reaches(self, statistic: float) -> bool:
        return bool(self.quantiles[0] <= statistic <= self.quantiles[-1])

    def is_beyond(self, statistic: float, tail: str) -> bool:
        return not self.reaches(statistic)

    def pvalue(self, statistic: float, tail: str) -> tuple[float, float]:
        """With its error. Beyond the quantiles it is only a bound, whose error is NaN."""
        below = float(self.count_below(statistic)) / self.replications
        nearer = (min(below, 1 - below), 2)
        p, sides = {"lower": (below, 1), "upper": (1 - below, 1)}.get(tail, nearer)
        if not self.reaches(statistic):
            return round(sides * p, 12), math.nan
        return sides * p, sides * math.sqrt(p * (1 - p) / self.replications)


def worth_at(terms: Floats, spread: Floats) -> int:
    """The plain draws that would be as exact as a surface is at these terms, to two digits."""
    return int(float(f"{max(1 / float(np.square(terms @ spread).sum()), 1):.2g}"))


def holds(probabilities: ArrayLike) -> bool:
    p = np.asarray(probabilities)
    return bool(((p > PROBABILITIES[0] - 1e-12) & (p < PROBABILITIES[-1] + 1e-12)).all())
