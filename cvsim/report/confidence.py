"""Confidence sets for the order of integration, from a grid of Robinson's tests."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from cvsim.inference.inversion import ABOVE, BELOW, INSIDE, Inversion, Tested
from cvsim.report.records import Record, percent, settings
from cvsim.report.result import Result


@dataclass(frozen=True)
class ConfidenceInterval:
    """The values of d that are not rejected, within the grid's span.

    Attributes
    ----------
    pieces : tuple of (low, high)
        Usually one; none if every value is rejected. A one-sided test has an infinite end.
    low, high : float
        The ends of all the pieces together, or NaN.
    notices : tuple of str
        They say if the set touches the grid's edge, lies outside it, or is not one interval.
    """

    pieces: tuple[tuple[float, float], ...]
    notices: tuple[str, ...]

    @property
    def low(self) -> float:
        return self.pieces[0][0] if self.pieces else math.nan

    @property
    def high(self) -> float:
        return self.pieces[-1][1] if self.pieces else math.nan

    def __str__(self) -> str:
        return ", and ".join(_in_words(*piece) for piece in self.pieces) or "empty within the grid"


def _in_words(low: float, high: float) -> str:
    if math.isinf(high):
        return f"{low:.3f} or more"
    return f"{high:.3f} or less" if math.isinf(low) else f"{low:.3f} to {high:.3f}"


class ConfidenceSet:
    """Results that differ in their test's inverted key alone."""

    def __init__(self, key: str, where: str, results: list[Result]) -> None:
        self.key, self.where, self.results = key, where, results

    @property
    def values(self) -> list[float | str]:
        return [result._varied[self.key] for result in self.results if not result.reject]

    @functools.cached_property
    def interval(self) -> ConfidenceInterval | None:
        """None unless the results come from one call, and each value is one number."""
        first = self.results[0]
        tested = {r._varied[self.key]: Tested(r._finding, r._null) for r in self.results}
        if any(isinstance(value, str) for value in tested):
            return None
        if first._robust.is_own:  # its model changes with the value, so the p-value jumps about
            return None
        if any(result._inference is not first._inference for result in self.results):
            return None
        found = Inversion(first._series, first._procedure, self.key, first._inference, tested).run()
        pieces, edges = list(found.pieces), [side == INSIDE for side in found.sides]
        # A one-sided test leaves one end open, and no wider grid would close it.
        alternative = first.options.get("alternative")
        if edges[0] and alternative == "less":
            pieces[0], edges[0] = (-math.inf, pieces[0][1]), False
        if edges[1] and alternative == "greater":
            pieces[-1], edges[1] = (pieces[-1][0], math.inf), False
        return ConfidenceInterval(tuple(pieces), self._notices(len(pieces), edges, found.sides))

    def _notices(self, pieces: int, edges: list[bool], sides: tuple[int, int]) -> tuple[str, ...]:
        key, notices = self.key, []
        if touched := [name for name, edge in zip(("lower", "upper"), edges, strict=True) if edge]:
            which = f"the {touched[0]} edge" if len(touched) == 1 else "both edges"
            notices.append(
                f"The confidence set touches {which} of the grid, and may go on: widen {key}."
            )
        if pieces == 0 and sides in ((ABOVE, ABOVE), (BELOW, BELOW)):
            way, values = ("above", "higher") if sides[0] == ABOVE else ("below", "lower")
            notices.append(f"The confidence set lies {way} the grid: give {key} {values} values.")
        elif pieces == 0:
            notices.append(f"No value in the grid's span fits: widen {key}, or change the model.")
        if pieces > 1:
            notices.append("The confidence set is not one interval: report each of its pieces.")
        return tuple(notices)

    def notes(self) -> list[str]:
        confidence, of = percent(1 - self.results[0].level), f"for {self.key} in {self.where}"
        listed = ", ".join(map(str, self.values))
        grid = f"{confidence} confidence set {of}: {listed or 'none of these values'}."
        if self.interval is None:
            return [grid]
        notes = [grid] if listed else []
        notes.append(f"{confidence} confidence interval {of}: {self.interval}.")
        return notes + [f"Notice on {self.where}: {notice}" for notice in self.interval.notices]

    def record(self, result: Result) -> Record:
        """What the JSON of one of its results gains. An open end is null."""
        if self.interval is None:
            return {}
        ends = [[end if math.isfinite(end) else None for end in p] for p in self.interval.pieces]
        return {"notices": [*result.notices, *self.interval.notices], "confidence_interval": ends}


def confidence_sets(results: Iterable[Result]) -> list[ConfidenceSet]:
    groups: dict[tuple[str, str, float], list[Result]] = defaultdict(list)
    for result in results:
        key = result._procedure.inverted_key
        if key is not None and key in result._varied:
            others = {name: value for name, value in result._varied.items() if name != key}
            others |= {"diff": result.diff} if result.diff else {}
            where = ", ".join(filter(None, [result.name, settings(others)]))
            groups[key, where, result.level].append(result)
    return [ConfidenceSet(key, where, members) for (key, where, _), members in groups.items()]
