"""Whether dates are evenly spaced, how many make a season, and how to print them."""

import datetime
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

# Markets close for up to about this long, as at the Lunar New Year.
LONGEST_HOLIDAY_DAYS = 14

_DAY = np.timedelta64(1, "D")
_HOUR = np.timedelta64(1, "h")

_MONTHS_IN_A_PERIOD = {"Y": 12, "Q": 3, "M": 1}
_SEASON_BY_MONTHS = {1: 12, 3: 4, 6: 2, 12: 1}


def is_timeline(index: pd.Index) -> bool:
    """Whether the labels have an order and a distance."""
    return isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) or index.dtype.kind in "iuf"


def _moments(index: pd.Index) -> NDArray[np.datetime64] | None:
    """Wall-clock times, or None for labels that count whole periods."""
    if isinstance(index, pd.PeriodIndex) and index.freqstr in ("D", "B"):
        index = index.to_timestamp()
    if not isinstance(index, pd.DatetimeIndex):
        return None
    return np.asarray(index.tz_localize(None).to_numpy())


def is_daily(index: pd.Index) -> bool:
    moments = _moments(index)
    if moments is None or len(moments) < 2:
        return False
    return bool(np.quantile(np.diff(moments.astype("datetime64[D]")) / _DAY, 0.4) == 1)


def uneven_steps(index: pd.Index) -> NDArray[np.intp]:
    """The positions, in an ascending timeline, that do not follow evenly on the one before."""
    if len(index) < 3:
        return np.array([], dtype=np.intp)
    moments = _moments(index)
    if moments is None:
        steps = np.diff(index.asi8 if isinstance(index, pd.PeriodIndex) else index.to_numpy(float))
        # Months as decimal years are rounded: 1947.08, 1947.17, 1947.25.
        uneven = _off(steps, 0.2 * _usual(steps) if index.dtype.kind == "f" else 0)
    else:
        uneven = _uneven_moments(moments, is_daily(index))
    return np.flatnonzero(uneven) + 1


def _uneven_moments(moments: NDArray[np.datetime64], daily: bool) -> NDArray[np.bool_]:
    days = np.diff(moments.astype("datetime64[D]")) / _DAY
    if daily:
        return np.asarray((days < 1) | (days > LONGEST_HOLIDAY_DAYS))
    if _usual(days) == 0:  # within a day; nights and weekends may be left out
        steps = np.diff(moments) / _DAY
        return np.where(days == 0, _off(steps, 0.01 * _usual(steps)), days > LONGEST_HOLIDAY_DAYS)
    if _usual(days) < 28 or not _off(days, 0).any():  # a holiday can move a week's date
        return _off(days, (_usual(days) - 1) // 2)
    return _off(np.diff(moments.astype("datetime64[M]").astype(np.int64)), 0)


def season_of(index: pd.Index) -> int | None:
    """How many evenly spaced dates make a year; a week, if daily; or a day, if hourly."""
    if len(index) < 2 or not is_timeline(index):
        return None
    if isinstance(index, pd.PeriodIndex):
        if months := _MONTHS_IN_A_PERIOD.get(index.freq.rule_code[0]):
            return _SEASON_BY_MONTHS.get(months * int(_usual(np.diff(index.asi8))))
        index = index.to_timestamp()
    moments = _moments(index)
    if moments is None:
        return _season_of_years(index.to_numpy(float))
    if is_daily(index):  # a rare Saturday does not lengthen the week
        weekdays = np.bincount(index.day_of_week)
        days = int((weekdays > weekdays.max() / 3).sum())
        return days if days >= 5 else None
    hours = np.diff(moments) / _HOUR
    if _usual(hours) == 1:  # with the nights left out, a day has an unknown number
        return 24 if (hours == 1).all() else None
    if round(_usual(hours) / 24) == 7:
        return 52
    steps = np.diff(moments.astype("datetime64[M]").astype(np.int64))
    return None if _off(steps, 0).any() else _SEASON_BY_MONTHS.get(int(steps[0]))


def _season_of_years(years: NDArray[np.float64]) -> int | None:
    if years[0] < 1000 or years[-1] >= 3000:  # they only number the rows
        return None
    in_a_year = (len(years) - 1) / (years[-1] - years[0])
    return next((n for n in (1, 2, 4, 12, 52) if abs(in_a_year / n - 1) < 0.02), None)


def _usual(steps: NDArray[Any]) -> float:
    return float(np.quantile(steps, 0.5, method="lower"))


def _off(steps: NDArray[Any], tolerance: float) -> NDArray[np.bool_]:
    return np.asarray(np.abs(steps - _usual(steps)) > tolerance)


def plain_label(label: Any) -> int | float | str | None:
    """A label as JSON and people take it: 1928, '1947Q1', '1947-01-31'."""
    label = label.item() if isinstance(label, np.generic) else label
    if label is None or isinstance(label, int | float):
        return label
    if isinstance(label, pd.Period) and label.freqstr.startswith("Y"):
        return int(label.year)
    if isinstance(label, datetime.datetime) and label.time() == datetime.time():
        return label.date().isoformat()
    return str(label)
