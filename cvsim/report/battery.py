"""The table of an applied paper: variables down, tests across, in levels and differences."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from cvsim.errors import InputError, brief
from cvsim.methods.contract import STATIONARITY, UNIT_ROOT
from cvsim.report import notices, tidy
from cvsim.report.layout import Panel, Row, Table, as_text
from cvsim.report.records import Record, percent
from cvsim.report.result import Result
from cvsim.report.results import Results
from cvsim.report.skipped import with_notes, with_records
from cvsim.report.stars import Number
from cvsim.report.summaries import conclusions, lost_draws, notes_on

STAR_LEVELS = (0.1, 0.05, 0.01)

_PANELS = ("Levels", "First differences", "Second differences", "Third differences")


class Battery(Results):
    """What `battery` found: `Results` that print as the table of a paper.

    `to_frame`, CSV and JSON have a row for each result, with its `stars` and the
    `order_of_integration` that its test implies.

    Attributes
    ----------
    orders : pandas.DataFrame
        That order, such as "I(1)", by series and test. It is "" where a test implies none.
    """

    def __init__(
        self, results: Iterable[Result | Results], *, skipped: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(results, skipped=skipped)
        self._headings = [_heading(*each) for each in zip(self, tidy.labels(self), strict=True)]
        self._columns: dict[str, list[Result]] = defaultdict(list)
        self._cells: dict[str, dict[str, dict[int, Result]]] = {}  # by series, column and diff
        for result, heading in zip(self, self._headings, strict=True):
            self._columns[heading].append(result)
            cells = self._cells.setdefault(result.name, {}).setdefault(heading, {})
            if cells.setdefault(result.diff, result) is not result:
                raise InputError(f"{heading} of {brief(result.name)} is in the battery twice.")
        orders = {
            name: {heading: implied_order(row.get(heading, {})) for heading in self._columns}
            for name, row in self._cells.items()
        }
        self.orders = pd.DataFrame.from_dict(orders, "index").rename_axis("series")

    def _of_one_series(self, named: list[Result]) -> Results:
        return Results(named)

    def to_frame(self) -> pd.DataFrame:
        """A row for each result, with its test, critical values, dates, stars and order."""
        return super().to_frame().assign(**pd.DataFrame(self._additions()).to_dict("list"))

    def _additions(self) -> list[Record]:
        return [
            {"stars": "*" * _stars(r), "order_of_integration": self.orders.at[r.name, heading]}
            for r, heading in zip(self, self._headings, strict=True)
        ]

    def _rows(self) -> Sequence[Record]:
        rows = zip(tidy.rows(self), self._additions(), strict=True)
        return with_records([row | more for row, more in rows], self.skipped)

    def _nested(self) -> object:
        records = [r._record() | more for r, more in zip(self, self._additions(), strict=True)]
        return with_records(records, self.skipped)

    def _text(self, digits: int | None) -> str:
        return as_text(self._table(digits))  # a table, even of one result

    def _table(self, digits: int | None) -> Table:
        parts = {heading: _parts(results) for heading, results in self._columns.items()}
        header = ["series", "T", *(name for h in parts for name in (h, *parts[h]))]
        panels = []
        for diff in sorted({result.diff for result in self}):
            rows = [_row(cells, diff, parts, digits) for cells in self._cells.values()]
            panels.append(Panel(_PANELS[diff], [row for row in rows if row]))
        panels += self._order_panel(parts)
        nulls = {result._wording.null_in_brief for result in self}
        known = nulls <= {UNIT_ROOT, STATIONARITY}
        words = {UNIT_ROOT: "a unit root", STATIONARITY: "stationarity"}
        title = " and of ".join(words[null] for null in words if null in nulls)
        title = f"Tests of {title}" if known else "Test results"
        return with_notes(Table(title, header, panels, self._notes()), self.skipped)

    def _order_panel(self, parts: Mapping[str, list[str]]) -> list[Panel]:
        names = {
            result.name: result._series.levels_name
            for result in self
            if not result._series.variables
        }
        rows = [
            [names[name], "", *(cell for h in parts for cell in (row[h], *[""] * len(parts[h])))]
            for name, row in self.orders.iterrows()
            if name in names
        ]
        heading = f"Order of integration, at the {percent(self[0].level)} level"
        return [Panel(heading, rows)] if self.orders.any(axis=None) else []

    def _notes(self) -> list[str]:
        notes = ["*, ** and *** mark rejection at 10%, 5% and 1%."]
        if any(result._robust.text() for result in self):
            notes[0] += " With null = robust, the stars follow the robust p-values."
        for heading, results in self._columns.items():
            citation = results[0]._procedure.citation
            notes.append(
                " ".join([f"{heading}: {citation}.", *notes_on(results), _null_of(results)])
            )
        if any(result.break_dates for result in self):
            notes.append("A break date is the last before the break.")
        if any("?" in order for order in self.orders.values.flat):
            notes.append("? marks a series that a test finds stationary, but not its differences.")
        errors = [result.pvalue_std_error for result in self if not result.pvalue_is_bound]
        accuracy = f", with Monte Carlo errors up to {max(errors):.1g}" if errors else ""
        notes.append(f"The p-values are simulated for each T and these options{accuracy}.")
        return notes + lost_draws(self) + notices.of_several(self, self._headings)


def implied_order(by_difference: Mapping[int, Result]) -> str:
    """The fewest differences after which the test finds the series stationary."""
    nulls = {result._wording.null_in_brief for result in by_difference.values()}
    if nulls not in ({UNIT_ROOT}, {STATIONARITY}):
        return ""
    stationary = [d for d, r in by_difference.items() if r.reject == (UNIT_ROOT in nulls)]
    if not stationary:
        return f"I({max(by_difference) + 1}+)"
    order = min(stationary)
    lowest = max((d + 1 for d in by_difference if d < order), default=0)  # others were not tested
    doubt = "?" if any(d > order and d not in stationary for d in by_difference) else ""
    return f"I({order}){doubt}" if lowest == order else f"I({lowest}-{order}){doubt}"


def _null_of(results: Sequence[Result]) -> str:
    nulls, asked = {result.null for result in results}, results[0]._inference
    if asked.null == "robust":
        nulls = {"robust wild bootstrap of each series"}
    elif asked.source(results[0]._procedure) == "bootstrap":
        nulls = {f"{asked.bootstrap or 'iid'} bootstrap"}
    return f"Null distribution: {nulls.pop() if len(nulls) == 1 else 'a model of each series'}."


def _heading(result: Result, label: Record) -> str:
    own = {key: value for key, value in label.items() if key in result.options}
    values = [
        value if isinstance(value, str) and key != "kmax" else f"{key} = {value}"
        for key, value in own.items()
    ]
    name = result._procedure.short_name
    return f"{name} ({', '.join(values)})" if values else name


def _stars(result: Result) -> int:
    return sum(result.pvalue <= level for level in STAR_LEVELS)


def _parts(results: Sequence[Result]) -> list[str]:
    """The columns that follow a test's statistic."""
    dates = max(len(result.break_dates) for result in results)
    lags = ["lags"] if any(result.lags is not None for result in results) else []
    robust = ["robust p"] if any(result._robust.text() for result in results) else []
    return lags + {0: [], 1: ["break"]}.get(dates, ["breaks"]) + robust + [*conclusions(results[0])]


def _row(
    cells: Mapping[str, Mapping[int, Result]],
    diff: int,
    parts: Mapping[str, list[str]],
    digits: int | None,
) -> Row:
    """Of one series, or nothing if it was not tested after so many differences."""
    found = {heading: each[diff] for heading, each in cells.items() if diff in each}
    if not found:
        return []
    first = next(iter(found.values()))
    row: Row = [first._series.levels_name, Number(first.T, 0)]
    for heading, names in parts.items():
        if heading in found:
            row += _figures(found[heading], names, 2 if digits is None else digits)
        else:
            row += [""] * (1 + len(names))
    return row


def _figures(result: Result, parts: Sequence[str], digits: int) -> Row:
    dates = ", ".join(map(str, result._plain_break_dates()))
    others = {
        "robust p": result._robust.text(),
        "lags": "" if result.lags is None else Number(result.lags, 0),
        "break": Number(int(dates), 0) if dates.isdecimal() and dates[0] != "0" else dates,
        "breaks": dates,
        **conclusions(result),
    }
    return [Number(result.stat, digits, _stars(result)), *(others[part] for part in parts)]
