"""The mergeable summary of draws: integer counts on a fixed grid.

A draw's bucket is its float64's sign, exponent and leading 11 mantissa bits. So the grid covers
every finite number, and no bucket of normal floats is wider than 1/2048 of the numbers in it.
Only occupied buckets are kept. Integer counts merge exactly, in any order.
"""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import NormalDist
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cvsim.errors import logger
from cvsim.numerics.arrays import Floats, Ints

MANTISSA_BITS = 11
_FEW_DRAWS = 10
_DROPPED_BITS = 52 - MANTISSA_BITS
_MAGNITUDE = np.int64(2**63 - 1)


def bucket_of(values: Floats) -> NDArray[np.int32]:
    """Bucket numbers, which rise with the values: b >= 0 from zero up, and -b-1 for its mirror."""
    bits = (values + 0.0).view(np.int64)  # adding zero turns -0.0 into 0.0
    return (((bits & _MAGNITUDE) >> _DROPPED_BITS) ^ (bits >> 63)).astype(np.int32)


def lower_edge(buckets: NDArray[np.int32]) -> Floats:
    magnitude = (np.abs(buckets.astype(np.int64)) << _DROPPED_BITS).view(np.float64)
    return np.copysign(np.minimum(magnitude, np.finfo(np.float64).max), buckets)


def turning_points(level: float, tail: str) -> list[float]:
    """The cumulative probabilities at which a test of this level turns from one verdict."""
    sides = {"lower": [level], "upper": [1 - level], "two-sided": [level / 2, 1 - level / 2]}
    return [round(p, 12) for p in sides[tail]]


@dataclass(frozen=True, eq=False)
class Distribution:
    """Counts of finite draws by bucket. Percentiles and p-values are of the finite draws."""

    buckets: NDArray[np.int32]  # ascending
    counts: Ints
    non_finite: int = 0

    @classmethod
    def of(cls, draws: ArrayLike) -> Self:
        values = np.asarray(draws, dtype=np.float64)
        finite = values[np.isfinite(values)]
        buckets, counts = np.unique(bucket_of(finite), return_counts=True)
        return cls(buckets, counts.astype(np.int64), values.size - finite.size)

    @classmethod
    def merge(cls, parts: Iterable[Self]) -> Self:
        parts = list(parts)
        buckets = np.concatenate([part.buckets for part in parts])
        order = np.argsort(buckets, kind="stable")
        buckets, counts = buckets[order], np.concatenate([part.counts for part in parts])[order]
        starts = np.flatnonzero(np.diff(buckets, prepend=np.int64(-(2**40))))
        non_finite = sum(part.non_finite for part in parts)
        return cls(buckets[starts], np.add.reduceat(counts, starts), non_finite)

    @property
    def finite(self) -> int:
        return int(self.counts.sum())

    @property
    def replications(self) -> int:
        return self.finite + self.non_finite

    @property
    def checksum(self) -> int:
        """Equal for equal counts. It has 52 bits, so that it survives as a float."""
        digest = hashlib.sha256(self.buckets.astype("<i4").tobytes())
        digest.update(np.append(self.counts, self.non_finite).astype("<i8").tobytes())
        return int(digest.hexdigest()[:13], 16)

    def quantile(self, probability: ArrayLike) -> Floats:
        """As np.quantile of the draws, with those in a bucket spread evenly over it."""
        p, n = np.asarray(probability, dtype=np.float64), self.finite
        if n == 0:
            return np.full(p.shape, np.nan)
        rank = p * (n - 1)
        below = np.floor(rank)
        low, high = self._order_statistic(np.stack([below, np.minimum(below + 1, n - 1)]))
        return np.asarray(low + (rank - below) * (high - low))

    def _order_statistic(self, rank: Floats) -> Floats:
        through = np.cumsum(self.counts)
        at = np.searchsorted(through, rank, side="right")
        low, high = lower_edge(self.buckets[at]), lower_edge(self.buckets[at] + 1)
        share = (rank - (through[at] - self.counts[at]) + 0.5) / self.counts[at]
        return np.asarray(low + (high - low) * share)

    def std_error(self, probability: ArrayLike) -> Floats:
        """The Monte Carlo error of a quantile: sqrt(p(1-p)/n) times the quantile's slope in p.

        The slope is a difference quotient over Bofinger's (1975) bandwidth.
        """
        p, n = np.asarray(probability, dtype=np.float64), self.finite
        if n < 2:
            return np.full(p.shape, np.nan)
        z = np.vectorize(NormalDist().inv_cdf, otypes=[float])(p)
        density = np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
        bandwidth = (4.5 * density**4 / (2 * z * z + 1) ** 2 / n) ** 0.2
        bandwidth = np.maximum(bandwidth, 1 / (n - 1))
        low, high = np.maximum(p - bandwidth, 0), np.minimum(p + bandwidth, 1)
        slope = (self.quantile(high) - self.quantile(low)) / (high - low)
        return np.asarray(slope * np.sqrt(p * (1 - p) / n))

    def count_below(self, value: ArrayLike) -> Floats:
        """How many draws lie below `value`, with those in its bucket counted in proportion."""
        x = np.asarray(value, dtype=np.float64)
        bucket, before = bucket_of(x.ravel()), np.append(0, np.cumsum(self.counts))
        start = before[np.searchsorted(self.buckets, bucket, side="left")]
        stop = before[np.searchsorted(self.buckets, bucket, side="right")]
        low, high = lower_edge(bucket), lower_edge(bucket + 1)
        below = start + (stop - start) * (x.ravel() - low) / (high - low)
        return np.asarray(below).reshape(x.shape)

    def pvalue(self, statistic: float, tail: str) -> tuple[float, float]:
        """The Monte Carlo p-value (b + 1) / (n + 1), which is never zero, and its error.

        A two-sided one is twice that of the nearer tail. Ties count in both tails.
        """
        n, below = self.finite, float(self.count_below(statistic))
        if n == 0:
            return np.nan, np.nan
        through = below
        if ties := self._ties(statistic):
            below = float(self.counts[self.buckets < bucket_of(np.array([float(statistic)]))].sum())
            through = below + ties
        lower, upper = (through + 1) / (n + 1), (n - below + 1) / (n + 1)
        p, sides = {"lower": (lower, 1), "upper": (upper, 1)}.get(tail, (min(lower, upper), 2))
        return min(sides * p, 1.0), sides * (p * (1 - p) / n) ** 0.5

    def is_beyond(self, statistic: float, tail: str) -> bool:
        """Whether no draw is as extreme, so that the p-value is at its floor."""
        floor = (2 if tail == "two-sided" else 1) / (self.finite + 1)
        return self.pvalue(statistic, tail)[0] <= floor * (1 + 1e-12)

    def _ties(self, value: float) -> int:
        """A bucket far fuller than its neighbours holds one value of a discrete statistic."""
        distances = np.abs(self.buckets.astype(np.int64) - bucket_of(np.array([float(value)])))
        here, beside = (int(self.counts[distances == d].sum()) for d in (0, 1))
        return here if here > 10 * (beside + 1) else 0


def warn_of_thin_tail(probability: float, draws: int) -> bool:
    if thin := min(probability, 1 - probability) * draws < _FEW_DRAWS - 1e-6:
        logger.warning(
            f"Fewer than {_FEW_DRAWS} draws lie beyond probability {probability:g}, so that "
            "percentile and its standard error are unreliable. Raise replications."
        )
    return thin
