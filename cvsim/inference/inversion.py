"""The values of d that Robinson's test does not reject, between those of a grid.

A statistic costs little and a null distribution much, but the null hardly moves with d. So the
bisection borrows critical values from the nearest d that have been simulated. The two values
that bracket each end are then simulated, and the search is repeated until their own p-values
confirm it.
"""

import functools
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cvsim.inference.examination import examine, null_of
from cvsim.inference.null import Inference, Null
from cvsim.inputs.observations import Observations
from cvsim.methods.contract import Procedure
from cvsim.methods.finding import Finding
from cvsim.simulation.distribution import turning_points

# Where the true value seems to lie from one that is tested. Without a signed r, a rejection
# cannot say.
BELOW, INSIDE, ABOVE, ELSEWHERE = -1, 0, 1, 2

_BRACKET = 0.01  # of an end
_JUMP = 0.001  # r may change its sign this fast where the break date changes
_SCAN = 0.05  # for pieces that no change of sign betrays


class Tested(NamedTuple):
    finding: Finding
    null: Null


class Inverted(NamedTuple):
    pieces: tuple[tuple[float, float], ...]
    sides: tuple[int, int]  # at the grid's first and last value


@dataclass
class Inversion:
    series: Observations
    procedure: Procedure  # at any value
    key: str
    inference: Inference
    tested: dict[float, Tested]  # at first the grid

    def __post_init__(self) -> None:
        self._tail = self.procedure.rejection_tail
        self._probabilities = turning_points(self.inference.level, self._tail)
        self._finding = functools.cache(self._examined)
        self._critical = functools.cache(self._critical_values)

    def run(self) -> Inverted:
        while True:
            points = self._scanned()
            ends = [end for pair in itertools.pairwise(points) for end in self._bisect(*pair)]
            unconfirmed = {value for end in ends for value in end} - set(self.tested)
            if not unconfirmed or self.inference.store is not None:  # a store has only its cells
                break
            self.tested |= {value: self._test(value) for value in unconfirmed}
        first, last = self._side(points[0]), self._side(points[-1])
        bounds = [points[0]] if first == INSIDE else []
        bounds += [self._crossing(*end) for end in ends]
        bounds += [points[-1]] if last == INSIDE else []
        return Inverted(tuple(zip(bounds[::2], bounds[1::2], strict=True)), (first, last))

    def _at(self, value: float) -> Procedure:
        return self.procedure.model_copy(update={self.key: value})

    def _examined(self, value: float) -> Finding:
        return self._at(value).examine(self.series.values)

    def _test(self, value: float) -> Tested:
        procedure, generator, finding = examine(self._at(value), self.series, self.inference)
        null = null_of(self.series, procedure, generator, finding.statistic, self.inference)
        return Tested(finding, null)

    def _scanned(self) -> list[float]:
        low, high = min(self.tested), max(self.tested)
        step = _SCAN if "r" in self.tested[low].finding.details else _BRACKET
        inner = range(math.floor(low / step), math.ceil(high / step))
        values = (round(step * number, 2) for number in inner)
        return sorted({*self.tested, *(value for value in values if low < value < high)})

    def _critical_values(self, value: float) -> list[float]:
        return list(self.tested[value].null.distribution.quantile(self._probabilities))

    def _margin(self, value: float) -> float:
        """How far the statistic lies inside the critical values, which are borrowed if need be."""
        known = sorted(self.tested)
        points = [np.interp(value, known, p) for p in np.transpose([*map(self._critical, known)])]
        statistic = self._finding(value).statistic
        above, below = float(statistic - points[0]), float(points[-1] - statistic)
        return {"lower": above, "upper": below}.get(self._tail, min(above, below))

    def _side(self, value: float) -> int:
        if value in self.tested:
            finding, null = self.tested[value]
            kept = null.pvalue(finding.statistic, self._tail)[0] > self.inference.level
        else:
            finding, kept = self._finding(value), self._margin(value) > 0
        if kept:
            return INSIDE
        if "r" not in finding.details:
            return ELSEWHERE
        r = finding.details["r"]
        if finding.statistic == r and self._tail != "two-sided":
            return ABOVE if self._tail == "upper" else BELOW
        if self._tail == "two-sided":  # in a short series both critical values may have one sign
            nearest = min(self.tested, key=lambda known: abs(known - value))
            r -= float(np.mean(self._critical(nearest)))
        return ABOVE if r > 0 else BELOW

    def _bisect(self, low: float, high: float) -> Iterator[tuple[float, float]]:
        """Close pairs of values, of which just one is rejected, in ascending order."""
        sides, width = {self._side(low), self._side(high)}, round(high - low, 9)
        if len(sides) == 1:
            return
        if INSIDE in sides and width <= _BRACKET:
            yield low, high
        elif width > _JUMP:
            middle = round((low + high) / 2, 2 if width > _BRACKET else 3)
            yield from self._bisect(low, middle)
            yield from self._bisect(middle, high)

    def _crossing(self, low: float, high: float) -> float:
        """Where in a bracket the statistic meets its critical value."""
        first, second = self._margin(low), self._margin(high)
        share = first / (first - second) if first * second < 0 else float(abs(second) < abs(first))
        return round(low + share * (high - low), 3)
