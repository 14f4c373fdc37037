"""From a column of values to a series that can be tested."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cvsim.errors import SeriesError, SpecError, brief, logger
from cvsim.fields import as_number, word
from cvsim.inputs.cells import Place, plain_label
from cvsim.inputs.codes import refuse_codes
from cvsim.inputs.dates import calendar
from cvsim.inputs.dates.forms import looks_like_date
from cvsim.inputs.dates.parsing import parse_dates
from cvsim.numerics.arrays import Floats

MAX_SERIES = 1_000

Role = Literal["series", "regressor", "dummy"]
RowOrder = Literal["as given", "reversed", "sorted"]


def too_many_series(count: int) -> SeriesError:
    return SeriesError(
        f"{count:,} series are over the limit of {MAX_SERIES:,} a call. Choose some with --column "
        "or --where."
    )


class Dating(NamedTuple):
    """Where a series' dates came from, and what was done to put its rows in their order."""

    column: str | None = None
    order: RowOrder = "as given"


UNDATED = Dating()


@dataclass(frozen=True)
class Column:
    """Values in time order, with NaN where one is missing."""

    name: str
    values: Floats
    place: Place
    timeline: pd.Index | None = None  # ascending, if there are dates
    labels: pd.Index | None = None  # what results call the rows: those dates, or a frame's labels
    dating: Dating = UNDATED
    source: str = ""  # the file, if there is one
    heading: str = ""  # of its column, which the units of a panel share
    codes_are_values: bool = False  # the user has said that -999 and the like are true values
    refusal: SeriesError | None = None  # why it has no values
    unit: str = ""  # of a panel
    role: Role = "series"
    given_rows: NDArray[np.intp] | None = None  # where its values stood before they were sorted

    @classmethod
    def refused(cls, name: str, refusal: SeriesError) -> Self:
        return cls(name, np.empty(0), str, refusal=refusal)

    @property
    def title(self) -> str:
        what = "column" if self.heading in ("", self.name) else "series"
        return f"{self.source}, {what} {brief(self.name)}" if self.source else brief(self.name)

    def at(self, position: int) -> str:
        date = "" if self.labels is None else f" ({plain_label(self.labels[position])})"
        return self.place(position) + date

    def take(self, positions: NDArray[np.intp]) -> Self:
        return replace(
            self,
            values=self.values[positions],
            timeline=None if self.timeline is None else self.timeline[positions],
            labels=None if self.labels is None else self.labels[positions],
            place=lambda position: self.place(int(positions[position])),
        )


@dataclass(frozen=True)
class Observations:
    """Finite values, oldest first and evenly spaced. Unlabelled ones are labelled from 1."""

    name: str
    title: str  # for messages
    values: Floats  # (T,), or (T, variables)
    index: pd.Index
    dated: bool  # whether it has labels of its own
    logged: bool
    differences: int = 0
    dating: Dating = UNDATED
    season: int | None = None  # the observations in one, such as 12 if monthly and 1 if annual
    spans_a_clock_change: bool = False
    variables: tuple[str, ...] = ()  # their names, if there are several
    dummies: Mapping[str, Floats] = field(default_factory=dict)  # (T,) each
    cut_notice: str = ""  # what the variables lost to their common dates

    @property
    def levels_name(self) -> str:
        return f"log({self.name})" if self.logged else self.name

    @property
    def display_name(self) -> str:
        operator = "diff" if self.differences == 1 else f"diff{self.differences}"
        return f"{operator}({self.levels_name})" if self.differences else self.levels_name

    def label(self, number: int) -> Any:
        label = self.index[number - 1]
        return label.item() if isinstance(label, np.generic) else label

    def plain(self, number: int) -> int | float | str | None:
        """That label as JSON and people take it. Where clocks change, midnight keeps its offset."""
        label = self.label(number)
        return str(label) if self.spans_a_clock_change else plain_label(label)

    def number_of(self, key: str, date: object) -> object:
        """The observation's number, from 1, for an option that is given as one of the dates."""
        number = as_number(date)
        if date is None or (number is not None and 0 < number < 1):
            return date
        counted = float(number) - self.differences if number and self.differences else date
        if not self.dated:
            return counted
        labels = [word(plain_label(label)) for label in self.index]
        spellings = [word(plain_label(date))]
        if looks_like_date(text := str(plain_label(date))):
            spellings += [word(label) for label in self._spelt_as_ours(text)]
        if found := [labels.index(spelling) + 1 for spelling in spellings if spelling in labels]:
            return found[0]
        if number is not None and self.index.dtype.kind not in "iuf" and not looks_like_date(text):
            return counted  # no label is a number, so it can only count observations
        span = f"{plain_label(self.label(1))} to {plain_label(self.label(len(labels)))}"
        raise SpecError(f"{key}: {brief(date)} is not a date of {self.title}, which runs {span}.")

    def _spelt_as_ours(self, text: str) -> list[Any]:
        """Our label for 1973Q2, 1973:2 or Jun 1973, if exactly one observation falls in it."""
        index = self.index
        if isinstance(index, pd.PeriodIndex) and index.freqstr.startswith("Q"):
            text = text.replace(":", "Q")
        (date,) = parse_dates([text], lambda _: "the date").timeline
        if not isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) or isinstance(
            date, pd.Timestamp
        ):
            return [plain_label(date)]
        period = date if isinstance(date, pd.Period) else pd.Period(int(date), "Y")
        starts = index.start_time if isinstance(index, pd.PeriodIndex) else index.tz_localize(None)
        inside = index[starts.to_period(period.freq) == period]
        return [plain_label(label) for label in inside] if len(inside) == 1 else []


def prepare(column: Column, log: bool) -> Observations:
    if column.refusal:
        raise column.refusal
    if np.isnan(column.values).all():
        raise SeriesError(f"{column.title} holds no numbers.")
    if not column.codes_are_values:
        refuse_codes(column.name, column.values, column.at)
    present = np.flatnonzero(~np.isnan(column.values))
    column = column.take(np.arange(present[0], present[-1] + 1))
    if column.timeline is not None and calendar.is_daily(column.timeline):
        column = _without_holidays(column)
    _refuse_first(column, np.isnan(column.values), "is missing inside the series. Fill it in")
    _refuse_first(column, np.isinf(column.values), "is infinite. Correct it")
    _refuse_gaps(column)
    if log:
        _refuse_first(column, column.values <= 0, "is not positive, so it has no log. Test levels")
    timeline, labels = column.timeline, column.labels
    return Observations(
        column.name,
        column.title,
        np.log(column.values) if log else column.values.copy(),
        pd.RangeIndex(1, len(column.values) + 1) if labels is None else labels,
        dated=labels is not None,
        logged=log,
        dating=column.dating,
        season=None if timeline is None else calendar.season_of(timeline),
        spans_a_clock_change=timeline is not None and _clocks_change(timeline, labels),
    )


def _clocks_change(timeline: pd.Index, labels: pd.Index) -> bool:
    if getattr(timeline, "tz", None) is None or not calendar.is_within_days(timeline):
        return False
    if isinstance(labels, pd.DatetimeIndex):
        return len(set(labels.tz_localize(None).asi8 - labels.asi8)) > 1
    return len({label.utcoffset() for label in labels}) > 1


def _refuse_first(column: Column, bad: NDArray[np.bool_], complaint: str) -> None:
    if bad.any():
        place = column.at(int(np.argmax(bad)))
        raise SeriesError(
            f"{place}: the value of {brief(column.name)} {complaint}, or cut the series with "
            "--start or --end."
        )


def _without_holidays(column: Column) -> Column:
    """Daily files list holidays with no value. A longer run of them stays, and is refused."""
    missing = np.isnan(column.values)
    kept = column.take(np.flatnonzero(~missing))
    if not missing.any() or len(calendar.uneven_steps(kept.timeline)):
        return column
    notice = "%s: %d days with no value were taken as holidays, the first at %s."
    logger.warning(notice, column.title, missing.sum(), column.at(int(np.argmax(missing))))
    return kept


def _refuse_gaps(column: Column) -> None:
    timeline, labels = column.timeline, column.labels
    if timeline is None or labels is None:
        return
    for position in calendar.uneven_steps(timeline)[:1]:
        absent = calendar.first_absent(timeline, position) if labels.equals(timeline) else None
        hint = calendar.clock_change_hint(timeline[position]) or (
            "The tests need evenly spaced observations: add the missing rows, or cut the series "
            "with --start or --end. To ignore the dates, add --date-column none."
        )
        raise SeriesError(
            f"{column.at(position)}: a gap or uneven step in the dates, after "
            f"{plain_label(labels[position - 1])}"
            f"{'' if absent is None else f', so {plain_label(absent)} is missing'}. {hint}"
        )
