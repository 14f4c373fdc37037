"""Whether dates are evenly spaced, and how many make a season."""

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


def _moments(index: pd.Index) -> NDArray[np.datetime64] | None:
    """Wall-clock times, or None for labels that count whole periods."""
    if isinstance(index, pd.PeriodIndex) and index.freqstr in ("D", "B"):
        index = index.to_timestamp()
    if not isinstance(index, pd.DatetimeIndex):
        return None
    return np.asarray(index.tz_localize(None).to_numpy())


def _elapsed(index: pd.DatetimeIndex) -> NDArray[np.timedelta64]:
    """The time between the dates, whatever the clocks did."""
    return np.asarray(np.diff(index.asi8), f"timedelta64[{index.unit}]")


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
        if uneven.any() and getattr(index, "tz", None) is not None:  # the clocks may have changed
            elapsed = _elapsed(index) / _DAY
            uneven &= _off(elapsed, 0.01 * _usual(elapsed))
    return np.flatnonzero(uneven) + 1


def faults(index: pd.Index) -> int:
    """How many uneven steps the distinct dates have, once they are in order."""
    return len(uneven_steps(index.dropna().unique().sort_values()))


def is_within_days(index: pd.Index) -> bool:
    """Whether an ascending timeline has several dates on most days."""
    moments = _moments(index)
    if moments is None or len(moments) < 2:
        return False
    return _usual(np.diff(moments.astype("datetime64[D]")) / _DAY) == 0


def first_absent(index: pd.Index, position: int) -> object:
    """The date that a gap before this position lacks, or None if that is not plain."""
    before = index[position - 1]
    if isinstance(index, pd.PeriodIndex) or index.dtype.kind in "iu":
        step = int(_usual(np.diff(index.asi8 if isinstance(index, pd.PeriodIndex) else index)))
        expected = before + step
    elif isinstance(index, pd.DatetimeIndex) and _usual(_elapsed(index) / _DAY) >= 28:
        months = np.diff(index.tz_localize(None).to_numpy().astype("datetime64[M]")).astype(int)
        expected = before.tz_localize(None).to_period("M") + int(_usual(months))
        return expected if months[position - 1] > _usual(months) else None
    else:
        return None
    return expected if expected < index[position] else None


def clock_change_hint(date: object) -> str:
    """What to say of a fault in the small hours of a Sunday in spring or autumn, if it is one."""
    if not isinstance(date, pd.Timestamp) or date.tz is not None:
        return ""
    if date.day_of_week != 6 or date.month not in (3, 4, 10, 11) or not 1 <= date.hour <= 4:
        return ""
    return "The clocks may have changed then: write the times in UTC, or with their UTC offsets."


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
    if len(index) < 2:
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
    hours = _elapsed(index) / _HOUR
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
