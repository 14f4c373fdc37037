"""The fast double bootstrap of Davidson and MacKinnon (2007), as a null distribution.

The first level's statistics have the distribution F, and the second's G. Their p-value is
F(G^-1(F(s))): fitting the model moves the first level from the truth about as it moves the second
from the first. So the draws F^-1(G(first)) give that p-value, and critical values that agree
with it.
"""

import math
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from cvsim.numerics.arrays import Floats
from cvsim.simulation.distribution import Distribution


@dataclass(frozen=True, eq=False)
class DoubleBootstrap(Distribution):
    pairs: Floats = field(kw_only=True)  # (2, finite): each draw's statistic at both levels

    @classmethod
    def of_pairs(cls, statistics: Floats) -> Self:
        """A pair is left out if either has no statistic."""
        pairs = statistics[:, np.isfinite(statistics).all(axis=0)]
        first, second = np.sort(pairs, axis=1)
        corrected = first
        if len(first):
            beyond = first - np.clip(first, second[0], second[-1])
            corrected = np.interp(first, second, first) + beyond
        counts = Distribution.of(corrected)
        return cls(counts.buckets, counts.counts, statistics.shape[1] - len(first), pairs=pairs)

    def pvalue(self, statistic: float, tail: str) -> tuple[float, float]:
        p, error = super().pvalue(statistic, tail)
        if not self.finite:
            return p, error
        return p, error * self._inflation(float(self.count_below(statistic)) / self.finite)

    def std_error(self, probability: ArrayLike) -> Floats:
        inflation = np.vectorize(self._inflation, otypes=[float])(probability)
        return np.asarray(super().std_error(probability) * inflation)

    def _inflation(self, p: float) -> float:
        """The Monte Carlo error at cumulative probability p, over that of plain draws.

        It is the delta method on three shares: of the first level below its p-quantile q, of the
        second below q, and of the first below the statistic.
        """
        (first, second), n = self.pairs, self.finite
        if n < 50:
            return math.sqrt(5)  # what it is when the two levels are alike and independent
        p = min(max(p, 20 / n), 1 - 20 / n)  # further out, too few draws give a slope
        width = min(p, 1 - p) / 2
        low, q, high = np.quantile(first, [p - width, p, p + width])
        densities = [np.sum((low <= level) & (level <= high)) + 1 for level in (first, second)]
        statistic = np.quantile(first, np.mean(second <= q))
        change = (first <= statistic).astype(float) - (second <= q)
        influence = (first <= q) + densities[0] / densities[1] * change
        return max(float(influence.std()) / math.sqrt(p * (1 - p)), 1.0)
