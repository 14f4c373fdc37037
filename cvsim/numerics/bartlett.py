"""The long-run variance, with Bartlett's weights."""

from cvsim.numerics.jit import routine
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, lane, set_lane, splat, where
from cvsim.numerics.rules import AUTOMATIC


@routine
def bartlett(
    e: LaneArray, first: int, T: int, truncation: int, known: int, covariances: LaneArray
) -> tuple[Lanes, Lanes, int]:
    """The long-run variance of e[first..T], its lags, and how many covariances are now known.

    `covariances` (T+1,) keeps them, times the number of residuals. The truncation may be AUTOMATIC.
    """
    n = T - first + 1
    lags, longest = splat(truncation), truncation
    if truncation == AUTOMATIC:  # Hobijn, Franses and Ooms (2004)
        pilot = min(int(n ** (2 / 9)), n - 1)
        known = _extend(e, first, T, known, pilot, covariances)
        total, moment = covariances[0], splat(0.0)
        for lag in range(1, pilot + 1):
            total += 2.0 * covariances[lag]
            moment += 2.0 * lag * covariances[lag]
        ratio, longest = moment / total, 0
        for which in range(WIDTH):
            bandwidth = 1.1447 * (lane(ratio, which) ** 2 * n) ** (1 / 3)
            chosen = int(min(bandwidth, n - 1.0)) if bandwidth > 0 else 0
            set_lane(covariances, T, which, chosen)
            longest = max(longest, chosen)
        lags = covariances[T]
    known = _extend(e, first, T, known, longest, covariances)
    variance, decay = covariances[0], 2.0 / (lags + 1.0)
    for lag in range(1, longest + 1):
        variance += where(lags < lag, 0.0, 2.0 - lag * decay) * covariances[lag]
    return variance / n, lags, known


@routine
def _extend(e: LaneArray, first: int, T: int, known: int, last: int, covariances: LaneArray) -> int:
    for lag in range(known, last + 1):
        total = splat(0.0)
        for t in range(first + lag, T + 1):
            total += e[t] * e[t - lag]
        covariances[lag] = total
    return max(known, last + 1)
