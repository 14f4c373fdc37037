"""The result of a test for several breaks: how many there are, and when."""

import functools
from collections.abc import Sequence

import numpy as np
import pandas as pd

from cvsim.dgp.base import Generator
from cvsim.fields import Keys
from cvsim.inference.null import Inference
from cvsim.inputs.observations import Observations
from cvsim.methods.abilities import CountsBreaks
from cvsim.methods.contract import Procedure
from cvsim.methods.finding import Finding
from cvsim.report.layout import Panel
from cvsim.report.listed import ListedResult
from cvsim.report.records import Record, number, percent
from cvsim.report.result import Result


class BreaksResult(ListedResult):
    """A `Result` of `bai_perron`. Its dates and `coefficients` are for `breaks` breaks.

    Attributes
    ----------
    breaks : int
        The number that was asked for, or else the one that `selection` chose.
    breaks_bic : int
        The number with the least BIC.
    """

    def __init__(
        self,
        series: Observations,
        procedure: Procedure,
        generator: Generator,
        finding: Finding,
        inference: Inference,
        varied: Keys,
    ) -> None:
        super().__init__(series, procedure, generator, finding, inference, varied)
        assert isinstance(procedure, CountsBreaks)
        self._counter, self._partitions = procedure, procedure.partitions(series.values)
        self.breaks_bic = int(np.argmin(self._partitions.bic))
        self.breaks: int = self.options["breaks"] or (
            self.breaks_bic if self.options["selection"] == "bic" else self.breaks_sequential
        )
        dates = self._partitions.dates[self.breaks]
        found = procedure.at_dates(series.values, finding, dates, self.level)
        self._show(found.with_names(series.variables))

    def _has_room(self, breaks: int) -> bool:
        return breaks == 0 or self._counter.can_split(self._series.values, breaks)

    @functools.cached_property
    def breaks_sequential(self) -> int:
        """The first number from zero that is not rejected for one more, at `level`."""
        most = len(self._partitions.dates) - 1
        for breaks in range(most):
            choice = {"statistic": "sequential" if breaks else "sup-f", "breaks": breaks + 1}
            if not self._has_room(breaks) or not self._sibling(choice).reject:
                return breaks
        return most

    def _choices(self) -> list[Keys]:
        every = super()._choices()
        return [
            c for c in every if c["statistic"] != "sequential" or self._has_room(c["breaks"] - 1)
        ]

    @property
    def partitions(self) -> pd.DataFrame:
        """By the number of breaks: the least `ssr`, its `bic` and its `dates`."""
        dates, ssr, bic = self._partitions
        labels = [tuple(map(self._series.label, each)) for each in dates]
        return pd.DataFrame({"ssr": ssr, "bic": bic, "dates": labels}).rename_axis("breaks")

    def _interval_rows(self, plain: bool) -> list[Record]:
        label = self._series.plain if plain else self._series.label
        pairs = zip(self._finding.breaks, self._finding.spans, strict=True)
        return [
            {"date": label(d), "low": label(low), "high": label(high)} for d, (low, high) in pairs
        ]

    @property
    def intervals(self) -> pd.DataFrame:
        """Each break's `date`, and the `low` and `high` ends of its interval at 1 - `level`."""
        return pd.DataFrame(self._interval_rows(plain=False), columns=["date", "low", "high"])

    def _conclusions(self) -> Record:
        return {"breaks_sequential": self.breaks_sequential, "breaks_bic": self.breaks_bic}

    def _record(self) -> Record:
        partitions = [
            {
                "breaks": len(dates),
                "ssr": float(ssr),
                "bic": float(bic),
                "dates": list(map(self._series.plain, dates)),
            }
            for dates, ssr, bic in zip(*self._partitions, strict=True)
        ]
        return super()._record() | {
            "breaks": self.breaks,
            "intervals": self._interval_rows(plain=True),
            "partitions": partitions,
        }

    def _spans(self) -> tuple[str, Sequence[tuple[int, int]]]:
        return f"{percent(1 - self.level)} interval", self._finding.spans

    def _row_label(self, row: Result) -> str:
        name, breaks = row._varied["statistic"], row._varied["breaks"]
        against = {"sup-f": f"0 against {breaks}", "sequential": f"{breaks - 1} against {breaks}"}
        return f"{name}, {against.get(name, f'up to {breaks}')}"

    def _grids(self, digits: int | None) -> list[Panel]:
        fits = [["breaks", "SSR", "BIC", "dates"]]
        for dates, ssr, bic in zip(*self._partitions, strict=True):
            listed = ", ".join(str(self._series.plain(date)) for date in dates)
            fits.append([str(len(dates)), f"{ssr:.7g}", number(bic, 1), listed])
        panels = [*super()._grids(digits), Panel("Best partitions", fits)]
        if rows := [list(map(str, row.values())) for row in self._interval_rows(plain=True)]:
            heading = f"Break dates, with {percent(1 - self.level)} intervals"
            panels.append(Panel(heading, [["date", "from", "to"], *rows]))
        return panels

    def _own_notes(self) -> list[str]:
        any_number = next(row for row in self._tests if row._varied["statistic"] == "ud-max")
        if self.breaks_sequential or not any_number.reject:
            return []
        return [
            "The test of one break does not reject, but ud-max does. Breaks that undo each other "
            "can stop the sequence early: see the tests of two or more, and selection = bic."
        ]
