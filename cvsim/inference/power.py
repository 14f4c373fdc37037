"""Rejection rates from the counts of a null and of its alternatives."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cvsim.simulation.distribution import Distribution, turning_points


class Bound(NamedTuple):
    """The test rejects beyond it."""

    value: float
    upper: bool
    std_error: float = 0.0


def simulated_bounds(null: Distribution, level: float, tail: str) -> list[Bound]:
    sides = {"lower": [False], "upper": [True], "two-sided": [False, True]}[tail]
    points = zip(turning_points(level, tail), sides, strict=True)
    return [Bound(float(null.quantile(p)), upper, float(null.std_error(p))) for p, upper in points]


def given_bounds(values: Sequence[float], tail: str) -> list[Bound]:
    """One value for a two-sided test stands for itself and its negative."""
    if tail == "two-sided":
        low, high = sorted(values if len(values) == 2 else [values[0], -values[0]])
        return [Bound(low, False), Bound(high, True)]
    return [Bound(values[0], tail == "upper")]


def rejection_rate(counts: Distribution, bounds: Sequence[Bound]) -> tuple[float, float]:
    """With a standard error that counts the bounds' own: the rate's change over one of theirs."""
    n, rate, variance = counts.finite, 0.0, 0.0
    if n == 0 or not all(math.isfinite(bound.value + bound.std_error) for bound in bounds):
        return math.nan, math.nan
    for value, upper, error in bounds:
        lower, at, higher = counts.count_below([value - error, value, value + error]) / n
        rate += 1 - at if upper else at
        variance += ((higher - lower) / 2) ** 2
    return float(rate), math.sqrt(variance + max(rate * (1 - rate), 0) / n)
