"""When a cell has had enough replications.

Under `precision`, a cell is judged only at fixed replication counts. So where it stops depends on
its draws alone, and not on timing, workers or interruptions.
"""

import bisect
import functools
from dataclasses import dataclass
from typing import Self

import numpy as np

from cvsim.simulation.distribution import Distribution
from cvsim.simulation.spec.model import MAX_REPLICATIONS, Spec

# With fewer draws beyond a percentile, its standard error is too noisy to stop on.
MIN_TAIL_DRAWS = 100


@functools.cache
def review_points() -> list[int]:
    """10,000, then a quarter more each time, rounded up to a thousand."""
    points = [10_000]
    while points[-1] <= MAX_REPLICATIONS:
        points.append(-(-points[-1] * 5 // 4_000) * 1_000)
    return points


@dataclass(frozen=True)
class StoppingRule:
    cap: int
    precision: float | None
    probabilities: tuple[float, ...]

    @classmethod
    def of(cls, spec: Spec) -> Self:
        return cls(spec.replications, spec.precision, spec.probabilities)

    def next_review(self, replications: int) -> int:
        """The first count above `replications` at which a cell may stop."""
        if self.precision is None:
            return self.cap
        points = review_points()
        return min(self.cap, points[bisect.bisect_right(points, replications)])

    def goal(self, distribution: Distribution) -> int:
        """The replications that the cell looks like needing. It is done once it has them."""
        done = distribution.replications
        if self.precision is None or done >= self.cap:
            return max(self.cap, done)
        if distribution.finite < 2:
            return self.next_review(done)
        error = float(np.max(distribution.std_error(self.probabilities)))
        rarest = min(min(p, 1 - p) for p in self.probabilities)
        for_the_tail = MIN_TAIL_DRAWS / (rarest * distribution.finite)
        needed = done * max(min(error / self.precision, 1e9) ** 2, for_the_tail)
        return self.next_review(max(done, int(np.ceil(min(needed, self.cap)))) - 1)
