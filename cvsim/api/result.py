"""The result of testing a series. It has the same shape for every test."""

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, overload

import pandas as pd

from cvsim.errors import suggest
from cvsim.inference.outcome import Outcome
from cvsim.procedures.finding import Coefficient
from cvsim.report.outcomes import formatted, record

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Text(str):
    """Shows its lines at a prompt, and not its escapes."""

    def __repr__(self) -> str:
        return str(self)


class _Printable:
    def _outcomes(self) -> Sequence[Outcome]:
        raise NotImplementedError

    def summary(self, format: str = "text") -> str:
        """As "text", "markdown", "html", "latex", "csv" or "json"."""
        return _Text(formatted(self._outcomes(), format))

    def to_json(self) -> str:
        return self.summary("json")

    def to_csv(self) -> str:
        return self.summary("csv")

    def to_latex(self) -> str:
        return self.summary("latex")

    def _repr_html_(self) -> str:
        return str(self.summary("html"))

    def __repr__(self) -> str:
        return self.summary().rstrip()


class Result(_Printable):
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
    coefficients : pandas.DataFrame
        The test's regression: `estimate`, `std_error` and `t_ratio` by term.
    null_hypothesis, alternative_hypothesis, verdict : str
        In words.
    level : float
    reject : bool
        Whether the p-value is at most the level.
    options, details : dict
        The test's options, defaults included; and figures that only this test has.
    null : str
    replications, seed : int
        What the p-value was simulated from.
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
        rows = pd.DataFrame(outcome.finding.coefficients, columns=Coefficient._fields)
        self.coefficients: pd.DataFrame = rows.set_index("term")
        self.null_hypothesis: str = facts["null_hypothesis"]
        self.alternative_hypothesis: str = facts["alternative_hypothesis"]
        self.verdict: str = facts["verdict"]
        self.level: float = facts["level"]
        self.reject: bool = facts["reject"]
        self.options: dict[str, Any] = facts["options"]
        self.details: dict[str, float] = facts["details"]
        self.null: str = facts["null"]
        self.replications: int = facts["replications"]
        self.seed: int = facts["seed"]

    def _outcomes(self) -> Sequence[Outcome]:
        return [self._outcome]

    def to_dict(self) -> dict[str, Any]:
        """What `to_json` holds."""
        return record(self._outcome)

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """The series with its trend, the statistic by date, and the null density.

        With a `path` that ends in .png, .svg or .pdf, the figure is also saved.
        """
        from cvsim.report.plots.figure import save
        from cvsim.report.plots.outcome import plot_outcome

        figure = plot_outcome(self._outcome)
        if path is not None:
            save(figure, path)
        return figure


class Results(_Printable, Sequence[Result]):
    """The results for several series, by position or by name. It prints as one table."""

    def __init__(self, results: Iterable[Result]) -> None:
        self._results = list(results)

    def _outcomes(self) -> Sequence[Outcome]:
        return [result._outcome for result in self._results]

    @overload
    def __getitem__(self, key: int | str) -> Result: ...
    @overload
    def __getitem__(self, key: slice) -> "Results": ...
    def __getitem__(self, key: int | str | slice) -> "Result | Results":
        if isinstance(key, str):
            by_name = {result.name: result for result in self._results}
            if key not in by_name:
                raise KeyError(f"no series {key!r}. {suggest(key, by_name, 'series')}")
            return by_name[key]
        return Results(self._results[key]) if isinstance(key, slice) else self._results[key]

    def __iter__(self) -> Iterator[Result]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def to_frame(self) -> pd.DataFrame:
        """A row for each series."""
        columns = ["T", "stat", "pvalue", "pvalue_std_error", "lags", "break_date", "reject"]
        rows = [[getattr(result, column) for column in columns] for result in self]
        return pd.DataFrame(
            rows, pd.Index([result.name for result in self], name="series"), columns
        )


def _by_probability(values: dict[str, float], name: str) -> pd.Series:
    index = pd.Index([float(probability) for probability in values], name="probability")
    return pd.Series(list(values.values()), index, name=name)
