"""The result of a test for bubbles: its path, and the episodes that it dates."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from cvsim.errors import StoreError
from cvsim.inference.paths import critical_path, robust_path
from cvsim.methods.abilities import DatesEpisodes
from cvsim.methods.finding import DatePath
from cvsim.numerics.arrays import Floats
from cvsim.report.layout import Panel
from cvsim.report.records import Record, number, percent
from cvsim.report.result import Result

_MOST_LISTED = 40
_MEANINGS = {
    "each-date": "at each date, so a long series has some by chance",
    "whole-span": "anywhere in the span",
}


class _Episode(NamedTuple):
    start: int
    peak: int
    end: int
    statistic: float


class BubbleResult(Result):
    """A `Result` of `gsadf`. Its `path` and `episodes` are made on first use."""

    @property
    def _dater(self) -> DatesEpisodes:
        assert isinstance(self._procedure, DatesEpisodes)
        return self._procedure

    @functools.cached_property
    def _own_path(self) -> DatePath:
        path = super()._path()
        assert path is not None
        return path

    @functools.cached_property
    def _at_each_date(self) -> Floats:
        if self._robust.is_own:
            return robust_path(self._robust.source, self.level)
        case, asked = (self._procedure, self._generator, self.T), self._inference
        try:
            found = critical_path(*case, asked, [1 - self.level])
        except StoreError:
            found = critical_path(*case, asked.model_copy(update={"store": None}), [1 - self.level])
        return np.asarray(found.values[0])

    @functools.cached_property
    def _of_the_span(self) -> Result:
        keys = self._dater.over_the_span()
        return self if keys["statistic"] == self.options["statistic"] else self._sibling(keys)

    @property
    def _over_the_span(self) -> float:
        return float(self._of_the_span.critical_values[self._probabilities(self.level)[0]])

    @property
    def _threshold(self) -> Floats | float:
        return (
            self._at_each_date if self.options["threshold"] == "each-date" else self._over_the_span
        )

    @property
    def path(self) -> pd.DataFrame:
        """By date: the `statistic`, and the `critical_value` at `level` that dates the episodes.

        That is one of the last two columns, `each_date` and `whole_span`.
        """
        dates, values, *_ = self._own_path
        columns = {"statistic": values, "critical_value": self._threshold}
        columns |= {"each_date": self._at_each_date, "whole_span": self._over_the_span}
        return pd.DataFrame(columns, self._series.index[dates - 1])

    @functools.cached_property
    def _episodes(self) -> list[_Episode]:
        dates, values, *_ = self._own_path
        edges = np.flatnonzero(np.diff(values > self._threshold, prepend=False, append=False))
        found = []
        for first, stop in edges.reshape(-1, 2):
            if stop - first >= self._dater.shortest_episode(self.T):
                peak = first + np.argmax(values[first:stop])
                start, top, end = dates[[first, peak, stop - 1]].tolist()
                found.append(_Episode(start, top, end, float(values[peak])))
        return found

    def _episode_rows(self, plain: bool) -> list[Record]:
        label = self._series.plain if plain else self._series.label
        return [
            {"start": label(start), "peak": label(peak), "end": label(end)}
            | {"duration": end - start + 1, "statistic": statistic, "ongoing": end == self.T}
            for start, peak, end, statistic in self._episodes
        ]

    @property
    def episodes(self) -> pd.DataFrame:
        """`start` and `end` are the first and last dates above the critical value, and `peak` that
        of the largest `statistic`. It also has the `duration`, and whether it is `ongoing`."""
        names = ["start", "peak", "end", "duration", "statistic", "ongoing"]
        return pd.DataFrame(self._episode_rows(plain=False), columns=names)

    def _conclusions(self) -> Record:
        return {"episodes_found": len(self._episodes)}

    def _record(self) -> Record:
        return super()._record() | {"episodes": self._episode_rows(plain=True)}

    def _path(self) -> DatePath:
        name = "at each date" if self.options["threshold"] == "each-date" else "of the whole span"
        return self._own_path._replace(bounds={name: self._threshold})

    def _spans(self) -> tuple[str, Sequence[tuple[int, int]]]:
        return "episode", [(each.start, each.end) for each in self._episodes]

    def _grids(self, digits: int | None) -> list[Panel]:
        rows = [
            [
                str(r["start"]),
                str(r["peak"]),
                "ongoing" if r["ongoing"] else str(r["end"]),
                str(r["duration"]),
                number(r["statistic"], 3 if digits is None else digits),
            ]
            for r in self._episode_rows(plain=True)[:_MOST_LISTED]
        ]
        header = ["start", "peak", "end", "duration", "statistic"]
        return [Panel("Episodes", [header, *rows])] if rows else []

    def _own_notes(self) -> list[str]:
        threshold, least = self.options["threshold"], self._dater.shortest_episode(self.T)
        notes = [
            f"An episode is {least} or more dates running above the {threshold} critical value. "
            f"A false alarm has a chance of {percent(self.level)} {_MEANINGS[threshold]}."
        ]
        if self._episodes and not self._of_the_span.reject:
            notes.append("Where the whole span's test does not reject, episodes show no bubble.")
        if len(self._episodes) > _MOST_LISTED:
            notes.append(
                f"The first {_MOST_LISTED} episodes are listed, and the JSON has them all."
            )
        return notes
