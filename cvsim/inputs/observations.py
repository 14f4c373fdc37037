"""From a column of values to a series that can be tested."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cvsim.errors import SeriesError, SpecError, brief, logger
from cvsim.fields import as_number, word
from cvsim.inputs.calendar import is_daily, is_timeline, plain_label, season_of, uneven_steps
from cvsim.inputs.dates import Place, looks_like_date, parse_dates
from cvsim.numerics.arrays import Floats

_SENTINELS = (-99.0, -999.0, -9999.0, -99999.0, -999.99, -99.99)


@dataclass(frozen=True)
class Column:
    """Values as they came, with NaN where one is missing."""

    name: str
    values: Floats
    index: pd.Index | None
    place: Place
    source: str = ""  # the file, if there is one

    @property
    def title(self) -> str:
        return f"{self.source}, column {brief(self.name)}" if self.source else brief(self.name)

    def at(self, position: int) -> str:
        date = "" if self.index is None else f" ({plain_label(self.index[position])})"
        return self.place(position) + date

    def take(self, positions: NDArray[np.intp]) -> Self:
        return replace(
            self,
            values=self.values[positions],
            index=None if self.index is None else self.index[positions],
            place=lambda position: self.place(int(positions[position])),
        )


@dataclass(frozen=True)
class Observations:
    """Finite values, oldest first and evenly spaced. Undated ones are labelled from 1."""

    name: str
    title: str  # for messages
    values: Floats  # (T,), or (T, variables)
    index: pd.Index
    dated: bool
    logged: bool
    differences: int = 0

    @property
    def levels_name(self) -> str:
        return f"log({self.name})" if self.logged else self.name

    @property
    def display_name(self) -> str:
        operator = "diff" if self.differences == 1 else f"diff{self.differences}"
        return f"{operator}({self.levels_name})" if self.differences else self.levels_name

    @property
    def season(self) -> int | None:
        """The observations in a season, such as 12 if monthly and 1 if annual; or None."""
        return season_of(self.index) if self.dated else None

    def label(self, number: int) -> Any:
        label = self.index[number - 1]
        return label.item() if isinstance(label, np.generic) else label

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
        (date,) = parse_dates([text], lambda _: "the date")
        if not isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) or isinstance(
            date, pd.Timestamp
        ):
            return [plain_label(date)]
        period = date if isinstance(date, pd.Period) else pd.Period(int(date), "Y")
        starts = index.start_time if isinstance(index, pd.PeriodIndex) else index.tz_localize(None)
        inside = index[starts.to_period(period.freq) == period]
        return [plain_label(label) for label in inside] if len(inside) == 1 else []


def prepare(column: Column, log: bool) -> Observations:
    if np.isnan(column.values).all():
        raise SeriesError(f"{column.title} holds no numbers.")
    timeline = column.index is not None and is_timeline(column.index)
    if timeline:
        column = _in_time_order(column)
    present = np.flatnonzero(~np.isnan(column.values))
    column = column.take(np.arange(present[0], present[-1] + 1))
    if timeline and is_daily(column.index):
        column = _without_holidays(column)
    _refuse_first(column, np.isnan(column.values), "is missing inside the series. Fill it in")
    _refuse_first(column, np.isinf(column.values), "is infinite. Correct it")
    if timeline:
        _refuse_gaps(column)
    if log:
        _refuse_first(column, column.values <= 0, "is not positive, so it has no log. Test levels")
    codes = np.isin(column.values, _SENTINELS)
    if codes.any() and column.values[~codes].min(initial=0) > column.values[codes].max() / 2:
        at = int(np.argmax(codes))
        logger.warning("%s: %g may stand for a missing value.", column.at(at), column.values[at])
    dated = column.index is not None
    index = column.index if dated else pd.RangeIndex(1, len(column.values) + 1)
    values = np.log(column.values) if log else column.values.copy()
    return Observations(column.name, column.title, values, index, dated, log)


def joined(variables: Sequence[Observations]) -> Observations:
    """One system of several variables."""
    first = variables[0]
    for other in variables:
        if not other.index.equals(first.index):
            raise SeriesError(f"{first.title} and {other.title} have different dates. Cut them.")
    name = ", ".join(variable.levels_name for variable in variables)
    values = np.column_stack([variable.values for variable in variables])
    return replace(first, name=name, title=brief(name), values=values, logged=False)


def _refuse_first(column: Column, bad: NDArray[np.bool_], complaint: str) -> None:
    if bad.any():
        place = column.at(int(np.argmax(bad)))
        raise SeriesError(
            f"{place}: the value of {brief(column.name)} {complaint}, or cut the series."
        )


def _in_time_order(column: Column) -> Column:
    index: pd.Index = column.index
    if index.hasnans:
        raise SeriesError(f"{column.place(int(np.argmax(index.isna())))}: the date is missing.")
    if index.has_duplicates:
        second = int(np.argmax(index.duplicated()))
        first = int(np.argmax(index == index[second]))
        raise SeriesError(
            f"{column.at(second)}: duplicate date; it is also at {column.place(first)}. Keep one "
            "row for each date, and one column for each series."
        )
    if index.is_monotonic_increasing:
        return column
    if index.is_monotonic_decreasing:
        notice = "%s runs newest first, and was put in time order."
        logger.warning(notice, column.source or column.title)
        return column.take(np.arange(len(index))[::-1])
    rising = np.asarray(index[1:] > index[:-1])
    position = int(np.argmax(rising != (rising.mean() >= 0.5))) + 1
    raise SeriesError(
        f"{column.at(position)}: the date is out of order after "
        f"{plain_label(index[position - 1])}. Correct it, or sort the rows by date."
    )


def _without_holidays(column: Column) -> Column:
    """Daily files list holidays with no value. A longer run of them stays, and is refused."""
    missing = np.isnan(column.values)
    kept = column.take(np.flatnonzero(~missing))
    if not missing.any() or len(uneven_steps(kept.index)):
        return column
    notice = "%s: %d days with no value were taken as holidays, the first at %s."
    logger.warning(notice, column.title, missing.sum(), column.at(int(np.argmax(missing))))
    return kept


def _refuse_gaps(column: Column) -> None:
    index: pd.Index = column.index
    for position in uneven_steps(index)[:1]:
        raise SeriesError(
            f"{column.at(position)}: a gap or uneven step in the dates, after "
            f"{plain_label(index[position - 1])}. The tests need evenly spaced observations: add "
            "the missing rows, or cut the series."
        )
