"""The result of testing a series. It has the same shape for every test."""

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, overload

import pandas as pd

from cvsim.api.printable import Printable, saved
from cvsim.errors import InputError, suggest
from cvsim.inference.outcome import Outcome, confidence_sets
from cvsim.procedures.finding import Coefficient, Outlier
from cvsim.report.outcomes import formatted, record
from cvsim.series.observations import Observations

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result(Printable):
    """What a test found in one series. The test functions make it.

    Attributes
    ----------
    test, name : str
        The test and the series.
    T : int
        The number of observations.
    stat, pvalue, pvalue_std_error : float
        The statistic, its simulated p-value, which is never zero, and that one's Monte Carlo error.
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

    def __init__(self, outcome: Outcome) -> None:
        self._outcome, facts = outcome, record(outcome)
        self.test: str = facts["test"]
        self.name: str = facts["series"]
        self.T: int = facts["T"]
        self.stat: float = facts["stat"]
        self.pvalue: float = facts["pvalue"]
        self.pvalue_std_error: float = facts["pvalue_std_error"]
        self.critical_values = _by_probability(facts["critical_values"], "critical_value")
        self.critical_value_std_errors = _by_probability(
            facts["critical_value_std_errors"], "std_error"
        )
        self.lags: int | None = facts["lags"]
        breaks, label = outcome.finding.breaks, outcome.series.label
        self.break_date: Any = label(breaks[0]) if breaks else None
        self.post_break_date: Any = label(breaks[0] + 1) if breaks else None
        self.break_dates: tuple[Any, ...] = tuple(map(label, breaks))
        self.outliers = outlier_frame(outcome.series, outcome.finding.outliers or ())
        rows = pd.DataFrame(outcome.finding.coefficients, columns=Coefficient._fields)
        self.coefficients: pd.DataFrame = rows.set_index("term")
        self.null_hypothesis: str = facts["null_hypothesis"]
        self.alternative_hypothesis: str = facts["alternative_hypothesis"]
        self.verdict: str = facts["verdict"]
        self.level: float = facts["level"]
        self.reject: bool = facts["reject"]
        self.options: dict[str, Any] = facts["options"]
        self.details: dict[str, float] = facts["details"]
        self.method: str = facts["method"]
        self.null: str = facts["null"]
        self.replications: int = facts["replications"]
        self.seed: int = facts["seed"]

    def _formatted(self, format: str) -> str:
        return formatted([self._outcome], format)

    def to_dict(self) -> dict[str, Any]:
        """What `to_json` holds."""
        return record(self._outcome)

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """The series with its trend, the statistic by date, and the null density.

        With a `path` that ends in .png, .svg or .pdf, the figure is also saved.
        """
        from cvsim.report.plots.outcome import plot_outcome

        return saved(plot_outcome(self._outcome), path)


class Results(Printable, Sequence[Result]):
    """The results for several series or options, by position or by name. It prints as one table."""

    def __init__(self, results: Iterable[Result]) -> None:
        self._results = list(results)

    def _formatted(self, format: str) -> str:
        return formatted([result._outcome for result in self], format)

    def confidence_set(self) -> list[Any]:
        """The values of d that `robinson` does not reject, for one series and one list."""
        sets = confidence_sets([result._outcome for result in self])
        if len(sets) != 1:
            raise InputError("a confidence set needs one series, and a list for d alone.")
        return sets.popitem()[1]

    @overload
    def __getitem__(self, key: int | str) -> Result: ...
    @overload
    def __getitem__(self, key: slice) -> "Results": ...
    def __getitem__(self, key: int | str | slice) -> "Result | Results":
        if isinstance(key, str):
            named = [result for result in self if result.name == key]
            if not named:
                raise KeyError(
                    f"no series {key!r}. {suggest(key, [r.name for r in self], 'series')}"
                )
            return Results(named) if named[0]._outcome.varied else named[0]
        return Results(self._results[key]) if isinstance(key, slice) else self._results[key]

    def __iter__(self) -> Iterator[Result]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def to_frame(self) -> pd.DataFrame:
        """A row for each result."""
        columns = ["T", "stat", "pvalue", "pvalue_std_error", "lags", "break_date", "reject"]
        rows = [
            result._outcome.varied
            | {name: getattr(result, name) for name in columns}
            | result.details
            for result in self
        ]
        return pd.DataFrame(rows, pd.Index([result.name for result in self], name="series"))


def outlier_frame(series: Observations, outliers: Sequence[Outlier]) -> pd.DataFrame:
    rows = [(series.label(each.date), each.type, each.size, each.t_ratio) for each in outliers]
    return pd.DataFrame(rows, columns=["date", "type", "size", "t_ratio"])


def _by_probability(values: dict[str, float], name: str) -> pd.Series:
    index = pd.Index([float(probability) for probability in values], name="probability")
    return pd.Series(list(values.values()), index, name=name)
