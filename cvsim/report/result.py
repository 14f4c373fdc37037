"""The result of testing a series. It has the same shape for every test."""

import functools
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from cvsim.dgp.base import Generator
from cvsim.errors import StoreError
from cvsim.fields import Keys, as_number
from cvsim.inference.examination import examine, null_of
from cvsim.inference.notices import notices_on
from cvsim.inference.null import LEVELS, Inference
from cvsim.inference.robust import RobustNull
from cvsim.inference.together import simulate_together
from cvsim.inputs.observations import Observations
from cvsim.methods.abilities import ConditionsOnData, HasPath, SeveralStatistics, TakesDates
from cvsim.methods.contract import Procedure
from cvsim.methods.finding import DatePath, Finding
from cvsim.numerics.least_squares import Coefficient
from cvsim.report import summaries, tidy
from cvsim.report.layout import Panel, Table
from cvsim.report.printable import Tabular, saved
from cvsim.report.records import Record, percent
from cvsim.report.robust import RobustVerdict, draw_what_is_quick
from cvsim.simulation.distribution import turning_points

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result(Tabular):
    """What a test found in one series. The test functions make it.

    Attributes
    ----------
    test, name : str
        The test and the series.
    T, diff : int
        The number of observations tested, and of differences taken before.
    date_column : str or None
        The column, or columns, that gave the dates. None if there are no dates.
    row_order : str
        What put the rows in time order: "as given", "reversed" or "sorted".
    stat, pvalue, pvalue_std_error : float
        The statistic, its simulated p-value, which is never zero, and that one's Monte Carlo error.
    pvalue_is_bound : bool
        Whether the statistic lies beyond every draw, or beyond the atlas.
    robust_pvalue, robust_pvalue_std_error, robust_reject, robust_null, robust_note
        The same under the robust null, whatever `null` is; the model that was fitted for it; and,
        if the two verdicts differ, why. Made on first use. None if there is no robust null.
    critical_values, critical_value_std_errors : pandas.Series
        By cumulative probability: the 5% point of an upper-tail test is at 0.95.
    lags : int or None
        The lag order used.
    break_date, post_break_date
        The last date before the break and the first after it: index labels, or counted from 1
        for a list or an array. None if the test has no break.
    break_dates : tuple
        The last date before each break.
    outliers : pandas.DataFrame
        `date`, `type`, `size` and `t_ratio` of any that the test corrects for.
    coefficients : pandas.DataFrame
        The test's regression: `estimate`, `std_error` and `t_ratio` by term.
    null_hypothesis, alternative_hypothesis, verdict : str
        In words.
    notices : tuple of str
        Signs that the options do not suit the series, each with its mend. Usually there are none.
    level : float
    reject : bool
        Whether the p-value is at most the level.
    options, details : dict
        The test's options, defaults included; and figures that only this test has.
    method : str
        "atlas", "simulation" or "store".
    null : str
    replications, seed : int
        What the p-value was simulated from. From the atlas, it is as exact as that many draws.
    """

    _is_inconclusive = False

    def __init__(
        self,
        series: Observations,
        procedure: Procedure,
        generator: Generator,
        finding: Finding,
        inference: Inference,
        varied: Keys,
    ) -> None:
        robust = RobustNull(series, procedure, inference)
        null = null_of(series, procedure, generator, finding.statistic, inference, robust)
        self._robust = RobustVerdict(self, robust)
        self._series, self._procedure, self._null = series, procedure, null
        self._generator = generator
        self._inference, self._wording = inference, procedure.wording()
        self._varied = varied  # the options that take other values in the same call
        self._siblings: dict[object, Result] = {}

        self.test, self.name = procedure.name, series.name
        self.T, self.diff = len(series.values), series.differences
        self.date_column, self.row_order = series.dating
        self._show(finding)
        self.options = _in_the_series_dates(procedure, series)

        tail = procedure.rejection_tail
        self.pvalue, self.pvalue_std_error, self.pvalue_is_bound = null.pvalue(self.stat, tail)
        self.level, self.reject = inference.level, self.pvalue <= inference.level
        points = sorted(p for level in self._levels for p in self._probabilities(level))
        index, counts = pd.Index(points, name="probability"), null.distribution
        self.critical_values = pd.Series(counts.quantile(points), index, name="critical_value")
        errors = counts.std_error(points)
        self.critical_value_std_errors = pd.Series(errors, index, name="std_error")
        self.method: str = null.method
        self.null, self.replications, self.seed = null.description, counts.replications, null.seed

        _, self.null_hypothesis, self.alternative_hypothesis, brief, self._caveat = self._wording
        action = "Reject" if self.reject else "Do not reject"
        self.verdict = f"{action} {brief} at the {percent(self.level)} level."
        if abs(self.pvalue - self.level) < 2 * self.pvalue_std_error:
            self.verdict += " The p-value is within simulation error of that level."
        own_null = self.null.split(", from ")[0] == procedure.null_generator().describe()
        own_null |= isinstance(procedure, ConditionsOnData) and not (
            inference.dgp or inference.store
        )
        if self._robust.is_own:
            self._caveat = ""  # each is of the Gaussian null
        elif generator.name != "bootstrap" and not own_null:
            self._caveat = "That generator takes the place of the test's own null hypothesis."

    def _show(self, finding: Finding) -> None:
        series, self._finding = self._series, finding
        self.stat, self.lags, self.details = finding.statistic, finding.lags, dict(finding.details)
        self.break_dates: tuple[Any, ...] = tuple(map(series.label, finding.breaks))
        self.break_date = self.break_dates[0] if finding.breaks else None
        self.post_break_date = series.label(finding.breaks[0] + 1) if finding.breaks else None
        self.outliers = summaries.outlier_frame(series, finding.outliers or ())
        rows = pd.DataFrame(finding.coefficients, columns=Coefficient._fields)
        self.coefficients: pd.DataFrame = rows.set_index("term")

    @property
    def _levels(self) -> list[float]:
        return sorted({*LEVELS, self.level})

    def _probabilities(self, level: float) -> list[float]:
        return turning_points(level, self._procedure.rejection_tail)

    @property
    def robust_pvalue(self) -> float | None:
        """The p-value under a null with the series' own volatility, jumps and autocorrelation."""
        return self._robust.figures.pvalue if self._robust.figures else None

    @property
    def robust_pvalue_std_error(self) -> float | None:
        """Its Monte Carlo error."""
        return self._robust.figures.std_error if self._robust.figures else None

    @property
    def robust_reject(self) -> bool | None:
        """Whether it is at most the level."""
        return self._robust.figures.reject if self._robust.figures else None

    @property
    def robust_null(self) -> str | None:
        """The model that was fitted for it."""
        return self._robust.figures.null if self._robust.figures else None

    @property
    def robust_note(self) -> str | None:
        """Why the two verdicts differ and which to trust; or why there is no robust p-value."""
        _ = self._robust.figures
        return self._robust.note or None

    @functools.cached_property
    def notices(self) -> tuple[str, ...]:
        """Made on first use."""
        return notices_on(self._series, self._procedure, self._finding)

    @functools.cached_property
    def statistics(self) -> pd.DataFrame:
        """A row for each of the test's statistics, as in `Results.to_frame`. Made on first use."""
        choices = self._choices()
        return tidy.frame(self._siblings_for(choices) if choices else [self])

    def _choices(self) -> list[Keys]:
        return (
            self._procedure.statistic_choices()
            if isinstance(self._procedure, SeveralStatistics)
            else []
        )

    def _sibling(self, choice: Keys) -> "Result":
        return self._siblings_for([choice])[0]

    def _siblings_for(self, choices: Sequence[Keys]) -> list["Result"]:
        """The same series under other options. What a store lacks is looked up or simulated."""
        keys, series, cases = [tuple(choice.items()) for choice in choices], self._series, {}
        for key in (key for key in keys if key not in self._siblings):
            other = self._procedure.parse(self._procedure.model_dump() | dict(key))
            asked = self._inference_for(other)
            cases[key] = (*examine(other, series, asked), asked)
        simulate_together([(p, null, asked) for p, null, _, asked in cases.values()], self.T)
        for key, (other, generator, finding, asked) in cases.items():
            try:
                self._siblings[key] = Result(series, other, generator, finding, asked, dict(key))
            except StoreError:
                afresh = asked.model_copy(update={"store": None})
                self._siblings[key] = Result(series, other, generator, finding, afresh, dict(key))
        return [self._siblings[key] for key in keys]

    def _inference_for(self, other: Procedure) -> Inference:
        """The user's generator stands for this null hypothesis, and not for another."""
        if other.null_generator() == self._procedure.null_generator():
            return self._inference
        return self._inference.model_copy(update={"dgp": None})

    def _path(self) -> DatePath | None:
        if not isinstance(self._procedure, HasPath):
            return None
        return self._procedure.path(self._series.values, self._finding, self.level)

    def _spans(self) -> tuple[str, Sequence[tuple[int, int]]]:
        """What a plot shades, and its first and last dates."""
        return "", ()

    def _own_notes(self) -> list[str]:
        return []

    def _estimates(self, key: str) -> pd.DataFrame:
        _, rows, columns, values = self._finding.tables[key]
        return pd.DataFrame(values, pd.Index(rows, name="term"), columns)

    def _conclusions(self) -> Record:
        """What follows from several of the test's statistics together."""
        return {}

    def _grids(self, digits: int | None) -> list[Panel]:
        """Tables of more than one column of figures. The first row of each is its header."""
        return [summaries.estimates_panel(each) for each in self._finding.tables.values()]

    def to_dict(self) -> Record:
        """What `to_json` holds."""
        self._prepare()
        return self._record()

    def _prepare(self) -> None:
        draw_what_is_quick([self])

    def _plain_break_dates(self) -> list[object]:
        return [self._series.plain(date) for date in self._finding.breaks]

    def _record(self) -> Record:
        breaks = self._finding.breaks
        return {
            "test": self.test,
            "series": self.name,
            "log": self._series.logged,
            "T": self.T,
            "start": self._series.plain(1),
            "end": self._series.plain(self.T),
            "stat": self.stat,
            "pvalue": self.pvalue,
            "pvalue_std_error": self.pvalue_std_error,
            "lags": self.lags,
            "break_date": self._series.plain(breaks[0]) if breaks else None,
            "post_break_date": self._series.plain(breaks[0] + 1) if breaks else None,
            "break_dates": self._plain_break_dates(),
            "level": self.level,
            "reject": self.reject,
            "verdict": self.verdict,
            "null_hypothesis": self.null_hypothesis,
            "alternative_hypothesis": self.alternative_hypothesis,
            "method": self.method,
            "null": self.null,
            "replications": self.replications,
            "non_finite": self._null.distribution.non_finite,
            "seed": self.seed,
            "critical_values": self.critical_values.rename(str).to_dict(),
            "critical_value_std_errors": self.critical_value_std_errors.rename(str).to_dict(),
            "options": dict(self.options),
            "details": dict(self.details),
            "coefficients": [row._asdict() for row in self._finding.coefficients],
            "outliers": summaries.outlier_records(self._series, self._finding.outliers or ()),
            "diff": self.diff,
            "pvalue_is_bound": self.pvalue_is_bound,
            "notices": list(self.notices),
            **self._robust.record(),
            "date_column": self.date_column,
            "row_order": self.row_order,
            **self._conclusions(),
            **{key: self._estimates(key).to_dict("index") for key in self._finding.tables},
        }

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """The series with its trend, the statistic by date, and the null density.

        With a `path` that ends in .png, .svg or .pdf, the figure is also saved.
        """
        from cvsim.report.plots.result import plot_result

        return saved(plot_result(self), path)

    def _text(self, digits: int | None) -> str:
        return summaries.as_prose(self, digits)

    def _table(self, digits: int | None) -> Table:
        return summaries.in_full(self, digits)

    def _rows(self) -> Sequence[Record]:
        return tidy.rows([self])

    def _nested(self) -> object:
        return self._record()


def _in_the_series_dates(procedure: Procedure, series: Observations) -> Keys:
    options = procedure.model_dump()
    if series.variables and isinstance(procedure, TakesDates):
        return procedure.with_numbered_dates(options, lambda _, date: _as_label(series, date))
    for key in procedure.date_keys:
        if isinstance(options.get(key), int):
            options[key] = series.plain(min(options[key], len(series.values)))
    return options


def _as_label(series: Observations, date: object) -> object:
    """A fraction of T stays as it is."""
    number = as_number(date)
    return (
        date if number is None or number < 1 else series.plain(min(int(number), len(series.values)))
    )
